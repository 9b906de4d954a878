"""Buttons: clear, next page, identify, and the one-off commands that a sign has."""

from functools import partial
from typing import override

from homeassistant.components.button import ButtonDeviceClass, ButtonEntity
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._hass.errors import explained
from ._hass.sign.requests import Requests
from ._hass.sign.sign import Sign, SignConfigEntry
from .entity import SignEntity

PARALLEL_UPDATES = 0
_REQUESTS = {
    "clear": Requests.async_clear,
    "next_page": Requests.async_next_page,
    "identify": Requests.async_identify,
}


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the buttons."""
    sign = entry.runtime_data
    keys = (*_REQUESTS, *sign.client.capabilities.buttons)
    async_add_entities(SignButton(sign, key) for key in keys)


class SignButton(SignEntity, ButtonEntity):
    """One of `_REQUESTS`, or a command of the sign's type, such as its self-test."""

    def __init__(self, sign: Sign, key: str) -> None:
        super().__init__(sign, key)
        if key not in ("clear", "next_page"):
            self._attr_entity_category = EntityCategory.CONFIG
        if key == "identify":
            self._attr_device_class = ButtonDeviceClass.IDENTIFY

    @override
    async def async_press(self) -> None:
        if request := _REQUESTS.get(self.key):
            with explained(self.sign):
                await request(self.sign.requests)
        else:
            press = partial(self.sign.worker.press, self.key)
            await self.sign.requests.async_command(press, repeatable=False)
