"""The fields of a page, which the action and the form share, and their checks."""

import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import voluptuous as vol
from homeassistant.core import HomeAssistant, State
from homeassistant.exceptions import TemplateError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.template import Template
from homeassistant.helpers.typing import VolDictType
from homeassistant.util.thread import ThreadWithException

from ..._engine.model.errors import MAX_CHARACTERS, MAX_ID_LENGTH, InputError, check_length
from ..._engine.model.wishes import CLOCKS, DEFAULT_DWELL, TIME_FORMATS, Page
from .. import fields
from .readings import EntityView, lacks_value, time_formats_for
from .template import check_template
from .units import normalized_unit, unit_of, units_for
from .watch import mirrored_sign

# Home Assistant renders a followed template on its event loop.
MAX_RENDER_SECONDS = 0.5
# The limit counts processor time; a render is given up after this long by the clock.
_TIMEOUT = 3 * MAX_RENDER_SECONDS

_NAME = vol.All(fields.text, vol.Length(1, MAX_ID_LENGTH))
PAGE_FIELDS: VolDictType = {
    vol.Optional("source"): cv.entity_id,
    vol.Optional("clock"): vol.In(CLOCKS),
    vol.Optional("template"): fields.text,
    vol.Optional("attribute"): _NAME,
    vol.Optional("caption"): fields.text,
    vol.Optional("unit"): _NAME,
    vol.Optional("time_format"): vol.In(TIME_FORMATS),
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
    if page.source is None:
        for name, value in view_of(page)._asdict().items():
            if value and value != "auto":
                raise InputError("needs_source", field=name)
    elif not page.attribute and mirrored_sign(hass, page.source) == entry_id:
        raise InputError("follows_itself", entity_id=page.source)
    elif state := hass.states.get(page.source):
        _check_view(hass, state, view_of(page))
    if page.template is not None:
        check_template(hass, page.template)
        template = Template(page.template, hass)
        if not template.is_static and await hass.async_add_executor_job(_is_slow, template):
            raise InputError("slow_template", limit=MAX_RENDER_SECONDS)


def _check_view(hass: HomeAssistant, state: State, view: EntityView) -> None:
    attribute, entity_id = view.attribute, state.entity_id
    value = state.attributes.get(attribute) if attribute else state.state
    # An entity that is away may have left its unit behind too.
    is_known = unit_of(hass, state, attribute) or not lacks_value(value)
    if view.unit and is_known and view.unit not in (units := units_for(hass, state, attribute)):
        raise InputError("wrong_unit", entity_id=entity_id, unit=view.unit, units=", ".join(units))
    formats = time_formats_for(hass, state, attribute)
    if view.time_format and view.time_format not in formats:
        raise InputError("wrong_time_format", entity_id=entity_id, formats=", ".join(formats))
    if view.symbol and (attribute or state.domain != "weather"):
        raise InputError("needs_weather")


def _is_slow(template: Template) -> bool:
    """Render once, in a thread that can be stopped."""
    spent: list[float] = []

    def render() -> None:
        # A template that fails now may work later, and shows dashes until then.
        with suppress(TimeoutError):
            began = time.thread_time()
            with suppress(TemplateError):
                template.async_render(parse_result=False, log_fn=lambda level, text: None)
            spent.append(time.thread_time() - began)

    thread = ThreadWithException(target=render, daemon=True)
    thread.start()
    thread.join(_TIMEOUT)
    if spent:
        return spent[0] > MAX_RENDER_SECONDS
    with suppress(ValueError):
        thread.raise_exc(TimeoutError)
    thread.join(_TIMEOUT)
    return True
