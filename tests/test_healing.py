"""Each fault that the docs say cannot be healed is real, and ends as they say."""

import asyncio

import pytest

from tests.support.lines import HOUR, flip_dots, try_to_show
from tests.support.silent_faults import disagreement, documented_exceptions, stop_home_assistant

CASES = {}


def case(name):
    """Register a generator that yields its sign once it is wrong, and then repairs it."""
    return lambda run: CASES.setdefault(name, run)


@case("An idle sign loses power or misses a frame")
async def idle(rig):
    sign = await rig.add("combi")
    await sign.show("1")
    sign.device.power_cycle()
    await asyncio.sleep(HOUR)
    yield sign
    await sign.show("1")


@case("A connection is deaf, and no sign that answers is written to")
async def nobody_answers(rig):
    polled, one_way = await flip_dots(rig)
    polled.port.stall()
    await one_way.show("1")
    await asyncio.sleep(HOUR)
    yield one_way
    await polled.show("2")


@case("A connection is deaf while its sign is already silent")
async def deaf_twice(rig):
    sign = await rig.add("combi")
    await sign.show("1")
    sign.device.power_cycle()
    sign.port.stall()
    sign.port.deaf_connections = 1
    await try_to_show(sign, "2")
    await asyncio.sleep(HOUR / 2)
    assert sign.connection == "off"
    yield sign
    await asyncio.sleep(HOUR / 2 + 100)


@case("A flip-dot misses the middle of an upload")
async def missed_block(rig):
    sign = await rig.add("fokgyem", width=112)
    call = asyncio.create_task(sign.show("1"))
    await asyncio.sleep(0.4)
    sign.device.power_cycle()
    await call
    yield sign
    await sign.show("2")


@case("A Combi that cannot be asked loses its format")
async def lost_format(rig):
    sign = await rig.add("combi", options={"answers_probe": False, "refresh_seconds": 60})
    await sign.use("select.select_option", "format", option="2")
    await sign.show("A\n1")
    sign.device.power_cycle()
    await sign.show("A\n2")
    await asyncio.sleep(15)
    yield sign
    await asyncio.sleep(45)


@case("A sign puts up text by itself")
async def bank(rig):
    sign = await rig.add("itext")
    await sign.call("save_bank", bank=0, message="DRILL", line=6)
    await sign.show("1")
    sign.device.select(1)
    await sign.show("2")
    await asyncio.sleep(HOUR)
    yield sign
    await sign.call("clear")


@case("A live value cannot be taken down")
async def dead_at_the_stop(rig):
    sign = await rig.add("combi")
    await sign.call("set_page", id="clock", clock="time")
    sign.device.dead = True
    await stop_home_assistant(rig.hass)
    assert ":" in sign.text
    yield None
    sign.device.dead = False
    await sign.reload()
    await asyncio.sleep(2)
    assert disagreement(sign) is None


def test_the_table_has_these_cases_and_no_others():
    assert documented_exceptions() == list(CASES)


@pytest.mark.parametrize("name", CASES)
async def test_a_fault_that_is_not_healed_in_time(rig, name):
    steps = CASES[name](rig)
    sign = await anext(steps)
    assert sign is None or disagreement(sign)
    await anext(steps, None)
    await asyncio.sleep(10)
    assert sign is None or disagreement(sign) is None
