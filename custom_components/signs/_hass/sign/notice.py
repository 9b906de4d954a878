"""The repair notice for a sign that stays out of reach."""

import asyncio

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from ..._engine.link import ExchangeError, Port
from ...const import DOMAIN
from ..errors import name_of

# Long enough for a gateway's restart or a short power cut to pass unremarked.
NOTICE_AFTER = 600


class OutageNotice:
    """Appears some time into an outage, and leaves with it."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, port: Port) -> None:
        self._hass = hass
        self._entry = entry
        self._port = port
        self._problem: ExchangeError | None = None
        self._timer: asyncio.TimerHandle | None = None

    def update(self, problem: ExchangeError | None) -> None:
        """Follow the sign's problem, or its lack of one."""
        before, self._problem = self._problem, problem
        if problem and not before:
            self._timer = self._hass.loop.call_later(NOTICE_AFTER, self._raise)
        elif problem and before and problem.cause != before.cause and not self._timer:
            self._raise()
        elif before and not problem:
            if self._timer:
                self._timer.cancel()
            ir.async_delete_issue(self._hass, DOMAIN, self._entry.entry_id)

    def _raise(self) -> None:
        assert self._problem is not None
        self._timer = None
        ir.async_create_issue(
            self._hass,
            DOMAIN,
            self._entry.entry_id,
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key=self._problem.cause,
            translation_placeholders={
                "name": name_of(self._hass, self._entry),
                "port": self._port.label,
            },
        )
