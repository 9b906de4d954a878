"""The fields of a page, which the action and the form share, and their checks."""

from collections.abc import Mapping
from typing import Any

import voluptuous as vol
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..._engine.model.errors import MAX_CHARACTERS, MAX_ID_LENGTH, InputError, check_length
from ..._engine.model.wishes import CLOCKS, DEFAULT_DWELL, Page
from .. import fields
from .readings import EntityView, lacks_value, time_formats_for
from .template import async_try_template
from .times import FOR_A_CLOCK, checked_time_format, is_among
from .units import normalized_unit, unit_of, units_for
from .watch import mirrored_sign

_NAME = vol.All(fields.text, vol.Length(1, MAX_ID_LENGTH))
PAGE_FIELDS: VolDictType = {
    vol.Optional("source"): cv.entity_id,
    vol.Optional("clock"): vol.In(CLOCKS),
    vol.Optional("template"): fields.text,
    vol.Optional("attribute"): _NAME,
    vol.Optional("caption"): fields.text,
    vol.Optional("unit"): _NAME,
    vol.Optional("time_format"): fields.text,
    vol.Optional("symbol"): cv.boolean,
    vol.Optional("line"): fields.whole_number(1, MAX_CHARACTERS),
    vol.Optional("while_on"): cv.entity_id,
    vol.Optional("interval"): fields.seconds,
    vol.Optional("dwell", default=DEFAULT_DWELL): fields.seconds,
}
_NAMES = tuple(map(str, PAGE_FIELDS))


def page_from(page_id: str, data: Mapping[str, Any]) -> Page:
    """Return the page that checked fields describe."""
    message = fields.message_from(data)._replace(caption="")
    return Page(page_id, message, **{name: data[name] for name in _NAMES if name in data})


def view_of(page: Page) -> EntityView:
    """Return what a page takes from its source."""
    return EntityView(
        page.attribute, page.unit and normalized_unit(page.unit), page.time_format, page.symbol
    )


async def async_check(hass: HomeAssistant, entry_id: str, page: Page, rows: int | None) -> None:
    """Refuse a page that cannot work on a sign with that many rows, if they are known."""
    check_length(len(page.caption or ""))
    if page.line and rows and page.line > rows:
        raise InputError("no_such_line", line=page.line, rows=rows)
    if page.time_format is not None:
        checked_time_format(page.time_format)
    if page.source is None:
        _check_without_source(page)
    elif not page.attribute and mirrored_sign(hass, page.source) == entry_id:
        raise InputError("follows_itself", entity_id=page.source)
    elif state := hass.states.get(page.source):
        _check_view(hass, state, view_of(page))
    if page.template is not None:
        await async_try_template(hass, page.template)


def _check_without_source(page: Page) -> None:
    view = view_of(page)
    if page.clock and view.time_format:
        if not is_among(view.time_format, FOR_A_CLOCK):
            raise InputError("needs_source", field=f"time_format: {view.time_format}")
        view = view._replace(time_format=None)
    for name, value in view._asdict().items():
        if value and value != "auto":
            raise InputError("needs_source", field=name)


def _check_view(hass: HomeAssistant, state: State, view: EntityView) -> None:
    attribute, entity_id = view.attribute, state.entity_id
    value = state.attributes.get(attribute) if attribute else state.state
    # An entity that is away may have left its unit behind too.
    is_known = unit_of(hass, state, attribute) or not lacks_value(value)
    if view.unit and is_known and view.unit not in (units := units_for(hass, state, attribute)):
        raise InputError("wrong_unit", entity_id=entity_id, unit=view.unit, units=", ".join(units))
    formats = time_formats_for(hass, state, attribute)
    if view.time_format and not is_among(view.time_format, formats):
        raise InputError("wrong_time_format", entity_id=entity_id, formats=", ".join(formats))
    if view.symbol and (attribute or state.domain != "weather"):
        raise InputError("needs_weather")
