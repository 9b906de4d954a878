"""The quiet and blink switches."""

from typing import Any, override

from homeassistant.components.switch import SwitchEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .content.capabilities import Blinking
from .entity import SignStateEntity
from .errors import explained
from .sign import SignConfigEntry

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the switches."""
    sign = entry.runtime_data
    switches: list[SignSwitch] = [Quiet(sign, "quiet")]
    if sign.client.capabilities.blinking is not Blinking.NOTHING:
        switches.append(Blink(sign, "blink"))
    async_add_entities(switches)


class SignSwitch(SignStateEntity, SwitchEntity):
    """A wish that is on or off."""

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
    def _mirrors(self) -> object:
        return self.is_on


class Quiet(SignSwitch):
    """Lets only urgent alerts through."""

    @property
    @override
    def is_on(self) -> bool:
        return self.sign.wishes.settings.quiet

    @override
    async def _async_switch(self, on: bool) -> None:
        await self.sign.async_set(quiet=on)


class Blink(SignSwitch):
    """Blinks the whole standing message."""

    @property
    @override
    def is_on(self) -> bool:
        return self.sign.wishes.standing_blinks

    @override
    async def _async_switch(self, on: bool) -> None:
        await self.sign.async_set_blink(on)
