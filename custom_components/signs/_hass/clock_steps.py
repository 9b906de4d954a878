"""Notices when the wall clock is set, which timers on the event loop's steady clock would miss.

A step is a change in the difference between the two clocks. That difference is measured whenever
Linux says that the clock was set. It is also polled, on systems that do not say so and for
listeners that cannot risk a missed step.
"""

import asyncio
import os
import time
from collections.abc import Callable
from contextlib import suppress

from homeassistant.core import CALLBACK_TYPE, HomeAssistant
from homeassistant.helpers.singleton import singleton

from ..const import DOMAIN

SMALLEST_STEP = 2.0
_POLL_SECONDS = 1.0
# The latest that a 32-bit system can take. Steps are announced after the timer has run out too.
_NEVER = 2**31 - 1


class ClockSteps:
    """Calls its listeners after each step, and does nothing while it has none."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._loop = hass.loop
        # Each listener, and whether it wants polling.
        self._listeners: dict[Callable[[], None], bool] = {}
        self._last_offset = 0.0
        self._kernel_timer: int | None = None
        self._poll: asyncio.TimerHandle | None = None

    def offset(self) -> float:
        """Return the wall clock less the steady one."""
        return time.time() - self._loop.time()

    def listen(self, on_step: Callable[[], None], *, poll: bool = False) -> CALLBACK_TYPE:
        """Add a listener, and return the function that removes it."""
        if not self._listeners:
            self._last_offset = self.offset()
            with suppress(AttributeError, OSError):  # Only Linux has `os.timerfd_create`.
                self._kernel_timer = _open_kernel_timer()
                self._loop.add_reader(self._kernel_timer, self._woken, self._kernel_timer)
        self._listeners[on_step] = poll or self._kernel_timer is None
        self._schedule_poll()
        return lambda: self._remove(on_step)

    def _remove(self, on_step: Callable[[], None]) -> None:
        del self._listeners[on_step]
        self._schedule_poll()
        if not self._listeners and self._kernel_timer is not None:
            self._loop.remove_reader(self._kernel_timer)
            os.close(self._kernel_timer)
            self._kernel_timer = None

    def _schedule_poll(self) -> None:
        if self._poll:
            self._poll.cancel()
        if any(self._listeners.values()):
            self._poll = self._loop.call_later(_POLL_SECONDS, self._check)

    def _woken(self, kernel_timer: int) -> None:
        # The read fails with ECANCELED, and leaves the timer ready for the next step.
        with suppress(OSError):
            os.read(kernel_timer, 8)
        self._check()

    def _check(self) -> None:
        self._schedule_poll()
        if abs(self.offset() - self._last_offset) >= SMALLEST_STEP:
            self._last_offset = self.offset()
            for listener in tuple(self._listeners):
                listener()


# Returns the one detector that all signs share.
clock_steps = singleton(f"{DOMAIN}_clock_steps")(ClockSteps)


def _open_kernel_timer() -> int:
    timer = os.timerfd_create(time.CLOCK_REALTIME, flags=os.TFD_NONBLOCK)
    try:
        flags = os.TFD_TIMER_ABSTIME | os.TFD_TIMER_CANCEL_ON_SET
        os.timerfd_settime(timer, flags=flags, initial=_NEVER)
    except OSError:
        os.close(timer)
        raise
    return timer
