"""Text is shown as typed where it fits, and loses only what the docs say where it does not."""

import ast
import random
from pathlib import Path

import pytest

from tests.support import text_judge as judge
from tests.support.looking import PACE, screens
from tests.support.rig import TYPES
from tests.support.sign_texts import any_text

ROOMY = {
    "nd48": {"digits": 16, "data_length": "none"},
    "mnum": {"digits": 32},
    "combi": {"rows_1": 2, "columns_1": 40},
    "itext": {},
    "fokgyem": {"width": 192},
}
BARS = ("█░", "▓░", "█▒", "■□", "●○", "▰▱", "★☆", "♥♡", "🟩⬜", "🟦⬛", "⬛⬜", "🟩🟥", "🟢⚪")


def any_size(pick, kind, rows):
    columns = pick.choice((4, 5, 6, 8, 12))
    return {
        "nd48": {"digits": columns, "data_length": pick.choice(("none", columns))},
        "mnum": {"digits": columns, "lines": rows},
        "combi": {"rows_1": rows, "columns_1": columns},
        "itext": {"rows": rows, "columns": columns},
        "fokgyem": {"width": 7 * columns, "height": 7 if rows == 1 else 16},
    }[kind]


@pytest.mark.parametrize("kind", TYPES)
async def test_with_room_it_is_as_typed(rig, kind):
    pick = random.Random(kind)
    sign = await rig.add(kind, **ROOMY[kind])
    face, wrong = judge.face_of(sign.device), {}
    for _ in range(150):
        # Leave room for the gaps and the spelled characters.
        if len(typed := any_text(pick)) + 4 <= face.room:
            await sign.show(typed, literal=pick.random() < 0.2)
            if not judge.is_as_typed(typed, row := judge.rows_on(sign.device)[0], face):
                wrong[typed] = row
    assert wrong == {}


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("seed", range(3))
async def test_without_room_every_letter_and_digit_has_its_turn(rig, kind, seed):
    pick = random.Random(f"{kind}{seed}")
    sign = await rig.add(kind, options=PACE, **any_size(pick, kind, 1 + seed % 2))
    face, wrong = judge.face_of(sign.device), {}
    for _ in range(30):
        typed, literal = any_text(pick), pick.random() < 0.3
        await sign.show(typed, literal=literal, font=7)
        rows = [row for screen in await screens(sign, judge.rows_on) for row in screen]
        if not judge.keeps_everything(typed, rows, face, literal=literal):
            wrong[typed, literal] = rows
    assert wrong == {}, face.room


@pytest.mark.parametrize("kind", TYPES)
async def test_the_parts_of_a_bar_stay_apart(rig, kind):
    pick = random.Random(kind)
    sign = await rig.add(kind, **ROOMY[kind])
    for full, empty in BARS:
        counts = pick.randint(1, 5), pick.randint(1, 5)
        await sign.show(full * counts[0] + empty * counts[1])
        lines = sign.device.lines
        rows = [judge.parts_of_dots(lines)] if kind == "fokgyem" else lines
        assert judge.bar_reads(rows) == counts, (full, empty, lines)


@pytest.mark.parametrize("kind", ["mnum", "combi", "itext", "fokgyem"])
@pytest.mark.parametrize("seed", range(3))
async def test_setting_one_row_never_changes_another(rig, kind, seed):
    pick = random.Random(f"{kind}{seed}")
    rows = 2 if kind == "fokgyem" else 4
    sign = await rig.add(kind, options={"decimals": 1}, **any_size(pick, kind, rows))

    def look():
        lines = sign.device.lines
        return [lines[:8], lines[8:]] if kind == "fokgyem" else lines

    for _ in range(30):
        typed = pick.choice(" \n").join(any_text(pick) for _ in range(pick.randint(1, 3)))
        styles = {"align": "center", "decimals": 0, "overflow": pick.choice(("cut", "scroll"))}
        style = dict(pick.sample(list(styles.items()), pick.randint(0, 2)))
        # A flip-dot centres a single row, and has to move it.
        await sign.show(f"{typed}\nEnd", font=7, **style)
        before, line = look(), pick.randint(1, rows)
        await sign.show("7", line=line)
        assert judge.other_rows_stay(before, look(), line), (typed, style, line, before, look())


@pytest.mark.parametrize(
    ("kind", "typed", "others"),
    [
        ("combi", "A line that is too long\n🎉\nC", ["", "C"]),
        ("combi", "A line that is too long\nB\n2.14\n3.14", ["B", "2.1 3.1"]),
        ("mnum", "A line that is too long\n🎉\n3", ["", "3.0"]),
    ],
)
async def test_setting_a_row_of_a_scrolling_message(rig, kind, typed, others):
    size = {"rows_1": 3, "columns_1": 8} if kind == "combi" else {"lines": 3, "digits": 8}
    sign = await rig.add(kind, options={"decimals": 1}, **size)
    await sign.show(typed, overflow="scroll")
    before = sign.device.lines[1:]
    await sign.show("7", line=1)
    assert sign.device.lines[1:] == before
    assert [row.strip() for row in before] == others


async def test_a_row_goes_on_paging_when_another_is_set(rig):
    sign = await rig.add("mnum", lines=3, digits=6, options=PACE)
    await sign.show("Oven 250\n🎉\n1")
    await sign.show("2", line=3)
    shown = ["".join(rows).split() for rows in await screens(sign, judge.rows_on)]
    assert sorted(shown) == [["250", "2"], ["Oven", "2"]]


def test_the_judge_knows_nothing_of_the_integration():
    tree = ast.parse(Path(judge.__file__).read_text())
    imported = [ast.unparse(node) for node in tree.body if "Import" in type(node).__name__]
    ours = [line for line in imported if "custom_components" in line or "from ." in line]
    assert ours == ["from . import number_judge"]


SEGMENTS = judge.Face(frozenset(map(chr, range(32, 127))) - {","}, 5, on_segments=True)
CAPITALS = judge.Face(frozenset("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ -:./'+*"), 28)


@pytest.mark.parametrize(
    ("face", "typed", "right", "wrong"),
    [
        (SEGMENTS, "7B", "7 B", "7"),
        (SEGMENTS, "HUF-123", "HUF\n-123", "-123"),
        (SEGMENTS, "+34 612 345", "+34\n612\n345", "-----"),
        (SEGMENTS, "98 102", "98\n102", "98102"),
        (SEGMENTS, "00:11:22:33", "-----", "00:11\n:\n33"),
        (SEGMENTS, "1.23456 kWh", "1.235", "1.234"),
        (CAPITALS, "Qty=2", "QTY 2", "QTY2"),
        (CAPITALS, "10%", "10PCT", "10"),
        (CAPITALS, "Lane 4,5", "LANE 4 5", "LANE 4.5"),
        (CAPITALS, "VOID (5.00)", "VOID -5.00", "VOID 5.00"),
        (CAPITALS, "3e2", "3E2", "300"),
    ],
)
def test_the_judge(face, typed, right, wrong):
    assert judge.keeps_everything(typed, right.split("\n"), face)
    assert not judge.keeps_everything(typed, wrong.split("\n"), face)
    assert not judge.is_as_typed(typed, wrong, face)
