"""Captions and tables."""

import asyncio

import pytest

from tests.support.looking import PACE, follow, texts
from tests.support.number_judge import rows_on

CELSIUS = {"unit_of_measurement": "°C"}
BUSES = "7\tAirport\t3 min\n142\tCentral Station North\t12 min\nN1\tTerminal 2\tnow"


@pytest.mark.parametrize(
    ("rows", "columns", "page", "shown"),
    [
        (1, 16, {}, ["Outside    21.5C"]),
        (1, 10, {}, ["Outs 21.5C"]),
        (1, 7, {}, ["Outside", "21.5C"]),
        (1, 7, {"overflow": "cut"}, ["21.5C"]),
        (2, 10, {}, ["Outside\n21.5C"]),
        (1, 13, {"caption": "Bedroom 12"}, ["Bedr 12 21.5C"]),
        (2, 10, {"caption": "Living room upstairs"}, ["Living roo\n21.5C"]),
    ],
)
async def test_a_caption_gives_way_before_its_value(rig, rows, columns, page, shown):
    sign = await rig.add("combi", rows_1=rows, columns_1=columns, options=PACE)
    await follow(sign, "21.5", attributes=CELSIUS, **{"caption": "Outside"} | page)
    assert await texts(sign) == shown


async def test_a_caption_by_a_fixed_dot(rig):
    sign = await rig.add("nd48", digits=8, data_length=8, fixed_decimals=2)
    await follow(sign, "1.5", caption="Rate")
    assert sign.device.lines == ["Rate 1.50"]


async def test_rows_hold_captions_and_values_on_a_flip_dot(rig):
    sign = await rig.add("fokgyem", height=16)
    for line, (caption, state) in enumerate((("In", "21.5"), ("Out", "unavailable")), 1):
        rig.hass.states.async_set(entity_id := f"sensor.row_{line}", state, CELSIUS)
        await sign.call("set_page", id=line, source=entity_id, caption=caption, line=line)
    await asyncio.sleep(5)
    assert rows_on(sign.device) == ["In 21.5°C", "Out ----"]
    for half in (sign.device.lines[:7], sign.device.lines[9:]):
        assert "#" in {row[0] for row in half} & {row[-1] for row in half}


async def test_columns_line_up_and_only_words_are_shortened(rig):
    sign = await rig.add("combi")
    await sign.show(f"Departures\n{BUSES}\n", table=True, align="center")
    assert sign.device.lines == [
        "     Departures     ",
        "7   Airport    3 min",
        "142 Central S 12 min",
        "N1  Termina 2    now",
    ]
    await sign.show("7\tAirport")
    assert sign.device.lines[0] == "7 Airport".ljust(20)


async def test_extra_rows_go_to_further_screens(rig):
    sign = await rig.add("combi", rows_1=2, columns_1=8, options=PACE)
    await sign.show("A\t1.26\nBB\t22\nC\t3", table=True, decimals=1, overflow="scroll")
    assert await texts(sign) == ["A    1.3\nBB  22.0", "C    3.0"]


async def test_a_table_whose_numbers_leave_no_room_is_wrapped(rig):
    sign = await rig.add("nd48", options=PACE)
    await sign.show("142\tPark\t12345", table=True)
    assert await texts(sign) == ["142", "Park", "12345"]


async def test_table_rows_that_are_set_one_by_one_line_up(rig):
    sign = await rig.add("combi")
    await sign.show("7\tAirport\t3\n8\tZoo\t4", table=True)
    await sign.show("142\tPark\t12", table=True, line=2)
    assert sign.device.lines[:2] == ["7   Airport        3", "142 Park          12"]


async def test_columns_line_up_in_dots(rig):
    sign = await rig.add("fokgyem", height=16)
    await sign.show("1\tHill\t3\n888\tHall of Mirrors\t28", table=True)
    top, bottom = rows_on(sign.device)
    assert top == "1 Hill 3"
    assert bottom.startswith("888 Hall")
    assert bottom.endswith(" 28")

    def uprights(rows):
        return [x for x in range(96) if all(row[x] == "#" for row in rows)]

    lines = sign.device.lines
    # Both names start with an H, whose first stroke is the first upright past the routes.
    first = uprights(lines[9:])[0]
    assert first in uprights(lines[:7])
    assert not any("#" in row[first - 4 : first] for row in lines)
    assert all("#" in [row[-1] for row in half] for half in (lines[:7], lines[9:]))


@pytest.mark.parametrize(
    ("cell", "shown"),
    [
        ("Flight BA2490", "Fli BA2490"),
        ("Kitchen CO2", "Kitche CO2"),
        ("Plate HUF-123", "Pl HUF-123"),
        ("Entrance #12", "Entran #12"),
        ("Temperature1", "Temperatu1"),
    ],
)
async def test_shortening_keeps_the_letters_of_a_code(rig, cell, shown):
    sign = await rig.add("combi", rows_1=1, columns_1=16)
    await sign.show(f"{cell}\t10:45", table=True)
    assert sign.device.lines == [f"{shown} 10:45"]


async def test_a_shortened_caption_keeps_the_letters_of_a_code(rig):
    sign = await rig.add("combi", rows_1=1, columns_1=16)
    await follow(sign, "21.5", attributes=CELSIUS, caption="Flight BA2490")
    assert sign.device.lines == ["Fli BA2490 21.5C"]
