"""Yellow discs on black."""

import math

from PIL import Image, ImageDraw

from ..model.screen import Screen

_PITCH = 10
_MARGIN = 10
_SMOOTHING = 4
_FRAME, _DARK, _YELLOW = "#050505", "#1f1f1f", "#f4e32a"


def draw_discs(screen: Screen, least_side: int = 0) -> Image.Image:
    """Draw a flip-dot sign."""
    picture = screen.picture
    assert picture is not None
    size = picture.width * _PITCH + 2 * _MARGIN, picture.height * _PITCH + 2 * _MARGIN
    zoom = max(1, math.ceil(least_side / max(size)))
    pitch, margin = _PITCH * zoom, _MARGIN * zoom
    image = Image.new("RGB", (size[0] * zoom, size[1] * zoom), _FRAME)
    discs = {".": _disc(_DARK, zoom), "#": _disc(_YELLOW, zoom)}
    for y, row in enumerate(picture.to_rows()):
        for x, dot in enumerate(row):
            image.paste(discs[dot], (margin + x * pitch, margin + y * pitch))
    return image


def _disc(color: str, zoom: int) -> Image.Image:
    side = _PITCH * zoom * _SMOOTHING
    disc = Image.new("RGB", (side, side), _FRAME)
    ImageDraw.Draw(disc).ellipse((zoom, zoom, side - 1 - zoom, side - 1 - zoom), color)
    return disc.reduce(_SMOOTHING)
