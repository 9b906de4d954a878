"""What holds for any text on any surface."""

import random
from decimal import Decimal
from itertools import product

import pytest

from custom_components.signs._engine.layout.dots import DotGrid
from custom_components.signs._engine.layout.grids import SegmentGrid, TextGrid
from custom_components.signs._engine.layout.replacements import replacements
from custom_components.signs._engine.model.message import Message, Part, Rows, Style
from custom_components.signs._engine.model.screen import text_of
from custom_components.signs._engine.protocols.itext.characters import CHARSETS
from custom_components.signs._engine.text.charset import PRINTABLE_ASCII, Charset
from custom_components.signs._hass.fields import default_style
from tests.support import sign_texts
from tests.support.number_judge import has_dashes, is_true, numbers_in

ASCII = Charset(PRINTABLE_ASCII)
SEGMENTS = Charset(set(PRINTABLE_ASCII) - {","}, {",": "."})
DEFAULTS = default_style({}, "en")
BITS = (
    *"0123456789  ..,,--::/\t\t\n$€£%°'eEhxOSs+<>↑≥~^²⁻½⅟⁄·μ\xa0\u2003\u200b\u0301٣_Ωа🌡",
    *("000", "12", "10", "30", " kW", "EUR", "Bus", "e-7", "1e+300", "fl. oz.", "k", "CO2", "1/2"),
)


def any_text(pick, most=14):
    return "".join(pick.choices(BITS, k=pick.randint(0, most)))


def any_surface(pick):
    rows, columns = pick.randint(1, 3), pick.choice((1, 2, 4, 5, 8, 20))
    length = pick.choice((None, pick.randint(1, 9)))
    return pick.choice(
        (
            lambda: TextGrid(rows, columns, pick.choice((ASCII, CHARSETS["capitals"]))),
            lambda: SegmentGrid(rows, columns, SEGMENTS, dots_take_digits=pick.random() < 0.3),
            lambda: SegmentGrid(1, columns, SEGMENTS, length, length, pick.randrange(columns) % 5),
            lambda: DotGrid(pick.choice((8, 28, 96)), pick.choice((7, 16))),
        )
    )()


@pytest.mark.parametrize("seed", range(4))
def test_no_text_ends_in_an_exception_or_past_the_frame(seed):
    pick = random.Random(seed)
    for _ in range(500):
        surface = any_surface(pick)
        message = Message(
            tuple(Part(any_text(pick), pick.random() < 0.3) for _ in range(pick.randint(0, 2))),
            Style(
                decimals=pick.choice((None, 0, 3)),
                overflow=pick.choice(("page", "scroll", "cut")),
                table=pick.random() < 0.4,
                literal=pick.random() < 0.3,
            ),
            route=pick.choice(("", "", any_text(pick, 3))),
            caption=pick.choice(("", "", any_text(pick, 6))),
        )
        replacements(message, surface, DEFAULTS)
        for content in (message, Rows(surface.split(message, DEFAULTS))):
            layout = surface.lay_out(content, DEFAULTS)
            for sheet in map(layout.sheet, range(layout.count)):
                if sheet.picture:
                    assert sheet.picture.width == surface.width
                    continue
                assert [len(row) for row in sheet.rows] == [surface.columns] * surface.rows
                assert all(surface.charset.has(cell.char) for row in sheet.rows for cell in row)
                if limit := getattr(surface, "byte_limit", None):
                    data = text_of(sheet.rows[0]).replace(".", "", bool(surface.fixed_decimals))
                    assert len(data.rstrip()) <= limit, message


@pytest.mark.parametrize("fixed", [1, 2, 3, 4])
def test_a_fixed_dot_with_every_digit_count_and_frame_length(fixed):
    for digits, length in product(range(fixed + 1, 17), (None, *range(1, 33))):
        grid = SegmentGrid(1, digits, SEGMENTS, length, length, fixed)
        for given in ("7", "-10", "0.449", "2300.06"):
            (row,) = grid.lay_out(Message.plain(given), DEFAULTS).sheet(0).rows
            shown, whole = text_of(row), digits - fixed
            assert all(cell.char == " " for cell in row[length or digits :])
            if len(given.partition(".")[0]) <= whole <= (length or digits):
                (read,) = numbers_in(shown, on_segments=True)
                assert is_true(read, Decimal(given))
            else:
                assert has_dashes(shown)
                assert not numbers_in(shown)


def test_replacements_tell_what_a_sign_lacks():
    message = Message((Part("tür >5 👍🏽 🇭🇺\tok"),), route="é")
    assert replacements(message, TextGrid(1, 20, CHARSETS["capitals"]), DEFAULTS) == {
        "é": "E",
        "ü": "U",
        ">": "GT",
        "👍🏽": "",
        "🇭🇺": "",
    }


@pytest.mark.parametrize("seed", range(4))
def test_a_scrolling_message_is_the_same_row_by_row(seed):
    pick = random.Random(seed)
    defaults = DEFAULTS._replace(decimals=1)

    def look(content):
        """Return the whole text, and the rows that stand still."""
        layout = surface.lay_out(content, defaults)
        steps = zip(*(layout.sheet(index).rows for index in range(layout.count)), strict=True)
        return layout.sheet(0).text, [row[0] for row in steps if len(set(row)) == 1]

    for _ in range(60):
        rows, columns = pick.randint(2, 3), pick.choice((4, 6, 12))
        surface = pick.choice(
            (TextGrid(rows, columns, ASCII), SegmentGrid(rows, columns, SEGMENTS))
        )
        lines = [
            pick.choice((sign_texts.any_text(pick), sign_texts.any_text(pick), "🎉", "", "2.14"))
            for _ in range(pick.randint(2, 5))
        ]
        message = Message((Part("\n".join(lines)),), Style(overflow="scroll"))
        if surface.lay_out(message, defaults).scrolling_rows:
            split = Rows(surface.split(message, defaults))
            assert look(split) == look(message), (lines, surface)
