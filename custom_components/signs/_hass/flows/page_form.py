"""The questions of the page form: what to show, and the details that apply to it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, override

import voluptuous as vol
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import selector
from homeassistant.helpers.template import is_template_string

from ..._engine.model.errors import MAX_CHARACTERS
from ..._engine.model.wishes import CLOCKS, DEFAULT_DWELL, TIME_FORMATS
from ..device_types.field import Dropdown, Field, NumberBox, TextBox, schema
from ..device_types.form import Form
from ..pages.readings import lacks_value, time_formats_for
from ..pages.units import NO_UNIT, unit_of, units_for

_DAY = 24 * 3600
_CLOCK_PATTERNS = ("%a %H:%M", "%a %-I:%M %p", "%A", "%-d %b")


class _Template(selector.TemplateSelector):
    """Leaves the syntax to the flow, whose error is translated."""

    def __call__(self, data: Any) -> str:
        return str(data)


def _or_typed(options: Sequence[str], translation_key: str) -> selector.SelectSelector:
    """Return a drop-down list that also takes what the user types."""
    return selector.SelectSelector(
        selector.SelectSelectorConfig(
            options=list(options),
            custom_value=True,
            mode=selector.SelectSelectorMode.DROPDOWN,
            translation_key=translation_key,
        )
    )


SUBJECTS = (
    Field("source", selector.EntitySelector(), optional=True),
    Field("clock", Dropdown(CLOCKS, "clock"), optional=True),
    Field("template", _Template(), optional=True),
)
# On in the form, and off when it is left out, so that a call may answer in one step.
_GO_ON = Field("details", selector.BooleanSelector(), optional=True)
_DETAILS = (
    Field("attribute", TextBox(), optional=True),
    Field("caption", TextBox(), optional=True),
    Field("unit", TextBox(), optional=True),
    Field("time_format", _or_typed(TIME_FORMATS, "time_format"), optional=True),
    Field("symbol", selector.BooleanSelector(), optional=True),
    Field("table", selector.BooleanSelector(), optional=True),
    Field("line", NumberBox(1, MAX_CHARACTERS), optional=True),
    Field("while_on", selector.EntitySelector(), optional=True),
    Field("interval", NumberBox(0.1, _DAY, 0.1, "s"), optional=True),
    Field("dwell", NumberBox(0.5, _DAY, 0.1, "s"), DEFAULT_DWELL),
)


class FirstStep(vol.Schema):
    """Asks only what to show, but takes the details too."""

    def __init__(self, form: Form, values: Mapping[str, Any]) -> None:
        super().__init__(schema((*SUBJECTS, _GO_ON), {**values, _GO_ON.name: True}).schema)
        self._whole = schema((*SUBJECTS, _GO_ON, *every_detail(form)), values).extend(
            {vol.Optional(field.name): field.selector for field in _style(form)}
        )

    @override
    def __call__(self, data: Any, **how: Any) -> Any:
        return self._whole(data, **how)


def every_detail(form: Form) -> tuple[Field, ...]:
    """Return the details that some page of a type of sign may have."""
    return *_DETAILS, *_style(form)


def details_for(
    hass: HomeAssistant, form: Form, rows: int | None, page: Mapping[str, Any]
) -> Iterator[Field]:
    """Yield the details that apply to a page on a sign with that many rows, if they are known."""
    source, template = page.get("source"), page.get("template")
    state = hass.states.get(source) if source else None
    units = _units(hass, state)
    applies = {
        "attribute": bool(source),
        "unit": bool(source and (units or _is_away(state))),
        "time_format": "clock" in page
        or bool(source and (_is_away(state) or _has_a_time(hass, state))),
        "symbol": bool(source and source.startswith("weather.") and _has_fonts(form)),
        "table": bool(template),
        "line": rows != 1,
        "interval": not template or is_template_string(template),
        "decimals": "clock" not in page,
    }
    selectors: dict[str, selector.Selector[Any]] = {
        "line": NumberBox(1, rows or MAX_CHARACTERS),
        "unit": _or_typed([*units, NO_UNIT], "unit"),
    }
    if "clock" in page:
        selectors["time_format"] = _or_typed(_CLOCK_PATTERNS, "time_format")
    if state:
        selectors["attribute"] = selector.AttributeSelector({"entity_id": state.entity_id})
    for field in every_detail(form):
        if applies.get(field.name, True) or field.name in page:
            yield replace(field, selector=selectors.get(field.name, field.selector))


def _style(form: Form) -> list[Field]:
    own = {field.name for field in _DETAILS}
    fields = (*form.style, *form.page_style)
    return [replace(field, section="style") for field in fields if field.name not in own]


def _has_fonts(form: Form) -> bool:
    return any(field.name == "font" for field in form.style)


def _is_away(state: State | None) -> bool:
    return state is None or lacks_value(state.state)


def _units(hass: HomeAssistant, state: State | None) -> list[str]:
    """Return the units of the state, and then those of its attributes."""
    if state is None:
        return []
    names = (name for name in (None, *state.attributes) if unit_of(hass, state, name))
    units = (unit for name in names for unit in units_for(hass, state, name) if unit != NO_UNIT)
    return list(dict.fromkeys(units))


def _has_a_time(hass: HomeAssistant, state: State | None) -> bool:
    return state is not None and any(
        len(time_formats_for(hass, state, name)) > 1
        for name in (None, *state.attributes)
        if name is None or state.attributes[name] is not None
    )
