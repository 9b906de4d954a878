"""A number is never cut or misread."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from custom_components.signs._engine.layout.grids import SegmentGrid, TextGrid
from custom_components.signs._engine.model.message import Message, Style
from custom_components.signs._engine.text.charset import PRINTABLE_ASCII, Charset
from custom_components.signs._engine.text.figures import spell


def sheets(text, columns, grid=TextGrid, **style):
    layout = grid(1, columns, Charset(PRINTABLE_ASCII)).lay_out(Message.plain(text), Style(**style))
    return [layout.sheet(index).text for index in range(layout.count)]


@given(
    st.floats(-1e9, 1e9),
    st.integers(1, 10),
    st.sampled_from([TextGrid, SegmentGrid]),
    st.sampled_from(["page", "scroll", "cut"]),
    st.one_of(st.none(), st.integers(0, 8)),
)
def test_what_is_shown_is_the_number_rounded_or_dashes(number, columns, grid, overflow, decimals):
    (shown,) = sheets(spell(number), columns, grid, overflow=overflow, decimals=decimals)
    if shown.strip("-"):
        last_place = Decimal(1).scaleb(Decimal(shown).as_tuple().exponent)
        assert abs(Decimal(shown) - Decimal(repr(number))) <= last_place / 2
    else:
        assert len(f"{abs(number) + 0.5:.0f}") + (number < 0) > columns


@pytest.mark.parametrize(
    ("text", "columns", "style", "expected"),
    [
        ("21.5 %", 5, {}, ["21.5%"]),
        ("21.5°C", 4, {}, ["21.5"]),
        ("21,55", 4, {}, ["21,6"]),
        ("1,234", 4, {}, ["1234"]),
        ("-0.04", 4, {}, ["0.0"]),
        ("1e-05", 7, {}, ["0.00001"]),
        ("1e+300", 7, {}, ["----"]),
        ("12E4", 4, {}, ["12E4"]),
        ("T 123456", 4, {}, ["T", "----"]),
        ("T 3.14159", 4, {}, ["T", "3.14"]),
        ("ABC123", 4, {}, ["ABC", "123"]),
        ("AB 123", 5, {"overflow": "cut"}, ["AB --"]),
        ("1½", 5, {}, ["1 1/2"]),
    ],
)
def test_cases(text, columns, style, expected):
    assert sheets(text, columns, **style) == expected


def test_a_time_fits_four_digits_with_a_dot():
    assert sheets("12:30", 4, SegmentGrid) == ["12.30"]
