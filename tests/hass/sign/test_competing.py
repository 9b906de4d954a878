"""Many automations share one sign."""

import asyncio

import pytest
from homeassistant.helpers import device_registry as dr

from tests.support.checks import fails
from tests.support.rig import LIT, TYPES

every_sign = pytest.mark.parametrize("kind", TYPES)


@every_sign
async def test_an_alert_returns_to_the_newest_message_across_a_reload(rig, clock, kind):
    sign = await rig.add(kind)
    await sign.show("A")
    assert sign.text == "A"
    start = clock.now
    await sign.call("alert", message="B", duration=10)
    await asyncio.sleep(start + 5 - clock.now)
    await sign.show("C")
    await asyncio.sleep(start + 7 - clock.now)
    await sign.reload()
    await asyncio.sleep(start + 9.9 - clock.now)
    assert sign.text == "B"
    await sign.comes_to_show("C", seconds=1.2)


@every_sign
async def test_a_higher_alert_stays(rig, kind):
    sign = await rig.add(kind)
    await sign.call("alert", message="SMOKE", id="smoke", priority="high")
    await sign.call("alert", message="MAIL", duration=10)
    assert await sign.watch(20) == ["SMOKE"]


@every_sign
async def test_dismissing_twice_touches_no_other_alert(rig, kind):
    sign = await rig.add(kind)
    await sign.call("alert", message="LEAK", id="leak")
    await sign.call("alert", message="DOOR", id="door")
    assert await sign.watch(12) == ["DOOR", "LEAK", "DOOR"]
    await sign.call("dismiss", id="door")
    await sign.call("dismiss", id="door")
    assert await sign.watch(12) == ["LEAK"]
    assert sign.state("sensor", "showing").attributes["alerts"] == [
        {"id": "leak", "message": "LEAK", "priority": "normal", "until": None}
    ]


@every_sign
async def test_a_held_alert_stops_the_pages_for_an_hour(rig, kind):
    sign = await rig.add(kind)
    await sign.call("set_page", id="a", message="A")
    await sign.call("set_page", id="b", message="B")
    assert await sign.watch(12) == ["B", "A", "B"]
    await sign.call("alert", message="HOLD", id="hold")
    frames = sign.frames
    await asyncio.sleep(3600)
    assert (sign.text, sign.frames) == ("HOLD", frames)
    await sign.call("dismiss")
    assert set(await sign.watch(12)) == {"A", "B"}


async def test_a_flood_sends_whole_frames_and_the_last_value_soon(rig, clock):
    sign = await rig.add("nd48", baudrate=1200)
    calls = []
    for value in range(200):
        await asyncio.sleep(0.005)
        calls.append(asyncio.create_task(sign.show(value)))
    last_call, frame_seconds = clock.now, 11 * 10 / 1200
    await asyncio.gather(*calls)
    assert sign.text == "199"
    assert sign.bus.free_at - last_call <= 2 * frame_seconds
    assert len(sign.frames) <= 1 / frame_seconds + 2


@every_sign
async def test_a_flood_ends_with_its_last_value(rig, kind):
    sign = await rig.add(kind)
    await asyncio.gather(*(sign.show(value) for value in range(200)))
    assert sign.text == "199"
    assert len(sign.frames) < 30


@every_sign
async def test_only_urgent_alerts_pass_quiet(rig, kind):
    sign = await rig.add(kind)
    await sign.show("OLD")
    await sign.quiet(True)
    resting = "" if kind in LIT else "OLD"
    await sign.show("ONE")
    await sign.show("TWO")
    await sign.call("alert", message="MAIL", priority="high", duration=5)
    assert await sign.watch(3) == [resting]
    await sign.call("alert", message="FIRE", priority="urgent", duration=5)
    assert await sign.watch(10) == ["FIRE", resting]
    await sign.quiet(False)
    assert sign.text == "TWO"


async def test_a_quiet_flip_dot_keeps_still_through_pages_refresh_and_reload(rig):
    sign = await rig.add("fokgyem", options={"refresh_seconds": 20})
    await sign.call("set_page", id="a", message="A")
    await sign.call("set_page", id="b", message="B")
    await sign.quiet(True)
    flips = sign.device.flips
    await asyncio.sleep(60)
    await sign.reload()
    await asyncio.sleep(60)
    assert (sign.device.flips, sign.text) == (flips, "B")


async def test_a_flip_dot_never_flips_to_the_same_picture(rig, hass):
    sign = await rig.add("fokgyem")
    await sign.show("SAME")
    await sign.show("SAME")
    await sign.call("alert", message="SAME", duration=2)
    await asyncio.sleep(5)
    sign.port.hang_up(abruptly=True)
    await asyncio.sleep(5)
    await sign.reload()
    await asyncio.sleep(5)
    assert sign.device.flips == 1
    assert sign.state("sensor", "showing").state == "SAME"


@every_sign
async def test_a_restart_brings_back_the_message_but_no_expired_alert(rig, kind):
    sign = await rig.add(kind)
    await sign.show("KEPT")
    await sign.call("alert", message="GONE", duration=30)
    await sign.unload()
    sign.device.power_cycle()
    await asyncio.sleep(60)
    seen, _ = await asyncio.gather(sign.watch(5), sign.load())
    assert seen[1:] == ["KEPT"]


async def test_an_alert_lasts_ten_seconds_or_until_it_has_shown_once(rig):
    sign = await rig.add("nd48")
    await sign.call("alert", message="A")
    assert await sign.watch(9.8) == ["A"]
    assert await sign.watch(0.4) == ["A", ""]
    await sign.call("alert", message="AAAAA BBBBB CCCCC DDDDD EEEEE")
    assert await sign.watch(16) == ["AAAAA", "BBBBB", "CCCCC", "DDDDD", "EEEEE", ""]


@pytest.mark.parametrize("staying", ["a", "ab"])
async def test_alerts_keep_their_place_when_the_newest_ends(rig, staying):
    sign = await rig.add("nd48")
    for name in staying:
        await sign.call("alert", id=name, message=" ".join(f"{name.upper()}A{n}" for n in "123"))
        await asyncio.sleep(4)
    await sign.call("alert", message="END", duration=7)
    screens = [f"{name.upper()}A{n}" for name in reversed(staying) for n in "123"]
    assert [each.upper() for each in await sign.watch(27)][:7] == ["END", *screens * 2][:7]


async def test_the_same_id_replaces_and_renews(rig):
    sign = await rig.add("nd48")
    await sign.call("alert", message="A", id="x", duration=5)
    await sign.call("alert", message="B", id="x", duration=5)
    await asyncio.sleep(4)
    await sign.call("alert", message="B", id="x", duration={"seconds": 5})
    assert await sign.watch(4.5) == ["B"]
    assert await sign.watch(1) == ["B", ""]
    with fails("empty_alert"):
        await sign.call("alert", message=" ")


async def test_pages_take_turns_with_the_standing_message(rig):
    sign = await rig.add("nd48")
    await sign.show("STAND")
    await sign.call("set_page", id="p", message="PAGE", dwell=2, duration=10)
    assert await sign.watch(30) == ["PAGE", "STAND", "PAGE", "STAND"]
    assert sign.state("sensor", "showing").attributes["pages"] == []


async def test_frequent_standing_messages_do_not_starve_a_page(rig):
    sign = await rig.add("nd48")
    await sign.call("set_page", id="p", message="PAGE")
    seen = []
    for value in range(40):
        await sign.show(value)
        seen.append(sign.text)
        await asyncio.sleep(1)
    assert 15 <= seen.count("PAGE") <= 25


@every_sign
async def test_clear_removes_all_three_layers(rig, kind):
    sign = await rig.add(kind)
    await sign.show("A")
    await sign.call("set_page", id="p", message="B")
    await sign.call("alert", message="C", id="c")
    await sign.use("button.press", "clear")
    assert await sign.watch(12) == [""]


async def test_one_call_serves_unlike_signs_in_an_area(rig, hass, area_registry):
    area, devices = area_registry.async_create("Shop"), dr.async_get(hass)
    signs = [await rig.add(kind) for kind in TYPES]
    for sign in signs:
        (device,) = dr.async_entries_for_config_entry(devices, sign.entry.entry_id)
        devices.async_update_device(device.id, area_id=area.id)
    data = {"area_id": area.id, "message": "OPEN", "blink": True, "color": "green", "font": 14}
    await hass.services.async_call("signs", "show", data, blocking=True)
    await asyncio.sleep(0.01)
    assert [sign.text for sign in signs] == ["OPEN"] * 5
