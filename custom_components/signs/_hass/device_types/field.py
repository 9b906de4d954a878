"""Fields, and the schemas that are made of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, override

import voluptuous as vol
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector


@dataclass(frozen=True, slots=True)
class Field:
    """One question; without a default it must be answered, unless it is optional."""

    name: str
    selector: selector.Selector[Any]
    default: Any = None
    # The collapsed section that it sits in.
    section: str | None = None
    optional: bool = False


class FormError(Exception):
    """An answer cannot be used; `key` names the translated text."""

    def __init__(self, key: str, field: str = "base", **details: str) -> None:
        super().__init__(key)
        self.key = key
        self.field = field
        self.details = details


class Dropdown(selector.SelectSelector):
    """A drop-down list whose answer has the type of its options."""

    def __init__(self, options: Sequence[str | int], translation_key: str | None = None) -> None:
        self._options = {str(option): option for option in options}
        config = selector.SelectSelectorConfig(
            options=list(self._options), mode=selector.SelectSelectorMode.DROPDOWN
        )
        if translation_key:
            config["translation_key"] = translation_key
        super().__init__(config)

    @override
    def __call__(self, data: Any) -> str | int:
        return self._options[super().__call__(str(data))]


class NumberBox(selector.NumberSelector):
    """A box for a number, which is whole unless the step is a fraction."""

    def __init__(self, least: float, most: float, step: float = 1, unit: str | None = None) -> None:
        config = selector.NumberSelectorConfig(
            min=least, max=most, step=step, mode=selector.NumberSelectorMode.BOX
        )
        if unit:
            config["unit_of_measurement"] = unit
        super().__init__(config)

    @override
    def __call__(self, data: Any) -> float:
        value = super().__call__(data)
        if self.config["step"] != 1:
            return value
        if not value.is_integer():
            raise vol.Invalid("expected a whole number")
        return int(value)


class TextBox(selector.TextSelector):
    """A box for a word or a number, without the spaces that pasting brings."""

    @override
    def __call__(self, data: Any) -> str:
        return str(data).strip()


def schema(fields: Iterable[Field], values: Mapping[str, Any]) -> vol.Schema:
    """Return a form that starts with these values, or else with the defaults."""
    groups: dict[str | None, dict[Any, Any]] = {None: {}}
    for field in fields:
        groups.setdefault(field.section, {})[_marker(field, values)] = field.selector
    top = groups.pop(None)
    for name, inner in groups.items():
        top[vol.Optional(name)] = section(vol.Schema(inner), {"collapsed": True})
    return vol.Schema(top)


def answers(
    fields: Iterable[Field], user_input: Mapping[str, Any], before: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the answers without their sections; a section that is left out stays as it was."""
    found = {}
    for field in fields:
        given = user_input.get(field.section, before) if field.section else user_input
        if (value := given.get(field.name, field.default)) is not None:
            found[field.name] = value
    return found


def _marker(field: Field, values: Mapping[str, Any]) -> vol.Marker:
    value = values.get(field.name, field.default)
    if value is None:
        return vol.Optional(field.name) if field.optional else vol.Required(field.name)
    if isinstance(field.selector, Dropdown | TextBox):
        value = str(value)
    if field.optional:
        # A default would come back when the user empties the field.
        return vol.Optional(field.name, description={"suggested_value": value})
    return vol.Required(field.name, default=value)
