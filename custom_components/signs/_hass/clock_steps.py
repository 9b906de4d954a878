"""Hears from the kernel when the wall clock is set, which timers on the steady clock would miss."""

import asyncio
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.singleton import singleton

from ..const import DOMAIN

# A moment in the 23rd century: the timer is there to be cancelled, not to run out.
_NEVER = 2**33


class ClockSteps:
    """One kernel timer for all signs, open while any of them listens."""

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop
        self._listeners: list[Callable[[], None]] = []
        self._timer: int | None = None

    def listen(self, on_step: Callable[[], None]) -> CALLBACK_TYPE | None:
        """Call back after each step, or return None on a system that does not announce them."""
        if self._timer is None:
            try:
                self._timer = _open_timer()
            except OSError:
                return None
            self._loop.add_reader(self._timer, self._stepped, self._timer)
        self._listeners.append(on_step)
        return lambda: self._remove(on_step)

    def _remove(self, on_step: Callable[[], None]) -> None:
        self._listeners.remove(on_step)
        if not self._listeners and self._timer is not None:
            self._loop.remove_reader(self._timer)
            os.close(self._timer)
            self._timer = None

    def _stepped(self, timer: int) -> None:
        # The read fails with ECANCELED, and leaves the timer ready for the next step.
        with suppress(OSError):
            os.read(timer, 8)
        for listener in tuple(self._listeners):
            listener()


@singleton(f"{DOMAIN}_clock_steps")
@callback
def clock_steps(hass: HomeAssistant) -> ClockSteps:
    """Return the one that all signs share."""
    return ClockSteps(hass.loop)


def _open_timer() -> int:
    if sys.platform != "linux" or not hasattr(os, "timerfd_create"):
        raise OSError("no timerfd")
    timer = os.timerfd_create(time.CLOCK_REALTIME, flags=os.TFD_NONBLOCK)
    try:
        flags = os.TFD_TIMER_ABSTIME | os.TFD_TIMER_CANCEL_ON_SET
        os.timerfd_settime(timer, flags=flags, initial=_NEVER)
    except OSError:
        os.close(timer)
        raise
    return timer
