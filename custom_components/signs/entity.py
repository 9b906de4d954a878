"""What all of a sign's entities share."""

from collections.abc import Iterable
from typing import override

from homeassistant.core import callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import async_get_current_platform

from ._hass.sign.sign import Sign
from .const import DOMAIN


class SignEntity(Entity):
    """Stays available in an outage, since calls to an unavailable entity are silently dropped."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, sign: Sign, key: str) -> None:
        self.sign = sign
        self.key = key
        self._attr_translation_key = key
        self._attr_unique_id = f"{sign.entry.entry_id}_{key}"
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, sign.entry.entry_id)},
            name=sign.entry.title,
            manufacturer=sign.client.manufacturer,
            model=sign.client.model,
        )


class SignStateEntity(SignEntity):
    """Writes its state only when the part of the sign that it reports has changed."""

    _last_seen: object = None

    def _depends_on(self) -> object:
        """Return all that the state and the attributes depend on."""
        return self.state

    @override
    async def async_added_to_hass(self) -> None:
        self._last_seen = self._depends_on()
        self.async_on_remove(self.sign.presenter.add_listener(self._async_sign_changed))

    @callback
    def _async_sign_changed(self) -> None:
        if (seen := self._depends_on()) != self._last_seen:
            self._last_seen = seen
            self._async_show_change()

    @callback
    def _async_show_change(self) -> None:
        self.async_write_ha_state()


@callback
def async_keep_only(sign: Sign, entities: Iterable[SignEntity]) -> list[SignEntity]:
    """Return a platform's entities, and remove those that the sign had under other settings."""
    kept, registry = list(entities), er.async_get(sign.hass)
    domain, unique_ids = async_get_current_platform().domain, {new.unique_id for new in kept}
    for old in er.async_entries_for_config_entry(registry, sign.entry.entry_id):
        if old.domain == domain and old.unique_id not in unique_ids:
            registry.async_remove(old.entity_id)
    return kept
