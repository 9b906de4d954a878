"""Follows an entity or a template, and keeps its value as a message."""

import logging
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from typing import Any, override

from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import TemplateError
from homeassistant.helpers.event import (
    TrackTemplate,
    TrackTemplateResult,
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
    async_track_template_result,
)
from homeassistant.helpers.template import Template
from homeassistant.util import dt as dt_util

from . import fields
from ._live.readings import MISSING, NO_VALUE, View, read
from ._live.tickers import Reading
from .content.errors import MAX_CHARACTERS, InputError, check_length
from .content.message import Message

_LOGGER = logging.getLogger(__name__)

_AS_IT_IS = View()
_NONE = re.compile(r"\bNone(?![a-z])")
# Tracking parses results, so `21.50` would arrive as 21.5. Nothing that starts so is parsed.
_KEEP_AS_TEXT = "|"


class Follower(ABC):
    """Calls back whenever `reading` has changed."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.reading: Reading = MISSING
        self.entity_ids: Collection[str] = ()
        # The reading last changed because the time had moved on, and not because an entity did.
        self.has_ticked = False
        self._on_change = on_change

    @property
    def message(self) -> Message:
        """Return the reading as it is at this moment."""
        if isinstance(self.reading, Message):
            return self.reading
        return Message(value=self.reading.at(dt_util.utcnow().timestamp(), 0).value)

    def refresh(self) -> None:  # noqa: B027
        """Read again, since Home Assistant's own settings have changed."""

    @abstractmethod
    def stop(self) -> None:
        """Stop following."""

    def _set(self, reading: Reading) -> None:
        if reading != self.reading:
            self.reading = reading
            self._on_change()


class EntityFollower(Follower):
    """An entity's state, or one of its attributes."""

    def __init__(
        self,
        hass: HomeAssistant,
        entity_id: str,
        on_change: Callable[[], None],
        view: View = _AS_IT_IS,
    ) -> None:
        super().__init__(on_change)
        self._read: Callable[[], Reading] = lambda: read(hass, hass.states.get(entity_id), view)
        self.reading, self.entity_ids = self._read(), (entity_id,)
        self._subscriptions = (
            async_track_state_change_event(hass, entity_id, self._changed),
            async_track_entity_registry_updated_event(hass, entity_id, self._changed),
        )

    @override
    def refresh(self) -> None:
        self._set(self._read())

    @override
    def stop(self) -> None:
        for unsubscribe in self._subscriptions:
            unsubscribe()

    @callback
    def _changed(self, event: Event[Any]) -> None:
        self.refresh()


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
        self._tracker.async_refresh()
        self._on_change = on_change

    @override
    def refresh(self) -> None:
        self._tracker.async_refresh()

    @override
    def stop(self) -> None:
        self._tracker.async_remove()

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
        is_meant = any("None" in each for each in (self._source, *words))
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
