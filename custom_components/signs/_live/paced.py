"""Lets one page's value change no faster than it may."""

import math

from ..content.message import Message
from .readings import MISSING
from .tickers import MINUTE, Reading

# Keeps a wake-up from coming just before the wall clock has turned.
_MARGIN = 0.002


class Paced:
    """A page's value; it has no timer, and says when to ask again."""

    def __init__(self) -> None:
        self.message = MISSING
        self.changes_at: float | None = None
        self._reading: Reading = MISSING
        self._changed_at = -math.inf
        # The span of the wall clock for which the message is right.
        self._due_from, self._due_until = -math.inf, math.inf

    def forgive(self) -> None:
        """Let the next change through, however soon it comes."""
        self._changed_at = -math.inf

    def update(
        self, reading: Reading, now: float, wall: float, interval: float, tick_interval: float
    ) -> None:
        """Take the reading if its time has come; a tick is never held back, or it would lag."""
        free_at = self._changed_at + interval
        has_ticked = not self._due_from <= wall < self._due_until
        if has_ticked or (reading != self._reading and now >= free_at):
            self._take(reading, now, wall, tick_interval)
        changes_at = math.inf if reading == self._reading else free_at
        if self._due_until < math.inf:
            # Timers run on a steady clock, so only a look each minute finds a step of the other.
            look_at = self._due_until - (self._due_until - wall - _MARGIN) // MINUTE * MINUTE
            changes_at = min(changes_at, now + min(look_at, self._due_until) - wall + _MARGIN)
        self.changes_at = changes_at if changes_at < math.inf else None

    def _take(self, reading: Reading, now: float, wall: float, tick_interval: float) -> None:
        self._reading = reading
        if isinstance(reading, Message):
            message, self._due_from, self._due_until = reading, -math.inf, math.inf
        else:
            value, self._due_until = reading.at(wall, tick_interval)
            message, self._due_from = Message(value=value), wall
        if message != self.message:
            self.message, self._changed_at = message, now
