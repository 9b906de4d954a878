"""One sign's use of a shared link, with its own record of how that went."""

import asyncio
import time
from collections import Counter, deque
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple, Protocol

from .link import Link, Watcher
from .port import Port
from .turns import Rank

RECENT_EXCHANGES = 20


class Exchange(NamedTuple):
    """What became of one frame; never its bytes, which hold the user's text."""

    timestamp: float
    bytes_sent: int
    outcome: str
    seconds: float


class _Pool(Protocol):
    async def find_link(self, channel: Channel) -> Link: ...

    async def close_if_unused(self, link: Link) -> None: ...


class Channel:
    """What a protocol's client talks through; `async with` it waits for a turn on the wire."""

    def __init__(self, link: Link, port: Port, pool: _Pool | None = None) -> None:
        self.link = link
        self.port = port
        self.counters: Counter[str] = Counter()
        self.recent: deque[Exchange] = deque(maxlen=RECENT_EXCHANGES)
        self._pool = pool
        self._rank: Callable[[], Rank] = lambda: Rank.ROUTINE
        self._watcher: Watcher | None = None
        self._listeners: list[Callable[[bytes], None]] = []

    async def __aenter__(self) -> None:
        find_link = partial(self._pool.find_link, self) if self._pool else None
        while True:
            link = self.link
            if (home := await link.begin_turn(self.port, self._rank, find_link)) is link:
                return
            self._move_to(home)
            if self._pool:
                await self._pool.close_if_unused(link)

    async def __aexit__(self, *error: object) -> None:
        await self.link.end_turn()

    @property
    def position(self) -> int:
        """Return how many of the link's signs joined it before this one."""
        return self.link.watchers.index(self._watcher) if self._watcher else 0

    def join(self, watcher: Watcher, rank: Callable[[], Rank]) -> None:
        """Tell a sign what happens on the link, and let it rank its turns."""
        self._watcher, self._rank = watcher, rank
        self.link.watchers.append(watcher)

    def leave(self) -> None:
        if self._watcher:
            self.link.watchers.remove(self._watcher)
        self._watcher = None
        self.link.silences.forget(self)

    @contextmanager
    def overhearing(self, listener: Callable[[bytes], None]) -> Iterator[None]:
        """Pass on all that the link receives, in anybody's turn or in none."""
        self._listeners.append(listener)
        self.link.listeners.append(listener)
        try:
            yield
        finally:
            self._listeners.remove(listener)
            self.link.listeners.remove(listener)

    async def listen(self, seconds: float) -> None:
        """Keep the wire for that long after the last frame has left it."""
        await self.link.listen(seconds)

    async def send(self, frame: bytes, *, pause: float = 0) -> None:
        """Write a frame that gets no answer."""
        await self._record(frame, "written", self.link.send(frame, pause))

    async def send_all(self, frames: Sequence[bytes], *, pause: float) -> None:
        """Write frames that belong together, to the last one even if cancelled."""

        async def send_each() -> None:
            for frame in frames:
                await self.send(frame, pause=pause)

        if len(frames) > 1:
            # A busy gateway would cut them short, and nobody could tell how many it passed on.
            await self.link.connection.wait_until_accepted()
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
        exchange = self.link.ask(self, frame, find_reply, timeout, pause)
        return await self._record(frame, "answered", exchange)

    def _move_to(self, home: Link) -> None:
        for listener in self._listeners:
            self.link.listeners.remove(listener)
            home.listeners.append(listener)
        watcher = self._watcher
        self.leave()
        self.link = home
        if watcher:
            self.join(watcher, self._rank)

    async def _record[T](self, frame: bytes, outcome: str, exchange: Awaitable[T]) -> T:
        started = time.time()
        try:
            return await exchange
        except BaseException as error:
            outcome = getattr(error, "cause", "cancelled")
            raise
        finally:
            self.counters.update({outcome: 1, "bytes_sent": len(frame)})
            self.recent.append(Exchange(started, len(frame), outcome, time.time() - started))
