"""Turns what a schema refuses into a sentence that names the field and says what it takes.

Home Assistant checks an action's data and a form's answers before we see them, and passes on only
the text of a `vol.Invalid`. So each schema is wrapped, and that text is written here, in Home
Assistant's language. The error stays a `vol.Invalid`, which is what callers have always caught.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, override

import voluptuous as vol
from homeassistant.const import ATTR_ENTITY_ID, CONF_EXCLUDE
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import section
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.translation import async_get_cached_translations
from homeassistant.helpers.typing import VolDictType

from ..const import DOMAIN
from .checks import Takes, takes_of

_QUOTED_LENGTH = 40
_FORM_CATEGORIES = ("config", "options", "config_subentries", "issues")
_TARGET_FIELDS = {str(name) for name in cv.ENTITY_SERVICE_FIELDS}
_TARGET: VolDictType = {
    **cv.ENTITY_SERVICE_FIELDS,
    # Ids go before `all` and `none`, which Home Assistant's own order is slow to rule out.
    vol.Optional(ATTR_ENTITY_ID): vol.Any(cv.entity_ids, cv.comp_entity_ids),
}
_ABSENT: Any = object()


class WrongValueError(ServiceValidationError, vol.MultipleInvalid):
    """A schema's errors, with the first of them put into words."""

    def __init__(self, hass: HomeAssistant, takes: Takes, errors: list[vol.Invalid]) -> None:
        self.errors = errors
        self.args = (sentence(hass, takes.key, takes.details),)
        self.translation_domain = DOMAIN
        self.translation_key = takes.key
        self.translation_placeholders = takes.details

    @override
    def __str__(self) -> str:
        return str(self.args[0])


class ActionSchema(vol.Schema):
    """An action's fields and its target."""

    def __init__(self, hass: HomeAssistant, action: str, fields: VolDictType) -> None:
        known = {vol.Remove("metadata"): dict, **fields, **_TARGET}
        super().__init__(vol.All(vol.Schema(known), _has_target))
        self._hass = hass
        self._action = action
        self._fields = fields

    @override
    def __call__(self, data: Any, **how: Any) -> Any:
        try:
            return super().__call__(data, **how)
        except vol.MultipleInvalid as error:
            raise WrongValueError(self._hass, self._fault(error, data), error.errors) from None

    def _fault(self, error: vol.Invalid, data: Any) -> Takes:
        if not error.path:
            return Takes("needs_target")
        if (name := str(error.path[0])) in _TARGET_FIELDS:
            key = "takes_target" if name == CONF_EXCLUDE else "takes_ids"
            return Takes(key, field=name, value=_quoted(data[name]))
        key = f"component.{DOMAIN}.services.{self._action}.fields.{name}.name"
        label = _texts(self._hass, "services").get(key)
        # YAML has the field's name, and the visual editor its label.
        field = f"{label} ({name})" if label else _quoted(name)
        return _fault(field, _check_at(self._fields, [name]), data.get(name, _ABSENT))


class ExplainsWrongValues:
    """Makes a flow's forms explain the answers that their selectors refuse; list it first."""

    # Type checkers keep to the flow's own method, whose result has the flow's type.
    if not TYPE_CHECKING:

        def async_show_form(self, *, data_schema: vol.Schema | None = None, **rest: Any) -> Any:
            if data_schema is not None:
                data_schema = _FormSchema(self.hass, rest.get("step_id"), data_schema)
            return super().async_show_form(data_schema=data_schema, **rest)


class _FormSchema(vol.Schema):
    def __init__(self, hass: HomeAssistant, step: str | None, inner: vol.Schema) -> None:
        super().__init__(inner.schema)
        self._hass = hass
        self._step = step
        self._inner = inner

    @override
    def __call__(self, data: Any, **how: Any) -> Any:
        try:
            return self._inner(data, **how)
        except vol.MultipleInvalid as error:
            raise vol.MultipleInvalid(
                [self._explained(one, data) for one in error.errors]
            ) from None

    def _explained(self, error: vol.Invalid, data: Any) -> vol.Invalid:
        path, value = [str(name) for name in error.path], data
        for name in path:
            value = value.get(name, _ABSENT) if isinstance(value, Mapping) else value
        if not path:
            return error
        # A form may take more fields than it shows.
        accepted = getattr(self._inner, "accepted", self._inner)
        check = _check_at(accepted.schema, path)
        text = wrong_answer(self._hass, self._step, path[-1], check, value)
        # Home Assistant puts an error in a section above the form, and would add its path.
        return vol.Invalid(text, error.path if len(path) == 1 and check else None)


def wrong_answer(
    hass: HomeAssistant, step: str | None, name: str, check: object, value: Any
) -> str:
    """Return the sentence for an answer in a form that a check has refused."""
    fault = _fault(next(_labels(hass, step, name), _quoted(name)), check, value)
    return sentence(hass, fault.key, fault.details)


def with_labels(hass: HomeAssistant, step: str, details: Mapping[str, str]) -> dict[str, str]:
    """Return an error's details with the fields that they name as a form labels them."""
    labelled = dict(details)
    # Without a field, `other` is something else, such as a page's title.
    if "field" not in details:
        return labelled
    for key in details.keys() & {"field", "other"}:
        # A value may follow the name, as in "draw: bar".
        name, colon, value = details[key].partition(":")
        labelled[key] = next(_labels(hass, step, name), name) + colon + value
    return labelled


def sentence(hass: HomeAssistant, key: str, details: Mapping[str, str]) -> str:
    """Return one of our errors in Home Assistant's language."""
    text = _texts(hass, "exceptions").get(f"component.{DOMAIN}.exceptions.{key}.message", key)
    return text.format_map(details)


def _has_target(data: dict[str, Any]) -> dict[str, Any]:
    if data.keys().isdisjoint(cv.TARGET_ID_KEYS):
        raise vol.Invalid("expected a target")
    return data


def _fault(field: str, check: object, value: Any) -> Takes:
    if check is None:
        return Takes("unknown_field", field=field)
    if value is _ABSENT:
        return Takes("missing_field", field=field)
    takes = takes_of(check) or Takes("takes_another")
    return Takes(takes.key, field=field, value=_quoted(value), **takes.details)


def _quoted(value: object) -> str:
    if isinstance(value, dict):
        # The editor sends a duration as a dictionary, which its user has never seen.
        with suppress(vol.Invalid, OverflowError, ValueError):
            time = cv.time_period_dict(value)
            # Python would write minus three minutes as "-1 day, 23:57:00".
            value = f"-{-time}" if time.days < 0 else time
    # Half a surrogate pair could not be sent to the browser.
    text = " ".join(str(value).split()).encode(errors="ignore").decode()
    return text if len(text) <= _QUOTED_LENGTH else f"{text[:_QUOTED_LENGTH]}…"


def _check_at(fields: Any, path: Sequence[str]) -> object:
    """Return the check of a field, which may be in a section; None if there is no such field."""
    check = next((check for name, check in fields.items() if str(name) == path[0]), None)
    inner = check.schema.schema if isinstance(check, section) else check
    return _check_at(inner, path[1:]) if path[1:] and isinstance(inner, dict) else check


def _labels(hass: HomeAssistant, step: str | None, name: str) -> Iterator[str]:
    """Yield a field's label in that step, and then those that it has in other steps."""
    labels = {
        key: label
        for category in _FORM_CATEGORIES
        for key, label in _texts(hass, category).items()
        if key.endswith(f".data.{name}")
    }
    yield from (label for key, label in labels.items() if f".step.{step}." in key)
    yield from labels.values()


def _texts(hass: HomeAssistant, category: str) -> dict[str, str]:
    """Return our texts; for a moment after a change of language, only English is loaded."""
    own = async_get_cached_translations(hass, hass.config.language, category, DOMAIN)
    return own or async_get_cached_translations(hass, "en", category, DOMAIN)
