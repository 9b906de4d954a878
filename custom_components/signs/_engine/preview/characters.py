"""Character panels and text over video, in our own fonts since the signs' are not published."""

import math
from collections.abc import Iterable, Iterator

from PIL import Image, ImageDraw, ImageFilter, ImageOps

from ..fonts import load_font
from ..model.message import SPECIAL_GLYPH_BASE
from ..model.screen import Screen

# The face, an unlit dot and a lit one.
_PANEL_COLORS = {
    "dark": ("#0d2a9c", "#1a39b0", "#eaf2ff"),
    "light": ("#d5dad2", "#c6ccc3", "#161a18"),
}
_PANEL_CELL = 6, 9
_PANEL_GLYPH = 5, 7
_PANEL_PITCH = 6
_VIDEO_CELL = 12, 18
_VIDEO_MARGIN = 16
_VIDEO_ZOOM = 2


def draw_panel(screen: Screen, least_side: int = 0) -> Image.Image:
    """Draw a dot-matrix character panel."""
    face, unlit, lit = _PANEL_COLORS[screen.background or "dark"]
    (cell_width, cell_height), (width, height) = _PANEL_CELL, _PANEL_GLYPH
    size = len(screen.rows[0]) * cell_width + 5, len(screen.rows) * cell_height + 4
    image = Image.new("RGB", (size[0] * _PANEL_PITCH, size[1] * _PANEL_PITCH), face)
    draw = ImageDraw.Draw(image)
    glyphs = load_font(height).glyphs
    for row, column, char in _characters(screen):
        ink = set(_dots(glyphs[char], (width - len(glyphs[char])) // 2, 0))
        for x, y in _dots([2**height - 1] * width, 0, 0):
            left = (3 + column * cell_width + x) * _PANEL_PITCH
            top = (3 + row * cell_height + y) * _PANEL_PITCH
            square = left, top, left + _PANEL_PITCH - 2, top + _PANEL_PITCH - 2
            draw.rectangle(square, lit if (x, y) in ink else unlit)
    return _enlarged(image, max(1, math.ceil(least_side / max(image.size))))


def draw_video(screen: Screen, least_side: int = 0) -> Image.Image:
    """Draw white letters with a black edge, over a stand-in for the video."""
    cell_width, cell_height = _VIDEO_CELL
    width = len(screen.rows[0]) * cell_width + 2 * _VIDEO_MARGIN
    height = len(screen.rows) * cell_height + 2 * _VIDEO_MARGIN
    ink = Image.new("L", (width, height))
    draw = ImageDraw.Draw(ink)
    for row, column, char in _characters(screen):
        left, top = _VIDEO_MARGIN + column * cell_width, _VIDEO_MARGIN + row * cell_height
        draw.point(list(_video_glyph(char, left, top)), 255)
    zoom = max(_VIDEO_ZOOM, math.ceil(least_side / max(ink.size)))
    sky_to_ground = Image.linear_gradient("L").resize(ink.size)
    image = ImageOps.colorize(sky_to_ground, "#3d6fa3", "#3f5a38", "#8fa6ae", midpoint=160)
    image.paste("black", mask=ink.filter(ImageFilter.MaxFilter(3)))
    image.paste("white", mask=ink)
    return _enlarged(image, zoom)


def _enlarged(image: Image.Image, zoom: int) -> Image.Image:
    return image.resize((image.width * zoom, image.height * zoom), Image.Resampling.NEAREST)


def _video_glyph(char: str, left: int, top: int) -> Iterator[tuple[int, int]]:
    if (code := ord(char) - SPECIAL_GLYPH_BASE) >= 0:
        # The manual's special glyphs are not legible, so their code stands in for them.
        for index, digit in enumerate(f"{code:X}"):
            yield from _dots(load_font(7).glyphs[digit], left + 1 + 5 * index, top + 1 + 8 * index)
    else:
        columns = load_font(14).glyphs[char]
        yield from _dots(columns, left + (_VIDEO_CELL[0] - len(columns)) // 2, top + 2)


def _characters(screen: Screen) -> Iterator[tuple[int, int, str]]:
    for row, cells in enumerate(screen.rows):
        for column, cell in enumerate(cells):
            yield row, column, cell.char


def _dots(columns: Iterable[int], left: int, top: int) -> Iterator[tuple[int, int]]:
    for x, column in enumerate(columns, left):
        yield from ((x, top + y) for y in range(column.bit_length()) if column >> y & 1)
