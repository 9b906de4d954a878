"""Showing and the preview of a sign that a broadcast has written over."""

import asyncio

import pytest
from homeassistant.components.image import async_get_image

from tests.support.lines import BROADCASTS, identified


def showing(sign):
    return sign.state("sensor", "showing").state


async def preview(sign):
    return (await async_get_image(sign.hass, sign.entity_id("image", "preview"))).content


async def pair(rig, kind, address, **settings):
    sign = await rig.add(kind)
    sign.bus.timed = False
    every = await rig.add(kind, beside=sign, address=address, **settings)
    await sign.show("12")
    return sign, every


@pytest.mark.parametrize(("kind", "address"), BROADCASTS)
async def test_it_follows_a_broadcast_until_its_own_message_is_back(rig, kind, address):
    sign, every = await pair(rig, kind, address)
    own = await preview(sign)
    await every.show("34")
    await asyncio.sleep(60)
    assert (sign.text, showing(sign)) == ("34", "34")
    assert await preview(sign) == await preview(every) != own
    await sign.show("12")
    assert (sign.text, showing(sign), await preview(sign)) == ("12", "12", own)


@pytest.mark.parametrize(("kind", "address"), BROADCASTS)
async def test_it_follows_a_broadcast_identify(rig, kind, address):
    sign, every = await identified(rig, kind, address)
    assert showing(sign) == showing(every) != "12"
    await asyncio.sleep(25)
    assert (sign.text, showing(sign)) == ("12", "12")


async def test_it_is_unknown_on_a_sign_that_is_set_up_otherwise(rig):
    sign, every = await pair(rig, "nd48", "00", digits=4)
    await every.show("34")
    assert showing(sign) == "unknown"


async def test_brightness_leaves_it(rig):
    sign, every = await pair(rig, "nd48", "00")
    await every.use("number.set_value", "brightness", value=50)
    assert (sign.text, showing(sign)) == ("12", "12")


@pytest.mark.parametrize(("kind", "address", "after"), [("nd48", "00", "12"), ("combi", 0, "")])
async def test_a_quiet_broadcast_address_darkens_the_sign(rig, kind, address, after):
    sign, every = await pair(rig, kind, address)
    await every.quiet(True)
    assert (sign.text, showing(sign)) == ("", "unknown")
    await every.quiet(False)
    assert (sign.text, showing(sign)) == (after, after or "unknown")


async def test_it_is_unknown_once_a_power_cut_may_have_wiped_the_broadcast(rig):
    sign, every = await pair(rig, "nd48", "00")
    await asyncio.sleep(1)
    await every.show("34")
    await every.unload()
    sign.device.power_cycle()
    sign.port.hang_up(abruptly=True)
    await asyncio.sleep(30)
    assert (sign.text, showing(sign)) == ("", "unknown")
