"""When a sign is sent again what it should already have.

A sign may lose power without our noticing, so our memory of it is only good for a while. A write
sends what changed. If that left out something which a power cut would have taken, a rewrite of the
screen follows: soon after a call, and about once a minute while values tick. The refresh option
adds a rewrite at a fixed interval. A rewrite is a list of steps, each of which makes the client
forget one part of the screen. The worker takes one step a turn, so that calls can go in between.
"""

import math

from ..link import Link
from ..protocols.client import Step

# The least time between the starts of two rewrites that follow calls, or ticks.
AFTER_CALL_SECONDS = 10.0
AFTER_TICK_SECONDS = 55.0
# Calls often come in a burst, such as one for each row.
_BURST_SECONDS = 1.0
# Its multiples, without their whole part, stay well apart however many there are.
_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


class Rewrites:
    """The times and the steps of one sign's rewrites."""

    def __init__(self, refresh_seconds: float) -> None:
        self.steps: list[Step] = []
        self._refresh_seconds = refresh_seconds
        self._refresh_at = self._once_at = math.inf
        self._started_at = -math.inf
        self._is_refresh = False

    @property
    def due_at(self) -> float:
        """Return when the next rewrite begins."""
        return min(self._refresh_at, self._once_at)

    def once_at(self, when: float) -> None:
        """Ask for one rewrite, at that time or sooner."""
        self._once_at = min(self._once_at, when)

    def follow_up(self, now: float, *, after_call: bool) -> None:
        """Ask for the rewrite that follows a partial write."""
        interval = AFTER_CALL_SECONDS if after_call else AFTER_TICK_SECONDS
        self.once_at(max(now + _BURST_SECONDS, self._started_at + interval))

    def written_whole(self, started_at: float) -> None:
        """Note a write that makes a rewrite needless; a refresh goes on, since it does more."""
        self._started_at, self._once_at = started_at, math.inf
        if not self._is_refresh:
            self.steps.clear()

    def keep_refreshing(self, link: Link, watcher: object, now: float) -> None:
        """Set the next refresh, at a moment that the other signs on the link do not use."""
        if self._refresh_at == math.inf > self._refresh_seconds:
            place = next((at for at, other in enumerate(link.watchers) if other is watcher), 0)
            offset = link.created_at + place * _GOLDEN_RATIO * self._refresh_seconds
            self._refresh_at = now + self._refresh_seconds - (now - offset) % self._refresh_seconds

    def begin(self, now: float) -> bool:
        """Note that the rewrite which is due begins, and return whether it is a refresh."""
        self._is_refresh = self._refresh_at <= now
        if self._is_refresh:
            self._refresh_at = math.inf
        self._started_at, self._once_at = now, math.inf
        return self._is_refresh
