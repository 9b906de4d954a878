"""The repair notice for a sign that stays out of reach.

A port that will not open is one fault, however many signs it has. So its signs share one notice,
which names them, and has the id of the entry that has waited longest.
"""

import asyncio

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import issue_registry as ir
from homeassistant.util.hass_dict import HassKey

from ..._engine.link import ExchangeError, Port, PortError
from ...const import DOMAIN
from ..errors import name_of, raise_repair, some_of

# Long enough for a gateway's restart or a short power cut to pass unremarked.
NOTICE_AFTER = 600
# When one sign is back, the rest get this long to follow before the notice is raised anew.
_FOLLOW_SECONDS = 10
# For each port, the signs that have found it closed for long enough, in that order.
_CUT_OFF: HassKey[dict[str, list[OutageNotice]]] = HassKey(f"{DOMAIN}_cut_off")


class OutageNotice:
    """Appears some time into an outage, and leaves with it."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, port: Port) -> None:
        self._hass = hass
        self._entry = entry
        self._port = port
        self._problem: ExchangeError | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._cut_off = hass.data.setdefault(_CUT_OFF, {}).setdefault(port.device, [])

    def update(self, problem: ExchangeError | None) -> None:
        before, self._problem = self._problem, problem
        if problem and not before:
            self._timer = self._hass.loop.call_later(NOTICE_AFTER, self._raise)
        elif problem and before and problem.cause != before.cause and not self._timer:
            self._raise()
        elif before and not problem:
            if self._timer:
                self._timer.cancel()
            self._stop_sharing()
            ir.async_delete_issue(self._hass, DOMAIN, self._entry.entry_id)

    def _raise(self) -> None:
        assert self._problem is not None
        self._timer = None
        if self._problem.cause != PortError.cause:
            self._stop_sharing()
            self._publish(self._problem.cause, [self])
            return
        if self not in self._cut_off:
            self._cut_off.append(self)
        first = self._cut_off[0]
        if first is not self:
            ir.async_delete_issue(self._hass, DOMAIN, self._entry.entry_id)
        first._publish(PortError.cause, self._cut_off)

    def _stop_sharing(self) -> None:
        if self not in self._cut_off:
            return
        self._cut_off.remove(self)
        if self._cut_off and not (first := self._cut_off[0])._timer:
            first._timer = self._hass.loop.call_later(_FOLLOW_SECONDS, first._raise)

    def _publish(self, cause: str, about: list[OutageNotice]) -> None:
        hass, entry = self._hass, self._entry
        names = some_of(sorted(name_of(hass, each._entry) for each in about))
        raise_repair(hass, entry, entry.entry_id, cause, name=names, port=self._port.label)
