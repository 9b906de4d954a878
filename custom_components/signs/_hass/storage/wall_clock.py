"""Keeps stored times true when the wall clock steps; wishes themselves run on a steady clock."""

import asyncio
import time
from collections.abc import Callable
from dataclasses import replace

from ..._engine.model.wishes import Alert, Key, Page, Wishes

# Nothing announces a step, so the clock is looked at this often while some wish has an end.
_LOOK_SECONDS = 1.0
_LEAST_STEP = 2.0


class WallClock:
    """Calls back after a step; one that follows a start is taken to correct an old clock."""

    def __init__(self, on_step: Callable[[], None]) -> None:
        self._loop = asyncio.get_running_loop()
        self._on_step = on_step
        self._timer: asyncio.TimerHandle | None = None
        self._last_seen = self._restored_under = self._measure()
        # The ends that were read from disk by a clock that may yet be set right.
        self._provisional: set[tuple[Key, float | None]] = set()

    @property
    def offset(self) -> float:
        """Return the wall clock less the steady one."""
        return self._restored_under if self._provisional else self._measure()

    def restoring(self, saved_at: float) -> float:
        """Return the offset to read a store by, as time cannot have gone back since its save."""
        self._last_seen = self._measure()
        self._restored_under = max(self._last_seen, saved_at - self._loop.time())
        return self._restored_under

    def restored(self, wishes: Wishes, *, at_start: bool) -> None:
        """Note the ends that a correction of the clock would move."""
        if at_start or self._restored_under > self._last_seen + _LEAST_STEP:
            self._provisional = _ends(wishes)

    def corrected(self, wishes: Wishes) -> Wishes:
        """Return the wishes less the time that turns out to have passed while we were away."""
        if (passed := self._last_seen - self._restored_under) < -_LEAST_STEP:
            return wishes
        provisional, self._provisional = self._provisional, set()

        def moved[T: Alert | Page](wish: T) -> T:
            if wish.until is None or (wish.key, wish.until) not in provisional:
                return wish
            return replace(wish, until=wish.until - passed)

        return wishes._replace(
            alerts=tuple(map(moved, wishes.alerts)), pages=tuple(map(moved, wishes.pages))
        )

    def watch(self, wishes: Wishes) -> None:
        """Look out for a step for just as long as one of these wishes has an end."""
        if not (ends := _ends(wishes)):
            self.stop()
        elif self._timer is None:
            if not self._provisional:
                self._last_seen = self._measure()
            self._timer = self._loop.call_later(_LOOK_SECONDS, self._look)
        self._provisional &= ends

    def stop(self) -> None:
        """Stop looking."""
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _look(self) -> None:
        self._timer = self._loop.call_later(_LOOK_SECONDS, self._look)
        if abs((offset := self._measure()) - self._last_seen) >= _LEAST_STEP:
            self._last_seen = offset
            self._on_step()

    def _measure(self) -> float:
        return time.time() - self._loop.time()


def _ends(wishes: Wishes) -> set[tuple[Key, float | None]]:
    timed: tuple[Alert | Page, ...] = wishes.alerts + wishes.pages
    return {(each.key, each.until) for each in timed if each.until is not None}
