"""The wire that the signs on one port take turns on."""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Protocol

from .connection import Connection
from .dialler import Dialler
from .errors import NoAnswerError, PortError
from .port import Port
from .silence import Silences
from .turns import Rank, Turns

_LOGGER = logging.getLogger(__name__)

# A connection that is asked in vain for this long is renewed, or a stall would last for ever.
MAX_UNANSWERED_SECONDS = 3600.0
# This long before that, idle signs are probed, since one answer spares the connection.
_PROBE_SECONDS = 600.0
# The idle times after which gateways may be set to drop a connection.
_IDLE_LIMITS = (1.0, 7200.0)
_TIMER_RESOLUTION = 0.001


@dataclass(frozen=True, slots=True)
class Loss:
    """Frames that left after `doubt_since` may not have arrived."""

    # The gateway may have lost power, and the signs with it.
    abrupt: bool
    doubt_since: float
    # The connection ended before it was accepted, so it carried nothing.
    turned_away: bool = False
    # It looks like the gateway's idle timer, and not like a power cut.
    habitual: bool = False
    by_us: bool = False


class Watcher(Protocol):
    """A sign that wants to know what happens on its link."""

    @property
    def name(self) -> str: ...

    def link_lost(self, loss: Loss) -> None: ...

    def link_opened(self) -> None: ...

    def link_was_deaf(self, since: float, until: float) -> None: ...

    def probe_if_responsive(self) -> bool: ...


class Link:
    """Opens the port on demand, and lets one sign at a time use it at the wire's speed."""

    def __init__(self) -> None:
        self.watchers: list[Watcher] = []
        self.listeners: list[Callable[[bytes], None]] = []
        self.silences = Silences()
        self.opens = 0
        self.wire_free_at = -math.inf
        # When the latest frame was written, and the latest that was answered.
        self.sent_at = self.proven_at = -math.inf
        self._loop = asyncio.get_running_loop()
        self.created_at = self._loop.time()
        self._turns = Turns()
        self.dialler = Dialler(lambda port: Connection(port, self._on_lost, self._on_bytes))
        self._connection: Connection | None = None
        # The ports that are known to lead to the open connection.
        self._served: set[Port] = set()
        self._quiet_until = -math.inf
        self._idle_at_last_reset = 0.0
        self._outage_logged = False
        # Whether this connection, or the next, replaces one that was suspected of stalling.
        self._is_renewal = False

    @property
    def is_open(self) -> bool:
        return self._connection is not None and self._connection.is_open

    @property
    def connection(self) -> Connection:
        """Return the connection of the current turn."""
        if self._connection is None:
            raise PortError("the connection was closed")
        return self._connection

    @property
    def unanswered_too_long(self) -> bool:
        """Return whether this connection has been asked in vain for too long."""
        return self._unanswered_seconds() > MAX_UNANSWERED_SECONDS

    def note_silent(self, asker: object) -> None:
        """Note that a sign does not answer, and in the end ask whether another does."""
        self.silences.note_silent(asker, self._loop.time())
        if self._unanswered_seconds() > MAX_UNANSWERED_SECONDS - _PROBE_SECONDS:
            for watcher in self.watchers:
                if watcher.probe_if_responsive():
                    break

    def suits(self, port: Port) -> bool:
        """Return whether the link is open with that port's line, scheme and key."""
        return self.is_open and self.connection.port.connection_key == port.connection_key

    async def begin_turn(
        self,
        port: Port,
        rank: Callable[[], Rank] = lambda: Rank.ROUTINE,
        find_link: Callable[[], Awaitable[Link]] | None = None,
    ) -> Link:
        """Wait for an open port and a free wire, unless the port now leads to another link."""
        asked_at = self._loop.time()
        await self._turns.acquire(rank)
        try:
            await self._wait_for_silence(0)
            if port not in self._served or not self.is_open:
                self.dialler.share_failure(port, asked_at)
                if find_link and (home := await find_link()) is not self:
                    self._turns.release()
                    return home
                if not self.suits(port):
                    await self._open(port)
                self._served.add(port)
        except BaseException:
            self._turns.release()
            raise
        return self

    async def end_turn(self) -> None:
        self._turns.release()

    async def suspect_gateway(self, asked_at: float) -> None:
        """Drop a connection that may have stalled, unless it was renewed since the request."""
        if not (self.is_open and self.connection.port.is_remote):
            return
        if not self._is_renewal or self.connection.opened_at < asked_at:
            self._is_renewal = True
            await self._disconnect()

    async def send(self, frame: bytes, pause: float) -> None:
        """Write a frame, with `pause` seconds of silence before and after it."""
        await self._wait_for_silence(pause)
        connection = self.connection
        await connection.write(frame)
        self.sent_at = self._loop.time()
        # A gateway cannot be drained, so the end of the frame is computed.
        self._occupy(connection.port.wire_seconds(len(frame)), pause)

    async def ask[T](
        self,
        asker: object,
        frame: bytes,
        find_reply: Callable[[bytes], T | None],
        timeout: float,
        pause: float,
    ) -> T:
        """Write a frame and return its reply, with `pause` seconds of silence around both."""
        await self._wait_for_silence(pause)
        connection = self.connection
        wire_seconds = connection.port.wire_seconds(len(frame))
        self.sent_at = self._loop.time()
        # Should the caller be cancelled, the next sign must not talk over the answer.
        self._occupy(wire_seconds + timeout, pause)
        try:
            reply = await connection.request(frame, find_reply, wire_seconds + timeout)
        except PortError:
            self._occupy(wire_seconds, pause)
            raise
        self._occupy(max(0, self.sent_at + wire_seconds - self._loop.time()), pause)
        if reply is None:
            raise NoAnswerError(f"no answer in {timeout:.1f} s")
        if gap := self.silences.note_answer(asker, self.proven_at, self.sent_at):
            # It has not failed since the line was last heard, so the line may have been down.
            for watcher in self.watchers:
                watcher.link_was_deaf(*gap)
        self.proven_at = self.sent_at
        return reply

    async def listen(self, seconds: float) -> None:
        """Keep the wire for that long after the last frame has left it."""
        left = max(0, self.wire_free_at - self._loop.time())
        await self.connection.expect_to_last(left + seconds)

    async def close(self) -> None:
        """Close the port once the last frame and its pause are over."""
        await self._turns.acquire(lambda: Rank.CALL)
        try:
            await self._wait_for_silence(0)
            await self._disconnect()
        finally:
            self._turns.release()

    def log_outage(self, port: Port, error: PortError) -> None:
        """Log that the port is down, once however many signs notice."""
        if not self._outage_logged:
            self._outage_logged = True
            names = ", ".join(watcher.name for watcher in self.watchers)
            _LOGGER.warning("Cannot reach %s on %s: %s", names, port.label, error)

    def _unanswered_seconds(self) -> float:
        if not (self.is_open and self.connection.port.is_remote):
            return 0
        return self._loop.time() - max(self.silences.unanswered_since, self.connection.opened_at)

    def _occupy(self, seconds: float, pause: float) -> None:
        self.wire_free_at = self._loop.time() + seconds
        self._quiet_until = self.wire_free_at + pause

    async def _wait_for_silence(self, pause: float) -> None:
        deadline = max(self._quiet_until, self.wire_free_at + pause)
        # Timers overshoot by up to a millisecond, a tenth of a short frame at 9600 baud.
        # So wake that much early, and yield to the loop for the rest.
        while (left := deadline - self._loop.time()) > 0:  # noqa: ASYNC110
            await asyncio.sleep(max(0, left - _TIMER_RESOLUTION))

    async def _open(self, port: Port) -> None:
        await self._disconnect()
        # A sign tries again when it is turned away; a set-up step does not.
        try:
            self._connection = await self.dialler.dial(port, is_only_chance=not self.watchers)
        except PortError:
            self._is_renewal = False
            raise
        self.opens += 1
        if self._outage_logged:
            self._outage_logged = False
            names = ", ".join(watcher.name for watcher in self.watchers)
            _LOGGER.info("The link to %s on %s is back", names, port.label)
        for watcher in self.watchers:
            watcher.link_opened()

    async def _disconnect(self) -> None:
        connection, self._connection = self._connection, None
        self._served.clear()
        if connection is None:
            return
        if connection.is_open:
            self.dialler.note_end(connection, by_us=True)
            # A local port has no gateway that could have swallowed a frame.
            proven_at = self.proven_at if connection.port.is_remote else self.sent_at
            self._announce(Loss(abrupt=False, doubt_since=proven_at, by_us=True))
        await connection.close()

    def _on_bytes(self, data: bytes) -> None:
        for listener in self.listeners:
            listener(data)

    def _on_lost(self, connection: Connection, abrupt: bool) -> None:
        self.dialler.note_end(connection, by_us=False)
        if connection is not self._connection:
            return
        self._is_renewal &= not connection.was_accepted
        habitual = abrupt and connection.port.is_remote and self._is_idle_reset(connection)
        self._announce(Loss(abrupt, self.proven_at, not connection.was_accepted, habitual))

    def _is_idle_reset(self, connection: Connection) -> bool:
        """Return whether a reset came after the same idle time as the last, as a timer's does."""
        idle = self._loop.time() - max(self.sent_at, connection.opened_at)
        if not _IDLE_LIMITS[0] <= idle <= _IDLE_LIMITS[1]:
            return False
        before, self._idle_at_last_reset = self._idle_at_last_reset, idle
        return math.isclose(idle, before, rel_tol=0.05)

    def _announce(self, loss: Loss) -> None:
        for watcher in self.watchers:
            watcher.link_lost(loss)
