"""The identify button of a broadcast address, which writes on every sign of its type."""

import asyncio

import pytest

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


@pytest.mark.parametrize(("kind", "address"), BROADCASTS)
async def test_each_sign_gets_its_own_text_back(rig, kind, address):
    sign, _ = await identified(rig, kind, address)
    await asyncio.sleep(19)
    assert sign.text == "12"
    await asyncio.sleep(60)
    assert sign.text == "12"


@pytest.mark.parametrize(("kind", "address"), BROADCASTS)
async def test_a_broadcast_that_ends_it_stays(rig, kind, address):
    sign, every = await identified(rig, kind, address)
    await every.show("34")
    await asyncio.sleep(60)
    assert sign.text == "34"
