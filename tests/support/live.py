"""Helpers for pages that change by themselves."""

import asyncio
import os
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from homeassistant.util import dt as dt_util
from homeassistant.util.async_ import get_scheduled_timer_handles

from .lists import Calendar, Todo, Weather, event, provide

_ON_STEP = os.TFD_TIMER_ABSTIME | os.TFD_TIMER_CANCEL_ON_SET


async def rows_of(sign, after=1):
    """Return a sign's rows in their places, without the blank ones at the end."""
    await asyncio.sleep(after)
    return "\n".join(line.rstrip() for line in sign.device.lines).rstrip().split("\n")


def set_wall_clock(clock, moment):
    """Step the wall clock, and leave the steady one alone."""
    clock.wall_offset = datetime.fromisoformat(moment).timestamp() - clock.now
    # A test may not set the machine's clock, so it wakes those whom the kernel would.
    for timer in step_timers():
        os.timerfd_settime(timer, flags=_ON_STEP, initial=1)


def step_timers():
    """Return the process's kernel timers that a step of the wall clock would cancel."""
    found = []
    for path in Path("/proc/self/fdinfo").iterdir():
        with suppress(OSError):
            info = path.read_text()
            if "clockid: 0\n" in info and f"settime flags: 0{_ON_STEP:o}\n" in info:
                found.append(int(path.name))
    return found


def our_timers(hass):
    """Return the timers that the integration has set."""
    return [
        timer
        for timer in get_scheduled_timer_handles(hass.loop)
        if not timer.cancelled()
        and getattr(timer._callback, "__module__", "").startswith("custom_components.signs")
    ]


async def set_recipe_states(hass, clock):
    """Give Home Assistant the entities that the recipes follow."""
    await hass.config.async_set_time_zone("UTC")
    set_wall_clock(clock, "2026-12-24 13:39:00+00:00")
    now, zone = dt_util.utcnow(), dt_util.get_default_time_zone()
    buses = [
        {"route": "7E", "to": "Keleti", "minutes": 4},
        {"route": 5, "to": "Pest", "minutes": 9},
    ]
    for entity_id, state, attributes in (
        ("timer.tea", "active", {"finishes_at": (now + timedelta(seconds=90)).isoformat()}),
        ("weather.home", "sunny", {"wind_speed": 18.0, "wind_speed_unit": "km/h"}),
        ("sensor.next_bus", (now + timedelta(minutes=7)).isoformat(), {}),
        ("sensor.bus_stop", "2", {"departures": buses}),
        ("sensor.last_weighing", datetime(2026, 12, 24, 13, 39, 5, tzinfo=zone).isoformat(), {}),
        ("sensor.bin_day", (dt_util.now().date() + timedelta(1)).isoformat(), {}),
        ("sensor.oven", "230", {"unit_of_measurement": "°C"}),
        ("sensor.parts_made", "1250", {}),
        ("sensor.till", "TEA 1.20", {}),
        ("counter.home", "98", {}),
        ("counter.guest", "102", {}),
        ("cover.gate", "open", {}),
    ):
        hass.states.async_set(entity_id, state, attributes)
    events = (
        event("Dentist", "2026-12-24 14:00", "2026-12-24 14:30"),
        event("Holiday", "2026-12-25", "2026-12-26"),
        event("Party", "2026-12-26 20:00", "2026-12-26 23:00"),
    )
    days = ("2026-12-24", "sunny", 4, -2), ("2026-12-25", "snowy", -2, -8)
    for entity in (Calendar(*events), Todo("Milk", "Eggs"), Weather(*days)):
        await provide(hass, entity)
