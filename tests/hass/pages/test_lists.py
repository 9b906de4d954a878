"""Pages with `items`."""

import asyncio
from datetime import UTC, date, datetime

import pytest
from homeassistant.exceptions import HomeAssistantError

from tests.support.checks import fails, our_tasks
from tests.support.lists import Calendar, Todo, Weather, event, provide
from tests.support.live import our_timers, rows_of, set_wall_clock
from tests.support.looking import PACE, screens
from tests.support.number_judge import rows_on
from tests.support.rig import TYPES

BUSES = [
    {"route": "7E", "to": "Keleti", "at": "2026-12-24T13:33:00+00:00", "load": 0.456},
    {"route": 5, "to": "Pest", "at": "2026-12-24T13:39:00+00:00"},
]


@pytest.fixture(autouse=True)
async def thursday_noon(hass, clock):
    await hass.config.async_set_time_zone("UTC")
    set_wall_clock(clock, "2026-12-24 13:30:00+00:00")


def family():
    return Calendar(
        event("Party", "2027-01-02 20:00", "2027-01-02 23:00"),
        event("Over", "2026-12-24 09:00", "2026-12-24 10:00"),
        event("Dentist", "2026-12-24 14:00", "2026-12-24 14:30"),
        event("Holiday", "2026-12-25", "2026-12-27"),
        event("Skiing", "2027-01-25 08:00", "2027-01-25 18:00"),
    )


async def test_a_calendar_shows_its_next_events_as_they_end_and_change(rig, hass):
    sign, calendar = await rig.add("combi"), await provide(hass, family())
    await sign.call("set_page", id="p", source="calendar.family", items=3, caption="Next")
    assert await rows_of(sign, 0) == [
        "Next",
        "Dentist        14:00",
        "Holiday Fri",
        "Party   2 Jan  20:00",
    ]
    await asyncio.sleep(3601)
    assert await rows_of(sign) == ["Next", "Holiday Fri", "Party   2 Jan  20:00"]

    calendar.events.append(event("Carols", "2026-12-24 18:00", "2026-12-24 19:00"))
    calendar.async_write_ha_state()
    assert (await rows_of(sign))[1] == "Carols         18:00"
    # The window of 31 days moves on at midnight.
    await asyncio.sleep(10 * 3600)
    assert await rows_of(sign) == [
        "Next",
        "Holiday Today",
        "Party   2 Jan  20:00",
        "Skiing  25 Jan 08:00",
    ]


@pytest.mark.parametrize(
    ("title", "start", "row"),
    [
        ("Take 2 pills at 8", "2026-12-25 21:09", "Take 2     Fri 21:09"),
        ("Bus 7 to Gate 12", "2026-12-25 21:09", "Bus 7 to G Fri 21:09"),
        ("Flight BA2490", "2026-12-25 21:09", "Flight BA  Fri 21:09"),
        ("Parent-teacher conference Room 12", "2026-12-24 22:09", "Parent-teacher 22:09"),
    ],
)
async def test_a_long_title_loses_only_its_end(rig, hass, title, start, row):
    sign = await rig.add("combi")
    other = event("Party", "2026-12-26 20:00", "2026-12-26 23:00")
    await provide(hass, Calendar(event(title, start, "2026-12-26 10:00"), other))
    await sign.call("set_page", id="p", source="calendar.family", items=2)
    assert await rows_of(sign) == [row, "Party      Sat 20:00"]


@pytest.mark.parametrize(
    ("page", "rows"),
    [
        ({"time_format": "day"}, ["Visit Today", "Party Saturday"]),
        ({"keys": ["summary", "location", "end"]}, ["Visit Fri", "Party Sat 23:00"]),
    ],
)
async def test_the_days_of_an_event_are_those_that_it_fills(rig, hass, page, rows):
    sign, visit = await rig.add("combi"), event("Visit", "2026-12-21", "2026-12-26")
    await provide(hass, Calendar(visit, event("Party", "2026-12-26 20:00", "2026-12-26 23:00")))
    await sign.call("set_page", id="p", source="calendar.family", items=2, **page)
    assert [" ".join(row.split()) for row in await rows_of(sign)] == rows


async def test_due_dates_are_short_and_may_be_missing(rig, hass):
    sign, todo = await rig.add("combi"), Todo("Tax", "Bins", "Fence", "Call")
    dues = date(2026, 12, 20), date(2026, 12, 25), None, datetime(2026, 12, 24, 18, tzinfo=UTC)
    for item, due in zip(todo.todo_items, dues, strict=True):
        item.due = due
    await provide(hass, todo)
    await sign.call("set_page", id="p", source="todo.shopping", items=4, keys="summary, due")
    assert await rows_of(sign) == ["Tax   20 Dec", "Bins  Fri", "Fence", "Call           18:00"]


async def test_columns_match_by_key(rig, hass):
    sign = await rig.add("combi")
    buses = [{"route": "7E", "to": "Pest", "in": 4}, {"to": "Buda", "route": "9"}, {"in": 12}]
    hass.states.async_set("sensor.stop", "2", {"buses": buses})
    await sign.call("set_page", id="p", source="sensor.stop", attribute="buses", items=4)
    assert await rows_of(sign) == ["7E Pest            4", "9  Buda", "                  12"]
    await sign.call("set_page", id="p", source="sensor.stop", attribute="buses")
    assert await rows_of(sign) == ["7E Pest 4, Buda 9,", "12"]


async def test_a_slow_or_failing_calendar_gives_dashes_and_holds_nothing_up(rig, hass):
    sign, calendar = await rig.add("combi"), await provide(hass, family())
    calendar.seconds = 600
    began = hass.loop.time()
    await sign.call("set_page", id="p", source="calendar.family", items=1, line=1)
    await sign.call("set_page", id="q", message="Open", line=2)
    assert hass.loop.time() - began < 3
    assert [row.strip() for row in await rows_of(sign)] == ["----", "Open"]
    calendar.seconds = 0
    await asyncio.sleep(100)
    assert (await rows_of(sign))[0] == "Dentist        14:00"

    calendar.error = HomeAssistantError("away")
    calendar.async_write_ha_state()
    assert (await rows_of(sign))[0].strip() == "----"


async def test_a_flip_dot_waits_a_moment_for_its_list_and_flips_once(rig, hass):
    sign, calendar = await rig.add("fokgyem"), await provide(hass, family())
    calendar.seconds = 0.5
    await sign.show("Old")
    watching = asyncio.create_task(sign.watch(4))
    await sign.call("set_page", id="p", source="calendar.family", items=1)
    assert await watching == ["Old", "Dentist 14:00"]


async def test_a_to_do_list_shows_what_is_open_and_costs_nothing_once_gone(rig, hass):
    sign, todo = await rig.add("combi"), await provide(hass, Todo("Milk", "12 eggs"))
    await sign.show("Nothing to buy")
    await sign.call("set_page", id="p", source="todo.shopping", items=10, priority="high")
    assert (await rows_of(sign, 15), our_timers(hass)) == (["Milk", "12 eggs"], [])
    todo.tick_off("Milk")
    assert await rows_of(sign) == ["12 eggs"]
    todo.tick_off("12 eggs")
    assert await rows_of(sign) == ["Nothing to buy"]
    await sign.call("dismiss", id="p")
    assert (todo._update_listeners, our_tasks()) == ([], [])


async def test_a_list_follows_its_entity_through_a_reload(rig, hass):
    sign = await rig.add("combi")
    await sign.call("set_page", id="p", source="todo.shopping", items=10)
    assert sign.text.strip() == "----"
    todo = await provide(hass, Todo("Milk"))
    assert await rows_of(sign) == ["Milk"]
    await hass.data["todo"].async_remove_entity(todo.entity_id)
    assert (await rows_of(sign))[0].strip() == "----"
    todo = await provide(hass, Todo("Tea", "Jam"))
    todo.tick_off("Tea")
    assert await rows_of(sign) == ["Jam"]


async def test_a_forecast_starts_today_and_skip_gives_tomorrow(rig, hass):
    sign = await rig.add("combi")
    days = [
        ("2026-12-23", "fog", 1, 0),
        ("2026-12-24", "sunny", 4, -2),
        ("2026-12-25", "snowy", -1.5, -8),
    ]
    await provide(hass, Weather(*days))
    await sign.call("set_page", id="p", source="weather.garden", items=2)
    assert [row.split() for row in await rows_of(sign)] == [
        ["Thu", "Sunny", "4C"],
        ["Fri", "Snowy", "-1.5C"],
    ]
    keys = ["templow", "temperature"]
    await sign.call(
        "set_page", id="p", source="weather.garden", items=1, skip=1, keys=keys, unit="°F"
    )
    assert sign.text.split() == ["17.6F", "29.3F"]


async def test_buses_count_down_and_drop_out_when_they_have_left(rig, hass):
    sign = await rig.add("combi")
    hass.states.async_set("sensor.stop", "2", {"buses": BUSES})
    page = {"source": "sensor.stop", "attribute": "buses", "keys": "route, to, at"}
    await sign.call("set_page", id="p", items=1, time_format="until", **page)
    assert sign.text == "7E Keleti      3 min"
    await asyncio.sleep(185)
    assert sign.text == "7E Keleti        now"
    await asyncio.sleep(60)
    assert sign.text == "5 Pest         5 min"


async def test_members_are_never_printed_as_python(rig, hass):
    sign = await rig.add("combi")
    attributes = {"rooms": ["Hall", 2.5, None], "levels": {"North": 3, "South": 12}, "buses": BUSES}
    hass.states.async_set("sensor.any", "on", attributes)
    shown = []
    for page in (
        {"attribute": "rooms"},
        {"attribute": "levels"},
        {"attribute": "buses", "keys": ["to", "load"]},
    ):
        await sign.call("set_page", id="p", source="sensor.any", items=4, **page)
        shown.append([" ".join(row.split()) for row in await rows_of(sign)])
    assert shown == [["Hall", "2.5", "----"], ["North 3", "South 12"], ["Keleti 0.46", "Pest"]]


async def test_a_till_keeps_its_last_lines_even_two_alike(rig, hass):
    sign = await rig.add("combi")
    hass.states.async_set("sensor.till", "TEA 1.20")
    await sign.call("set_page", id="p", source="sensor.till", items=3, line="2-4")
    for line in ("BUN 0.90", "BUN 0.90", "unavailable", "BUN 0.90", "TOTAL 3.00"):
        hass.states.async_set("sensor.till", line)
    assert await rows_of(sign) == ["", "BUN 0.90", "BUN 0.90", "TOTAL 3.00"]
    hass.states.async_set("sensor.till", "THANK YOU, PLEASE COME AGAIN")
    await asyncio.sleep(1)
    assert await sign.watch(10) == ["TOTAL 3.00\nTHANK YOU, PLEASE\nCOME AGAIN"]


@pytest.mark.parametrize("kind", TYPES)
async def test_every_type_shows_every_item_and_the_caption(rig, hass, kind):
    sign = await rig.add(kind, options=PACE)
    await provide(hass, Todo("TEA", "JAM", "EGG", "NUT", "FIG"))
    await sign.call("set_page", id="p", source="todo.shopping", items=4, caption="BUY")
    seen = [[row.strip() for row in screen if row.strip()] for screen in await screens(sign)]
    assert [row for screen in seen for row in screen if row != "BUY"] == [
        "TEA",
        "JAM",
        "EGG",
        "NUT",
    ]
    assert all(
        screen[0] == "BUY" for screen in (seen if len(rows_on(sign.device)) > 1 else seen[:1])
    )


async def test_a_template_gets_the_value_and_the_items(rig, hass):
    sign = await rig.add("combi")
    hass.states.async_set("sensor.oven", "180.26", {"unit_of_measurement": "°C"})
    await sign.call(
        "set_page", id="p", source="sensor.oven", decimals=1, template="Oven at {{ value }}"
    )
    assert sign.text == "Oven at 180.3C"
    hass.states.async_set("sensor.oven", "unavailable")
    assert (await rows_of(sign))[0].strip() == "----"

    hass.states.async_set("sensor.bus", "2026-12-24T13:33:00+00:00", {"device_class": "timestamp"})
    await sign.call(
        "set_page", id="p", source="sensor.bus", time_format="until", template="Bus: {{ value }}"
    )
    assert await sign.watch(250) == ["Bus: 3 min", "Bus: 2 min", "Bus: 1 min", "Bus: now", ""]

    todo = await provide(hass, Todo("Milk", "Tea"))
    joined = "{{ items | map(attribute='summary') | join(' and ') }} ({{ value }})"
    await sign.call("set_page", id="p", source="todo.shopping", template=joined)
    assert sign.text == "Milk and Tea (2)"
    todo.tick_off("Milk")
    assert await rows_of(sign) == ["Tea (1)"]


@pytest.mark.parametrize(
    ("page", "error", "word"),
    [
        ({"message": "A", "items": 3}, "needs_source", "items"),
        ({"source": "sensor.stop", "skip": 1}, "needs_field", "items"),
        ({"source": "calendar.any", "items": 3, "keys": "title"}, "no_such_key", "summary, start"),
        ({"source": "weather.bare", "items": 3}, "no_forecast", "weather.bare"),
        (
            {"source": "sensor.stop", "attribute": "buses", "items": 1, "keys": "ro"},
            "no_such_key",
            "route, to",
        ),
    ],
)
async def test_a_list_that_cannot_work_is_refused(rig, hass, page, error, word):
    sign = await rig.add("combi")
    hass.states.async_set("sensor.stop", "2", {"buses": BUSES})
    hass.states.async_set("weather.bare", "sunny")
    with fails(error, word):
        await sign.call("set_page", id="p", **page)
