"""A seeded walk over calls, clock steps, outages and reloads, checked against a simple model."""

import asyncio
import math
import random
from contextlib import suppress

import pytest
from homeassistant.exceptions import HomeAssistantError

from tests.support.rig import LIT

PRIORITIES = ["low", "normal", "high", "urgent"]
STEPS = ["show", "alert", "page"] * 2 + ["dismiss", "all", "clear", "quiet", "reload", "outage"]
DWELL = 5
# A wish that ends this near to a check may or may not still be on.
MARGIN = 1.5


class Model:
    """The three layers, without turns: it says which texts may show, and all of them must."""

    def __init__(self):
        self.standing, self.quiet = "", False
        self.alerts, self.pages = {}, {}

    def texts(self, now):
        live = [(rank, text) for text, rank, until in self.alerts.values() if until > now]
        live = [(rank, text) for rank, text in live if rank == 3 or not self.quiet]
        if live:
            return {text for rank, text in live if rank == max(live)[0]}
        if self.quiet:
            return {""}
        pages = {text for text, until in self.pages.values() if until > now}
        return ({self.standing} | pages) - {""} or {""}


async def step(sign, model, pick, clock, text):
    name, duration = pick.choice("abc"), pick.choice((None, 4, 20, 90))
    timed = {"duration": duration} if duration else {}
    until = clock.now + (duration or math.inf)
    match pick.choice(STEPS):
        case "show":
            model.standing = pick.choice((text, text, ""))
            await sign.show(model.standing)
        case "alert":
            rank = pick.randrange(4)
            model.alerts[name] = text, rank, until
            await sign.call("alert", message=text, id=name, priority=PRIORITIES[rank], **timed)
        case "page":
            model.pages[name] = text, until
            await sign.call("set_page", message=text, id=name, dwell=DWELL, **timed)
        case "dismiss":
            model.alerts.pop(name, None)
            model.pages.pop(name, None)
            await sign.call("dismiss", id=name)
        case "all":
            model.alerts.clear()
            await sign.call("dismiss")
        case "clear":
            model.standing, model.alerts, model.pages = "", {}, {}
            await sign.call("clear")
        case "quiet":
            model.quiet = not model.quiet and pick.random() < 0.5
            await sign.quiet(model.quiet)
        case "reload":
            await sign.unload()
            await asyncio.sleep(pick.choice((0, 30)))
            await sign.load()
        case "outage":
            sign.port.go_down()
            sign.device.power_cycle()
            with suppress(HomeAssistantError):
                await step(sign, model, pick, clock, text)
            await asyncio.sleep(pick.choice((0, 3, 40)))
            await sign.port.start()
            await asyncio.sleep(32)


@pytest.mark.parametrize("seed", range(12))
async def test_the_sign_follows_the_model(rig, clock, seed):
    pick, model = random.Random(seed), Model()
    sign = await rig.add(LIT[seed % len(LIT)])
    for number in range(120):
        await step(sign, model, pick, clock, str(number))
        await asyncio.sleep(pick.choice((MARGIN, MARGIN, 7, 50)))
        now = clock.now
        assert sign.text in model.texts(now) | model.texts(now - MARGIN), number
        texts = model.texts(now - MARGIN)
        round_seconds = DWELL * len(texts)
        if len(texts) > 1 and model.texts(now + round_seconds + MARGIN) == texts:
            assert set(await sign.watch(round_seconds)) == texts, number
