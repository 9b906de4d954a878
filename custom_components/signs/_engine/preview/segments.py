"""Lit segments with their dots."""

import math
import re

from PIL import Image, ImageColor, ImageDraw

from ..model.screen import Cell, Screen

# Segments run clockwise from `a` at the top to `f`; `g` is the middle. The manuals' own tables
# are not legible, so the letters are the customary ones.
_TABLE = r"""
0 abcdef  1 bc      2 abdeg   3 abcdg   4 bcfg    5 acdfg   6 acdefg  7 abc     8 abcdefg
9 abcdfg  A abcefg  B cdefg   C adef    D bcdeg   E adefg   F aefg    G acdef   H bcefg
I ef      J bcde    K acefg   L def     M abcef   N ceg     O abcdef  P abefg   Q abcfg
R eg      S acdfg   T defg    U bcdef   V cde     W bdf     X bcefg   Y bcdfg   Z abdeg
c deg     h cefg    i e       o cdeg    u cde     - g       _ d       = dg      ' b
" bf      ` f       ^ abf     ~ a       * abfg    + efg     / beg     \ cfg     % bceg
( adef    ) abcd    [ adef    ] abcd    { adef    } abcd    < deg     > cdg     ? abeg
! b       : ad      ; ac      # bcefg   $ acdfg   & acdeg   @ abcdeg  | ef
"""
_SHAPES = dict(re.findall(r"(\S) ([a-g]+)", _TABLE))
_COLORS = {
    "red": "#ff3322",
    "green": "#33ee55",
    "amber": "#ffb000",
    "blue": "#4477ff",
    "magenta": "#ff44ee",
    "cyan": "#33eeee",
    "white": "#ffffff",
}
_FACE, _UNLIT = "#0a0808", "#1e1918"
_CELL_WIDTH, _CELL_HEIGHT, _MARGIN = 84, 130, 16
_SMOOTHING = 3
# Each segment's ends, within a cell.
_LEFT, _RIGHT, _TOP, _MIDDLE, _BOTTOM, _HALF_WIDTH = 10, 56, 16, 65, 114, 6
_ENDS = {
    "a": (_LEFT, _TOP, _RIGHT, _TOP),
    "b": (_RIGHT, _TOP, _RIGHT, _MIDDLE),
    "c": (_RIGHT, _MIDDLE, _RIGHT, _BOTTOM),
    "d": (_LEFT, _BOTTOM, _RIGHT, _BOTTOM),
    "e": (_LEFT, _MIDDLE, _LEFT, _BOTTOM),
    "f": (_LEFT, _TOP, _LEFT, _MIDDLE),
    "g": (_LEFT, _MIDDLE, _RIGHT, _MIDDLE),
}
_SLANT = 0.07


def draw_segments(screen: Screen, least_side: int = 0) -> Image.Image:
    """Draw a seven-segment display."""
    columns, rows = len(screen.rows[0]), len(screen.rows)
    size = columns * _CELL_WIDTH + 2 * _MARGIN, rows * _CELL_HEIGHT + 2 * _MARGIN
    zoom = max(1, math.ceil(least_side / max(size)))
    image = Image.new("RGB", (size[0] * zoom, size[1] * zoom), _FACE)
    # Zero is automatic; and the eye sees a quarter of the light as far more than a quarter.
    strength = 0 if screen.dark else 0.45 + 0.55 * (screen.brightness or 100) / 100
    digits = {cell: _digit(cell, strength, zoom) for cell in set().union(*screen.rows)}
    for y, row in enumerate(screen.rows):
        for x, cell in enumerate(row):
            left, top = _MARGIN + x * _CELL_WIDTH, _MARGIN + y * _CELL_HEIGHT
            image.paste(digits[cell], (left * zoom, top * zoom))
    return image


def _digit(cell: Cell, strength: float, zoom: int) -> Image.Image:
    scale = zoom * _SMOOTHING
    image = Image.new("RGB", (_CELL_WIDTH * scale, _CELL_HEIGHT * scale), _FACE)
    draw = ImageDraw.Draw(image)
    full = ImageColor.getrgb(_COLORS[cell.color or "red"])
    lit = tuple(round(part * strength) for part in full) if strength else _UNLIT
    shape = _SHAPES.get(cell.char) or _SHAPES.get(cell.char.upper(), "")
    for name, ends in _ENDS.items():
        draw.polygon(
            [_placed(*point, scale) for point in _outline(*ends)], lit if name in shape else _UNLIT
        )
    dot = _placed(_RIGHT + 17, _BOTTOM, scale)
    draw.circle(dot, _HALF_WIDTH * scale, lit if cell.dot else _UNLIT)
    return image.reduce(_SMOOTHING)


def _outline(x1: int, y1: int, x2: int, y2: int) -> list[tuple[int, int]]:
    """Return a segment as a pointed bar that stops just short of its ends."""
    along_x, along_y = int(x2 > x1), int(y2 > y1)
    gap, length = 2, x2 - x1 + y2 - y1
    near, far = gap + _HALF_WIDTH, length - gap - _HALF_WIDTH
    corners = (
        (gap, 0),
        (near, -_HALF_WIDTH),
        (far, -_HALF_WIDTH),
        (length - gap, 0),
        (far, _HALF_WIDTH),
        (near, _HALF_WIDTH),
    )
    return [
        (x1 + along * along_x + across * along_y, y1 + along * along_y + across * along_x)
        for along, across in corners
    ]


def _placed(x: float, y: float, scale: int) -> tuple[float, float]:
    return (x + (_BOTTOM - y) * _SLANT + 2) * scale, y * scale
