"""Draws a screen the way its sign looks; slow, so run it off the event loop."""

from io import BytesIO

from PIL import Image, ImageOps

from ..capabilities import Look
from ..screen import SPACE, Screen
from .characters import draw_panel, draw_video
from .discs import draw_discs
from .segments import draw_segments

_PAINTERS = {
    Look.SEGMENTS: draw_segments,
    Look.PANEL: draw_panel,
    Look.VIDEO: draw_video,
    Look.DISCS: draw_discs,
}
_BLINK_MILLISECONDS = 500
# Picture cards cut the ends off anything wider than this.
_MAX_ASPECT = 4.5


def draw_preview(screen: Screen, look: Look) -> bytes:
    """Return a PNG, which is animated if anything blinks."""
    png = BytesIO()
    rows = tuple(tuple(SPACE if cell.blink else cell for cell in row) for row in screen.rows)
    if rows == screen.rows:
        _paint(screen, look).save(png, "PNG")
    else:
        unlit = _paint(screen._replace(rows=rows), look)
        _paint(screen, look).save(
            png, "PNG", save_all=True, append_images=[unlit], duration=_BLINK_MILLISECONDS
        )
    return png.getvalue()


def _paint(screen: Screen, look: Look) -> Image.Image:
    image = _PAINTERS[look](screen)
    border = max(0, round((image.width / _MAX_ASPECT - image.height) / 2))
    face = image.getpixel((0, 0))
    assert isinstance(face, tuple)
    return ImageOps.expand(image, (0, border), face)
