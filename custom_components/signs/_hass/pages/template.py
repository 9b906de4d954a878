"""Follows a template, and keeps its result as a message."""

import logging
import re
from collections.abc import Callable
from typing import Any, override

from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import TemplateError
from homeassistant.helpers.event import (
    TrackTemplate,
    TrackTemplateResult,
    async_track_template_result,
)
from homeassistant.helpers.template import Template

from ..._engine.model.errors import MAX_CHARACTERS, InputError, check_length
from ..._engine.model.message import Message
from .. import fields
from .follower import Follower
from .readings import MISSING, NO_VALUE

_LOGGER = logging.getLogger(__name__)
_NONE = re.compile(r"\bNone(?![a-z])")
# Tracking parses results, so `21.50` would arrive as 21.5. Nothing that starts so is parsed.
_KEEP_AS_TEXT = "|"


class TemplateFollower(Follower):
    """A template's result, or dashes while it fails."""

    def __init__(
        self,
        hass: HomeAssistant,
        source: str,
        sign_name: str,
        on_change: Callable[[], None],
        *,
        is_table: bool = False,
    ) -> None:
        super().__init__(lambda: None)
        self._hass = hass
        self._source = source
        self._sign_name = sign_name
        self._is_table = is_table
        self._has_logged = False
        template = TrackTemplate(Template(_KEEP_AS_TEXT + source, hass), None)
        self._tracker = async_track_template_result(
            hass, [template], self._rendered, log_fn=self._log_once
        )
        self._subscriptions.append(self._tracker.async_remove)
        self._tracker.async_refresh()
        self._on_change = on_change

    @override
    def refresh(self) -> None:
        self._tracker.async_refresh()

    @callback
    def _rendered(self, event: Event[Any] | None, updates: list[TrackTemplateResult]) -> None:
        result, entity_ids = updates[-1].result, self._tracker.listeners["entities"]
        self.entity_ids = entity_ids if isinstance(entity_ids, set) else ()
        self.has_ticked = event is None and bool(self._tracker.listeners["time"])
        if isinstance(result, TemplateError):
            self._log_once(logging.WARNING, str(result))
            self._set(MISSING)
            return
        whole = fields.text(result).removeprefix(_KEEP_AS_TEXT)
        text = whole.strip()
        if len(text) > MAX_CHARACTERS:
            self._log_once(logging.WARNING, f"the result is over {MAX_CHARACTERS} characters")
            self._set(MISSING)
        elif text in NO_VALUE or text == "None":
            self._set(MISSING)
        else:
            # In a table, tabs ahead of the first text are empty cells.
            ahead = whole[: whole.index(text)].rpartition("\n")[2] if self._is_table else ""
            self._set(Message.plain("\t" * ahead.count("\t") + self._with_dashes(text)))

    def _with_dashes(self, text: str) -> str:
        """Put dashes where an entity or an attribute without a value leaked into the text."""
        states = map(self._hass.states.get, self.entity_ids)
        words = {state.state if state else STATE_UNKNOWN for state in states}
        for word in words & {STATE_UNAVAILABLE, STATE_UNKNOWN}:
            if word not in self._source:
                text = text.replace(word, "--")
        is_meant = any("None" in word for word in (self._source, *words))
        return text if is_meant else _NONE.sub("--", text)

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
