"""Colour, format and background, on signs that have them."""

from collections.abc import Sequence
from typing import override

from homeassistant.components.select import SelectEntity
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import SignStateEntity
from .errors import explained
from .sign import Sign, SignConfigEntry

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a select for each choice that the sign has."""
    sign = entry.runtime_data
    async_add_entities(Choice(sign, *choice) for choice in sign.client.capabilities.choices.items())


class Choice(SignStateEntity, SelectEntity):
    """A setting that is sent to the sign only once it has been chosen."""

    def __init__(self, sign: Sign, key: str, options: Sequence[str]) -> None:
        super().__init__(sign, key)
        self._attr_options = list(options)

    @property
    @override
    def current_option(self) -> str | None:
        option: str | None = getattr(self.sign.settings, self.key)
        return option

    @override
    async def async_select_option(self, option: str) -> None:
        with explained(self.sign):
            await self.sign.async_set(**{self.key: option})
