"""Whatever is drawn fits its region, however small, and says nothing false about its numbers."""

from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from custom_components.signs._engine.layout.content import Warned, lay_out
from custom_components.signs._engine.layout.dots import dot_grid
from custom_components.signs._engine.layout.grids import TextGrid
from custom_components.signs._engine.model.bitmap import Bitmap
from custom_components.signs._engine.model.message import NO_STYLE, Message, Style
from custom_components.signs._engine.model.values import NumberValue
from custom_components.signs._engine.pictures.bars import Bar
from custom_components.signs._engine.pictures.captioned import Picture
from custom_components.signs._engine.pictures.charts import Chart, slots_of
from custom_components.signs._engine.text.charset import PRINTABLE_ASCII, Charset
from tests.support.dots import read_dots

FLOATS = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-9, 9).map(float)
SERIES = st.lists(st.none() | FLOATS, min_size=1, max_size=200)
DOTS = st.builds(dot_grid, st.integers(1, 130), st.sampled_from([7, 8, 12, 14, 16, 24, 32]))
CELLS = st.builds(
    TextGrid, st.integers(1, 4), st.integers(1, 30), st.just(Charset(PRINTABLE_ASCII))
)
STYLES = st.builds(
    lambda icon, font, decimals: Style(icon=icon, font=font, decimals=decimals),
    st.sampled_from([None, "mdi:weather-rainy"]),
    st.sampled_from([None, "7", "16"]),
    st.sampled_from([None, 0, 3]),
)
CAPTIONS = st.sampled_from(["", "A", "Washing machine 2", "🦊", "a\nb"])


def bar(value):
    return Bar(NumberValue(Decimal(repr(value)), unit="%"), Decimal(-5), Decimal(5))


@settings(max_examples=300)
@given(DOTS | CELLS, FLOATS, SERIES, STYLES, CAPTIONS)
def test_everything_fits_its_region(surface, value, series, style, caption):
    number = bar(value).number
    kinds = bar(value), Chart(slots_of(series), number), Picture(Bitmap((1, 127), 7))
    styled = [kind.with_style(style, caption) for kind in kinds]
    for content in (
        *styled,
        Warned(styled[0]),
        Message(style=style, value=number, caption=caption),
    ):
        layout = lay_out(content, surface, NO_STYLE)
        sheet = layout.sheet(layout.count - 1)
        if sheet.picture:
            assert (sheet.picture.width, sheet.picture.height) == (surface.width, surface.height)
            assert max(sheet.picture.columns) >> surface.height == 0
        else:
            assert list(map(len, sheet.rows)) == [surface.columns] * surface.rows


@given(DOTS, FLOATS)
def test_a_bar_looks_empty_or_full_only_at_its_ends(grid, value):
    def foot(value):
        picture = bar(value).lay_out(grid, NO_STYLE).sheet(0).picture
        return (
            picture if grid.width < 30 and grid.height < 12 else bar(value).filled(grid.width + 1)
        )

    assert (foot(value) == foot(-5)) == (value <= -5)
    assert (foot(value) == foot(5)) == (value >= 5)


@settings(max_examples=300)
@given(DOTS, SERIES, st.integers(0, 1000))
def test_a_chart_reaches_the_top_and_has_no_false_gap(grid, series, passed):
    known = {value for value in series if value is not None}
    chart = Chart(slots_of(series), passed=passed)
    columns = chart.lay_out(grid, NO_STYLE).sheet(0).picture.columns
    if len({round(value / 2, 300) for value in known}) > 1:
        assert any(column & 1 for column in columns)
    if None not in series:
        assert all(columns)


def test_a_warning_lights_a_box_around_the_value_and_no_second_bar():
    warned = Warned(bar(1).with_style(NO_STYLE, "Tank"))
    rows = lay_out(warned, dot_grid(112, 16), NO_STYLE).sheet(0).picture.to_rows()
    box = rows[0].index("#")
    assert box > 90
    assert rows[0][box:] == rows[8][box:] == "#" * (112 - box)
    assert read_dots([row[:box] for row in rows[1:8]]) == "Tank"
    assert read_dots([row[box:].translate(str.maketrans("#.", ".#")) for row in rows[1:8]]) == "1%"


def test_a_caption_with_no_room_beside_its_picture_follows_it_whole():
    picture = Picture(Bitmap((127,) * 7, 7)).with_style(NO_STYLE, "Rain")
    layout = lay_out(picture, dot_grid(28, 7), NO_STYLE)
    first, second = (layout.sheet(index).picture for index in range(layout.count))
    assert (first.trimmed(), read_dots(second.to_rows())) == (picture.bitmap, "Rain")
