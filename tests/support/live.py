"""Helpers for pages that change by themselves."""

import asyncio
from datetime import datetime

from homeassistant.util.async_ import get_scheduled_timer_handles


async def rows_of(sign, after=1):
    """Return a sign's rows in their places, without the blank ones at the end."""
    await asyncio.sleep(after)
    return "\n".join(line.rstrip() for line in sign.device.lines).rstrip().split("\n")


def set_wall_clock(clock, moment):
    """Step the wall clock, and leave the steady one alone."""
    clock.wall_offset = datetime.fromisoformat(moment).timestamp() - clock.now


def our_timers(hass):
    """Return the timers that the integration has set."""
    return [
        timer
        for timer in get_scheduled_timer_handles(hass.loop)
        if not timer.cancelled()
        and getattr(timer._callback, "__module__", "").startswith("custom_components.signs")
    ]
