"""Keeps stored end times true when the wall clock steps; in memory they use the steady clock.

A machine may start with an old clock, and set it right later. So the end times read at a start are
provisional, and the first step after it is taken as time that passed while the machine was off.
"""

from collections.abc import Callable
from dataclasses import replace

from homeassistant.core import CALLBACK_TYPE, HomeAssistant

from ..._engine.model.wishes import Key, Wish, Wishes
from ..clock_steps import SMALLEST_STEP, clock_steps


class WallClock:
    """Gives one store the offset between the two clocks, and calls back after a step."""

    def __init__(self, hass: HomeAssistant, on_step: Callable[[], None]) -> None:
        self._loop = hass.loop
        self._steps = clock_steps(hass)
        self._on_step = on_step
        self._stop_listening: CALLBACK_TYPE | None = None
        self._restored_under = self._steps.offset()
        # The ends that were read from disk by a clock that may yet be set right.
        self._provisional: set[tuple[Key, float | None]] = set()

    @property
    def offset(self) -> float:
        """Return the wall clock less the steady one."""
        return self._restored_under if self._provisional else self._steps.offset()

    def restoring(self, saved_at: float) -> float:
        """Return the offset to read a store by, as time cannot have gone back since its save."""
        self._restored_under = max(self._steps.offset(), saved_at - self._loop.time())
        return self._restored_under

    def restored(self, wishes: Wishes, *, at_start: bool) -> None:
        """Note the ends that a correction of the clock would move."""
        if at_start or self._restored_under > self._steps.offset() + SMALLEST_STEP:
            self._provisional = _ends(wishes)

    def corrected(self, wishes: Wishes) -> Wishes:
        """Return the wishes less the time that turns out to have passed while we were away."""
        if (passed := self._steps.offset() - self._restored_under) < -SMALLEST_STEP:
            return wishes
        provisional, self._provisional = self._provisional, set()

        def moved[T: Wish](wish: T) -> T:
            if wish.until is None or (wish.key, wish.until) not in provisional:
                return wish
            return replace(wish, until=wish.until - passed)

        return wishes._replace(
            alerts=tuple(map(moved, wishes.alerts)), pages=tuple(map(moved, wishes.pages))
        )

    def watch(self, wishes: Wishes) -> None:
        """Listen for steps while one of these wishes has an end."""
        if not (ends := _ends(wishes)):
            self.stop()
        elif self._stop_listening is None:
            # A missed step would leave wrong times on disk.
            self._stop_listening = self._steps.listen(self._on_step, poll=True)
        self._provisional &= ends

    def stop(self) -> None:
        if self._stop_listening:
            self._stop_listening()
            self._stop_listening = None


def _ends(wishes: Wishes) -> set[tuple[Key, float | None]]:
    return {(wish.key, wish.until) for wish in wishes.timed if wish.until is not None}
