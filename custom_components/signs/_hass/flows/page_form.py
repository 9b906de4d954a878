"""The questions of the page form: what to show, and the details that apply to it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, override

import voluptuous as vol
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector

from ..._engine.model.errors import InputError
from ..._engine.model.wishes import DEFAULT_DWELL
from ..device_types.field import Field, answers, schema
from ..device_types.form import Form
from ..pages.feed import Draft
from ..pages.fields import SUBJECTS, details_of
from ..pages.pictures import CAMERA, picture_of_source
from ..wrong_values import wrong_answer

type Answers = Mapping[str, Any]

# On in the form, and off when it is left out, so that a call may answer in one step.
GO_ON = Field("details", selector.BooleanSelector(), optional=True)
PICTURE = Field("picture", selector.BooleanSelector(), optional=True)
_TABLE = Field("table", selector.BooleanSelector(), optional=True)
_LITERAL = Field("literal", selector.BooleanSelector(), optional=True)
_STYLE = "style"
_CHECKS = {field.name: field.check for field in (*SUBJECTS, *details_of({}))}
# A number's box says its range, and so holds to it.
_LENIENT = {
    vol.Optional(field.name): field.selector
    if isinstance(field.selector, selector.NumberSelector)
    else object
    for field in (*SUBJECTS, *details_of({}))
}
_SECTIONS = {field.section for field in details_of({})} - {None}


class _Questions(vol.Schema):
    """Shows some questions, but takes any of a page's fields, in their section or outside it.

    They are checked by the flow, whose errors are translated.
    """

    def __init__(self, shown: dict[Any, Any], form: Form, values: Answers) -> None:
        super().__init__(shown)
        style = _style_fields(form)
        self.accepted = schema((GO_ON, PICTURE, _TABLE, *style), values).extend(
            {vol.Optional(field.name): field.selector for field in style}
            | _LENIENT
            | {vol.Optional(name): _LENIENT for name in _SECTIONS}
        )

    @override
    def __call__(self, data: Any, **how: Any) -> Any:
        return self.accepted(data, **how)


def subject_questions(form: Form, draft: Draft) -> vol.Schema:
    """Return the first step, which asks only what to show."""
    values = draft.data
    subjects = (
        Field(field.name, field.selector, optional=True)
        for field in SUBJECTS
        if field.name in values or field.applies(draft)
    )
    return _Questions(schema((*subjects, GO_ON), {**values, GO_ON.name: True}).schema, form, values)


def detail_questions(form: Form, draft: Draft) -> vol.Schema:
    """Return the second step: what applies to this page on this sign, and what it has already."""
    values = {"dwell": DEFAULT_DWELL, **draft.data}
    groups: dict[str | None, list[Field]] = {None: []}
    valid = without_wrong_answers(draft)
    if picture_of_source(valid):
        groups[None].append(Field(CAMERA.name, CAMERA.selector, optional=True))
    for field in details_of(draft.data):
        if field.name in draft.data or field.applies(valid):
            chosen = field.refined(valid) or field.selector
            if isinstance(chosen, selector.DurationSelector) and field.name in values:
                values[field.name] = _as_duration(values[field.name])
            place = field.section if field.suggested(valid) is None else None
            groups.setdefault(place, []).append(Field(field.name, chosen, optional=True))
    top = [*groups.pop(None), *([_TABLE] if "template" in values else [])]
    shown = dict(schema(top, values).schema)
    for name, fields in groups.items():
        is_in_use = any(field.name in draft.data and field.name != "dwell" for field in fields)
        shown[vol.Optional(name)] = section(schema(fields, values), {"collapsed": not is_in_use})
    style = [
        field for field in _style_fields(form) if field.name != "decimals" or "clock" not in values
    ]
    shown |= schema(style, values).schema
    if draft.sign.client:
        shown |= schema([PICTURE], {}).schema
    return _Questions(shown, form, values)


def without_wrong_answers(draft: Draft) -> Draft:
    """Return the draft to choose questions by; a wrong answer stays only to be corrected."""
    data = dict(draft.data)
    for name in data.keys() & _CHECKS:
        try:
            _CHECKS[name](data[name])
        except vol.Invalid:
            del data[name]
    return Draft(draft.sign, data)


def suggestions(draft: Draft) -> dict[str, Any]:
    """Return what most people want for a page of this kind on this sign."""
    found = {field.name: field.suggested(draft) for field in details_of(draft.data)}
    found[CAMERA.name] = picture_of_source(draft)
    return {name: value for name, value in found.items() if value is not None}


def page_answers(user_input: Answers, names: Iterable[str]) -> dict[str, Any]:
    """Return those of a page's own fields that are filled in, as they were typed."""
    given = dict(user_input)
    for name in _SECTIONS:
        given |= user_input.get(str(name), {})
    return {name: given[name] for name in names if _is_filled_in(given.get(name))}


def style_answers(form: Form, user_input: Answers, before: Answers) -> dict[str, Any]:
    """Return the style; its section stays as it was if it is left out."""
    found = answers(_style_fields(form), user_input, {**before, **user_input})
    return found | ({_TABLE.name: True} if user_input.get(_TABLE.name) else {})


def checked(hass: HomeAssistant, data: Answers) -> dict[str, Any]:
    """Return a page as it is stored, or raise `InputError`."""
    page = {**data, "dwell": data.get("dwell", DEFAULT_DWELL)}
    for name in page.keys() & _CHECKS:
        try:
            page[name] = _CHECKS[name](page[name])
        except vol.Invalid:
            reason = wrong_answer(hass, None, name, _CHECKS[name], page[name])
            raise InputError("bad_value", reason=reason) from None
    return page


def _as_duration(value: object) -> object:
    """Return stored seconds as a duration's boxes take them."""
    if not isinstance(value, int | float):
        return value
    minutes, seconds = divmod(value, 60)
    hours, minutes = divmod(int(minutes), 60)
    return {"days": hours // 24, "hours": hours % 24, "minutes": minutes, "seconds": seconds}


def _is_filled_in(value: object) -> bool:
    # A duration whose boxes were cleared is all zeros.
    if isinstance(value, Mapping) and not any(value.values()):
        return False
    return value is not None and value is not False and value != [] and bool(str(value).strip())


def _style_fields(form: Form) -> list[Field]:
    fields = (*form.style, *form.page_style, _LITERAL)
    return [
        replace(field, section=_STYLE)
        for field in fields
        if field.name not in (_TABLE.name, *_CHECKS)
    ]
