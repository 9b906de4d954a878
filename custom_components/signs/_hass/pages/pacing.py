"""Limits how often a page's value changes, and works out when it will change next.

A new reading waits until `interval` has passed since the last change. A ticker's value is renewed
as soon as it runs out, whatever the interval, or a clock would lag. There is no timer here: the
sign asks again at `changes_at`. `now` is the steady clock, and `wall` the wall clock.
"""

import math

from ..._engine.layout.content import Drawable
from ..._engine.model.message import Message
from .glyphs import without_special_glyphs
from .tickers import MISSING, Reading

# Keeps a wake-up from coming just before the wall clock has turned.
_MARGIN = 0.002


class PacedValue:
    """The value that one page shows."""

    def __init__(self) -> None:
        self.message: Drawable = MISSING
        # A newer reading is waiting for its interval.
        self.is_waiting = False
        self.changes_at: float | None = None
        # For a sign with no room for seconds: the next second's value, and when more will change.
        self.next_second: tuple[Drawable, float] | None = None
        self._reading: Reading = MISSING
        self._changed_at = -math.inf
        # These three are times of the wall clock.
        self._valid_from, self._valid_until, self._minute_until = -math.inf, math.inf, math.inf
        self._next_message: Drawable | None = None

    def reset_interval(self) -> None:
        """Let the next change through, however soon it comes."""
        self._changed_at = -math.inf

    def take_at_once(self, reading: Reading, now: float, wall: float) -> None:
        """Take a reading that the turn of the minute has brought."""
        if reading != self._reading:
            self._take(reading, now, wall, 0)
            # Other changes then wait for the next turn, and do not come just ahead of it.
            self._changed_at = now + 1

    def update(
        self, reading: Reading, now: float, wall: float, interval: float, tick_interval: float
    ) -> None:
        """Take the reading if its time has come, and set `changes_at` and `next_second`."""
        has_run_out = not self._valid_from <= wall < self._valid_until
        if has_run_out or (reading != self._reading and now >= self._changed_at + interval):
            self._take(reading, now, wall, tick_interval)
        self.is_waiting = reading != self._reading
        waits_until = self._changed_at + interval if self.is_waiting else math.inf
        next_tick = min(waits_until, now + (self._valid_until - wall) + _MARGIN)
        next_minute = min(waits_until, now + (self._minute_until - wall) + _MARGIN)
        self.changes_at = next_tick if next_tick < math.inf else None
        self.next_second = (self._next_message, next_minute) if self._next_message else None

    def _take(self, reading: Reading, now: float, wall: float, tick_interval: float) -> None:
        self._reading, self._next_message = reading, None
        message: Drawable
        if isinstance(reading, Message):
            message, self._valid_from, self._valid_until = reading, -math.inf, math.inf
        else:
            message, self._valid_until, self._minute_until = reading.at(wall, tick_interval)
            self._valid_from = wall
            if self._minute_until > self._valid_until + _MARGIN:
                self._next_message = reading.at(self._valid_until + _MARGIN, tick_interval).message
        # Every followed value passes here.
        message = without_special_glyphs(message)
        if message != self.message:
            self.message, self._changed_at = message, now
