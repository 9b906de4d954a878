"""Who gets the wire next."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

# After this long in line, even a retry gets a turn between calls.
STARVED_SECONDS = 5.0


class Rank(IntEnum):
    """Why a turn is wanted; the lowest goes first."""

    CALL = 0
    ROUTINE = 1
    RETRY = 2


@dataclass(slots=True, eq=False)
class _Ticket:
    # A call may come while its sign is already in line.
    rank: Callable[[], Rank]
    since: float
    granted: asyncio.Future[None]
    has_given_way: bool = False


class Turns:
    """A lock under which nobody waits for more than one turn of a lesser rank."""

    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._queue: list[_Ticket] = []
        self._holder: Rank | None = None

    async def acquire(self, rank: Callable[[], Rank]) -> None:
        """Take the wire, once it is free."""
        if self._holder is None:
            self._holder = rank()
            return
        self._queue.append(ticket := _Ticket(rank, self._loop.time(), self._loop.create_future()))
        try:
            await ticket.granted
        except asyncio.CancelledError:
            if not ticket.granted.cancelled():
                self.release()
            raise

    def release(self) -> None:
        ended, self._holder = self._holder, None
        ranks = {ticket: ticket.rank() for ticket in self._queue if not ticket.granted.cancelled()}
        self._queue = list(ranks)
        if not ranks or ended is None:
            return
        for ticket, rank in ranks.items():
            ticket.has_given_way |= rank < ended
        chosen, oldest = min(ranks, key=ranks.__getitem__), self._queue[0]
        if not chosen.has_given_way and self._loop.time() - oldest.since > STARVED_SECONDS:
            chosen = oldest
        self._queue.remove(chosen)
        self._holder = ranks[chosen]
        chosen.granted.set_result(None)
