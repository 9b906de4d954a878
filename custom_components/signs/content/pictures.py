"""Turns the pictures that people bring into dots; slow, so run it off the event loop."""

from dataclasses import dataclass
from io import BytesIO

from PIL import Image, ImageChops, ImageOps, ImageStat

from .bitmap import MAX_BITMAP_SIDE, Bitmap
from .errors import MAX_IMAGE_MEGABYTES, MAX_IMAGE_MEGAPIXELS, InputError

FITS = ("contain", "cover", "stretch")
MAX_IMAGE_BYTES = MAX_IMAGE_MEGABYTES * 1024 * 1024
# Not EPS or PDF, for which Pillow would start another program.
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF", "ICO", "PPM", "AVIF", "XBM")
_MIDDLE_GREY = 128
# Less contrast than this is noise on a plain picture, which stretching would only bring out.
_LEAST_CONTRAST = 32
_DETAIL_KEPT = 1024


@dataclass(frozen=True, slots=True)
class Treatment:
    """The sign's size, and how to make a picture meet it."""

    width: int
    height: int
    # None leaves a picture that fits at its size, and shrinks any other to fit.
    fit: str | None = None
    dither: bool = False
    invert: bool = False


def fit_bitmap(art: str, treatment: Treatment) -> Bitmap:
    """Return lines of `#` and `.` at the sign's size."""
    if len(art) > 4 * MAX_BITMAP_SIDE**2:
        raise InputError("bitmap_size", limit=MAX_BITMAP_SIDE)
    rows = [row for line in art.removeprefix("\ufeff").splitlines() if (row := line.strip())]
    bitmap = Bitmap.from_rows(rows)
    levels = bytes(255 * (dot == "#") for row in bitmap.to_rows() for dot in row)
    return _to_dots(Image.frombytes("L", (bitmap.width, bitmap.height), levels), treatment)


def read_picture(content: bytes, treatment: Treatment) -> Bitmap:
    """Return an image file at the sign's size, with its light parts lit."""
    if len(content) > MAX_IMAGE_BYTES:
        raise InputError("image_too_big", limit=MAX_IMAGE_MEGABYTES)
    too_many_pixels = InputError("image_too_many_pixels", limit=MAX_IMAGE_MEGAPIXELS)
    try:
        with Image.open(BytesIO(content), formats=_FORMATS) as image:
            if image.width * image.height > MAX_IMAGE_MEGAPIXELS * 1_000_000:
                raise too_many_pixels
            image.draft(None, (_DETAIL_KEPT, _DETAIL_KEPT))
            grey = _to_grey(ImageOps.exif_transpose(image))
    except Image.DecompressionBombError, Image.DecompressionBombWarning:
        raise too_many_pixels from None
    except InputError:
        raise
    except Exception:
        # A damaged file raises whatever the decoder happens to meet.
        raise InputError("image_unreadable") from None
    return _to_dots(grey, treatment)


def _to_grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith(("I", "F")):
        # Deep greys would be clipped to white.
        deep = image.convert("F")
        peak = max(deep.getextrema())
        assert isinstance(peak, float)
        return deep.point(lambda level: level * (255 / (peak or 1))).convert("L")
    if not image.has_transparency_data:
        return image.convert("L")
    grey, alpha = image.convert("RGBA").convert("LA").split()
    darkest, lightest = ImageStat.Stat(
        grey, alpha.point(lambda level: 255 * (level > 200))
    ).extrema[0]
    # An icon in dark ink would vanish on a dark sign; its shape is the picture.
    is_dark_icon = lightest < _MIDDLE_GREY or lightest - darkest < _LEAST_CONTRAST
    if is_dark_icon and ImageStat.Stat(alpha).extrema[0][0] < _MIDDLE_GREY:
        return alpha
    return ImageChops.multiply(grey, alpha)


def _to_dots(grey: Image.Image, treatment: Treatment) -> Bitmap:
    grey = _resized(grey, treatment)
    darkest, lightest = ImageStat.Stat(grey).extrema[0]
    if lightest - darkest >= _LEAST_CONTRAST:
        grey = ImageOps.autocontrast(grey)
    if treatment.invert:
        grey = ImageOps.invert(grey)
    dither = Image.Dither.FLOYDSTEINBERG if treatment.dither else Image.Dither.NONE
    levels = grey.convert("1", dither=dither).convert("L").tobytes()
    dots = levels.translate(b"." * 255 + b"#").decode()
    rows = [dots[start : start + grey.width] for start in range(0, len(dots), grey.width)]
    return Bitmap.from_rows(rows).centered(treatment.width, treatment.height)


def _resized(grey: Image.Image, treatment: Treatment) -> Image.Image:
    size = width, height = treatment.width, treatment.height
    scale = min(width / grey.width, height / grey.height)
    if treatment.fit is None and scale >= 1:
        return grey
    # A box filter averages when it shrinks, and keeps pixel art sharp when it grows.
    if treatment.fit == "cover":
        return ImageOps.fit(grey, size, Image.Resampling.BOX)
    if treatment.fit != "stretch":
        size = max(1, round(grey.width * scale)), max(1, round(grey.height * scale))
    return grey.resize(size, Image.Resampling.BOX)
