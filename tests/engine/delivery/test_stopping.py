"""What signs are left with when Home Assistant stops."""

import asyncio

import pytest
from homeassistant.config_entries import ConfigEntryState

from tests.support.lines import combi_line, try_to_show
from tests.support.rig import LIT
from tests.support.silent_faults import stop_home_assistant


async def with_reading(sign, **place):
    sign.hass.states.async_set("sensor.out", "21")
    await sign.call("set_page", id="out", source="sensor.out", **place)
    assert "21" in sign.text


@pytest.mark.parametrize("kind", LIT)
async def test_a_reading_turns_to_dashes_and_returns(rig, hass, kind):
    sign = await rig.add(kind)
    await with_reading(sign)
    await stop_home_assistant(hass)
    assert set(sign.text) == {"-"}
    await sign.reload()
    await sign.comes_to_show("21", 2)


async def test_a_clock_goes_and_fixed_text_stays(rig, hass):
    mixed, fixed = await combi_line(rig, 2)
    await mixed.show("GATE 4", line=1)
    await mixed.call("set_page", id="clock", clock="time", line=2)
    await fixed.show("13:46")
    frames = fixed.frames
    await stop_home_assistant(hass)
    title, clock = mixed.text.split("\n")
    assert (title, set(clock), fixed.frames) == ("GATE 4", {"-"}, frames)


async def test_a_broadcast_reading_turns_to_dashes(rig, hass):
    sign = await rig.add("nd48")
    await with_reading(await rig.add("nd48", beside=sign, address="00"))
    await stop_home_assistant(hass)
    assert set(sign.text) == {"-"}


async def test_a_flip_dot_keeps_still_and_a_reload_changes_nothing(rig, hass):
    dots, digits = await rig.add("fokgyem"), await rig.add("nd48")
    await with_reading(dots)
    await with_reading(digits)
    await digits.unload()
    await stop_home_assistant(hass)
    assert (dots.text, dots.device.flips, digits.text) == ("21", 1, "21")


async def test_dead_signs_cost_ten_seconds_at_most(rig, hass, clock):
    known_dead, live, *just_dead = signs = await combi_line(rig, 16)
    for sign in signs:
        await with_reading(sign)
    known_dead.device.dead = True
    await try_to_show(known_dead, "A")
    await asyncio.sleep(20)
    for sign in just_dead:
        sign.device.dead = True
    counters = known_dead.entry.runtime_data.client.channel.counters
    before, start = counters.copy(), clock.now
    await stop_home_assistant(hass)
    assert 10 <= clock.now - start < 11.5
    assert (set(live.text), counters) == ({"-"}, before)


@pytest.mark.parametrize("delay", [0, 0.003, 0.5])
@pytest.mark.parametrize("kind", ["combi", "fokgyem"])
async def test_a_stop_waits_for_a_reload(rig, hass, caplog, kind, delay):
    sign = await rig.add(kind)
    await sign.show("1")
    call = asyncio.create_task(try_to_show(sign, "2"))
    await asyncio.sleep(0.01)
    hass.config_entries.async_schedule_reload(sign.entry.entry_id)
    await asyncio.sleep(delay)
    await hass.async_stop(force=True)
    await call
    assert sign.entry.state is ConfigEntryState.LOADED
    assert "cancelled" not in caplog.text


@pytest.mark.parametrize("has_fixed_page", [False, True])
@pytest.mark.parametrize("kind", LIT)
async def test_a_reading_goes_when_the_stop_follows_a_reload(rig, hass, kind, has_fixed_page):
    sign = await rig.add(kind)
    if has_fixed_page:
        await sign.call("set_page", id="fixed", message="7")
    await with_reading(sign)
    sign.bus.timed = False
    hass.config_entries.async_schedule_reload(sign.entry.entry_id)
    await hass.async_stop(force=True)
    await asyncio.sleep(0.1)
    assert sign.text == "7" or set(sign.text) == {"-"}


@pytest.mark.parametrize("refreshes", [False, True])
@pytest.mark.parametrize(
    ("kind", "addresses"), [("nd48", ("02", "00", "03")), ("combi", (2, 0, 3))]
)
async def test_a_broadcast_reading_goes_but_a_newer_message_stays(
    rig, hass, kind, addresses, refreshes
):
    newer = await rig.add(kind)
    newer.bus.timed = False
    options = {"refresh_seconds": 60 * refreshes}
    # One is stopped before the broadcast address, and one after it.
    before, every, after = [
        await rig.add(kind, beside=newer, address=address, options=options) for address in addresses
    ]
    await before.show("5")
    await with_reading(every)
    await newer.show("77")
    await asyncio.sleep(130)
    assert (before.text, after.text) == ("21", "21")
    await stop_home_assistant(hass)
    assert (newer.text, set(before.text), set(after.text)) == ("77", {"-"}, {"-"})
