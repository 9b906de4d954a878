"""Faults that the link cannot notice, one at a time."""

import asyncio
from itertools import pairwise

import pytest
from homeassistant.config_entries import ConfigEntryDisabler, ConfigSubentry

from emulator import Combi
from tests.support.lines import BROADCASTS, HOUR, try_to_show
from tests.support.rig import ANSWERING, address, until

TITLE = "DO NOT ENTER"
REFRESH = {"refresh_seconds": 60}
LIT_BROADCASTS = BROADCASTS[:2]


def showing(sign):
    return sign.state("sensor", "showing").state


def count(sign, part):
    return sum(part in frame for frame in sign.frames)


async def broadcast_beside(rig, sign, where, **settings):
    sign.bus.timed = False
    every = await rig.add(sign.entry.data["type"], beside=sign, address=where, **settings)
    sign.bus.devices.remove(every.device)
    return every


async def in_format_2(rig, **settings):
    sign = await rig.add("combi", **settings)
    await sign.use("select.select_option", "format", option="2")
    await sign.show("TOP\n0")
    return sign


@pytest.mark.parametrize("kind", ["combi", "itext"])
@pytest.mark.parametrize("idle", [0, HOUR])
async def test_the_changed_row_goes_first_and_the_rest_follows(rig, kind, idle):
    sign = await rig.add(kind)
    await sign.show(f"{TITLE}\nGATE 1250")
    await asyncio.sleep(idle)
    sign.device.power_cycle()
    await sign.show(f"{TITLE}\nGATE 1350")
    assert sign.text == "GATE 1350"
    await sign.comes_to_show(f"{TITLE}\nGATE 1350", 10)


@pytest.mark.parametrize("kind", ["combi", "itext"])
@pytest.mark.parametrize("pause", [0, 0.5])
async def test_the_rest_follows_once_in_ten_seconds_even_in_a_flood(rig, clock, kind, pause):
    sign = await rig.add(kind)
    end, value = clock.now + 35, 0
    while clock.now < end:
        await sign.show(f"{TITLE}\n{(value := value + 1)}")
        await asyncio.sleep(pause)
    assert count(sign, TITLE.encode()) == 4


@pytest.mark.parametrize("kind", ["combi", "itext"])
async def test_a_call_just_after_a_whole_write_is_healed_in_ten_seconds(rig, clock, kind):
    sign = await rig.add(kind)
    first = asyncio.create_task(sign.show(f"{TITLE}\n1"))
    await until(lambda: count(sign, TITLE.encode()))
    deadline = clock.now + 10
    sign.device.power_cycle()
    await asyncio.gather(first, sign.show(f"{TITLE}\n2"))
    await asyncio.sleep(deadline - clock.now)
    assert sign.text.split() == [*TITLE.split(), "2"]
    # Nothing of the rewrite is left to send.
    frames = len(sign.frames)
    await asyncio.sleep(5)
    assert len(sign.frames) == frames


@pytest.mark.parametrize("kind", ["combi", "itext"])
@pytest.mark.parametrize("tick", [2, 45])
async def test_a_ticking_row_brings_the_title_back_within_a_minute(rig, hass, kind, tick):
    sign = await rig.add(kind)
    hass.states.async_set("sensor.count", 0)
    await sign.show(TITLE, line=1)
    await sign.call("set_page", id="count", source="sensor.count", line=2)
    await asyncio.sleep(20)
    sign.device.power_cycle()
    for second in range(1, 61):
        await asyncio.sleep(1)
        hass.states.async_set("sensor.count", second // tick)
    assert sign.text.startswith(TITLE)


async def test_a_call_under_an_alert_repairs_the_alert(rig):
    sign = await rig.add("nd48")
    await sign.call("alert", message="AL", id="alert")
    sign.device.power_cycle()
    await sign.show("12")
    await sign.comes_to_show("AL", 10.1)


async def test_the_digits_follow_a_brightness(rig):
    sign = await rig.add("nd48")
    await sign.show("12")
    await asyncio.sleep(1)
    sign.device.power_cycle()
    await sign.call("set_brightness", brightness=50)
    await sign.comes_to_show("12", 10)
    assert sign.device.brightness == 50


@pytest.mark.parametrize("first", [{}, {"rows_1": 1, "columns_1": 12}], ids=["larger", "smaller"])
async def test_a_lost_format_returns_and_one_that_holds_is_not_sent(rig, first):
    sign = await in_format_2(rig, options=REFRESH, **first)
    for value in range(5):
        await sign.show(f"TOP\n{value}")
        await asyncio.sleep(30)
    assert count(sign, b"\x12") == 1
    sign.device.power_cycle()
    await sign.show("TOP\n9")
    await asyncio.sleep(10)
    assert (sign.text, sign.device.format, count(sign, b"\x12")) == ("TOP\n9", 2, 2)


@pytest.mark.parametrize("past_end", ["shown", "ignored"])
async def test_a_panel_that_refuses_no_overflow_soon_stops_being_asked(rig, past_end):
    sign = await in_format_2(rig)
    sign.device.past_end = past_end
    formats = []
    for value in range(8):
        await try_to_show(sign, f"TOP\n{value}")
        await asyncio.sleep(30)
        assert sign.text == f"TOP\n{value}"
        formats.append(count(sign, b"\x12"))
    assert formats[2] == formats[-1]


async def test_a_lost_background_returns(rig):
    sign = await rig.add("combi")
    await sign.use("select.select_option", "background", option="light")
    await sign.show("A")
    sign.device.power_cycle()
    await sign.show("B")
    await asyncio.sleep(10)
    assert (sign.text, sign.device.background) == ("B", "light")


async def test_clear_writes_every_row_beside_a_page(rig):
    sign = await rig.add("itext")
    await sign.call("save_bank", bank=0, message="DRILL", line=6)
    data = {"message": "WELCOME", "line": 1}
    page = ConfigSubentry(data=data, subentry_type="page", title="Page", unique_id=None)
    sign.hass.config_entries.async_add_subentry(sign.entry, page)
    await sign.comes_to_show("WELCOME")
    await asyncio.sleep(5)
    sign.device.select(1)
    await sign.call("clear")
    assert sign.text == "WELCOME"


@pytest.mark.parametrize(("kind", "where"), LIT_BROADCASTS)
@pytest.mark.parametrize("seconds_off", [0, 200])
async def test_a_refresh_under_a_broadcast_sends_the_broadcast(rig, kind, where, seconds_off):
    sign = await rig.add(kind, options=REFRESH)
    newer = await rig.add(kind, beside=sign, address=address(kind, 2))
    every = await broadcast_beside(rig, sign, where, options=REFRESH)
    await sign.show("12")
    await every.show("34")
    await newer.show("56")
    sign.device.dead = True
    await asyncio.sleep(seconds_off)
    sign.device.dead = False
    sign.device.power_cycle()
    assert await newer.watch(70) == ["56"]
    assert (sign.text, showing(sign), count(sign, b"12")) == ("34", "34", 1)


@pytest.mark.parametrize(("kind", "where"), LIT_BROADCASTS)
async def test_a_broadcast_address_refreshes_signs_that_have_no_refresh(rig, kind, where):
    sign = await rig.add(kind)
    newer = await rig.add(kind, beside=sign, address=address(kind, 2))
    every = await broadcast_beside(rig, sign, where, options=REFRESH)
    await every.show("34")
    for _ in range(2):
        sign.device.power_cycle()
        await sign.comes_to_show("34", 61)
        await newer.show("56")


async def test_a_sign_that_is_set_up_otherwise_has_the_broadcast_repeated(rig):
    sign = await rig.add("nd48", options=REFRESH)
    every = await broadcast_beside(rig, sign, "00", digits=4)
    await sign.show("12")
    await every.show("34")
    sign.device.power_cycle()
    await sign.comes_to_show("34", 61)


async def test_a_refresh_keeps_what_a_broadcast_has_set(rig):
    sign = await rig.add("nd48", options=REFRESH)
    every = await broadcast_beside(rig, sign, "00")
    await sign.show("12")
    await every.call("set_brightness", brightness=25)
    await every.quiet(True)
    assert await sign.watch(130) == [""]
    await every.quiet(False)
    sign.device.power_cycle()
    await asyncio.sleep(61)
    assert (sign.text, sign.device.brightness) == ("12", 25)


async def test_refreshes_are_spread_out_and_save_nothing(rig, hass, clock, hass_storage):
    signs = [first := await rig.add("nd48", options=REFRESH)]
    for number in range(2, 9):
        where = {"beside": first, "address": address("nd48", number)}
        signs.append(await rig.add("nd48", options=REFRESH, flow=False, **where))
    await asyncio.gather(*(sign.show("12") for sign in signs))
    await asyncio.sleep(20)
    times, events = [], []
    first.bus.on_traffic = lambda: times.append(clock.now)
    hass.bus.async_listen("state_changed", events.append)
    hass_storage.clear()
    await asyncio.sleep(120)
    assert (len(times), events, [key for key in hass_storage if "signs" in key]) == (16, [], [])
    assert min(later - earlier for earlier, later in pairwise(times)) > 3


@pytest.mark.parametrize("kind", ANSWERING)
@pytest.mark.parametrize("after", ["reload", "outage", "silence and outage"])
async def test_a_first_connection_that_is_deaf(rig, kind, after):
    sign = await rig.add(kind)
    await sign.show("1")
    if after == "silence and outage":
        sign.device.dead = True
        await try_to_show(sign, "2")
        await asyncio.sleep(20)
        sign.device.dead = False
    sign.port.deaf_connections = 1
    if after == "reload":
        await sign.reload()
    else:
        sign.port.go_down()
        await asyncio.sleep(100)
        await sign.port.start()
    await asyncio.sleep(0.5)
    await try_to_show(sign, "3")
    await sign.comes_to_show("3", 8)
    assert sign.port.deaf_connections == 0


async def test_a_call_after_probes_on_a_deaf_connection(rig):
    sign = await rig.add("fokgyem")
    await rig.add("fokgyem", beside=sign, address=2)
    await sign.show("1")
    sign.port.go_down()
    await asyncio.sleep(100)
    sign.port.deaf_connections = 1
    await sign.port.start()
    await asyncio.sleep(35)
    await sign.show("2")
    assert sign.text == "2"


@pytest.mark.parametrize("during_a_retry", [False, True])
async def test_a_sign_that_was_dead_is_right_within_ten_seconds_of_a_call(rig, during_a_retry):
    sign = await rig.add("itext")
    await rig.add("itext", beside=sign, address=2)
    sign.device.dead = True
    await try_to_show(sign, "1")
    await asyncio.sleep(200)
    before = sign.bus.bytes_received
    await until(lambda: sign.bus.bytes_received > before)
    await asyncio.sleep(0 if during_a_retry else 2)
    sign.device.dead = False
    healed = until(lambda: sign.text == showing(sign) == "2", 10)
    await asyncio.gather(try_to_show(sign, "2"), healed)


async def test_a_call_just_after_a_failed_attempt_on_the_port(rig):
    sign = await rig.add("nd48")
    sign.port.go_down()
    await asyncio.sleep(100)
    await try_to_show(sign, "1")
    await sign.port.start()
    await try_to_show(sign, "2")
    await sign.comes_to_show("2", 3)


async def test_a_flip_dot_that_is_deaf_as_its_upload_begins(rig):
    sign = await rig.add("fokgyem")
    await sign.show("1")
    await asyncio.sleep(1)
    sign.device.dead = True
    call = asyncio.create_task(sign.show("2"))
    await asyncio.sleep(0.1)
    sign.device.dead = False
    await call
    assert (sign.text, showing(sign), sign.device.flips) == ("2", "2", 2)


@pytest.mark.parametrize("button", ["self_test", "picture_test"])
@pytest.mark.parametrize("how", ["own", "quiet", "broadcast", "under a broadcast"])
async def test_a_test_pattern_is_unknown_and_goes_after_a_minute(rig, button, how):
    pressed = sign = await rig.add("fokgyem")
    every = await broadcast_beside(rig, sign, 31)
    await (every if how == "under a broadcast" else sign).show("12")
    if how == "quiet":
        await sign.quiet(True)
    elif how == "broadcast":
        pressed = every
    await pressed.use("button.press", button)
    await asyncio.sleep(55)
    assert (sign.text, showing(sign)) == (None, "unknown")
    await asyncio.sleep(HOUR)
    assert (sign.text, showing(sign), sign.device.flips) == ("12", "12", 3)


@pytest.mark.parametrize(
    "own",
    [{"options": {"align": "right", "notify_as": "alert", "decimal_mark": "comma"}}, {"rows_3": 2}],
)
async def test_only_what_changes_the_drawing_hides_a_broadcast(rig, own):
    sign = await rig.add("combi", device=Combi(), **own)
    every = await broadcast_beside(rig, sign, 0)
    await every.show("34")
    assert showing(sign) == "34"


@pytest.mark.parametrize("link_is_kept", [True, False])
async def test_a_flip_dot_that_was_disabled_during_a_broadcast(rig, hass, link_is_kept):
    sign = await rig.add("fokgyem")
    every = await broadcast_beside(rig, sign, 31)
    await sign.show("12")
    disable = hass.config_entries.async_set_disabled_by
    await disable(sign.entry.entry_id, ConfigEntryDisabler.USER)
    await every.show("34")
    if not link_is_kept:
        await every.unload()
    await disable(sign.entry.entry_id, None)
    await asyncio.sleep(10)
    assert (sign.text, showing(sign)) == ("12", "12")


async def test_a_flip_dot_that_missed_no_broadcast_keeps_still_through_a_reload(rig):
    sign = await rig.add("fokgyem")
    every = await broadcast_beside(rig, sign, 31)
    await every.show("34")
    await sign.show("12")
    await sign.reload()
    await sign.show("12")
    assert (sign.text, sign.device.flips) == ("12", 2)


@pytest.mark.parametrize(("action", "data"), [("dismiss", {}), ("renew_alert", {"duration": 5})])
async def test_a_call_about_an_alert_that_is_gone_heals_too(rig, action, data):
    sign = await rig.add("itext")
    await sign.show(TITLE)
    await asyncio.sleep(HOUR)
    sign.device.power_cycle()
    await sign.call(action, id="gone", **data)
    await asyncio.sleep(10)
    assert sign.text == TITLE
