"""The shortcut for everyday messages changes nothing."""

from hypothesis import example, given
from hypothesis import strategies as st

from custom_components.signs.content.charset import PRINTABLE_ASCII, Charset
from custom_components.signs.content.grids import SegmentGrid, TextGrid
from custom_components.signs.content.message import Message, Part, Style
from custom_components.signs.content.surface import Surface

ASCII = Charset(PRINTABLE_ASCII)
GRIDS = (
    TextGrid(2, 6, ASCII),
    SegmentGrid(1, 5, ASCII),
    SegmentGrid(1, 5, ASCII, byte_limit=5),
    SegmentGrid(1, 5, ASCII, fixed_decimals=1),
)
STYLES = st.builds(
    Style,
    align=st.sampled_from([None, "left", "center"]),
    decimals=st.sampled_from([None, None, 1]),
    blink=st.sampled_from([None, True, False]),
    color=st.sampled_from([None, "red"]),
)


@given(st.builds(Part, st.text("012.,- %A\n", max_size=7), st.booleans()), STYLES, STYLES)
@example(Part("1e+02"), Style(), Style())
def test_the_shortcut_gives_the_full_layout(part, style, defaults):
    message = Message((part,), style)
    for grid in GRIDS:
        short, full = grid.lay_out(message, defaults), Surface.lay_out(grid, message, defaults)
        assert (short.count, short.sheet(0)) == (full.count, full.sheet(0))
