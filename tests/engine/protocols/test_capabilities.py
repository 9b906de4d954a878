"""What each type has and lacks, and its broadcast address."""

import asyncio

import pytest
from homeassistant.helpers import entity_registry as er

from tests.support.checks import fails
from tests.support.rig import SETTINGS, address, device_for

COMMON = {
    "notify.message",
    "text.message",
    "switch.quiet",
    "switch.hold",
    "event.alert",
    "button.clear",
    "button.identify",
    "button.next_page",
    "image.preview",
    "sensor.showing",
    "binary_sensor.connection",
}
BROADCASTS = {"nd48": "00", "combi": 0, "fokgyem": 31}


@pytest.mark.parametrize(
    ("kind", "own"),
    [
        ("nd48", "number.brightness switch.blink"),
        ("mnum", "number.brightness switch.blink select.color"),
        ("combi", "switch.blink select.format select.background button.save text.line"),
        ("itext", "switch.blink text.line"),
        ("fokgyem", "button.self_test button.picture_test"),
    ],
)
async def test_entities(rig, hass, kind, own):
    sign = await rig.add(kind)
    entries = er.async_entries_for_config_entry(er.async_get(hass), sign.entry.entry_id)
    assert {f"{each.domain}.{each.translation_key}" for each in entries} == COMMON | set(
        own.split()
    )


@pytest.mark.parametrize(
    ("kind", "action", "data", "key"),
    [
        ("combi", "set_brightness", {"brightness": 50}, "no_brightness"),
        ("fokgyem", "set_blink", {"blink": True}, "no_blink"),
        ("itext", "show_image", {"bitmap": "#"}, "no_pictures"),
        ("combi", "clear_bank", {"bank": 1}, "no_banks"),
        ("nd48", "set_address", {"address": 1}, "no_settable_address"),
        ("mnum", "send_function", {"function": "keys"}, "no_functions"),
    ],
)
async def test_an_action_that_the_sign_lacks_says_why(rig, kind, action, data, key):
    sign = await rig.add(kind)
    with fails(key, f"{kind} 1"):
        await sign.call(action, **data)


async def add_bus(rig, kind):
    first = await rig.add(kind)
    second = await rig.add(kind, beside=first, address=address(kind, 2))
    unknown = device_for(kind, SETTINGS[kind] | {"address": address(kind, 3)})
    return (
        first,
        second,
        await rig.add(kind, beside=first, address=BROADCASTS[kind], device=unknown),
    )


@pytest.mark.parametrize("kind", BROADCASTS)
async def test_a_broadcast_makes_no_sign_skip_a_write(rig, kind):
    first, second, everyone = await add_bus(rig, kind)
    for _ in range(2):
        await first.show("OWN")
        assert first.text == "OWN"
        await everyone.show("ALL")
        await asyncio.sleep(5)
        assert [first.text, second.text, everyone.text] == ["ALL"] * 3
    assert everyone.connection == "on"


@pytest.mark.parametrize("kind", BROADCASTS)
@pytest.mark.parametrize("broadcast", ["ALL", ""])
async def test_an_old_broadcast_does_not_cover_a_signs_own_message(rig, kind, broadcast):
    first, second, everyone = await add_bus(rig, kind)
    await everyone.show(broadcast)
    await first.show("OWN")
    await everyone.reload()
    await asyncio.sleep(10)
    assert [first.text, second.text] == ["OWN", broadcast]
    first.port.hang_up(abruptly=True)
    await asyncio.sleep(10)
    assert [first.text, second.text] == ["OWN", broadcast]


async def test_a_broadcast_function_has_no_reply(rig):
    *_, everyone = await add_bus(rig, "combi")
    reply = await everyone.call("send_function", function="outputs", data="1", response=True)
    assert (everyone.frames[-1], reply) == (b"00\x02\x091\x03", {"reply": None, "bytes": None})
