"""The repair notice for a sign that stays out of reach."""

import asyncio

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir

from ..._engine.link import ExchangeError, Port
from ...const import DOMAIN
from ..errors import raise_repair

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
        entry, port = self._entry, self._port.label
        raise_repair(self._hass, entry, entry.entry_id, self._problem.cause, port=port)
