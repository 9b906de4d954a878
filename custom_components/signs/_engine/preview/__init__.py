"""Draws a screen the way its sign looks; slow, so run it off the event loop."""

from base64 import b64encode
from collections.abc import Callable
from functools import lru_cache
from io import BytesIO

from PIL import Image, ImageOps

from ..model.capabilities import Look
from ..model.screen import SPACE, Screen
from .characters import draw_panel, draw_video
from .discs import draw_discs
from .segments import draw_segments

_PAINTERS: dict[Look, Callable[..., Image.Image]] = {
    Look.SEGMENTS: draw_segments,
    Look.PANEL: draw_panel,
    Look.VIDEO: draw_video,
    Look.DISCS: draw_discs,
}
_BLINK_MILLISECONDS = 500
# Picture cards cut the ends off anything wider than this.
_MAX_ASPECT = 4.5
# About the width of a card on a phone, in the pixels of its display. Small signs are drawn that
# large, since a browser blurs what it enlarges.
_SHARP_PIXELS = 900


def draw_preview(screen: Screen, look: Look) -> bytes:
    """Return a PNG for picture cards, which is animated if anything blinks."""
    return _png(screen, lambda each: _bordered(_PAINTERS[look](each)))


# Several dashboards may watch one sign, and pages come round again.
@lru_cache(32)
def draw_data_url(screen: Screen, look: Look) -> str:
    """Return just the sign's face, large enough for a dense display, as a PNG in a URL."""
    png = _png(screen, lambda each: _PAINTERS[look](each, _SHARP_PIXELS))
    return "data:image/png;base64," + b64encode(png).decode()


def _png(screen: Screen, paint: Callable[[Screen], Image.Image]) -> bytes:
    png = BytesIO()
    rows = tuple(tuple(SPACE if cell.blink else cell for cell in row) for row in screen.rows)
    if rows == screen.rows:
        paint(screen).save(png, "PNG")
    else:
        unlit = paint(screen._replace(rows=rows))
        paint(screen).save(
            png, "PNG", save_all=True, append_images=[unlit], duration=_BLINK_MILLISECONDS
        )
    return png.getvalue()


def _bordered(image: Image.Image) -> Image.Image:
    border = max(0, round((image.width / _MAX_ASPECT - image.height) / 2))
    face = image.getpixel((0, 0))
    assert isinstance(face, tuple)
    return ImageOps.expand(image, (0, border), face)
