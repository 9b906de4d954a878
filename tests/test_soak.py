"""Random calls and faults over all five types; `--soak 10000` runs the long one."""

import asyncio
import gc
import random
from contextlib import suppress

import psutil
import pytest
from homeassistant.exceptions import HomeAssistantError

from emulator import Fault
from tests.support.checks import our_tasks
from tests.support.episodes import FAULTS, Workshop
from tests.support.rig import SERIAL, TYPES, address
from tests.support.silent_faults import SILENT_FAULTS, Line
from tests.support.storage import disk  # noqa: F401


class Soak:
    def __init__(self, signs, pick):
        self.signs, self.pick = signs, pick
        self.last_wish = {}
        self.calls = set()

    def call(self, sign, action, **data):
        async def run():
            with suppress(HomeAssistantError):
                await sign.call(action, **data)

        task = asyncio.Task(run(), loop=sign.hass.loop, eager_start=True)
        self.calls.add(task)
        task.add_done_callback(self.calls.discard)

    def wish(self, sign, text):
        self.last_wish[sign.entry.entry_id] = text
        self.call(sign, "show", message=text)

    async def operate(self, number):
        pick = self.pick
        sign = pick.choice(self.signs)
        weights = {"show": 50, "alert": 8, "reply": 12, "echo": 2, "hang up": 4, "stall": 1}
        weights |= {"down": 1, "dead": 2, "mend": 10, "power": 2, "cancel": 3, "reload": 2}
        match pick.choices(list(weights), list(weights.values()))[0]:
            case "show":
                self.wish(sign, str(number))
            case "alert":
                self.call(sign, "alert", message=f"A{number % 100}", duration=pick.uniform(0.1, 5))
            case "reply":
                sign.bus.faults.append(pick.choice(list(Fault)))
            case "echo":
                sign.bus.echo = not sign.bus.echo
            case "hang up":
                sign.port.hang_up(abruptly=pick.random() < 0.5)
            case "stall" if sign.entry.data["type"] != "nd48":
                sign.port.stall()
            case "down":
                sign.port.go_down()
            case "dead":
                sign.device.dead = True
            case "power":
                sign.device.power_cycle()
            case "cancel" if self.calls:
                min(self.calls, key=lambda task: task.get_name()).cancel()
            case "reload":
                await sign.reload()
            case _:
                await self.mend(sign)
        await asyncio.sleep(pick.choice((0, 0, 0.001, 0.02, 0.3, 2)))

    async def mend(self, sign):
        sign.device.dead = False
        await sign.port.start()


async def test_soak(rig, hass, request):
    # Only a refresh can repair a power cut, or a pulled cable, on a sign that never answers.
    options, signs = {"refresh_seconds": 120}, []
    await (await rig.add("mnum")).unload()
    gc.collect()
    descriptors = psutil.Process().num_fds()
    signs.append(await rig.add("mnum", options=options))
    for kind in SERIAL:
        signs.append(first := await rig.add(kind, options=options))
        signs.append(await rig.add(kind, options=options, beside=first, address=address(kind, 2)))
    soak = Soak(signs, random.Random(request.config.getoption("--soak-seed")))
    for sign in signs:
        soak.wish(sign, "0")

    for number in range(request.config.getoption("--soak")):
        await soak.operate(number)
        for sign in signs:
            # A run of spoilt ACKs rightly makes the ITEXT client try the other way to close text.
            errors = sign.device.errors
            errors[:] = [each for each in errors if not each.startswith("DATA does not end in 00")]
        assert [error for sign in signs for error in sign.bus.errors] == [], number

    for sign in signs:
        sign.bus.faults.clear()
        await soak.mend(sign)
    await asyncio.sleep(200)
    for sign in signs:
        await sign.comes_to_show(soak.last_wish[sign.entry.entry_id], seconds=5)
        assert sign.connection == "on"
    assert soak.calls == set()

    for sign in signs:
        await sign.unload()
    await asyncio.sleep(1)
    assert our_tasks() == []
    listeners = len({sign.port for sign in signs})
    assert psutil.Process().num_fds() == descriptors + listeners


@pytest.fixture
async def workshop(rig, clock, disk, hass_storage, caplog, request):  # noqa: F811
    pick = random.Random(request.config.getoption("--soak-seed"))
    await (shop := Workshop(rig, clock, disk, hass_storage, caplog, pick)).build()
    return shop


@pytest.mark.parametrize("fault", FAULTS)
async def test_each_fault_on_each_line(workshop, fault):
    for line in workshop.lines:
        await workshop.go_through(fault, line)


async def test_one_fault_after_another(workshop, request):
    for _ in range(request.config.getoption("--soak") // 20):
        pick = workshop.pick
        await workshop.go_through(pick.choice(FAULTS), pick.choice(workshop.lines))


@pytest.mark.parametrize("kind", TYPES)
async def test_faults_that_the_link_cannot_notice(rig, request, kind):
    pick = random.Random(f"{kind} {request.config.getoption('--soak-seed')}")
    await (line := Line(rig, kind, pick)).build()
    try:
        for number in range(request.config.getoption("--soak") // 40):
            await line.go_through(SILENT_FAULTS[number % len(SILENT_FAULTS)])
    finally:
        await line.close()
