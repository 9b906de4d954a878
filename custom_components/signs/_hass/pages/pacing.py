"""Lets one page's value change no faster than it may."""

import math
from typing import NamedTuple

from ..._engine.model.message import Message
from .readings import MISSING
from .tickers import Reading

# Keeps a wake-up from coming just before the wall clock has turned.
_MARGIN = 0.002


class Times(NamedTuple):
    """The steady clock and the wall clock."""

    now: float
    wall: float


class Paced:
    """A page's value; it has no timer, and says when to ask again."""

    def __init__(self) -> None:
        self.message = MISSING
        self.changes_at: float | None = None
        # Of a value with seconds: the next one, and when more than its seconds will have changed.
        self.next_second: tuple[Message, float] | None = None
        self._reading: Reading = MISSING
        self._following: Message | None = None
        self._changed_at = -math.inf
        # The span of the wall clock for which the message is right, and its end but for seconds.
        self._due_from, self._due_until, self._minute_until = -math.inf, math.inf, math.inf

    def forgive(self) -> None:
        """Let the next change through, however soon it comes."""
        self._changed_at = -math.inf

    def tick_to(self, reading: Reading, times: Times) -> None:
        """Take at once a text that the turn of the minute has brought."""
        if reading != self._reading:
            self._take(reading, times, 0)
            # Other changes then wait for the next turn, and do not come just ahead of it.
            self._changed_at = times.now + 1

    def update(self, reading: Reading, times: Times, interval: float, tick_interval: float) -> None:
        """Take the reading if its time has come; a tick is never held back, or it would lag."""
        has_ticked = not self._due_from <= times.wall < self._due_until
        if has_ticked or (reading != self._reading and times.now >= self._changed_at + interval):
            self._take(reading, times, tick_interval)
        free_at = math.inf if reading == self._reading else self._changed_at + interval
        changes_at = min(free_at, _wake_for(self._due_until, times))
        self.changes_at = changes_at if changes_at < math.inf else None
        self.next_second = None
        if self._following:
            self.next_second = self._following, min(free_at, _wake_for(self._minute_until, times))

    def _take(self, reading: Reading, times: Times, tick_interval: float) -> None:
        self._reading, self._following = reading, None
        if isinstance(reading, Message):
            message, self._due_from, self._due_until = reading, -math.inf, math.inf
        else:
            value, self._due_until, self._minute_until = reading.at(times.wall, tick_interval)
            message, self._due_from = Message(value=value), times.wall
            if self._minute_until > self._due_until + _MARGIN:
                following = reading.at(self._due_until + _MARGIN, tick_interval)
                self._following = Message(value=following.value)
        if message != self.message:
            self.message, self._changed_at = message, times.now


def _wake_for(moment: float, times: Times) -> float:
    """Return when to wake, by the steady clock, for a moment of the wall clock."""
    return times.now + (moment - times.wall) + _MARGIN
