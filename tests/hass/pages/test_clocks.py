"""Pages that tick: clocks, timers and other times from entities."""

import asyncio
import errno
import os
from itertools import pairwise

import pytest
from homeassistant.setup import async_setup_component

from tests.support.checks import fails
from tests.support.live import our_timers, set_wall_clock, step_timers
from tests.support.rig import TYPES


@pytest.fixture(autouse=True)
async def in_budapest(hass, rig):
    await hass.config.async_set_time_zone("Europe/Budapest")


@pytest.fixture
async def timer(hass, clock):
    assert await async_setup_component(hass, "timer", {"timer": {"tea": {"duration": 90}}})

    async def use(action, **data):
        # A timer drops the fraction of the second in which it starts.
        await asyncio.sleep(1.01 - clock.wall() % 1)
        await hass.services.async_call("timer", action, {"entity_id": "timer.tea", **data}, True)
        await asyncio.sleep(0.1)

    yield use
    await use("cancel")


async def changes(sign, clock, seconds):
    """Return each new text, with the time of the wall clock at which it came."""
    seen, last = [], sign.text

    def note():
        nonlocal last
        if sign.text != last:
            seen.append((last := sign.text, clock.wall()))

    sign.bus.on_traffic = note
    await asyncio.sleep(seconds)
    return seen


@pytest.mark.parametrize("kind", TYPES)
async def test_a_clock_changes_on_the_minute(rig, clock, kind):
    sign = await rig.add(kind)
    set_wall_clock(clock, "2027-01-05T09:58:30+01:00")
    await sign.call("set_page", id="clock", clock="time")
    seen = await changes(sign, clock, 100)
    mark = "." if kind in ("nd48", "mnum") else ":"
    assert [text.lstrip("0") for text, _ in seen] == [f"9{mark}59", f"10{mark}00"]
    assert [wall % 60 < 1 for _, wall in seen] == [True, True]


async def test_seconds_do_not_drift_and_write_nothing(rig, clock, hass_storage):
    sign = await rig.add("combi")
    set_wall_clock(clock, "2027-01-05T10:00:00.5+01:00")
    await sign.call("set_page", id="clock", clock="time_seconds")
    await asyncio.sleep(2)
    stored = hass_storage[f"signs.{sign.entry.entry_id}"]
    seen = await changes(sign, clock, 300)
    assert [text for text, _ in seen] == [f"10:{n // 60:02}:{n % 60:02}" for n in range(3, 303)]
    assert max(wall % 1 for _, wall in seen) < 0.1
    assert hass_storage[f"signs.{sign.entry.entry_id}"] is stored


@pytest.mark.parametrize(
    ("start", "texts"),
    [
        ("2027-03-28T01:58:30+01:00", ["01:59", "03:00"]),
        ("2027-10-31T02:58:30+02:00", ["02:59", "02:00"]),
    ],
)
async def test_daylight_saving(rig, clock, start, texts):
    sign = await rig.add("combi")
    set_wall_clock(clock, start)
    await sign.call("set_page", id="clock", clock="time")
    assert [text for text, _ in await changes(sign, clock, 100)] == texts


@pytest.mark.parametrize(
    ("page", "now", "in_a_minute"),
    [
        ({"clock": "time"}, "23:59", "00:00"),
        ({"clock": "time", "interval": 3600}, "23:59", "00:00"),
        ({"clock": "date"}, "02/20/{}", "02/21/{}"),
    ],
)
@pytest.mark.parametrize("year", [2026, 2027])
async def test_a_clock_step_shows_at_once(rig, clock, page, now, in_a_minute, year):
    signs = [await rig.add("combi"), await rig.add("itext")]
    set_wall_clock(clock, "2027-01-05T10:00:10+01:00")
    for sign in signs:
        await sign.call("set_page", id="clock", **page)
    set_wall_clock(clock, f"{year}-02-20T23:59:30+01:00")
    for seconds, text in ((3, now), (30, in_a_minute)):
        await asyncio.sleep(seconds)
        assert [sign.text for sign in signs] == [text.format(year)] * 2
    assert len(step_timers()) == 1
    for sign in signs:
        await sign.call("clear")
    assert step_timers() == []


@pytest.mark.parametrize(
    ("page", "seconds"), [({"clock": "date"}, 14 * 3600), ({"clock": "time", "interval": 900}, 900)]
)
async def test_a_slow_clock_sleeps_until_its_text_changes(rig, hass, clock, page, seconds):
    sign = await rig.add("combi")
    set_wall_clock(clock, "2027-01-05T10:00:00+01:00")
    await sign.call("set_page", id="clock", **page)
    await asyncio.sleep(10)
    assert [round(each.when() - clock.now) for each in our_timers(hass)] == [seconds - 10]


@pytest.mark.parametrize(
    ("kind", "stepped_to", "text"),
    [
        ("time", "2027-01-05T14:30:00+01:00", "14:31"),
        ("time", "2027-01-05T03:30:00+01:00", "03:31"),
        ("date", "2027-02-20T10:00:00+01:00", "02/20/2027"),
        ("date", "2026-02-20T10:00:00+01:00", "02/20/2026"),
    ],
)
async def test_an_unannounced_step_is_found_within_a_minute(
    rig, clock, monkeypatch, kind, stepped_to, text
):
    def refuse(*args, **flags):
        raise OSError(errno.EINVAL, "a sandbox without this kind of timer")

    monkeypatch.setattr(os, "timerfd_settime", refuse)
    sign = await rig.add("combi")
    set_wall_clock(clock, "2027-01-05T10:00:10+01:00")
    await sign.call("set_page", id="clock", clock=kind)
    set_wall_clock(clock, stepped_to)
    await asyncio.sleep(61)
    assert sign.text == text


@pytest.mark.parametrize(
    ("language", "text"), [("en", "01/06/2027"), ("de", "06.01.2027"), ("hu", "2027.01.06")]
)
async def test_the_date_turns_at_midnight_in_the_languages_order(rig, hass, clock, language, text):
    hass.config.language = language
    sign = await rig.add("combi")
    set_wall_clock(clock, "2027-01-05T23:57:30+01:00")
    await sign.call("set_page", id="clock", clock="date")
    ((shown, wall),) = await changes(sign, clock, 300)
    assert (shown, (wall + 3600) % 86400 < 1) == (text, True)


async def test_a_new_time_zone_shows_at_once(rig, hass, clock):
    sign = await rig.add("combi")
    set_wall_clock(clock, "2027-01-05T10:00:00+01:00")
    await sign.call("set_page", id="clock", clock="time")
    await hass.config.async_update(time_zone="Asia/Kathmandu")
    await sign.comes_to_show("14:45", 1)


async def test_a_clock_sleeps_until_its_text_changes_and_an_idle_sign_has_no_timer(
    rig, hass, clock
):
    sign = await rig.add("nd48")
    set_wall_clock(clock, "2027-01-05T10:00:00+01:00")
    await sign.call("set_page", id="clock", clock="time")
    await asyncio.sleep(10)
    assert [round(each.when() - clock.now) for each in our_timers(hass)] == [50]
    await sign.quiet(True)
    await asyncio.sleep(10)
    assert our_timers(hass) == []
    await sign.quiet(False)
    await sign.call("dismiss", id="clock")
    await asyncio.sleep(10)
    assert our_timers(hass) == []


@pytest.mark.parametrize(
    ("page", "texts", "seconds"),
    [
        ({"clock": "time_seconds"}, ["10.01", "10.02"], [60, 120]),
        ({"source": "sensor.soon"}, ["1h32", "1h31"], [21, 81]),
        ({"source": "sensor.past"}, ["2h01", "2h02"], [40, 100]),
    ],
)
async def test_seconds_that_do_not_fit_wake_nothing(rig, hass, clock, page, texts, seconds):
    sign = await rig.add("nd48", digits=4)
    hass.states.async_set("sensor.soon", "2027-01-05T11:33:20+01:00")
    hass.states.async_set("sensor.past", "2027-01-05T07:59:40+01:00")
    set_wall_clock(clock, "2027-01-05T10:00:00.1+01:00")
    began, counting = clock.wall(), {"time_format": "countdown"} if "source" in page else {}
    await sign.call("set_page", id="p", **page, **counting)
    await asyncio.sleep(10)
    assert [round(each.when() - clock.now) for each in our_timers(hass)] == [seconds[0] - 10]
    seen = [(text, round(wall - began)) for text, wall in await changes(sign, clock, 115)]
    assert seen == list(zip(texts, seconds, strict=True))


async def test_seconds_come_as_soon_as_they_fit(rig, clock, timer):
    sign = await rig.add("nd48", digits=4)
    await timer("start", duration=3605)
    await sign.call("set_page", id="p", source="timer.tea")
    assert (await sign.watch(9))[:4] == ["1h00", "59.59", "59.58", "59.57"]


async def test_a_template_that_tells_the_time_turns_on_the_minute(rig, hass, clock):
    sign = await rig.add("combi")
    set_wall_clock(clock, "2027-01-05T10:00:40+01:00")
    template = "{{ now().strftime('%H:%M') }} {{ states('sensor.busy') }}"
    await sign.call("set_page", id="p", template=template, interval=60)
    watching = asyncio.create_task(changes(sign, clock, 150))
    for value in range(21):
        await asyncio.sleep(7)
        hass.states.async_set("sensor.busy", value)
    seen = [(text[:5], wall % 60 < 2) for text, wall in await watching]
    assert seen == [("10:01", True), ("10:02", True), ("10:03", True)]


async def test_a_slow_bus_skips_steps_and_never_queues_them(rig, clock):
    slow = {"baudrate": 300, "digits": 6, "data_length": "none", "flow": False}
    signs = [first := await rig.add("nd48", **slow)]
    signs += [await rig.add("nd48", beside=first, address=f"0{n}", **slow) for n in range(2, 9)]
    set_wall_clock(clock, "2027-01-05T10:00:00+01:00")
    await asyncio.gather(*(each.call("set_page", id="c", clock="time_seconds") for each in signs))
    seen = await changes(signs[-1], clock, 50)
    assert 10 < len(seen) < 25
    assert max(wall % 60 - int(text[-2:]) for text, wall in seen) < 1.5


@pytest.mark.parametrize("page", [{}, {"attribute": "remaining"}])
async def test_a_timer_counts_down_and_stands_still_while_paused(rig, hass, timer, page):
    sign = await rig.add("mnum")
    await sign.call("set_page", id="tea", source="timer.tea", **page)
    assert sign.text == "Idle"
    await timer("start", duration=62)
    assert (await sign.watch(4))[:4] == ["1.02", "1.01", "1.00", "0.59"]
    await timer("pause")
    assert len(await sign.watch(10)) == 1
    assert our_timers(hass) == []
    await timer("start")
    assert (await sign.watch(62))[-3:] in (["0.02", "0.01", "Idle"], ["0.01", "0.00", "Idle"])


@pytest.mark.parametrize(("interval", "step"), [({}, 60), ({"interval": 10}, 10)])
@pytest.mark.parametrize("page", [{"clock": "time_seconds"}, {"source": "timer.tea"}])
async def test_a_flip_dot_moves_once_a_minute_unless_asked(rig, clock, timer, page, interval, step):
    sign = await rig.add("fokgyem")
    await timer("start", duration=3600)
    await sign.call("set_page", id="p", **page, **interval)
    times = [wall for _, wall in await changes(sign, clock, 3.5 * step)]
    assert len(times) >= 3
    assert all(abs(later - earlier - step) < 1 for earlier, later in pairwise(times))


TIMESTAMP = ("sensor.bus", "2027-01-05T10:33:00+00:00", {"device_class": "timestamp"})
EVENT = {"start_time": "2027-01-05 10:07:00", "all_day": False}
ALL_DAY = {"start_time": "2027-01-09 00:00:00", "all_day": True}
LEFT = {"unit_of_measurement": "min", "device_class": "duration"}


@pytest.mark.parametrize(
    ("entity", "time_format", "now", "in_a_minute"),
    [
        (TIMESTAMP, None, "2027-01-05 11:33", None),
        (TIMESTAMP, "time", "11:33", None),
        (TIMESTAMP, "date", "01/05/2027", None),
        (TIMESTAMP, "countdown", "1:33:00", "1:32:00"),
        (TIMESTAMP, "minutes", "93 min", "92 min"),
        (("sensor.up", "2027-01-05T08:58:00+00:00", {}), "countdown", "2:00", "3:00"),
        (
            ("sensor.up", "2027-01-05T08:58:00+00:00", {"device_class": "uptime"}),
            None,
            "2027-01-05 09:58",
            None,
        ),
        (("input_button.bell", "2027-01-05T08:58:00.12+00:00", {}), None, "2027-01-05 09:58", None),
        (("calendar.bins", "off", EVENT), "auto", "01/05/2027 10:07", None),
        (("calendar.bins", "off", EVENT), "minutes", "7 min", "6 min"),
        (("calendar.bins", "off", ALL_DAY), "auto", "01/09/2027", None),
        (("calendar.bins", "off", {}), "time", "----", None),
        (("input_datetime.alarm", "06:30:00", {}), None, "06:30", None),
        (("input_datetime.alarm", "06:30:00", {}), "countdown", "20:30:00", "20:29:00"),
        (("sensor.left", "93", LEFT), "countdown", "1:33:00", None),
        (("sensor.left", "-1", LEFT), "countdown", "-1 min", None),
        (("sensor.bus", "0001-01-01T00:00:00+09:00", {}), "time", "----", None),
        (("input_text.note", "2027-13-45", {}), None, "2027-13-45", None),
    ],
)
async def test_times_from_entities(rig, hass, clock, entity, time_format, now, in_a_minute):
    sign = await rig.add("combi")
    hass.states.async_set(*entity)
    set_wall_clock(clock, "2027-01-05T10:00:00.1+01:00")
    chosen = {"time_format": time_format} if time_format else {}
    await sign.call("set_page", id="p", source=entity[0], **chosen)
    assert sign.text == now
    await asyncio.sleep(60.3)
    assert sign.text == (in_a_minute or now)


async def test_a_time_format_needs_a_time(rig, hass):
    sign = await rig.add("combi")
    hass.states.async_set("sensor.left", "93", LEFT)
    with fails("wrong_time_format", "sensor.left", "auto, countdown, minutes"):
        await sign.call("set_page", id="p", source="sensor.left", time_format="date")
    with fails("needs_source", "time_format"):
        await sign.call("set_page", id="p", clock="time", time_format="date")
