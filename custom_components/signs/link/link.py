"""The wire that the signs on one port take turns on."""

import asyncio
import logging
import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from .connection import DEAD_PEER_SECONDS, Connection
from .errors import NoAnswerError, PortError
from .port import Port

_LOGGER = logging.getLogger(__name__)

MAX_BACKOFF = 30.0
# Past this many failures in a row, even a user's call may not force an attempt at once.
FREE_ATTEMPTS = 3
# A connection that ends sooner than this was never really accepted.
STABLE_SECONDS = 1.0
# A frame written this shortly before a polite hang-up may have crossed it on the network.
CROSSING_SECONDS = 0.5
_TIMER_RESOLUTION = 0.001


@dataclass(frozen=True, slots=True)
class Loss:
    """A connection ended; frames that left after `doubt_since` may not have arrived."""

    abrupt: bool
    doubt_since: float


class Watcher(Protocol):
    """A sign that wants to know what happens on its link."""

    @property
    def name(self) -> str: ...

    def link_lost(self, loss: Loss) -> None: ...

    def link_opened(self) -> None: ...

    def broadcast_repeated(self, model: str) -> None: ...


class Link:
    """Opens the port on demand, and lets one sign at a time use it at the wire's speed."""

    def __init__(self) -> None:
        self.watchers: list[Watcher] = []
        # Writes by kind, so that a sign can tell that a broadcast has covered it.
        self.writes: defaultdict[tuple[str, bool], int] = defaultdict(int)
        self.opens = 0
        self.retry_at = 0.0
        self.wire_free_at = -math.inf
        self._loop = asyncio.get_running_loop()
        self._lock = asyncio.Lock()
        self._connection: Connection | None = None
        self._quiet_until = -math.inf
        self._failures = 0
        self._failure = ""
        self._failed_at = -math.inf
        self._short_lives = 0
        self._last_answerer: object = None
        self._suspects_gateway = False
        self._outage_logged = False

    @property
    def is_open(self) -> bool:
        """Return whether the port is open."""
        return self._connection is not None and self._connection.is_open

    @property
    def connection(self) -> Connection:
        """Return the connection of the current turn."""
        if self._connection is None:
            raise PortError("the connection was closed")
        return self._connection

    async def begin_turn(self, port: Port) -> None:
        """Wait in line for an open port and a free wire."""
        asked_at = self._loop.time()
        await self._lock.acquire()
        try:
            await self._wait_for_silence(0)
            if not self.is_open or self.connection.port.line != port.line:
                await self._open(port, asked_at)
        except BaseException:
            self._lock.release()
            raise
        self._suspects_gateway = False

    async def end_turn(self) -> None:
        """Hand the wire to the next in line."""
        try:
            if self._suspects_gateway:
                await self._disconnect()
                self._announce_loss(abrupt=False)
        finally:
            self._lock.release()

    async def send(self, frame: bytes, pause: float) -> None:
        """Write a frame, with `pause` seconds of silence before and after it."""
        await self._wait_for_silence(pause)
        connection = self.connection
        await connection.write(frame)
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
        sent_until = self._loop.time() + wire_seconds
        # Should the caller be cancelled, the next sign must not talk over the answer.
        self._occupy(wire_seconds + timeout, pause)
        try:
            reply = await connection.request(frame, find_reply, wire_seconds + timeout)
        except PortError:
            self._occupy(wire_seconds, pause)
            raise
        self._occupy(max(0, sent_until - self._loop.time()), pause)
        if reply is None:
            # A stalled gateway looks like a silent sign, unless another sign has just answered.
            answerer, self._last_answerer = self._last_answerer, None
            self._suspects_gateway = connection.port.is_remote and answerer in (None, asker)
            raise NoAnswerError(f"no answer in {timeout:.1f} s")
        self._last_answerer, self._suspects_gateway = asker, False
        return reply

    async def close(self) -> None:
        """Close the port once the last frame and its pause are over."""
        async with self._lock:
            await self._wait_for_silence(0)
            await self._disconnect()

    def log_outage(self, port: Port, error: PortError) -> None:
        """Log that the port is down, once however many signs notice."""
        if not self._outage_logged:
            self._outage_logged = True
            _LOGGER.warning("Cannot reach %s on %s: %s", self._names(), port.label, error)

    def _names(self) -> str:
        return ", ".join(watcher.name for watcher in self.watchers)

    def _occupy(self, seconds: float, pause: float) -> None:
        self.wire_free_at = self._loop.time() + seconds
        self._quiet_until = self.wire_free_at + pause

    async def _wait_for_silence(self, pause: float) -> None:
        deadline = max(self._quiet_until, self.wire_free_at + pause)
        # Timers overshoot by up to a millisecond, a tenth of a short frame at 9600 baud.
        # So wake that much early, and yield to the loop for the rest.
        while (left := deadline - self._loop.time()) > 0:  # noqa: ASYNC110
            await asyncio.sleep(max(0, left - _TIMER_RESOLUTION))

    async def _open(self, port: Port, asked_at: float) -> None:
        # Signs that queued behind a failed attempt share its result.
        hold_off = 1.0 if self._failures >= FREE_ATTEMPTS else 0.0
        if asked_at < self._failed_at + hold_off:
            raise PortError(self._failure)
        await self._disconnect()
        connection = Connection(port, self._on_lost)
        try:
            await connection.open()
            self._connection = connection
            if self._short_lives >= FREE_ATTEMPTS:
                await connection.expect_to_last(STABLE_SECONDS)
        except PortError as error:
            self._failures += 1
            self._failure = str(error)
            self._failed_at = self._loop.time()
            self.retry_at = self._failed_at + backoff(self._failures, MAX_BACKOFF)
            raise
        self.opens += 1
        self._failures = 0
        self._failed_at = -math.inf
        if self._outage_logged:
            self._outage_logged = False
            _LOGGER.info("The link to %s on %s is back", self._names(), port.label)
        for watcher in self.watchers:
            watcher.link_opened()

    async def _disconnect(self) -> None:
        connection, self._connection = self._connection, None
        if connection is not None:
            await connection.close()

    def _on_lost(self, connection: Connection, abrupt: bool) -> None:
        lasted = self._loop.time() - connection.opened_at >= STABLE_SECONDS
        self._short_lives = 0 if lasted or connection.has_answered else self._short_lives + 1
        self._announce_loss(abrupt)

    def _announce_loss(self, abrupt: bool) -> None:
        window = 2 * DEAD_PEER_SECONDS if abrupt else CROSSING_SECONDS
        loss = Loss(abrupt, self._loop.time() - window)
        for watcher in self.watchers:
            watcher.link_lost(loss)


def backoff(failures: int, limit: float) -> float:
    """Return the wait after that many failures in a row: 1, 2, 4 seconds, up to the limit."""
    return min(2.0 ** min(failures - 1, 16), limit)
