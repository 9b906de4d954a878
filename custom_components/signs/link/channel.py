"""One sign's use of a shared link, with its own record of how that went."""

import asyncio
import time
from collections import Counter, deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from .errors import ExchangeError, PortError
from .link import Link
from .port import Port

RECENT_EXCHANGES = 20


class Exchange(NamedTuple):
    """What became of one frame; never its bytes, which hold the user's text."""

    timestamp: float
    bytes_sent: int
    outcome: str
    seconds: float


class Channel:
    """What a protocol's client talks through; `async with` it waits for a turn on the wire."""

    def __init__(self, link: Link, port: Port) -> None:
        self.link = link
        self.port = port
        self.counters: Counter[str] = Counter()
        self.recent: deque[Exchange] = deque(maxlen=RECENT_EXCHANGES)

    async def __aenter__(self) -> None:
        await self.link.begin_turn(self.port)

    async def __aexit__(self, *error: object) -> None:
        await self.link.end_turn()

    async def send(self, frame: bytes, *, pause: float = 0) -> None:
        """Write a frame that gets no answer."""
        started = time.time()
        try:
            await self.link.send(frame, pause)
        except PortError as error:
            self._record(started, frame, error.cause)
            raise
        self._record(started, frame, "written")

    async def send_all(self, frames: Sequence[bytes], *, pause: float) -> None:
        """Write frames that belong together, to the last one even if cancelled."""

        async def send_each() -> None:
            for frame in frames:
                await self.send(frame, pause=pause)

        task = asyncio.Task(send_each(), loop=asyncio.get_running_loop(), eager_start=True)
        try:
            await asyncio.shield(task)
        except asyncio.CancelledError:
            while not task.done():
                with suppress(asyncio.CancelledError):
                    await asyncio.wait([task])
            raise

    async def ask[T](
        self,
        frame: bytes,
        find_reply: Callable[[bytes], T | None],
        *,
        timeout: float,
        pause: float = 0,
    ) -> T:
        """Write a frame and return what `find_reply` finds in the bytes that come back."""
        started = time.time()
        try:
            reply = await self.link.ask(self, frame, find_reply, timeout, pause)
        except ExchangeError as error:
            self._record(started, frame, error.cause)
            raise
        self._record(started, frame, "answered")
        return reply

    def _record(self, started: float, frame: bytes, outcome: str) -> None:
        self.counters[outcome] += 1
        self.counters["bytes_sent"] += len(frame)
        self.recent.append(Exchange(started, len(frame), outcome, time.time() - started))
