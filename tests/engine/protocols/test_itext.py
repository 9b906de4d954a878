import asyncio

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from pytest_homeassistant.common import MockUser

from emulator import Fault, Itext
from tests.support.checks import fails


async def test_banks(rig):
    sign = await rig.add("itext")
    await sign.show("SCREEN")
    await sign.call("save_bank", bank=0, message="Café\nopen", line=3)
    await sign.call("save_bank", bank=14, message="FIRE", blink_seconds=1, show_seconds=2)
    assert sign.device.banks == {
        0: (2, b"CAFE".ljust(28) + b"OPEN\0"),
        14: (0, b"\x01\x01\x02\x02FIRE\0"),
    }
    assert await sign.call("read_bank", bank=0, response=True) == {
        "message": "CAFE\nOPEN",
        "line": 3,
    }
    assert await sign.call("read_bank", bank=14, response=True) == {"message": "FIRE", "line": 1}
    await sign.call("clear_bank", bank=0)
    assert await sign.call("read_bank", bank=0, response=True) == {"message": "", "line": 1}
    await sign.call("reset_banks")
    assert (sign.device.banks, sign.text) == ({}, "SCREEN")


async def test_a_bank_holds_308_characters(rig):
    sign = await rig.add("itext")
    await sign.call("save_bank", bank=1, message="A" * 308)
    assert (await sign.call("read_bank", bank=1, response=True))["message"].count("A") == 308
    with fails("bank_too_long", "11", "28"):
        await sign.call("save_bank", bank=1, message="A" * 309)
    with fails("no_such_line"):
        await sign.call("save_bank", bank=1, message="A", line=12)


async def test_a_command_is_resent_once_and_not_kept(rig):
    sign = await rig.add("itext")
    sign.bus.faults.append(Fault.LOST)
    await sign.call("save_bank", bank=1, message="A")
    assert sign.frames.count(sign.frames[-1]) == 2
    sign.device.dead = True
    with fails("no_answer", "not kept"):
        await sign.call("save_bank", bank=2, message="B")
    sign.device.dead = False
    await asyncio.sleep(120)
    assert (list(sign.device.banks), sign.connection) == ([1], "on")


async def test_a_late_bank_is_not_taken_for_the_next(rig):
    sign = await rig.add("itext")
    sign.device.banks = {1: (0, b"ONE\0"), 2: (0, b"TWO\0")}
    sign.bus.faults.append(Fault.LATE)
    replies = await asyncio.gather(*(sign.call("read_bank", bank=n, response=True) for n in (1, 2)))
    assert [reply["message"] for reply in replies] == ["ONE", "TWO"]


@pytest.mark.parametrize(
    ("order", "data"), [("seconds_first", b"\x03\x01"), ("code_first", b"\x01\x03")]
)
async def test_blink_effect(rig, order, data):
    sign = await rig.add("itext", options={"effect_order": order, "blink_seconds": 3})
    await sign.show("A")
    await sign.use("switch.turn_on", "blink")
    assert (sign.frames[-1][7:10], sign.device.effects[0]) == (data + b"A", {1: 3})


async def test_characters(rig):
    capitals = await rig.add("itext")
    await capitals.show(["año ", {"glyph": "7F"}, {"glyph": 60}, " 5%, ok!"])
    assert capitals.text == "ANO \x7f\x60 5PCT. OK."
    with fails("unknown_glyph", "41"):
        await capitals.show([{"glyph": 41}])
    latin = await rig.add("itext", options={"charset": "latin_1"})
    await latin.show("Año ìź")
    assert latin.text == "Año iz"


@pytest.mark.parametrize("ack", ["old", "new", "lost"])
async def test_the_entry_follows_a_new_address(rig, hass, ack):
    sign = await rig.add("itext", device=Itext(acks_from_new_address=ack == "new"))
    hass.config_entries.async_update_entry(sign.entry, title="ITEXT 1")
    sign.bus.faults.extend([Fault.LOST] * (ack == "lost"))
    await sign.call("set_address", address=200)
    await hass.async_block_till_done()
    await sign.show("MOVED")
    assert (sign.device.address, sign.text) == (200, "MOVED")
    assert (sign.entry.data["address"], sign.entry.title) == (200, "ITEXT 200")


async def test_two_signs_never_get_one_address(rig, hass):
    first = await rig.add("itext")
    second = await rig.add("itext", beside=first, address=2)
    both = {"entity_id": [first.entity_id(), second.entity_id()], "address": 9}
    with fails("address_in_use", "9"):
        await hass.services.async_call("signs", "set_address", both, blocking=True)
    await hass.async_block_till_done()
    assert [first.device.address, second.device.address].count(9) == 1


async def test_only_administrators_reset_or_readdress(rig, hass):
    sign = await rig.add("itext")
    user = MockUser().add_to_hass(hass)
    user.mock_policy({"entities": True})
    context = Context(user_id=user.id)
    await sign.call("save_bank", bank=1, message="A", context=context)
    with pytest.raises(Unauthorized):
        await sign.call("reset_banks", context=context)
    with pytest.raises(Unauthorized):
        await sign.call("set_address", address=2, context=context)
    assert (list(sign.device.banks), sign.device.address) == ([1], 1)
