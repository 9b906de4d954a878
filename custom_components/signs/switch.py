"""The quiet, blink and hold switches."""

from collections.abc import Awaitable, Callable
from typing import Any, override

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.components.switch import SwitchDeviceClass, SwitchEntity
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._engine.model.capabilities import Blinking
from ._hass.errors import explained
from ._hass.sign.requests import Requests
from ._hass.sign.sign import SignConfigEntry
from .entity import SignStateEntity, async_keep_only

PARALLEL_UPDATES = 0
_SWITCHES: dict[str, Callable[[Requests, bool], Awaitable[None]]] = {
    "quiet": lambda requests, on: requests.async_set(quiet=on),
    "hold": Requests.async_set_hold,
    "blink": Requests.async_set_blink,
}


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the switches."""
    sign = entry.runtime_data
    can_blink = sign.client.capabilities.blinking is not Blinking.NOTHING
    _withdraw_from_assist(hass, entry)
    switches = (SignSwitch(sign, key) for key in _SWITCHES if key != "blink" or can_blink)
    async_add_entities(async_keep_only(sign, switches))


def _withdraw_from_assist(hass: HomeAssistant, entry: SignConfigEntry) -> None:
    """Undo, once, the exposure that switches registered without a category got by default."""
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        is_exposed = (assist := entity.options.get("conversation")) and assist.get("should_expose")
        if entity.domain == Platform.SWITCH and entity.entity_category is None and is_exposed:
            async_expose_entity(hass, "conversation", entity.entity_id, False)


class SignSwitch(SignStateEntity, SwitchEntity):
    """One of `_SWITCHES`."""

    # Or turning on the sign's area would make it quiet, and so dark.
    _attr_entity_category = EntityCategory.CONFIG

    @property
    @override
    def device_class(self) -> SwitchDeviceClass | None:
        # Only so that the picker of the quiet hours blueprint can tell Quiet from the others.
        return SwitchDeviceClass.SWITCH if self.key == "quiet" else None

    @property
    @override
    def is_on(self) -> bool:
        wishes = self.sign.state.wishes
        if self.key == "blink":
            return wishes.standing_blinks
        return bool(getattr(wishes.settings, self.key))

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        with explained(self.sign):
            await _SWITCHES[self.key](self.sign.requests, True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        with explained(self.sign):
            await _SWITCHES[self.key](self.sign.requests, False)
