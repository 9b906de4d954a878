"""Follows an entity's state, or one of its attributes."""

from collections.abc import Callable
from typing import Any, override

from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)

from .follower import Follower
from .readings import EntityView, read
from .tickers import Reading


class EntityFollower(Follower):
    """An entity's state, or one of its attributes."""

    def __init__(
        self,
        hass: HomeAssistant,
        entity_id: str,
        on_change: Callable[[], None],
        view: EntityView | None = None,
        *,
        has_decimals: bool = False,
    ) -> None:
        super().__init__(on_change)
        view = view or EntityView()
        self._read: Callable[[], Reading] = lambda: read(
            hass, hass.states.get(entity_id), view, has_decimals=has_decimals
        )
        self.reading, self.entity_ids = self._read(), (entity_id,)
        self._subscriptions += (
            async_track_state_change_event(hass, entity_id, self.refresh),
            async_track_entity_registry_updated_event(hass, entity_id, self.refresh),
        )

    @override
    @callback
    def refresh(self, event: Event[Any] | None = None) -> None:
        self._set(self._read())
