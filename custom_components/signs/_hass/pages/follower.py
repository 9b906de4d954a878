"""The base of everything that a page can follow."""

import math
from collections.abc import Callable, Collection

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.event import async_track_state_change_event

from ..._engine.layout.content import Drawable
from ..._engine.model.message import Message
from ..._engine.model.values import NumberValue
from .tickers import MISSING, Reading


class Follower:
    """Calls back whenever `reading` has changed."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.reading: Reading = MISSING
        self.entity_ids: Collection[str] = ()
        # The reading last changed because the time had moved on, and not because an entity did.
        self.has_ticked = False
        # It has asked for its first value, which has yet to come.
        self.is_loading = False
        self._on_change = on_change
        self._subscriptions: list[Callable[[], None]] = []

    def refresh(self) -> None:
        """Read again, since Home Assistant's own settings have changed."""

    def catch_up(self, wall: float, tick_interval: float) -> float:
        """Do what is due by the wall clock, and return when to be called again."""
        return math.inf

    def number_in(self, value: Drawable) -> NumberValue | None:
        """Return the number that one of its values stands for."""
        number = value.value if isinstance(value, Message) else None
        return number if isinstance(number, NumberValue) else None

    def stop(self) -> None:
        while self._subscriptions:
            self._subscriptions.pop()()

    def _catch_up_with(self, other: Follower, wall: float, tick_interval: float) -> float:
        """Catch up as one that makes its reading from another's."""
        until = other.catch_up(wall, tick_interval)
        self.entity_ids, self.has_ticked = other.entity_ids, other.has_ticked
        self.is_loading = other.is_loading
        return until

    def _watch_state(self, hass: HomeAssistant, entity_id: str) -> None:
        """Call back at each change of an entity, its attributes included."""
        changed = callback(lambda event: self._on_change())
        self._subscriptions.append(async_track_state_change_event(hass, entity_id, changed))

    def _set(self, reading: Reading) -> None:
        if reading != self.reading:
            self.reading = reading
            self._on_change()
