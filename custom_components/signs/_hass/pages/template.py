"""Follows a template, and keeps its result as a message."""

import hashlib
import logging
from collections.abc import Callable, Mapping
from typing import Any, override

from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import (
    TrackTemplate,
    TrackTemplateResult,
    async_track_template_result,
)
from homeassistant.helpers.template import Template
from homeassistant.helpers.typing import TemplateVarsType

from ..._engine.model.errors import MAX_CHARACTERS, InputError, check_length
from ..._engine.model.message import Message
from ...const import DOMAIN
from .. import fields
from ..errors import as_markdown_text, name_placeholders
from .follower import Follower
from .readings import NO_VALUE
from .rendering import (
    MAX_RENDER_SECONDS,
    Render,
    TooLargeError,
    TooSlowError,
    check_syntax,
)
from .tickers import MISSING

_LOGGER = logging.getLogger(__name__)
_QUOTED_LENGTH = 60


class TemplateFollower(Follower):
    """A template's result, or dashes while it fails. One that turns slow is stopped for good."""

    def __init__(
        self,
        hass: HomeAssistant,
        source: str,
        sign_name: str,
        on_change: Callable[[], None],
        *,
        is_table: bool = False,
        variables: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(lambda: None)
        self._hass = hass
        self._source = source
        self._sign_name = sign_name
        self._is_table = is_table
        self._variables = variables
        self._has_logged = self._is_slow = False
        self._track()
        self._on_change = on_change

    @override
    def refresh(self) -> None:
        # After the clock has stepped back, the old tracker would wait for its old minute.
        if not self._is_slow:
            self.stop()
            self._track()

    def _track(self) -> None:
        template = TrackTemplate(
            _TrackedTemplate(self._hass, self._source, self._render), self._variables
        )
        self._tracker = async_track_template_result(self._hass, [template], self._rendered)
        self._subscriptions.append(self._tracker.async_remove)
        self._tracker.async_refresh()

    def _render(self, variables: TemplateVarsType) -> Message | None:
        """Return the result, or None once the template has been too slow."""
        if self._is_slow:
            return None
        render = Render(self._hass, self._source, self._log_once)
        try:
            whole = fields.text(render.run(variables))
        except TooSlowError:
            self._is_slow = True
            return None
        except Exception as error:
            self._log_once(f"{type(error).__name__}: {error}")
            return MISSING
        text = whole.strip()
        if len(text) > MAX_CHARACTERS:
            self._log_once(f"the result is over {MAX_CHARACTERS} characters")
            return MISSING
        if text in NO_VALUE or text in render.stand_ins:
            return MISSING
        # In a table, tabs ahead of the first text are empty cells.
        ahead = whole[: whole.index(text)].rpartition("\n")[2] if self._is_table else ""
        return Message.plain("\t" * ahead.count("\t") + text)

    @callback
    def _rendered(self, event: Event[Any] | None, updates: list[TrackTemplateResult]) -> None:
        entity_ids = self._tracker.listeners["entities"]
        self.entity_ids = entity_ids if isinstance(entity_ids, set) else ()
        self.has_ticked = event is None and bool(self._tracker.listeners["time"])
        if self._is_slow:
            self.stop()
            self._raise_repair()
        self._set(updates[-1].result or MISSING)

    def _raise_repair(self) -> None:
        digest = hashlib.sha256(repr((self._sign_name, self._source)).encode()).hexdigest()
        issue_id = f"slow_template_{digest[:16]}"
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            issue_id,
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key="slow_template",
            translation_placeholders={
                **name_placeholders(self._sign_name),
                "template": as_markdown_text(" ".join(self._source.split())[:_QUOTED_LENGTH]),
                "limit": str(MAX_RENDER_SECONDS),
            },
        )
        self._subscriptions.append(lambda: ir.async_delete_issue(self._hass, DOMAIN, issue_id))

    def _log_once(self, reason: str) -> None:
        if not self._has_logged:
            self._has_logged = True
            _LOGGER.warning("A page's template on %s failed: %s", self._sign_name, reason)


class _TrackedTemplate(Template):
    """Lets Home Assistant's tracker note what a template reads, while we do the rendering."""

    def __init__(
        self, hass: HomeAssistant, source: str, render: Callable[[TemplateVarsType], object]
    ) -> None:
        super().__init__(source, hass)
        self.is_static = False
        self._render = render

    @override
    def async_render(self, variables: TemplateVarsType = None, *args: Any, **kwargs: Any) -> Any:
        return self._render(variables)


def check_template(hass: HomeAssistant, source: str) -> None:
    """Refuse a template that is too long or has bad syntax."""
    check_length(len(source))
    check_syntax(hass, source)


async def async_try_template(hass: HomeAssistant, source: str) -> None:
    """Compile and render a template off the event loop, and refuse one that cannot work."""
    render = Render(hass, source, lambda reason: None)

    def try_once() -> None:
        check_template(hass, source)
        try:
            render.run()
        except TooSlowError:
            raise InputError("slow_template", limit=MAX_RENDER_SECONDS) from None
        except TooLargeError as error:
            raise InputError("invalid_template", reason=error) from None
        except Exception as error:
            _LOGGER.debug("A new template fails for now, and may work later: %s", error)

    await hass.async_add_executor_job(try_once)
