"""Watches the entities that pages name, for arrivals, renames and removals."""

from collections.abc import Callable
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import (
    CALLBACK_TYPE,
    CoreState,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)

from ...const import DOMAIN
from ..errors import raise_repair


def mirrored_sign(hass: HomeAssistant, entity_id: str) -> str | None:
    """Return the entry of the sign whose screen this entity reports, if it is such a one."""
    entry = er.async_get(hass).async_get(entity_id)
    if entry and entry.platform == DOMAIN and entry.domain in ("image", "sensor"):
        return entry.config_entry_id
    return None


class EntityWatch:
    """Keeps a repair notice up for each entity that is gone."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        on_arrival: Callable[[], None],
        on_rename: Callable[[str, str], None],
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._on_arrival = on_arrival
        self._on_rename = on_rename
        self._watched: dict[str, tuple[CALLBACK_TYPE, ...]] = {}

    def watch(self, entity_ids: set[str]) -> None:
        for entity_id in self._watched.keys() - entity_ids:
            for unsubscribe in self._watched.pop(entity_id):
                unsubscribe()
            self._update_notice(entity_id)
        for entity_id in entity_ids - self._watched.keys():
            self._watched[entity_id] = (
                async_track_state_change_event(self._hass, entity_id, self._state_changed),
                async_track_entity_registry_updated_event(self._hass, entity_id, self._registered),
            )
            self._update_notice(entity_id)

    def update_notices(self) -> None:
        """Look for every entity anew."""
        for entity_id in self._watched:
            self._update_notice(entity_id)

    @callback
    def _state_changed(self, event: Event[EventStateChangedData]) -> None:
        old, new = event.data["old_state"], event.data["new_state"]
        if old is None or new is None:
            self._update_notice(event.data["entity_id"])
        if old is None:
            self._on_arrival()

    @callback
    def _registered(self, event: Event[Any]) -> None:
        if old := event.data.get("old_entity_id"):
            self._on_rename(old, event.data["entity_id"])
        else:
            self._update_notice(event.data["entity_id"])

    def _update_notice(self, entity_id: str) -> None:
        issue_id = f"{self._entry.entry_id}_{entity_id}"
        if entity_id not in self._watched or not self._is_gone(entity_id):
            ir.async_delete_issue(self._hass, DOMAIN, issue_id)
        else:
            raise_repair(self._hass, self._entry, issue_id, "entity_gone", entity_id=entity_id)

    def _is_gone(self, entity_id: str) -> bool:
        if self._hass.state is not CoreState.running or self._hass.states.get(entity_id):
            return False
        entry = er.async_get(self._hass).async_get(entity_id)
        return entry is None or entry.disabled
