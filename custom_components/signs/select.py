"""Colour, format and background, on signs that have them."""

from collections.abc import Sequence
from typing import override

from homeassistant.components.select import SelectEntity
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._hass.errors import explained, translated
from ._hass.sign.sign import Sign, SignConfigEntry
from .entity import SignStateEntity, async_keep_only

PARALLEL_UPDATES = 0
_UNSET = "unset"
# A sign is always in some format, but a colour or a background need not be sent at all.
_MAY_BE_UNSET = ("color", "background")


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add a select for each choice that the sign has."""
    sign = entry.runtime_data
    selects = (SettingSelect(sign, *choice) for choice in sign.client.capabilities.choices.items())
    async_add_entities(async_keep_only(sign, selects))


class SettingSelect(SignStateEntity, SelectEntity):
    """A setting that is sent to the sign only once it has been chosen."""

    def __init__(self, sign: Sign, key: str, options: Sequence[str]) -> None:
        super().__init__(sign, key)
        self._attr_options = [_UNSET, *options] if key in _MAY_BE_UNSET else list(options)

    @property
    @override
    def current_option(self) -> str | None:
        chosen: str | None = getattr(self.sign.state.wishes.settings, self.key)
        initial = self.sign.client.capabilities.initial.get(self.key)
        return chosen or (_UNSET if self.key in _MAY_BE_UNSET else initial)

    @override
    async def async_select_option(self, option: str) -> None:
        sign, chosen = self.sign, None if option == _UNSET else option
        sign.client.choose(self.key, chosen)
        with explained(sign):
            await sign.requests.async_set(**{self.key: chosen})
        if (self.key, option) in sign.client.refused:
            raise translated(HomeAssistantError, "setting_refused", name=sign.name)
