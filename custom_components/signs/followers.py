"""Follows an entity or a template, and keeps its value as a message."""

import logging
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, override

from homeassistant.const import (
    ATTR_DEVICE_CLASS,
    ATTR_UNIT_OF_MEASUREMENT,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
)
from homeassistant.core import Event, HomeAssistant, State, callback
from homeassistant.exceptions import TemplateError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import (
    TrackTemplate,
    TrackTemplateResult,
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
    async_track_template_result,
)
from homeassistant.helpers.template import Template
from homeassistant.helpers.translation import async_translate_state
from homeassistant.util import dt as dt_util

from . import fields
from .content.errors import MAX_CHARACTERS, InputError, check_length
from .content.message import Message, Part, Style

_LOGGER = logging.getLogger(__name__)

_MISSING = Message(missing=True)
_NO_VALUE = (STATE_UNAVAILABLE, STATE_UNKNOWN, "nan", "inf", "-inf")
# Tracking parses results, so `21.50` would arrive as 21.5. Nothing that starts so is parsed.
_KEEP_AS_TEXT = "|"


class Follower(ABC):
    """Calls back whenever `message` has changed."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.message = _MISSING
        self._on_change = on_change

    @abstractmethod
    def stop(self) -> None:
        """Stop following."""

    def _set(self, message: Message) -> None:
        if message != self.message:
            self.message = message
            self._on_change()


class EntityFollower(Follower):
    """An entity's state as a dashboard would print it."""

    def __init__(self, hass: HomeAssistant, entity_id: str, on_change: Callable[[], None]) -> None:
        super().__init__(on_change)
        self._hass = hass
        self._entity_id = entity_id
        self.message = self._read()
        self._subscriptions = (
            async_track_state_change_event(hass, entity_id, self._changed),
            async_track_entity_registry_updated_event(hass, entity_id, self._changed),
        )

    @override
    def stop(self) -> None:
        for unsubscribe in self._subscriptions:
            unsubscribe()

    @callback
    def _changed(self, event: Event[Any]) -> None:
        self._set(self._read())

    def _read(self) -> Message:
        state = self._hass.states.get(self._entity_id)
        if state is None or state.state.lower() in _NO_VALUE:
            return _MISSING
        entry = er.async_get(self._hass).async_get(self._entity_id)
        if not _is_number(state.state):
            return Message.plain(fields.text(self._in_words(state, entry)))
        options: Mapping[str, Any] = entry.options.get("sensor", {}) if entry else {}
        precision = options.get("display_precision", options.get("suggested_display_precision"))
        unit = str(state.attributes.get(ATTR_UNIT_OF_MEASUREMENT) or "")
        gap = "" if unit[:1] in "°%" else " "
        return Message((Part(state.state),), Style(decimals=precision), unit=gap + unit)

    def _in_words(self, state: State, entry: er.RegistryEntry | None) -> str:
        device_class = state.attributes.get(ATTR_DEVICE_CLASS)
        if device_class == "timestamp" and (moment := dt_util.parse_datetime(state.state)):
            return f"{dt_util.as_local(moment):%Y-%m-%d %H:%M}"
        platform, key = (entry.platform, entry.translation_key) if entry else (None, None)
        return async_translate_state(
            self._hass, state.state, state.domain, platform, key, device_class
        )


class TemplateFollower(Follower):
    """A template's result, or dashes while it fails."""

    def __init__(
        self, hass: HomeAssistant, source: str, sign_name: str, on_change: Callable[[], None]
    ) -> None:
        super().__init__(lambda: None)
        self._hass = hass
        self._source = source
        self._sign_name = sign_name
        self._has_logged = False
        template = TrackTemplate(Template(_KEEP_AS_TEXT + source, hass), None)
        self._tracker = async_track_template_result(
            hass, [template], self._rendered, log_fn=self._log_once
        )
        self._tracker.async_refresh()
        self._on_change = on_change

    @override
    def stop(self) -> None:
        self._tracker.async_remove()

    @callback
    def _rendered(self, event: Event[Any] | None, updates: list[TrackTemplateResult]) -> None:
        result = updates[-1].result
        if isinstance(result, TemplateError):
            self._log_once(logging.WARNING, str(result))
            self._set(_MISSING)
            return
        text = fields.text(result).removeprefix(_KEEP_AS_TEXT).strip()
        if len(text) > MAX_CHARACTERS:
            self._log_once(logging.WARNING, f"the result is over {MAX_CHARACTERS} characters")
            self._set(_MISSING)
        else:
            self._set(_MISSING if text in _NO_VALUE else Message.plain(self._with_dashes(text)))

    def _with_dashes(self, text: str) -> str:
        """Put dashes where an entity without a value leaked its state into the text."""
        entity_ids = self._tracker.listeners["entities"]
        for entity_id in entity_ids if isinstance(entity_ids, set) else ():
            state = self._hass.states.get(entity_id)
            word = state.state if state else STATE_UNKNOWN
            if word in (STATE_UNAVAILABLE, STATE_UNKNOWN) and word not in self._source:
                text = text.replace(word, "--")
        return text

    def _log_once(self, level: int, reason: str) -> None:
        if not self._has_logged:
            self._has_logged = True
            _LOGGER.warning("A page's template on %s failed: %s", self._sign_name, reason)


def check_template(hass: HomeAssistant, source: str) -> None:
    """Refuse a template that is too long or has bad syntax."""
    check_length(len(source))
    try:
        Template(source, hass).ensure_valid()
    except (TemplateError, RecursionError) as error:
        raise InputError("invalid_template", reason=error) from None


def _is_number(state: str) -> bool:
    try:
        return math.isfinite(float(state))
    except ValueError:
        return False
