"""Numbers that were once shown wrongly, and others of their kind."""

import asyncio

import pytest

from tests.support.looking import PACE, follow, screens, texts
from tests.support.number_judge import rows_on
from tests.support.rig import TYPES

SIGNS = {
    "nd48": ("nd48", {}),
    "fixed": ("nd48", {"fixed_decimals": 2}),
    "wide": ("mnum", {"digits": 12}),
    "mnum": ("mnum", {"digits": 4}),
    "combi": ("combi", {}),
    "narrow": ("combi", {"rows_1": 1, "columns_1": 5}),
    "itext": ("itext", {}),
    "dots": ("fokgyem", {}),
}
TYPED = {
    "nd48": {
        "1.85kW": ["1.85"],
        "1.85KW": ["1.85"],
        "1000€": ["1000"],
        "£1.45": ["1.45"],
        "-$1234": ["-1234"],
        "0.25 €/kWh": ["0.25"],
        "CHF 1'234.50": ["CHF", "1235"],
        "No.1234": ["No.", "1234"],
        "Out-12.5": ["Out", "-12.5"],
        "BUS12": ["BUS", "12"],
        "12,345 W": ["12345"],
        "1,234.5": ["1235"],
        "12 345": ["12345"],
        "Sum 12\u202f345": ["Sum", "12345"],
        "1\u200b2\u200b3": ["123"],
        "１２．５": ["12.5"],
        "1.5×10⁻³": ["0.002"],
        "10³": ["1000"],
        "2026-12-23": ["2026-", "12-23"],
        "12:34:56": ["12.34"],
        "12345k": ["-----"],
        "€15k": ["15k"],
        "1,55k€": ["1.55k"],
        "$5B": ["5 B"],
        "2⁸": ["256"],
        "12·5": ["12.5"],
        "1€50": ["1.50"],
        "CO2 In": ["CO2", "In"],
        "#625 107": ["#625", "107"],
        "1\n234": ["1", "234"],
        "192.168.100.200": ["-----"],
        "1e999999999": ["-----"],
        "1, 2, 3": ["1 2 3"],
        "Status 120": ["Statu", "s", "120"],
    },
    "mnum": {
        "Max.1500 W": ["Max.", "1500"],
        "1,234.5": ["1235"],
        "21h30": ["21.30"],
        "12½": ["12.5"],
        "12 1/2": ["12.5"],
        "+1234": ["1234"],
        "12 in all": ["12", "in", "all"],
    },
    "wide": {
        "1,234.5": ["1234.5"],
        "1.234.567": ["1234567"],
        "12 s": ["12"],
        "NO.1": ["NO. 1"],
        "12, 34": ["12 34"],
        "12, 345": ["12  345"],
    },
    "fixed": {
        "10:00": ["10.00"],
        "T 1.5": ["T 1.50"],
        "1.2.3": ["---.--"],
        "1/2": ["---.--"],
        "1⁄2": ["0.50"],
        "5k": ["---.--"],
        "1e-1000": ["---.--"],
        "①②": ["---.--"],
        "CO2 450": ["CO .", "450.00"],
        "1 and 2": ["1.00", "and.", "2.00"],
    },
    "narrow": {
        "€ 12:30": ["EUR", "12:30"],
        "121.5°C min": ["121.5", "C min"],
        "Hello.12": ["Hello", ".", "12"],
        "Temp. - 5": ["Temp.", "-", "5"],
        "+ 13:19": ["13:19"],
        "- 1:19": ["-1:19"],
        "9:00-18:00": ["9:00-", "18:00"],
        "07:30-18:00": ["07:30", "-", "18:00"],
        "A 1/2 in": ["A 1/2", "in"],
        "A 12 St.": ["A 12", "St."],
    },
    "combi": {
        "$97,250": ["$97,250"],
        "470 Ω": ["470 Ohm"],
        "12 μg/m³, 3 μSv": ["12 ug/m3, 3 uSv"],
        "1+1 5..10": ["1+1 5..10"],
        "Gate 3E-1": ["Gate 3E-1"],
        "≥5 ↑2": [">=5 UP 2"],
    },
    "itext": {
        "$97,250": ["97250"],
        "1.234.567,8": ["1234567.8"],
        "CO2 >1000": ["CO2 GT 1000"],
        "CO2 <= 1000": ["CO2 LE 1000"],
        "↑2.5 ↓1.2": ["UP 2.5 DN 1.2"],
        "2.5↑": ["2.5 UP"],
        "A->5": ["A- 5"],
        "_5": ["- 5"],
        "1=2": ["1 2"],
        "1=234": ["1  234"],
        "5→7": ["5 TO 7"],
        "A → 7": ["A  7"],
        "5 mW": ["5"],
        "5 mΩ": ["5"],
    },
    "dots": {"↑2.5 >1": ["↑2.5 >1"], "1,234.5 €": ["1,234.5 €"]},
}


async def add(rig, name, **options):
    kind, settings = SIGNS[name]
    return await rig.add(kind, options=PACE | options, **settings)


@pytest.mark.parametrize("name", TYPED)
async def test_typed(rig, name):
    sign, shown = await add(rig, name), {}
    for typed in TYPED[name]:
        await sign.show(typed)
        shown[typed] = await texts(sign)
    assert shown == TYPED[name]


@pytest.mark.parametrize(
    ("settings", "typed", "data"),
    [
        ({"fixed_decimals": 1}, "2300", "23000"),
        ({"fixed_decimals": 2}, "123.45", "12345"),
        ({"fixed_decimals": 2}, "-10", "-1000"),
        ({"fixed_decimals": 2}, "21.5 V", " 2150"),
        ({"fixed_decimals": 2}, "1234 W", "-----"),
        ({"fixed_decimals": 2, "data_length": 7}, "1.5", "  150  "),
        # The frame ends before the last decimals, whose digits stay dark.
        ({"fixed_decimals": 2, "data_length": 4}, "1.26", "  13"),
        ({"fixed_decimals": 2, "data_length": 3}, "1.26", "  1"),
        ({"fixed_decimals": 2, "data_length": 2}, "1.26", "--"),
        ({"data_length": 1}, ".", " "),
        ({}, "10:00", "10.00"),
        ({}, "9:59", " 9.59"),
    ],
)
async def test_data_on_the_wire(rig, settings, typed, data):
    sign = await rig.add("nd48", flow=False, **settings)
    await sign.show(typed, align="left" if "fixed_decimals" in settings else "right")
    assert sign.device.data == data


async def test_a_typed_phrase_stands_where_text_does(rig):
    sign = await add(rig, "combi")
    await sign.show("5 min\n$3\n-5\n21°C")
    assert sign.device.lines == [f"{'5 min':20}", f"{'$3':20}", f"{'-5':>20}", f"{'21C':>20}"]


async def test_times_go_right_on_segments(rig):
    sign = await add(rig, "mnum")
    for typed, line in (("10:00", "10.00"), ("9:59", " 9.59")):
        await sign.show(typed)
        assert sign.device.lines == [line]


@pytest.mark.parametrize(
    ("name", "state", "unit", "page", "shown"),
    [
        ("nd48", "1234", "s", {}, "1234"),
        ("nd48", "470", "Ω", {}, "470"),
        ("nd48", "12", "m³", {}, "12"),
        ("nd48", "1.2345E-7", "", {}, "0.000"),
        ("mnum", "0E-10", "", {}, "0.000"),
        ("mnum", "1e999", "", {}, "----"),
        ("combi", "5", "μg/m³", {}, "5 ug/m3"),
        ("combi", "5", "10³ L", {}, "5"),
        ("combi", "234", "", {"route": "1"}, "1  234"),
        ("wide", "234", "", {"caption": "Platform 1"}, "Platf 1  234"),
        ("narrow", "123", "1/h", {}, "123"),
        ("combi", "21.456789", "°C", {"route": "Out", "decimals": 1}, "Out 21.5C"),
        ("combi", "unavailable", "°C", {"route": "Out"}, "Out ----"),
    ],
)
async def test_followed(rig, name, state, unit, page, shown):
    sign = await add(rig, name)
    await follow(sign, state, attributes={"unit_of_measurement": unit}, **page)
    assert await texts(sign) == [shown]


async def test_helpers_and_templates(rig, hass):
    await hass.config.async_set_time_zone("Europe/Budapest")
    sign = await add(rig, "combi")
    await follow(sign, "21.0", "input_number.target", {"step": 1.0})
    assert sign.text == "21"
    moment = "2026-12-24T16:00:00+00:00"
    for entity_id, attributes in (
        ("sensor.up", {"device_class": "uptime"}),
        ("input_button.a", {}),
    ):
        await follow(sign, moment, entity_id, attributes)
        assert sign.text == "2026-12-24 17:00"
    await sign.call("set_page", id="page", template="{{ None }}")
    assert sign.text == "----"


async def test_a_day_fits_the_narrowest_flip_dot(rig):
    sign = await rig.add("fokgyem", width=28)
    await follow(sign, "2026-12-24", attributes={"device_class": "date"})
    assert [row.strip() for row in rows_on(sign.device)] == ["12.24"]


async def test_a_timestamp_that_is_too_long_takes_turns(rig, hass):
    await hass.config.async_set_time_zone("UTC")
    sign = await add(rig, "mnum")
    await follow(sign, "2026-12-24T16:05:00+00:00", attributes={"device_class": "timestamp"})
    assert await texts(sign) == ["12.24", "16.05"]


@pytest.mark.parametrize(
    ("name", "seconds", "shown"),
    [
        ("combi", 5580, "1:33:00"),
        ("combi", 93, "1:33"),
        ("combi", 400_000, "4d 15:06:40"),
        ("mnum", 5580, "1h33"),
        ("mnum", 93, "1.33"),
        ("mnum", 400_000, "4d"),
        ("fixed", 5580, "1h.33"),
    ],
)
async def test_an_hour_is_never_taken_for_a_minute(rig, name, seconds, shown):
    sign = await add(rig, name)
    attributes = {"unit_of_measurement": "s"}
    await follow(sign, str(seconds), attributes=attributes, time_format="countdown")
    assert sign.text == shown


@pytest.mark.parametrize(("language", "shown"), [("en", "12345"), ("de", "12.35"), ("pl", "12.35")])
async def test_the_language_decides_what_a_lone_comma_is(rig, hass, language, shown):
    hass.config.language = language
    sign = await add(rig, "nd48")
    await sign.show("12,345 W")
    assert sign.text == shown
    await sign.show(12.345)
    assert sign.text == "12.35"


@pytest.mark.parametrize("kind", TYPES)
async def test_the_decimal_mark_is_for_the_numbers_that_we_print(rig, kind):
    sign = await rig.add(kind, options={"decimal_mark": "comma"})
    await sign.show("21.46", decimals=1)
    assert sign.text == "21.5"
    await sign.show("")
    await follow(sign, "21.46", decimals=1)
    assert sign.text == ("21,5" if kind in ("combi", "fokgyem") else "21.5")


@pytest.mark.parametrize(
    ("typed", "rests"),
    [
        ("T -1234.5", ["T", "-1235"]),
        ("12345 V 1", ["12345", "1"]),
        ("1234 AB", ["1234", "AB"]),
        ("T 12345 ", ["T", "12345"]),
        ("12345.", ["12345"]),
        ("Pos 120", ["Pos", "120"]),
    ],
)
async def test_scrolling_never_rests_on_part_of_a_number(rig, typed, rests):
    sign = await add(rig, "nd48")
    await sign.show(typed, overflow="scroll")
    assert [row.strip() for (row,) in await screens(sign)] == rests


async def test_cutting_takes_the_unit_whole_and_keeps_a_multiplier(rig):
    sign = await add(rig, "narrow")
    for typed, shown in (("T 5 min", "T 5"), ("12345k", "----"), ("T 1234", "T ---")):
        await sign.show(typed, overflow="cut")
        assert sign.text == shown


async def test_a_board_rounds_once_and_keeps_its_lines(rig):
    sign = await rig.add("mnum", lines=2, digits=4, options=PACE)
    await sign.show("21.449\n1", decimals=1)
    await sign.show("2", line=2)
    assert sign.text == "21.4\n2"
    await sign.show("12 kWh\n34")
    assert await texts(sign) == ["12\n34"]
    await sign.show("DOOR AJAR\n34")
    assert await texts(sign) == ["DOOR\n34", "AJAR\n34"]
    await sign.show("DOOR AJAR\n34\n56")
    assert await texts(sign) == ["DOOR\n34", "AJAR\n34", "56"]


async def test_a_wrapped_number_is_rounded_once_when_a_row_is_set(rig):
    sign = await rig.add("combi", rows_1=3, columns_1=5)
    await sign.show("Room 21.449", decimals=1)
    await sign.show("A", line=3)
    await asyncio.sleep(1)
    assert [row.strip() for row in rows_on(sign.device)] == ["Room", "21.45", "A"]


async def test_a_unit_never_goes_to_another_screen(rig):
    sign = await rig.add("combi", rows_1=2, columns_1=7, options=PACE)
    await sign.show("Today\nWind 37 km/h")
    assert await texts(sign) == ["Today\nWind", "37 km/h"]


async def test_among_words_a_temperature_keeps_its_degree_sign(rig):
    sign = await rig.add("fokgyem", width=28, height=16, options=PACE)
    await sign.show("Out 21.5°C")
    assert [[row.strip() for row in rows] for rows in await screens(sign)] == [["Out", "21.5°"]]
