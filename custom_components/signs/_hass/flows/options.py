"""A sign's default style, its pace, and our readings of its manual."""

from typing import Any

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow

from ..device_types import form_of
from ..device_types.field import answers, schema


class SignOptionsFlow(OptionsFlow):
    """One form, with the fields that the device type has."""

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        fields, options = form_of(self.config_entry).options, self.config_entry.options
        if user_input is not None:
            return self.async_create_entry(data=answers(fields, user_input, options))
        return self.async_show_form(step_id="init", data_schema=schema(fields, options))
