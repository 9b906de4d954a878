"""Draws a screen the way its sign looks; slow, so run it off the event loop."""

from dataclasses import replace
from io import BytesIO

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


def draw_preview(screen: Screen, look: Look) -> bytes:
    """Return a PNG, which is animated if anything blinks."""
    paint, png = _PAINTERS[look], BytesIO()
    rows = tuple(tuple(SPACE if cell.blink else cell for cell in row) for row in screen.rows)
    if rows == screen.rows:
        paint(screen).save(png, "PNG")
    else:
        unlit = paint(replace(screen, rows=rows))
        paint(screen).save(
            png, "PNG", save_all=True, append_images=[unlit], duration=_BLINK_MILLISECONDS
        )
    return png.getvalue()
