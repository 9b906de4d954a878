"""When a sign is sent again what it should already have.

A sign may lose power without our noticing, so our memory of it is only good for a while. A write
sends what changed. If that left out something which a power cut would have taken, a rewrite of the
screen follows: soon after a call, and about once a minute while values tick. The refresh option
adds a rewrite at a fixed interval. A rewrite is a list of steps, each of which makes the client
forget one part of the screen. The worker takes one step a turn, so that calls can go in between.
"""

import math

from ..link import RefusedError
from ..model.screen import Screen
from ..protocols.client import Client, Step
from ..schedule.planner import Plan
from .broadcasts import Broadcasts
from .states import Cover, Event, Pattern, ScreenState, States

# The least time between the starts of two rewrites that follow calls, or ticks.
AFTER_CALL_SECONDS = 10.0
AFTER_TICK_SECONDS = 55.0
# Calls often come in a burst, such as one for each row.
_BURST_SECONDS = 1.0
# Its multiples, without their whole part, stay well apart however many there are.
_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


class Rewrites:
    """The times and the steps of one sign's rewrites."""

    def __init__(
        self, client: Client, states: States, broadcasts: Broadcasts, refresh_seconds: float
    ) -> None:
        self.steps: list[Step] = []
        self._client = client
        self._states = states
        self._broadcasts = broadcasts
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
        # A call may come during this write, and its rewrite must be over in time, not just begun.
        self._started_at = started_at - self._client.delivery_seconds(self._client.max_rows)
        self._once_at = math.inf
        if not self._is_refresh:
            self.steps.clear()

    def keep_refreshing(self, now: float) -> None:
        """Set the next refresh, at a moment that the other signs on the link do not use."""
        interval, channel = self._refresh_seconds, self._client.channel
        if self._refresh_at == math.inf and interval < math.inf:
            offset = channel.link.created_at + channel.position * _GOLDEN_RATIO * interval
            self._refresh_at = now + interval - (now - offset) % interval

    def begin(self, now: float, target: Plan | None, delivered: Plan | None) -> None:
        """Begin the rewrite that is due."""
        self._started_at, self._once_at = now, math.inf
        self._is_refresh = self._refresh_at <= now
        if self._is_refresh:
            self._refresh_at = math.inf
            self.keep_refreshing(now)
        if self._is_left_alone(target):
            return
        if self._broadcasts.would_cover_newer:
            self._broadcasts.pass_rewrite_on()
        elif screen := self._screen(delivered):
            self.steps = self._client.rewrite_steps(screen, thorough=self._is_refresh)
        elif self._is_refresh:
            is_covered = self._states.cover is not Cover.NONE
            if not (is_covered and self._broadcasts.pass_rewrite_on()):
                # Nobody knows what it should have, so it gets its own message afresh.
                self._client.forget()
                self._states.fire(Event.FORGET)

    async def take_step(self, target: Plan | None, delivered: Plan | None) -> bool:
        """Write one part, and return whether there was one; an unanswered step is kept."""
        if not self.steps:
            return False
        screen = self._screen(delivered)
        if screen is None or self._is_left_alone(target) or self._broadcasts.would_cover_newer:
            self.steps.clear()
            return False
        self.steps[0]()
        try:
            await self._client.show(screen)
        except RefusedError:
            self.steps.clear()
            raise
        del self.steps[:1]
        self._states.fire(Event.REWRITE)
        return True

    def _is_left_alone(self, target: Plan | None) -> bool:
        """Return whether nothing may be written, as to a quiet flip-dot."""
        has_lit_cover = self._broadcasts.cover and not self._client.capabilities.retains
        return not (target or has_lit_cover or self._states.pattern is Pattern.ON)

    def _screen(self, delivered: Plan | None) -> Screen | None:
        """Return what the sign should have, if that is known."""
        is_replaced = self._states.cover in (Cover.REPLACED, Cover.REPLACED_AND_DARKENED)
        plan = self._broadcasts.cover if is_replaced else delivered
        if plan is None or self._states.screen is ScreenState.REFUSED:
            return None
        return self._broadcasts.with_settings(plan.screen)
