"""Follows an entity's state, or one of its attributes."""

from collections.abc import Callable
from typing import Any, override

from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)

from .follower import Follower
from .readings import View, read
from .tickers import Reading

_AS_IT_IS = View()


class EntityFollower(Follower):
    """An entity's state, or one of its attributes."""

    def __init__(
        self,
        hass: HomeAssistant,
        entity_id: str,
        on_change: Callable[[], None],
        view: View = _AS_IT_IS,
    ) -> None:
        super().__init__(on_change)
        self._read: Callable[[], Reading] = lambda: read(hass, hass.states.get(entity_id), view)
        self.reading, self.entity_ids = self._read(), (entity_id,)
        self._subscriptions = (
            async_track_state_change_event(hass, entity_id, self._changed),
            async_track_entity_registry_updated_event(hass, entity_id, self._changed),
        )

    @override
    def refresh(self) -> None:
        self._set(self._read())

    @override
    def stop(self) -> None:
        for unsubscribe in self._subscriptions:
            unsubscribe()

    @callback
    def _changed(self, event: Event[Any]) -> None:
        self.refresh()
