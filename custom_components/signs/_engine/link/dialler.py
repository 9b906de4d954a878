"""Opens connections, and remembers how that went."""

import asyncio
import math
from collections.abc import Callable
from typing import NamedTuple

from .connection import Connection
from .errors import PortError
from .port import Port

MAX_BACKOFF = 30.0
# Past this many failures in a row, even a user's call may not force an attempt at once.
FREE_ATTEMPTS = 3
# Some gateways turn everybody away for a while after a close.
BUSY_SECONDS = 6.0
_REDIAL_SECONDS = 1.0


class _Outage(NamedTuple):
    failures: int = 0
    reason: str = ""
    failed_at: float = -math.inf


class GatewayMemory(NamedTuple):
    """What outlasts a link, for the next one to the same gateway."""

    busy_until: float
    is_prompt: bool


class Dialler:
    """Keeps failures by port, so that one wrong key or path holds up nobody else."""

    def __init__(self, make: Callable[[Port], Connection]) -> None:
        self.retry_at = 0.0
        # For work that nobody waits for: a gateway that takes no connection at all counts as down.
        self.refusal_is_final = False
        self._make = make
        self._loop = asyncio.get_running_loop()
        self._outages: dict[Port, _Outage] = {}
        self._turned_away = 0
        self.busy_until = -math.inf
        # It has accepted us right after a close, so it is not the kind that stays busy.
        self._is_prompt = False

    @property
    def memory(self) -> GatewayMemory:
        return GatewayMemory(self.busy_until, self._is_prompt)

    def learn(self, earlier: GatewayMemory) -> None:
        """Take over what an earlier link to the same gateway knew of it."""
        self.busy_until = max(self.busy_until, earlier.busy_until)
        self._is_prompt |= earlier.is_prompt

    def will_wait_out(self, error: Exception) -> bool:
        """Return whether an error came from a busy gateway, which the next dial waits for."""
        is_first = self._turned_away == 1 and self._loop.time() < self.busy_until
        return is_first and isinstance(error, PortError) and error.may_pass

    def share_failure(self, port: Port, asked_at: float) -> None:
        """Fail at once for whoever queued behind a failed attempt."""
        outage = self._outages.get(port, _Outage())
        if asked_at < outage.failed_at + (outage.failures >= FREE_ATTEMPTS) * _REDIAL_SECONDS:
            raise self._error(outage)

    def note_end(self, connection: Connection, *, by_us: bool) -> None:
        """Learn from how a connection ended."""
        if connection.was_accepted:
            self._turned_away = 0
        elif not by_us:
            self._turned_away += 1
            self._is_prompt = False
        if connection.port.is_remote and (by_us or self._turned_away == 1):
            self.busy_until = self._loop.time() + BUSY_SECONDS

    async def dial(self, port: Port, *, is_only_chance: bool) -> Connection:
        """Return an open connection, waiting out a gateway that a close has made busy."""
        was_refused = False
        is_right_after_close = self._loop.time() < self.busy_until - BUSY_SECONDS + _REDIAL_SECONDS
        while True:
            may_be_busy = self._loop.time() < self.busy_until
            # Making sure takes a second, so it needs a reason.
            is_in_doubt = is_only_chance and not self._is_prompt
            has_reason = may_be_busy and (is_in_doubt or self._turned_away > 0)
            must_last = has_reason or self._turned_away >= FREE_ATTEMPTS
            connection = self._make(port)
            try:
                await connection.open()
                if must_last:
                    await connection.expect_acceptance()
            except PortError as error:
                is_hasty = is_only_chance and self.refusal_is_final and not connection.opened_at
                if may_be_busy and error.may_pass and not is_hasty:
                    was_refused = True
                    await asyncio.sleep(_REDIAL_SECONDS)
                    continue
                failures = self._outages.get(port, _Outage()).failures + 1
                self._outages[port] = outage = _Outage(failures, str(error), self._loop.time())
                raise self._error(outage) from None
            self._is_prompt |= is_right_after_close and must_last and not was_refused
            for other in list(self._outages):
                if other.connection_key == port.connection_key:
                    del self._outages[other]
            return connection

    def _error(self, outage: _Outage) -> PortError:
        self.retry_at = outage.failed_at + backoff(outage.failures, MAX_BACKOFF)
        return PortError(outage.reason)


def backoff(failures: int, limit: float) -> float:
    """Return the wait after that many failures in a row: 1, 2, 4 seconds, up to the limit."""
    return min(2.0 ** min(failures - 1, 16), limit)
