"""The quiet, blink and hold switches."""

from typing import Any, override

from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.components.switch import SwitchEntity
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._engine.model.capabilities import Blinking
from ._hass.errors import explained
from ._hass.sign.sign import SignConfigEntry
from .entity import SignStateEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the switches."""
    sign = entry.runtime_data
    switches: list[SignSwitch] = [Quiet(sign, "quiet"), Hold(sign, "hold")]
    if sign.client.capabilities.blinking is not Blinking.NOTHING:
        switches.append(Blink(sign, "blink"))
    _withdraw_from_assist(hass, entry)
    async_add_entities(switches)


def _withdraw_from_assist(hass: HomeAssistant, entry: SignConfigEntry) -> None:
    """Undo, once, the exposure that switches registered without a category got by default."""
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        is_exposed = (assist := entity.options.get("conversation")) and assist.get("should_expose")
        if entity.domain == Platform.SWITCH and entity.entity_category is None and is_exposed:
            async_expose_entity(hass, "conversation", entity.entity_id, False)


class SignSwitch(SignStateEntity, SwitchEntity):
    """A wish that is on or off."""

    # Or turning on the sign's area would make it quiet, and so dark.
    _attr_entity_category = EntityCategory.CONFIG

    async def _async_switch(self, on: bool) -> None:
        raise NotImplementedError

    @override
    async def async_turn_on(self, **kwargs: Any) -> None:
        with explained(self.sign):
            await self._async_switch(True)

    @override
    async def async_turn_off(self, **kwargs: Any) -> None:
        with explained(self.sign):
            await self._async_switch(False)

    @override
    def _depends_on(self) -> object:
        return self.is_on


class Quiet(SignSwitch):
    """Lets only urgent alerts through."""

    @property
    @override
    def is_on(self) -> bool:
        return self.sign.state.wishes.settings.quiet

    @override
    async def _async_switch(self, on: bool) -> None:
        await self.sign.requests.async_set(quiet=on)


class Blink(SignSwitch):
    """Blinks the whole standing message."""

    @property
    @override
    def is_on(self) -> bool:
        return self.sign.state.wishes.standing_blinks

    @override
    async def _async_switch(self, on: bool) -> None:
        await self.sign.requests.async_set_blink(on)


class Hold(SignSwitch):
    """Stops the rotation of pages."""

    @property
    @override
    def is_on(self) -> bool:
        return bool(self.sign.state.wishes.settings.hold)

    @override
    async def _async_switch(self, on: bool) -> None:
        await self.sign.requests.async_set_hold(on)
