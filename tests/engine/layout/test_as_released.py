"""What Signs 0.1 drew rightly stands where it stood; the expected rows are what it drew."""

import pytest

from tests.support.number_judge import rows_on

PANEL = {"rows_1": 2, "columns_1": 10}


@pytest.mark.parametrize(
    ("kind", "settings", "typed", "rows"),
    [
        ("combi", PANEL, "  12:30", ["  12:30", ""]),
        ("combi", PANEL, "  5 min\n €3", ["  5 min", " EUR3"]),
        ("combi", PANEL, "  12", ["        12", ""]),
        ("combi", PANEL, "Room -13 Ft", ["Room -13", "Ft"]),
        ("combi", PANEL, "€ 3573.125", ["EUR", "3573.125"]),
        ("combi", PANEL, "Battery 85 %", ["Battery 85", "%"]),
        ("combi", PANEL, "15k", ["15k", ""]),
        ("itext", {"rows": 1, "columns": 4}, "$6", ["   6"]),
        ("nd48", {}, "73 W", ["73 W"]),
        ("mnum", {"digits": 6}, " 1.5 A", [" 1.5 A"]),
        ("fokgyem", {"width": 28, "height": 16}, "3457 h", ["3457", " h"]),
        ("fokgyem", {"width": 28, "height": 16}, "€ 12:30", [" €", "12:30"]),
    ],
)
async def test_rows(rig, kind, settings, typed, rows):
    sign = await rig.add(kind, **settings)
    await sign.show(typed)
    assert [row.rstrip() for row in rows_on(sign.device)] == rows


@pytest.mark.parametrize(("typed", "first_column"), [("12:30", 35), ("  12:30", 38), ("5 €", 41)])
async def test_spaces_move_a_flip_dots_text(rig, typed, first_column):
    sign = await rig.add("fokgyem")
    await sign.show(typed)
    assert min(line.index("#") for line in sign.device.lines if "#" in line) == first_column


async def test_a_wrapped_unit_stays_when_another_row_is_set(rig):
    sign = await rig.add("combi", rows_1=3, columns_1=5)
    await sign.show("37 km/h")
    await sign.show("A", line=3)
    assert [row.strip() for row in rows_on(sign.device)] == ["37", "km/h", "A"]
    await sign.show("85 %\nTo do now")
    await sign.show("A", line=3)
    assert [row.strip() for row in rows_on(sign.device)] == ["85 %", "To do", "A"]
