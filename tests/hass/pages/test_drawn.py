"""Bars and charts, as they stand on the emulated signs."""

import asyncio

import pytest

from tests.support.checks import fails
from tests.support.dots import read_dots
from tests.support.lists import Weather, provide
from tests.support.live import rows_of

PERCENT = {"unit_of_measurement": "%"}


def heights(sign):
    return [column.count("#") for column in zip(*sign.device.lines, strict=True)]


async def chart(sign, hass, values, **page):
    hass.states.async_set("sensor.price", "7", {"today": values, "unit_of_measurement": "ct"})
    await sign.call(
        "set_page", id="a", source="sensor.price", attribute="today", draw="chart", **page
    )


@pytest.mark.parametrize(
    ("value", "lit"), [(-5, 0), (0, 0), (0.01, 1), (50, 13), (99.99, 25), (100, 26), (250, 26)]
)
async def test_a_bar_is_empty_and_full_only_at_its_ends(rig, hass, value, lit):
    sign = await rig.add("fokgyem", width=28)
    hass.states.async_set("sensor.tank", value, PERCENT)
    await sign.call("set_page", id="a", source="sensor.tank", draw="bar")
    middle = "#" + "#" * lit + "." * (26 - lit) + "#"
    assert sign.device.lines == ["#" * 28, *[middle] * 5, "#" * 28]


async def test_a_bar_has_labels_where_there_is_room_and_flips_only_for_a_dot(rig, hass):
    tall, small = await rig.add("fokgyem", width=112, height=16), await rig.add("fokgyem", width=28)
    hass.states.async_set("sensor.tank", 50, PERCENT)
    for sign in (tall, small):
        await sign.call("set_page", id="a", source="sensor.tank", draw="bar", caption="Tank")
    assert read_dots(tall.device.lines[:7]) == "Tank 50%"
    assert tall.device.lines[12] == "#" * 56 + "." * 55 + "#"
    flips = small.device.flips
    hass.states.async_set("sensor.tank", 51, PERCENT)
    await asyncio.sleep(5)
    assert (read_dots(tall.device.lines[:7]), small.device.flips) == ("Tank 51%", flips)
    hass.states.async_set("sensor.tank", "unavailable")
    await small.comes_to_show("----")


@pytest.mark.parametrize(
    ("kind", "page", "rows"),
    [
        ("combi", {}, ["Wash             40%", "########____________"]),
        ("combi", {"line": 1}, ["Wash ####______  40%"]),
        ("combi", {"line": 1, "column": "1-5"}, ["##___"]),
    ],
)
async def test_a_bar_on_a_text_sign(rig, kind, page, rows):
    sign = await rig.add(kind)
    await sign.call("set_page", id="a", message="40 %", draw="bar", caption="Wash", **page)
    assert await rows_of(sign) == rows


async def test_a_numeric_display_shows_the_number(rig, hass):
    sign = await rig.add("nd48")
    await sign.call("alert", message=42, draw="bar")
    assert sign.text == "42"
    await sign.call("clear")
    await chart(sign, hass, [1, 2, 3])
    assert sign.text == "7 ct"


async def test_a_bars_range_and_sources(rig, hass):
    sign = await rig.add("combi")

    async def filled(**page):
        await sign.call("set_page", id="a", draw="bar", **page)
        await asyncio.sleep(2)
        return (await rows_of(sign))[1].count("#")

    hass.states.async_set("input_number.level", 15, {"min": 10, "max": 30})
    hass.states.async_set("light.desk", "on", {"brightness": 51})
    assert await filled(source="input_number.level") == 5
    assert await filled(source="input_number.level", min=0) == 10
    assert await filled(source="light.desk", attribute="brightness") == 4
    assert await filled(template="{{ 3 * 5 }}", max=20) == 15
    assert [await filled(message=done, max=4) for done in (1, 3)] == [5, 15]
    await sign.reload()
    await asyncio.sleep(5)
    assert (await rows_of(sign))[1].count("#") == 15


async def test_a_full_bar_past_its_limit_does_not_look_empty(rig, hass):
    tall, small = await rig.add("fokgyem", width=112, height=16), await rig.add("fokgyem", width=28)
    for sign in (tall, small):
        await sign.call("set_page", id="a", message=100, draw="bar", warn_above=90)
    left = tall.device.lines[0].index("#")
    for rows in ([row[left:] for row in tall.device.lines[1:8]], small.device.lines[:7]):
        assert read_dots([row.translate(str.maketrans("#.", ".#")) for row in rows]) == "100"
    assert tall.device.lines[10:] == ["#" * 112] * 6


@pytest.mark.parametrize(
    ("values", "page", "columns"),
    [
        ([10, 11, 12, 13, 14, 15, 16], {}, [1, 2, 3, 4, 5, 6, 7]),
        ([0, None, "6", "unknown", float("nan"), 3, 0], {}, [1, 0, 7, 0, 0, 4, 1]),
        ([5] * 7, {}, [4] * 7),
        ([{"at": "x", "price": n} for n in range(7)], {}, [1, 2, 3, 4, 5, 6, 7]),
        ([{"a": 1, "b": n} for n in range(9)], {"keys": "b", "skip": 2}, [1, 2, 3, 4, 5, 6, 7]),
        ([[1700000000 + n, 6 - n] for n in range(7)], {}, [7, 6, 5, 4, 3, 2, 1]),
        ({f"0{n}:00": n for n in range(7)}, {}, [1, 2, 3, 4, 5, 6, 7]),
        ([0, 1, 2, 3, 4, 5, 60], {"min": 0, "max": 12}, [1, 1, 2, 3, 3, 3, 7]),
    ],
)
async def test_a_chart_fills_its_height(rig, hass, values, page, columns):
    sign = await rig.add("fokgyem", width=28)
    await chart(sign, hass, values, **page)
    assert heights(sign) == [height for height in columns for _ in range(4)]


async def test_a_zero_line(rig, hass):
    sign = await rig.add("fokgyem", width=28)
    await chart(sign, hass, [4, 0.01, 0, -0.01, -2, None, 2])
    assert [row[::4] for row in sign.device.lines] == [
        "#......",
        "#......",
        "#.....#",
        "##....#",
        "#####.#",
        "...##..",
        "....#..",
    ]


@pytest.mark.parametrize("peak", [0, 1, 4321, 9999])
async def test_one_peak_and_one_dip_in_ten_thousand(rig, hass, peak):
    sign = await rig.add("fokgyem", width=28)
    await chart(sign, hass, [{peak: 8, 7000: 2}.get(n, 5) for n in range(10_000)])
    assert sorted(heights(sign)) == [1, *[4] * 26, 7]
    assert heights(sign).index(7) == peak * 28 // 10_000


@pytest.mark.parametrize(
    ("page", "rows"),
    [
        (
            {"caption": "Now"},
            ["Now              7ct", "Min               -2", "Max             12.5"],
        ),
        ({"line": "1-2"}, ["                 7ct", "Min -2 Max 12.5"]),
        ({"line": 1}, ["7ct Min -2 Max 12.5"]),
    ],
)
async def test_a_chart_in_words(rig, hass, page, rows):
    sign = await rig.add("combi")
    await chart(sign, hass, [3, -2, None, 12.5], **page)
    assert [" ".join(row.split()).replace("7 ct", "7ct") for row in await rows_of(sign)] == [
        " ".join(row.split()) for row in rows
    ]


async def test_charts_of_a_forecast_a_message_a_template_and_reports(rig, hass):
    sign = await rig.add("fokgyem", width=28)
    await provide(hass, Weather(*((f"2040-01-0{n}", "sunny", n, -n) for n in range(1, 8))))
    rising = [height for height in range(1, 8) for _ in range(4)]
    for page in (
        {"source": "weather.garden"},
        {"source": "weather.garden", "unit": "°F"},
        {"message": [1, 2, 3, 4, 5, 6, 7]},
        {"message": "1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5"},
        {"template": "{{ range(7) | list }}"},
    ):
        await sign.call("clear")
        await sign.call("alert", id="a", draw="chart", **page)
        assert heights(sign) == rising
    await sign.call("alert", id="a", draw="chart", source="sensor.meter", items=7)
    for value in range(10):
        hass.states.async_set("sensor.meter", value)
        await asyncio.sleep(3)
    assert heights(sign) == rising


async def test_what_cannot_be_drawn_is_refused(rig, hass):
    sign = await rig.add("fokgyem")
    lists = {"two": [{"a": 1, "b": 2}], "long": [0] * 20_001, "good": [1, 2]}
    hass.states.async_set("sensor.words", "Rinsing", lists)
    hass.states.async_set("sensor.tank", "5", PERCENT)
    words, tank = {"source": "sensor.words"}, {"source": "sensor.tank"}
    for page, key, *named in (
        ({"message": "soon", "draw": "bar"}, "message_not_numbers"),
        ({"message": "1,5", "draw": "bar"}, "message_not_numbers"),
        ({"message": "1 2 x", "draw": "chart"}, "message_not_numbers"),
        ({"message": 5, "draw": "bar", "min": 100}, "empty_range", "100"),
        ({"message": 5, "max": 9}, "needs_field", "max", "draw"),
        ({"clock": "time", "draw": "bar"}, "not_together", "clock"),
        ({"message": 5, "history": 60}, "needs_source", "history"),
        (words | {"draw": "bar"}, "needs_number"),
        (words | {"history": 60}, "needs_number", "history"),
        (words | {"draw": "chart", "attribute": "two"}, "which_key", "a, b"),
        (words | {"draw": "chart", "attribute": "long"}, "chart_too_long", "20000"),
        (words | {"draw": "chart", "attribute": "good", "warn_above": 1}, "needs_number"),
        (tank | {"draw": "chart"}, "needs_list", "sensor.tank"),
        (tank | {"draw": "bar", "history": 60}, "not_together", "history"),
        (tank | {"history": {"days": 32}}, "history_too_long", "31"),
    ):
        with fails(key, *named):
            await sign.call("set_page", id="a", **page)
    assert sign.text == ""
