"""A sign's default style, its pace, and our readings of its manual."""

from typing import Any

from homeassistant.config_entries import ConfigEntry, ConfigFlowResult, OptionsFlow

from ..device_types import form_of
from ..device_types.field import answers, schema
from ..device_types.neighbours import async_neighbours, port_of
from ..wrong_values import ExplainsWrongValues
from .cautions import names_of
from .steps import ALL_ON_PORT


class SignOptionsFlow(ExplainsWrongValues, OptionsFlow):
    """One form, with the fields that the device type has."""

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        entry = self.config_entry
        fields, alike = form_of(entry).options, await self._async_alike()
        if user_input is not None:
            options = answers(fields, user_input, _values(entry))
            if user_input.get(ALL_ON_PORT.name):
                self._share_changes(options, alike)
            # Left as the probe found it, a setting stays the probe's to change.
            same = {key for key, value in _probed(entry).items() if options.get(key) == value}
            return self.async_create_entry(data={k: v for k, v in options.items() if k not in same})
        return self.async_show_form(
            step_id="init",
            data_schema=schema([ALL_ON_PORT, *fields] if alike else fields, _values(entry)),
            description_placeholders={"others": names_of(self.hass, alike)} if alike else None,
        )

    async def _async_alike(self) -> list[ConfigEntry]:
        """Return the port's other signs of this type."""
        entry = self.config_entry
        neighbours = await async_neighbours(self.hass, port_of(entry), entry)
        return [other for other in neighbours if other.data["type"] == entry.data["type"]]

    def _share_changes(self, options: dict[str, Any], others: list[ConfigEntry]) -> None:
        """Give the others what was changed or emptied, and leave them the rest of their own."""
        entry = self.config_entry
        before = answers(form_of(entry).options, _values(entry), _values(entry))
        changed = {key for key in before | options if before.get(key) != options.get(key)}
        for other in others:
            kept = {key: value for key, value in other.options.items() if key not in changed}
            new = {key: value for key, value in options.items() if key in changed}
            self.hass.config_entries.async_update_entry(other, options=kept | new)


def _probed(entry: ConfigEntry) -> dict[str, Any]:
    return {key: entry.data.get(key, value) for key, value in form_of(entry).unprobed.items()}


def _values(entry: ConfigEntry) -> dict[str, Any]:
    return _probed(entry) | entry.options
