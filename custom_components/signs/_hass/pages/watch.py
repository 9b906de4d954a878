"""Watches the entities that pages name, for arrivals, renames and removals."""

from collections.abc import Callable
from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import ATTR_RESTORED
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
    async_call_later,
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)

from ...const import DOMAIN
from ..errors import raise_repair

# An entity is also without its integration for a moment, while that reloads.
_RELOAD_SECONDS = 10


def mirrored_sign(hass: HomeAssistant, entity_id: str) -> str | None:
    """Return the entry of the sign whose screen this entity reports, if it is such a one."""
    entry = er.async_get(hass).async_get(entity_id)
    if entry and entry.platform == DOMAIN and entry.domain in ("image", "sensor"):
        return entry.config_entry_id
    return None


def is_gone(hass: HomeAssistant, entity_id: str) -> bool:
    """Return whether an entity is removed or disabled, or no longer provided by its integration."""
    if hass.state is not CoreState.running:
        return False
    state, entity = hass.states.get(entity_id), er.async_get(hass).async_get(entity_id)
    if state is None:
        return entity is None or entity.disabled
    if entity is None or not state.attributes.get(ATTR_RESTORED):
        return False
    # An integration that failed to start has a notice of its own, and its entities may return.
    provider = hass.config_entries.async_get_entry(entity.config_entry_id or "")
    return provider is None or provider.state is ConfigEntryState.LOADED


class EntityWatch:
    """Keeps a repair notice up for each entity that is gone."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        on_arrival: Callable[[], None],
        on_rename: Callable[[str, str], None],
        needs_notice: Callable[[str], bool] = lambda entity_id: True,
    ) -> None:
        self._hass = hass
        self._entry = entry
        self._on_arrival = on_arrival
        self._on_rename = on_rename
        self._needs_notice = needs_notice
        self._watched: dict[str, tuple[CALLBACK_TYPE, ...]] = {}
        self._new_ids: dict[str, str] = {}
        self._later: dict[str, CALLBACK_TYPE] = {}

    def watch(self, entity_ids: set[str]) -> None:
        for entity_id in self._watched.keys() - entity_ids:
            for unsubscribe in self._watched.pop(entity_id):
                unsubscribe()
            self._new_ids.pop(entity_id, None)
            self._update_notice(entity_id)
        for entity_id in entity_ids - self._watched.keys():
            self._watched[entity_id] = (
                async_track_state_change_event(self._hass, entity_id, self._state_changed),
                async_track_entity_registry_updated_event(self._hass, entity_id, self._registered),
            )
        self.update_notices()

    def update_notices(self) -> None:
        """Look for every entity anew."""
        for entity_id in self._watched:
            self._update_notice(entity_id)

    @callback
    def _state_changed(self, event: Event[EventStateChangedData]) -> None:
        old, new = event.data["old_state"], event.data["new_state"]
        if not (old and new) or ATTR_RESTORED in old.attributes or ATTR_RESTORED in new.attributes:
            self._update_notice(event.data["entity_id"])
        if old is None:
            self._on_arrival()

    @callback
    def _registered(self, event: Event[Any]) -> None:
        if old := event.data.get("old_entity_id"):
            self._new_ids[old] = event.data["entity_id"]
            self._on_rename(old, event.data["entity_id"])
            self._update_notice(old)
        else:
            self._update_notice(event.data["entity_id"])

    def _update_notice(self, entity_id: str, *, has_waited: bool = False) -> None:
        hass, issue_id = self._hass, f"{self._entry.entry_id}_{entity_id}"
        is_missed = entity_id in self._watched and is_gone(hass, entity_id)
        if not (is_missed and self._needs_notice(entity_id)):
            if cancel := self._later.pop(entity_id, None):
                cancel()
            ir.async_delete_issue(hass, DOMAIN, issue_id)
        elif has_waited or hass.states.get(entity_id) is None:
            new_id = self._new_ids.get(entity_id)
            data = {"entry_id": self._entry.entry_id, "entity_id": entity_id, "new_id": new_id}
            raise_repair(hass, self._entry, issue_id, "entity_gone", data, entity_id=entity_id)
        elif entity_id not in self._later:
            look_again = callback(lambda now: self._update_notice(entity_id, has_waited=True))
            self._later[entity_id] = async_call_later(hass, _RELOAD_SECONDS, look_again)
