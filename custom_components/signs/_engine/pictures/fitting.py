"""Turns the pictures that people bring into dots; slow, so run it off the event loop."""

from dataclasses import dataclass

from PIL import Image, ImageOps, ImageStat

from ..model.bitmap import MAX_BITMAP_SIDE, Bitmap
from ..model.errors import InputError
from .decoding import LEAST_CONTRAST, Greys

FITS = ("contain", "cover", "stretch")


@dataclass(frozen=True, slots=True)
class Treatment:
    """The sign's size, and how to make a picture meet it."""

    width: int
    height: int
    # None leaves a picture that fits at its size, and shrinks any other to fit.
    fit: str | None = None
    dither: bool = False
    invert: bool = False

    def applied(self, greys: Greys) -> Bitmap:
        """Return a decoded picture at the sign's size."""
        return _to_dots(greys, self)


def fit_bitmap(art: str, treatment: Treatment) -> Bitmap:
    """Return lines of `#` and `.` at the sign's size."""
    if len(art) > 4 * MAX_BITMAP_SIDE**2:
        raise InputError("bitmap_size", limit=MAX_BITMAP_SIDE)
    rows = [row for line in art.removeprefix("\ufeff").splitlines() if (row := line.strip())]
    bitmap = Bitmap.from_rows(rows)
    levels = bytes(255 * (dot == "#") for row in bitmap.to_rows() for dot in row)
    size = bitmap.width, bitmap.height
    return treatment.applied(Greys(Image.frombytes("L", size, levels), *size))


def _to_dots(greys: Greys, treatment: Treatment) -> Bitmap:
    grey = _resized(greys, treatment)
    darkest, lightest = ImageStat.Stat(grey).extrema[0]
    if lightest - darkest >= LEAST_CONTRAST:
        grey = ImageOps.autocontrast(grey)
    if treatment.invert:
        grey = ImageOps.invert(grey)
    dither = Image.Dither.FLOYDSTEINBERG if treatment.dither else Image.Dither.NONE
    levels = grey.convert("1", dither=dither).convert("L").tobytes()
    dots = levels.translate(b"." * 255 + b"#").decode()
    rows = [dots[start : start + grey.width] for start in range(0, len(dots), grey.width)]
    return Bitmap.from_rows(rows).centered(treatment.width, treatment.height)


def _resized(greys: Greys, treatment: Treatment) -> Image.Image:
    # Whoever dithers wants the shades.
    grey = greys.levels if treatment.dither else greys.figure or greys.levels
    size = treatment.width, treatment.height
    across, down = treatment.width / greys.width, treatment.height / greys.height
    if treatment.fit is None and min(across, down) >= 1:
        return grey
    box = None
    if treatment.fit == "cover":
        left = grey.width * (1 - across / max(across, down)) / 2
        top = grey.height * (1 - down / max(across, down)) / 2
        box = left, top, grey.width - left, grey.height - top
    elif treatment.fit != "stretch":
        scale = min(across, down)
        size = max(1, round(greys.width * scale)), max(1, round(greys.height * scale))
    # A box filter averages when it shrinks, and keeps pixel art sharp when it grows.
    return grey.resize(size, Image.Resampling.BOX, box)
