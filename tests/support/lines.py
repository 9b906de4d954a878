"""Several signs on one line."""

import asyncio
from contextlib import suppress

from homeassistant.exceptions import HomeAssistantError

BROADCASTS = [("nd48", "00"), ("combi", 0), ("fokgyem", 31)]


async def identified(rig, kind, address):
    sign = await rig.add(kind)
    sign.bus.timed = False
    every = await rig.add(kind, beside=sign, address=address)
    await sign.show("12")
    before = sign.device.lines
    await every.use("button.press", "identify")
    await asyncio.sleep(1)
    assert sign.device.lines != before
    return sign, every


HOUR = 3600


async def flip_dots(rig):
    polled = await rig.add("fokgyem")
    return polled, await rig.add("fokgyem", beside=polled, address=2, answers_poll=False)


async def combi_line(rig, count):
    first = await rig.add("combi")
    others = range(2, count + 1)
    return [first] + [await rig.add("combi", beside=first, address=n, flow=False) for n in others]


async def try_to_show(sign, message):
    with suppress(HomeAssistantError):
        await sign.show(message)
