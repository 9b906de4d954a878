"""Where lists come from: calendars, to-do lists, forecasts, attributes and an entity's reports.

Each source keeps `members` up to date, and calls back when they change. Calendars, to-do lists and
forecasts are not in a state, so they are subscribed to on the entity itself. A reload of its
integration makes a new entity, which we notice at its next change of state.
"""

import asyncio
import logging
import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Awaitable, Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from datetime import date, datetime, timedelta
from typing import Any, override

from homeassistant.const import ATTR_SUPPORTED_FEATURES, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import Event, HomeAssistant, State, callback
from homeassistant.helpers.entity_component import DATA_INSTANCES
from homeassistant.helpers.event import (
    async_track_state_change_event,
    async_track_state_report_event,
)
from homeassistant.util import dt as dt_util

from ...const import DOMAIN
from .readings import moment_of

_LOGGER = logging.getLogger(__name__)

CALENDAR_DAYS = 31
_FETCH_SECONDS = 30
_RETRY_SECONDS = 60
# The bit of each among a weather entity's features, the one that most people want first.
_FORECASTS = {"daily": 1, "twice_daily": 4, "hourly": 2}


class ListSource(ABC):
    """`members` is None while the list is missing, has failed, or is loading."""

    def __init__(self, hass: HomeAssistant, entity_id: str, on_change: Callable[[], None]) -> None:
        self.members: Sequence[Any] | None = None
        self.is_loading = False
        self._hass = hass
        self._entity_id = entity_id
        self._on_change = on_change
        self._subscriptions = [async_track_state_change_event(hass, entity_id, self._state_changed)]

    @abstractmethod
    def start(self) -> None:
        """Read the list."""

    def catch_up(self, wall: float) -> float:
        """Do what is due by the wall clock, and return when to be called again."""
        return math.inf

    def stop(self) -> None:
        while self._subscriptions:
            self._subscriptions.pop()()

    @abstractmethod
    def _state_changed(self, event: Event[Any]) -> None: ...

    def _set(self, members: Sequence[Any] | None) -> None:
        self.members, self.is_loading = members, False
        self._on_change()


class StateList(ListSource):
    """The members of an attribute that is a list; of any other value, its latest reports."""

    def __init__(
        self,
        hass: HomeAssistant,
        entity_id: str,
        on_change: Callable[[], None],
        attribute: str | None,
        most: int,
    ) -> None:
        super().__init__(hass, entity_id, on_change)
        self._attribute = attribute
        self._reports: deque[State] = deque(maxlen=most)
        self._subscriptions.append(
            async_track_state_report_event(hass, entity_id, self._state_changed)
        )

    @override
    def start(self) -> None:
        self._take(self._hass.states.get(self._entity_id), is_back=True)

    @override
    @callback
    def _state_changed(self, event: Event[Any]) -> None:
        old = event.data.get("old_state", event.data["new_state"])
        self._take(event.data["new_state"], is_back=old is None or old.state == STATE_UNAVAILABLE)

    def _take(self, state: State | None, *, is_back: bool) -> None:
        if state is None or state.state == STATE_UNAVAILABLE:
            self._set(None)
        elif isinstance(value := self._value(state), list | tuple):
            self._set(value)
        elif isinstance(value, Mapping):
            self._set(list(value.items()))
        elif self._attribute and value is None and not self._reports:
            self._set(None)
        else:
            # An entity that comes back with its last value has nothing new to say.
            is_repeat = is_back and self._reports and self._value(self._reports[-1]) == value
            if not (is_repeat or value in (None, "", STATE_UNKNOWN)):
                self._reports.append(state)
            self._set(tuple(self._reports))

    def _value(self, state: State) -> Any:
        return state.attributes.get(self._attribute) if self._attribute else state.state


class _EntityList(ListSource):
    """A list that the entity's own object gives out."""

    def __init__(self, hass: HomeAssistant, entity_id: str, on_change: Callable[[], None]) -> None:
        super().__init__(hass, entity_id, on_change)
        self._entity: Any = None
        self._unsubscribe: Callable[[], None] | None = None
        self._fetch: asyncio.Task[None] | None = None
        # When to subscribe afresh, by the wall clock.
        self._renew_at = math.inf

    @override
    def start(self) -> None:
        self._leave_entity()
        if (entity := self._find_entity()) is None:
            self._set(None)
            return
        self._entity, self.is_loading = entity, self.members is None
        self._subscribe(entity)

    @override
    def catch_up(self, wall: float) -> float:
        if wall >= self._renew_at:
            self.start()
        return self._renew_at

    @override
    def stop(self) -> None:
        super().stop()
        self._leave_entity()

    @abstractmethod
    def _subscribe(self, entity: Any) -> None: ...

    @override
    @callback
    def _state_changed(self, event: Event[Any]) -> None:
        if self._find_entity() is not self._entity:
            self.start()

    def _find_entity(self) -> Any:
        state = self._hass.states.get(self._entity_id)
        if state is None or state.state == STATE_UNAVAILABLE:
            return None
        component = self._hass.data.get(DATA_INSTANCES, {}).get(state.domain)
        return component and component.get_entity(self._entity_id)

    def _leave_entity(self) -> None:
        if self._fetch:
            self._fetch.cancel()
        if self._unsubscribe:
            # An entity that was removed may have dropped its listeners.
            with suppress(ValueError):
                self._unsubscribe()
        self._entity = self._fetch = self._unsubscribe = None
        self._renew_at = math.inf

    def _fetch_once(self, fetch: Callable[[], Awaitable[None]]) -> None:
        """Ask for the first list in a task, so that a slow entity holds nothing up."""

        async def run() -> None:
            try:
                async with asyncio.timeout(_FETCH_SECONDS):
                    await fetch()
            except Exception as error:
                # Another integration's code may raise anything.
                _LOGGER.debug("Cannot read the list of %s: %r", self._entity_id, error)
                self._failed()

        self._fetch = self._hass.async_create_background_task(run(), f"{DOMAIN} list")

    def _failed(self) -> None:
        self._renew_at = min(self._renew_at, dt_util.utcnow().timestamp() + _RETRY_SECONDS)
        self._set(None)


class CalendarList(_EntityList):
    """The events of the next `CALENDAR_DAYS` days, in their order."""

    @override
    def _subscribe(self, entity: Any) -> None:
        # From midnight, so that pages of one calendar share each fetch.
        start = dt_util.start_of_local_day()
        end = start + timedelta(CALENDAR_DAYS + 1)
        self._renew_at = (start + timedelta(1)).timestamp()
        self._unsubscribe = entity.async_subscribe_events(start, end, self._received)

        async def fetch() -> None:
            events = await entity.async_get_events(self._hass, start, end)
            self._received([event.as_dict() for event in events])

        self._fetch_once(fetch)

    def _received(self, events: list[dict[str, Any]] | None) -> None:
        if events is None:
            self._failed()
        elif self._entity is not None:
            self._set(sorted(events, key=lambda event: local_time(event["start"])))


class TodoList(_EntityList):
    """The open items."""

    @override
    def _subscribe(self, entity: Any) -> None:
        self._unsubscribe = entity.async_subscribe_updates(self._received)
        self._received(entity.todo_items)

    def _received(self, items: list[Any] | None) -> None:
        self._set(items and [asdict(item) for item in items if item.status != "completed"])


class ForecastList(_EntityList):
    """The daily forecast, or else the one that the entity has."""

    @override
    def _subscribe(self, entity: Any) -> None:
        if (kind := forecast_type(self._hass.states.get(self._entity_id))) is None:
            self._set(None)
            return
        self._unsubscribe = entity.async_subscribe_forecast(kind, self._received)
        self._fetch_once(lambda: entity.async_update_listeners({kind}))

    def _received(self, forecast: list[dict[str, Any]] | None) -> None:
        if forecast is None:
            self._failed()
        else:
            self._renew_at = math.inf
            self._set(forecast)


def forecast_type(state: State | None) -> str | None:
    """Return the kind of forecast that we show of a weather entity, if it has any."""
    features = state.attributes.get(ATTR_SUPPORTED_FEATURES, 0) if state else 0
    return next((kind for kind, bit in _FORECASTS.items() if features & bit), None)


def local_time(value: object) -> datetime:
    """Return a moment in local time; a day begins at midnight, and anything else is now."""
    moment = moment_of(value)
    if isinstance(moment, datetime):
        return dt_util.as_local(moment)
    return dt_util.start_of_local_day(moment) if isinstance(moment, date) else dt_util.now()
