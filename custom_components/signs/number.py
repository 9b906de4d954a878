"""Brightness, on signs that have it."""

from typing import override

from homeassistant.components.number import NumberEntity
from homeassistant.const import PERCENTAGE
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._hass.errors import explained
from ._hass.sign.sign import Sign, SignConfigEntry
from .entity import SignStateEntity, async_keep_only

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the brightness."""
    sign = entry.runtime_data
    numbers = [Brightness(sign)] if sign.client.capabilities.brightness_steps else []
    async_add_entities(async_keep_only(sign, numbers))


class Brightness(SignStateEntity, NumberEntity):
    """In percent, where 0 is automatic."""

    _attr_native_unit_of_measurement = PERCENTAGE

    def __init__(self, sign: Sign) -> None:
        super().__init__(sign, "brightness")
        steps = sign.client.capabilities.brightness_steps
        self._attr_native_min_value = steps[0]
        self._attr_native_max_value = steps[-1]
        self._attr_native_step = steps[1] - steps[0]

    @property
    @override
    def native_value(self) -> float | None:
        initial = self.sign.client.capabilities.initial.get("brightness")
        brightness = self.sign.state.wishes.settings.brightness
        return initial if brightness is None else brightness

    @override
    async def async_set_native_value(self, value: float) -> None:
        with explained(self.sign):
            await self.sign.requests.async_set_brightness(value)
