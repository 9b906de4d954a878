"""Watches an emulated sign as a passer-by would."""

import asyncio

from .number_judge import rows_on

PACE = {"page_seconds": 1, "scroll_seconds": 0.2}
_GLANCE = 0.1
# A moving text stays for one step, and one at rest for four.
_AT_REST = 5
# A flip-dot turns its pages more slowly than it is asked to.
_STEADY = {"fokgyem": 45}
_PATIENCE = 300


async def screens(sign, read=rows_on):
    """Return each screen that stays long enough to be read, until one comes round again."""
    seen, rows, glances = [], None, 0
    for _ in range(_PATIENCE):
        now = read(sign.device)
        rows, glances = now, glances + 1 if now == rows else 1
        if glances == _AT_REST:
            if seen[:1] == [rows] and len(seen) > 1:
                break
            seen.append(rows)
        if glances == _STEADY.get(sign.entry.data["type"], 20):
            break
        await asyncio.sleep(_GLANCE)
    return seen


async def texts(sign):
    """Return those screens as the emulator's own characters, without the space around them."""
    return list(dict.fromkeys(await sign.watch(7)))


async def follow(sign, state, entity_id="sensor.followed", attributes=None, **page):
    """Put an entity in that state, and nothing else, on the sign."""
    sign.hass.states.async_set(entity_id, state, attributes or {})
    await sign.call("set_page", id="page", source=entity_id, **page)
