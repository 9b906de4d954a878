"""Pages in rows and columns, and what covers what."""

import asyncio
import random
from decimal import Decimal

import pytest

from tests.support import number_judge, text_judge
from tests.support.checks import fails
from tests.support.live import rows_of
from tests.support.looking import PACE, screens
from tests.support.rig import TYPES
from tests.support.sign_texts import any_text

WIDE = {
    "nd48": {"digits": 16, "data_length": "none"},
    "mnum": {"digits": 16, "lines": 2},
    "combi": {},
    "itext": {"rows": 3},
    "fokgyem": {"width": 112},
}


async def test_a_scoreboard_on_one_row(rig, hass):
    sign = await rig.add("mnum", digits=10)
    hass.states.async_set("counter.home", "98")
    await sign.call("set_page", id="home", source="counter.home", column="1-3")
    await sign.call("set_page", id="half", message="2", column="5-6", align="center")
    await sign.call("set_page", id="guest", message="102", column="8-10")
    assert sign.device.lines == [" 98 2  102"]
    hass.states.async_set("counter.home", "1000")
    assert await rows_of(sign) == ["--- 2  102"]


async def test_a_big_clock_beside_two_small_rows(rig):
    sign = await rig.add("fokgyem", width=112, height=16)
    await sign.call("set_page", id="big", message="12:30", column="1-60")
    await sign.call("set_page", id="top", message="Thu", line=1, column="64-112")
    await sign.call("set_page", id="low", message="24.12", line=2, column="64-112")
    left, right = (
        [line[:60] for line in sign.device.lines],
        [line[63:] for line in sign.device.lines],
    )
    assert [row.strip() for row in number_judge.rows_of_dots(tuple(left))] == ["12:30"]
    assert [row.strip() for row in number_judge.rows_of_dots(tuple(right))] == ["Thu", "24.12"]
    assert "#" in left[0] and "#" in left[15]  # noqa: PT018
    assert sign.state("sensor", "showing").state == "12:30 Thu\n24.12"


async def test_dots_in_columns_fit_a_frame_of_fixed_length(rig):
    sign = await rig.add("nd48", digits=8, data_length=8)
    await sign.call("set_page", id="a", message="1.5", column="1-3")
    await sign.call("set_page", id="b", message="2.25", column="5-8")
    assert sign.text.split() == ["1.5", "2.25"]


async def test_a_higher_priority_covers_its_own_region_and_leaves_whole_rows(rig):
    sign = await rig.add("combi")
    await sign.call("set_page", id="idle", message="Idle\nfor\nhours", priority="low")
    await sign.call("set_page", id="total", message="Total\n123456", line="2-3")
    assert await rows_of(sign) == ["Idle", "Total", "              123456"]
    await sign.call("set_page", id="mark", message="!", line=3, column="15-16", priority="high")
    assert await rows_of(sign) == ["Idle", "Total", "              !"]
    await sign.call("alert", id="side", message="A\nB\nC\nD", column=20)
    assert await rows_of(sign) == [
        f"{letter:>20}" if letter != "C" else f"{'!':>15}{'C':>5}" for letter in "ABCD"
    ]
    await sign.show("Open")
    await sign.call("dismiss")
    await sign.call("dismiss", id="mark")
    assert (await sign.watch(12))[-1].split() == ["Open", "Total", "123456"]


async def test_large_letters_move_to_the_free_row_and_a_route_is_hidden(rig):
    sign = await rig.add("fokgyem", width=112, height=16)
    await sign.show("1350")
    await sign.call("alert", id="gas", message="Gas", line=2)
    assert [row.strip() for row in number_judge.rows_on(sign.device)] == ["1350", "Gas"]
    await sign.show("Keleti", route="7E")
    await asyncio.sleep(3)
    assert [row.strip() for row in number_judge.rows_on(sign.device)] == ["", "Gas"]


async def test_alerts_show_together_or_take_turns_and_none_is_refused(rig):
    sign = await rig.add("combi")
    for text, line in (("A", 1), ("B", "2-3"), ("C", "3-4")):
        await sign.call("alert", id=text, message=text, line=line)
    assert [text.split() for text in await sign.watch(12)] == [["A", "C"], ["A", "B"], ["A", "C"]]


async def test_hold_and_next_page_work_at_every_priority(rig):
    sign = await rig.add("combi")
    for text, line, priority in (
        ("A", 1, "high"),
        ("B", 1, "high"),
        ("C", 2, "low"),
        ("D", 2, "low"),
    ):
        await sign.call("set_page", id=text, message=text, line=line, priority=priority)
    await sign.use("switch.turn_on", "hold")
    held = sign.text.split()
    await sign.reload()
    assert await sign.watch(12) == ["\n".join(held)]
    await sign.use("button.press", "next_page")
    assert sorted(held + sign.text.split()) == [*"ABCD"]


@pytest.mark.parametrize(
    ("page", "error", "words"),
    [
        ({"line": "2-3"}, "pages_overlap", ("new", "old", "line: 2-3", "line: 3, column: 1-10")),
        ({"line": 3}, "pages_overlap", ("new", "old")),
        ({"line": "3-2"}, "bad_range", ("line", "3-2")),
        ({"column": "left"}, "bad_range", ("column", "left")),
        ({"line": "4-5"}, "no_such_line", ("5", "4")),
        ({"column": "11-21"}, "no_such_column", ("21", "20")),
    ],
)
async def test_a_bad_place_is_refused(rig, page, error, words):
    sign = await rig.add("combi")
    await sign.call("set_page", id="old", message="A", line=3, column="1-10")
    with fails(error, *words):
        await sign.call("set_page", id="new", message="B", **page)


async def test_a_fixed_dot_has_no_columns(rig):
    sign = await rig.add("nd48", fixed_decimals=1)
    with fails("no_columns", "Fd04"):
        await sign.call("set_page", id="p", message="1", column="1-2")


def any_region(pick, kind):
    """Return a region's fields, its width, and a way to read just that off the sign."""
    scale = 7 if kind == "fokgyem" else 1
    first, width = pick.randint(2, 5) * scale, pick.randint(4, 10) * scale

    def read(device):
        if kind == "fokgyem":
            return number_judge.rows_of_dots(
                tuple(line[first - 1 :][:width] for line in device.lines)
            )
        # Nothing that is left of the region has a dot.
        rows = [line[first - 1 :] for line in device.lines[:1]]
        outside = [line[: first - 1].strip() for line in device.lines]
        assert outside[0] == "A"
        assert len(rows[0].rstrip()) - rows[0].count(".") * (kind in ("nd48", "mnum")) <= width
        return rows

    return {"column": f"{first}-{first + width - 1}", "line": 1}, width, read


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("is_list", [False, True])
async def test_both_judges_hold_in_regions_and_lists(rig, hass, kind, is_list):
    pick = random.Random(f"{kind}{is_list}")
    sign = await rig.add(kind, options=PACE, **WIDE[kind])
    await sign.call(
        "set_page", id="left", message="A", line=1, column="1-6" if kind == "fokgyem" else 1
    )

    async def rows_for(value, place, read):
        page = (
            {"source": "sensor.any", "attribute": "all", "items": 1}
            if is_list
            else {"message": value}
        )
        hass.states.async_set("sensor.any", "on", {"all": [value]})
        await sign.call("set_page", id="p", **page, **place)
        return [row for screen in await screens(sign, read) for row in screen]

    for _ in range(12):
        place, width, read = any_region(pick, kind)
        rows = await rows_for(typed := any_text(pick), place, read)
        assert text_judge.keeps_everything(typed, rows, text_judge.face_of(sign.device, width)), (
            typed,
            rows,
        )

        number = round(pick.uniform(-1, 1) * 10 ** pick.randint(0, 8), 2)
        (row,) = await rows_for(number, place, read)
        read_off = number_judge.numbers_in(row)
        assert read_off or number_judge.has_dashes(row), (number, row)
        assert all(number_judge.is_true(one, Decimal(str(number))) for one in read_off), (
            number,
            row,
        )
