"""A flip-dot that still waits for the rest of an upload comes to show what Showing says."""

import asyncio
import copy
from contextlib import suppress

import pytest
from homeassistant.exceptions import HomeAssistantError

from tests.support.rig import until
from tests.support.storage import key

READINGS = pytest.mark.parametrize("reading", ["restarts", "aborts", "ignored"])
POLLED = pytest.mark.parametrize("polled", [True, False])


async def add(rig, reading, **settings):
    sign = await rig.add("fokgyem", width=112, **settings)
    sign.device.second_start = reading
    await sign.show("12")
    await asyncio.sleep(2)
    return sign


async def cut_upload(sender, sign):
    """Take the gateway away between two blocks."""
    sent = len(sign.frames)
    call = asyncio.create_task(sender.show("34"))
    await until(lambda: len(sign.frames) == sent + 2)
    await asyncio.sleep(0.01)
    sign.port.go_down()
    with suppress(HomeAssistantError):
        await call
    assert sign.device.is_uploading


async def assert_right(sign, text):
    await asyncio.sleep(90)
    assert (sign.text, sign.state("sensor", "showing").state) == (text, text)
    assert not sign.device.is_uploading
    # Any frame at all breaks the rules of a sign that waits for a block.
    for device in sign.bus.devices:
        device.errors.clear()
    flips = sign.device.flips
    await sign.show("56")
    await asyncio.sleep(5)
    assert (sign.text, sign.device.flips) == ("56", flips + 1)


@READINGS
@POLLED
@pytest.mark.parametrize("text", ["12", ""])
async def test_a_kill_in_the_middle_of_an_upload(rig, hass_storage, reading, polled, text):
    sign = await add(rig, reading, answers_poll=polled)
    await sign.show("7")
    await sign.show(text)
    await asyncio.sleep(2)
    on_disk = copy.deepcopy(hass_storage[key(sign)])
    await sign.show("NEVER FINISHED")
    await sign.unload()
    # What the killed process had sent: a start frame and one of two blocks.
    sign.device.receive(b"".join(sign.frames[-4:-2]))
    assert sign.device.is_uploading
    hass_storage[key(sign)] = on_disk
    await sign.load()
    await assert_right(sign, text)


@READINGS
@POLLED
@pytest.mark.parametrize("reloaded", [False, True])
async def test_a_connection_that_is_cut_in_an_upload(rig, reading, polled, reloaded):
    sign = await add(rig, reading, answers_poll=polled)
    await cut_upload(sign, sign)
    if reloaded:
        await sign.reload()
    await sign.port.start()
    await assert_right(sign, "34")


@READINGS
async def test_a_broadcast_that_is_cut_leaves_each_sign_waiting(rig, reading):
    sign = await add(rig, reading)
    every = await rig.add("fokgyem", beside=sign, address=31, width=112)
    await cut_upload(every, sign)
    await every.unload()
    await sign.port.start()
    await asyncio.sleep(60)
    await sign.show("78")
    await assert_right(sign, "78")


@POLLED
async def test_a_first_set_up_and_a_clean_reload_cost_no_second_upload(rig, polled):
    sign = await add(rig, "restarts", answers_poll=polled)
    assert sign.device.flips == 1
    await sign.reload()
    await asyncio.sleep(30)
    # A picture that nothing confirmed is in doubt, which buys one resend.
    assert sign.device.flips == (1 if polled else 2)
    await assert_right(sign, "12")


async def test_the_mark_of_a_crash_is_on_disk_before_the_first_block(rig, hass_storage):
    sign = await rig.add("fokgyem")
    for text in ("12", "34"):
        call = asyncio.create_task(sign.show(text))
        await until(lambda: sign.device.is_uploading)
        assert hass_storage[key(sign)]["data"]["mid_upload"]
        await call
        await sign.unload()
        assert "mid_upload" not in hass_storage[key(sign)]["data"]
        await sign.load()
