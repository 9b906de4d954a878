"""The formats `day` and `until`, strftime patterns, and the option `hours`."""

import asyncio
import json
import math
import os
from datetime import datetime

import pytest

from custom_components.signs._hass.pages.language import time_words
from custom_components.signs._hass.pages.patterns import format_pattern
from tests.support.checks import fails
from tests.support.flows import fill, open_form
from tests.support.live import our_timers, set_wall_clock
from tests.support.rig import TYPES

# A Thursday.
NOW = "2026-12-24T13:39:05.1+01:00"


@pytest.fixture(autouse=True)
async def in_budapest(hass, rig):
    await hass.config.async_set_time_zone("Europe/Budapest")


@pytest.fixture
def follow(rig, hass, clock):
    async def start(value, time_format, kind="combi", now=NOW, **page):
        sign = await rig.add(kind)
        hass.states.async_set("sensor.a", value)
        set_wall_clock(clock, now)
        await sign.call("set_page", id="p", source="sensor.a", time_format=time_format, **page)
        return sign

    return start


@pytest.mark.parametrize(
    ("language", "value", "text"),
    [
        ("en", "2026-12-24", "Today"),
        ("en", "2026-12-24T08:00:00+01:00", "Today"),
        ("en", "2026-12-24T23:30:00+00:00", "Tomorrow"),
        ("en", "2026-12-26", "Saturday"),
        ("en", "2026-12-30", "Wednesday"),
        ("en", "2026-12-31", "7 days"),
        ("en", "2027-01-05", "12 days"),
        ("en", "2026-12-23", "12/23/2026"),
        ("en-GB", "2026-12-25", "Tomorrow"),
        ("es-419", "2026-12-24", "Hoy"),
        ("fr", "2026-12-26", "Samedi"),
        ("hu", "2026-12-25", "Holnap"),
        ("pl", "2027-01-05", "12 dni"),
        ("de", "2026-12-24", "Donnerstag"),
        ("de", "2027-01-05", "12 Tage"),
    ],
)
async def test_a_day(follow, hass, language, value, text):
    hass.config.language = language
    assert (await follow(value, "day")).text == text


async def test_a_day_turns_at_midnight_and_sleeps_until_then(follow, hass, clock):
    sign = await follow("2026-12-25", "day", now="2026-12-24T23:00:00+01:00")
    await asyncio.sleep(10)
    assert [round(timer.when() - clock.now) for timer in our_timers(hass)] == [3590]
    await asyncio.sleep(3591)
    assert sign.text == "Today"


async def test_an_event_that_is_under_way_is_today(rig, hass, clock):
    sign = await rig.add("combi")
    set_wall_clock(clock, NOW)
    hass.states.async_set(
        "calendar.a", "on", {"start_time": "2026-12-20 00:00:00", "all_day": True}
    )
    await sign.call("set_page", id="p", source="calendar.a", time_format="day")
    assert sign.text == "Today"


@pytest.mark.parametrize("kind", TYPES)
async def test_a_bus_that_has_left_is_skipped(follow, hass, kind):
    sign = await follow("2026-12-24T13:41:00+01:00", "until", kind)
    seen = [text.lower().replace(" ", "") for text in await sign.watch(200)]
    assert [text.removesuffix("min") for text in seen] == ["2", "1", "now", ""]
    assert our_timers(hass) == []


async def test_its_route_and_caption_go_with_it(follow):
    sign = await follow("2026-12-24T13:30:00+01:00", "until", route="7E", caption="Keleti")
    await sign.show("No bus")
    assert await sign.watch(20) == ["No bus"]


@pytest.mark.parametrize(
    ("value", "now", "text"),
    [
        ("13:45", NOW, "6 min"),
        ("13:39", NOW, "now"),
        ("12:40", NOW, ""),
        ("12:39", NOW, "1380 min"),
        ("00:05", "2026-12-24T23:55:00.1+01:00", "10 min"),
        ("23:55", "2026-12-25T00:05:00+01:00", ""),
    ],
)
async def test_a_time_of_day_in_the_last_hour_has_passed(follow, value, now, text):
    assert (await follow(value, "until", now=now)).text == text


async def test_now_is_no_minutes_where_we_lack_the_word(follow, hass):
    hass.config.language = "de"
    assert (await follow("13:39", "until")).text == "0 min"


async def test_until_for_a_sensor_of_minutes(rig, hass):
    sign, seen = await rig.add("combi"), []
    await sign.call("set_page", id="p", source="sensor.a", time_format="until")
    for minutes in (3, 0, -1):
        hass.states.async_set("sensor.a", minutes, {"unit_of_measurement": "min"})
        await asyncio.sleep(1)
        seen.append(sign.text)
    assert seen == ["3 min", "now", ""]


@pytest.mark.parametrize(
    ("now", "text"),
    [
        ("2027-10-31T02:01:00.1+02:00", "29:00"),
        ("2027-10-31T02:01:00.1+01:00", "29:00"),
        ("2027-10-31T02:31:00.1+01:00", "23:59:00"),
        ("2027-03-28T01:01:00.1+01:00", "1:29:00"),
    ],
)
async def test_a_daily_countdown_when_the_clocks_change(follow, now, text):
    assert (await follow("02:30:00", "countdown", now=now)).text == text


@pytest.mark.parametrize(
    ("language", "value", "pattern", "text"),
    [
        ("en", "2026-12-24T12:39:05+00:00", "%H:%M:%S", "13:39:05"),
        ("en", "2026-12-24", "%A %-d %b", "Thursday 24 Dec"),
        ("en", "06:30:00", "%-I:%M%P", "6:30am"),
        ("en", "2026-12-04", "%^a 100%%", "FRI 100%"),
        ("en", "2026-12-04", "%a\n%F", "Fri\n2026-12-04"),
        ("de", "2026-12-24", "%A, %x", "Donnerstag, 24.12.26"),
        ("pl", "2026-01-24", "%-d %B", "24 stycznia"),
        ("pl", "2026-02-24", "%B", "luty"),
    ],
)
async def test_a_pattern(follow, hass, language, value, pattern, text):
    hass.config.language = language
    assert (await follow(value, pattern)).text == text


async def test_patterns_agree_with_the_c_library_in_english(rig, hass):
    await rig.add("combi")
    patterns = [f"%{letter}" for letter in "aAbBCdDeFgGhHIjklmMnpPrRStTuUVwWXyYzZ%"]
    patterns += ["%-d", "%_m", "%0e", "%-l", "%-M", "%^B", "%%T"]
    for moment in ("2027-01-03T00:00:09+01:00", "2026-11-24T13:39:55-08:00"):
        at = datetime.fromisoformat(moment)
        ours = {pattern: format_pattern(pattern, at, time_words(hass)) for pattern in patterns}
        assert ours == {pattern: at.strftime(pattern) for pattern in patterns}


async def test_decimals_leave_a_pattern_alone(follow):
    assert (await follow("2026-12-24", "%d.%m", decimals=1)).text == "24.12"


@pytest.mark.parametrize(
    ("pattern", "now", "seconds", "then"),
    [
        ("%a %-I:%M %p", "Thu 1:39 PM", 55, "Thu 1:40 PM"),
        ("at %T", "at 13:39:05", 1, "at 13:39:06"),
        ("%-I %p", "1 PM", 1255, "2 PM"),
        ("%A", "Thursday", 37255, "Friday"),
    ],
)
async def test_a_clock_ticks_as_its_smallest_part_asks(
    rig, hass, clock, pattern, now, seconds, then
):
    sign = await rig.add("combi")
    await sign.call("set_page", id="p", clock="time", time_format=pattern)
    await sign.reload()
    await asyncio.sleep(5)
    set_wall_clock(clock, NOW)
    await asyncio.sleep(0.3)
    waits = [math.ceil(timer.when() - clock.now) for timer in our_timers(hass)]
    assert (sign.text, waits) == (now, [seconds])
    await asyncio.sleep(seconds)
    assert sign.text == then


async def test_a_flip_dot_leaves_out_a_patterns_seconds(rig, clock):
    sign = await rig.add("fokgyem")
    set_wall_clock(clock, NOW)
    await sign.call("set_page", id="p", clock="time", time_format="%T")
    assert await sign.watch(60) == ["13:39", "13:40"]


async def test_one_date_order_with_a_format(rig, hass):
    sign = await rig.add("combi")
    hass.states.async_set("calendar.a", "off", {"start_time": "2026-12-24 21:00:00"})
    for line, time_format in enumerate(("auto", "date"), 1):
        await sign.call(
            "set_page", id=line, line=line, source="calendar.a", time_format=time_format
        )
    assert sign.text == "12/24/2026 21:00\n12/24/2026"


@pytest.mark.parametrize(
    ("page", "error"),
    [
        ({"clock": "time", "time_format": "HH:mm"}, ("unknown_time_format", "HH:mm", "until")),
        ({"clock": "time", "time_format": "%H:%Q"}, ("bad_pattern", "%Q")),
        ({"clock": "time", "time_format": "%S.%f"}, ("bad_pattern", "%f")),
        ({"clock": "time", "time_format": "%H %"}, ("bad_pattern",)),
        ({"clock": "time", "time_format": "%999999d"}, ("bad_pattern", "%9")),
        ({"clock": "time", "time_format": "%H" * 51}, ("pattern_too_long", "100", "102")),
        ({"clock": "time", "time_format": "until"}, ("needs_source", "time_format: until")),
        ({"message": "A", "time_format": "%H"}, ("needs_source", "time_format")),
        ({"source": "time.a", "time_format": "%d"}, ("wrong_time_format", "%H:%M")),
        ({"source": "time.a", "time_format": "day"}, ("wrong_time_format", "until")),
    ],
)
async def test_a_bad_format_is_refused(rig, hass, page, error):
    sign = await rig.add("combi")
    hass.states.async_set("time.a", "06:30:00")
    with fails(*error):
        await sign.call("set_page", id="p", **page)
    assert sign.state("sensor", "showing").attributes["pages"] == []


async def test_the_form_takes_a_pattern(rig, clock):
    sign = await rig.add("combi")
    set_wall_clock(clock, NOW)
    result = await fill(sign, await open_form(sign), clock="time", details=True)
    result = await fill(sign, result, time_format="%Q")
    assert result["errors"] == {"base": "bad_pattern"}
    await fill(sign, result, time_format="%a %H:%M")
    await sign.comes_to_show("Thu 13:39", 2)


@pytest.mark.parametrize(
    ("kind", "settings", "now", "text"),
    [
        ("combi", {}, "13:39", "1:39 PM"),
        ("combi", {}, "00:05", "12:05 AM"),
        ("combi", {}, "12:05", "12:05 PM"),
        ("itext", {}, "13:39", "1:39 PM"),
        ("fokgyem", {}, "13:39", "1:39 PM"),
        ("mnum", {}, "13:39", "1.39 P"),
        ("nd48", {"digits": 4}, "09:39", "9.39A"),
        ("nd48", {"digits": 4}, "23:39", "11.39"),
    ],
)
async def test_twelve_hours(rig, clock, kind, settings, now, text):
    sign = await rig.add(kind, options={"hours": "12"}, **settings)
    set_wall_clock(clock, f"2026-12-24T{now}:01+01:00")
    await sign.call("set_page", id="p", clock="time")
    assert sign.text == text


async def test_twelve_hours_are_for_the_times_that_we_print(rig, hass):
    sign = await rig.add("combi", options={"hours": "12"})
    hass.states.async_set("sensor.a", "2026-12-24T21:00:00+01:00")
    await sign.show("Shut at 21:00")
    await sign.call("set_page", id="a", line=2, source="sensor.a", time_format="auto")
    await sign.call("set_page", id="b", line=3, source="sensor.a", time_format="%H:%M")
    assert sign.text == "Shut at 21:00\n12/24/2026 9:00 PM\n21:00"


@pytest.mark.parametrize(
    ("language", "country", "hours"),
    [
        ("en", "US", "12"),
        ("en", "AU", "12"),
        ("hu", "US", "12"),
        ("en", "CA", "12"),
        ("fr", "CA", "24"),
        ("en", "GB", "24"),
        ("en", "HU", "24"),
        ("en", "BR", "24"),
        ("en", None, "24"),
    ],
)
async def test_a_new_sign_takes_its_hours_from_language_and_country(
    rig, hass, clock, language, country, hours
):
    hass.config.language, hass.config.country = language, country
    new, old = await rig.add("combi"), await rig.add("combi", flow=False)
    set_wall_clock(clock, NOW)
    for sign in (new, old):
        await sign.call("set_page", id="p", clock="time")
    assert (new.text, old.text) == ("1:39 PM" if hours == "12" else "13:39", "13:39")


async def test_pages_work_with_a_32_bit_time(rig, clock, monkeypatch):
    set_time = os.timerfd_settime

    def with_32_bits(timer, *, flags, initial):
        if initial >= 2**31:
            raise OverflowError("timestamp out of range for platform time_t")
        return set_time(timer, flags=flags, initial=initial)

    monkeypatch.setattr(os, "timerfd_settime", with_32_bits)
    sign = await rig.add("combi")
    await sign.call("set_page", id="p", clock="time")
    set_wall_clock(clock, NOW)
    await sign.comes_to_show("13:39", 1)


async def test_a_stored_page_with_a_bad_pattern_costs_only_itself(rig, hass_storage):
    sign = await rig.add("combi")
    for name, pattern in (("bad", "%A"), ("good", "%a")):
        await sign.call("set_page", id=name, clock="time", time_format=pattern)
    await sign.unload()
    key = f"signs.{sign.entry.entry_id}"
    hass_storage[key] = json.loads(json.dumps(hass_storage[key]).replace("%A", "%Q"))
    await sign.load()
    assert [page["id"] for page in sign.state("sensor", "showing").attributes["pages"]] == ["good"]
