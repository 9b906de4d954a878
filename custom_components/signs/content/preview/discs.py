"""Yellow discs on black."""

from PIL import Image, ImageDraw

from ..screen import Screen

_PITCH = 10
_MARGIN = 10
_SMOOTHING = 4
_FRAME, _DARK, _YELLOW = "#050505", "#1f1f1f", "#f4e32a"


def draw_discs(screen: Screen) -> Image.Image:
    """Draw a flip-dot sign."""
    picture = screen.picture
    assert picture is not None
    size = picture.width * _PITCH + 2 * _MARGIN, picture.height * _PITCH + 2 * _MARGIN
    image = Image.new("RGB", size, _FRAME)
    discs = {".": _disc(_DARK), "#": _disc(_YELLOW)}
    for y, row in enumerate(picture.to_rows()):
        for x, dot in enumerate(row):
            image.paste(discs[dot], (_MARGIN + x * _PITCH, _MARGIN + y * _PITCH))
    return image


def _disc(color: str) -> Image.Image:
    side = _PITCH * _SMOOTHING
    disc = Image.new("RGB", (side, side), _FRAME)
    ImageDraw.Draw(disc).ellipse((1, 1, side - 2, side - 2), color)
    return disc.reduce(_SMOOTHING)
