"""Buttons: clear, next page, identify, and the one-off commands that a sign has."""

from functools import partial
from typing import override

from homeassistant.components.button import ButtonDeviceClass, ButtonEntity
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._hass.errors import explained
from ._hass.sign.sign import SignConfigEntry
from .entity import SignEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the buttons."""
    sign = entry.runtime_data
    commands = (CommandButton(sign, key) for key in sign.client.capabilities.buttons)
    async_add_entities(
        [
            ClearButton(sign, "clear"),
            NextPageButton(sign, "next_page"),
            IdentifyButton(sign, "identify"),
            *commands,
        ]
    )


class ClearButton(SignEntity, ButtonEntity):
    """Does what `signs.clear` does."""

    @override
    async def async_press(self) -> None:
        with explained(self.sign):
            await self.sign.requests.async_clear()


class NextPageButton(SignEntity, ButtonEntity):
    """Moves the rotation on."""

    @override
    async def async_press(self) -> None:
        with explained(self.sign):
            await self.sign.requests.async_next_page()


class IdentifyButton(SignEntity, ButtonEntity):
    """Shows the test picture for a while."""

    _attr_device_class = ButtonDeviceClass.IDENTIFY
    _attr_entity_category = EntityCategory.CONFIG

    @override
    async def async_press(self) -> None:
        with explained(self.sign):
            await self.sign.requests.async_identify()


class CommandButton(SignEntity, ButtonEntity):
    """Runs a self-test, or saves."""

    _attr_entity_category = EntityCategory.CONFIG

    @override
    async def async_press(self) -> None:
        press = partial(self.sign.client.press, self.key)
        await self.sign.requests.async_command(press, repeatable=False)
