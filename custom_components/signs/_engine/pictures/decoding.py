"""Decodes an image file into a small grey picture, never holding the large one twice."""

from collections.abc import Iterator
from io import BytesIO
from typing import NamedTuple

from PIL import ExifTags, Image, ImageChops, ImageOps, ImageStat

from ..model.errors import MAX_IMAGE_MEGABYTES, MAX_IMAGE_MEGAPIXELS, InputError

MAX_IMAGE_BYTES = MAX_IMAGE_MEGABYTES * 1024 * 1024
# Less contrast than this is noise on a plain picture, which stretching would only bring out.
LEAST_CONTRAST = 32
# Not EPS or PDF, for which Pillow would start another program.
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF", "ICO", "PPM", "AVIF", "XBM")
_MIDDLE_GREY = 128
_DETAIL_KEPT = 1024
_TILE_SIDE = 1024
_QUARTER_TURNS = (5, 6, 7, 8)


class Greys(NamedTuple):
    """Each side is shrunk on its own, so the shape is that of `width` and `height`."""

    levels: Image.Image
    width: int
    height: int


def decode(content: bytes) -> Greys:
    """Return an image file upright, with what should be lit in light grey."""
    if len(content) > MAX_IMAGE_BYTES:
        raise InputError("image_too_big", limit=MAX_IMAGE_MEGABYTES)
    too_many_pixels = InputError("image_too_many_pixels", limit=MAX_IMAGE_MEGAPIXELS)
    try:
        with Image.open(BytesIO(content), formats=_FORMATS) as image:
            if image.width * image.height > MAX_IMAGE_MEGAPIXELS * 1_000_000:
                raise too_many_pixels
            image.draft(None, (_DETAIL_KEPT, _DETAIL_KEPT))
            return _upright(_to_grey(image), image)
    except Image.DecompressionBombError, Image.DecompressionBombWarning:
        raise too_many_pixels from None
    except InputError:
        raise
    except Exception:
        # A damaged file raises whatever the decoder happens to meet.
        raise InputError("image_unreadable") from None


def _upright(levels: Image.Image, source: Image.Image) -> Greys:
    orientation = source.getexif().get(ExifTags.Base.Orientation, 1)
    levels.getexif()[ExifTags.Base.Orientation] = orientation
    size = source.size[::-1] if orientation in _QUARTER_TURNS else source.size
    return Greys(ImageOps.exif_transpose(levels), *size)


def _to_grey(image: Image.Image) -> Image.Image:
    image.load()
    if image.mode.startswith(("I", "F")):
        # Deep greys would be clipped to white.
        deep = _Shrunk(image, "F").converted()
        peak = max(deep.getextrema())
        assert isinstance(peak, float)
        return deep.point(lambda level: level * (255 / (peak or 1))).convert("L")
    return _on_black(image) if image.has_transparency_data else _Shrunk(image, "L").converted()


def _on_black(image: Image.Image) -> Image.Image:
    shape, lit = _Shrunk(image, "L"), _Shrunk(image, "L")
    darkest, lightest, clearest = 255, 0, 255
    for corner, tile in shape.tiles():
        grey, alpha = tile.convert("RGBA").convert("LA").split()
        low, high = ImageStat.Stat(grey, alpha.point(lambda level: 255 * (level > 200))).extrema[0]
        darkest, lightest = min(darkest, low), max(lightest, high)
        clearest = min(clearest, ImageStat.Stat(alpha).extrema[0][0])
        shape.put(corner, alpha)
        lit.put(corner, ImageChops.multiply(grey, alpha))
    # An icon in dark ink would vanish on a dark sign; its shape is the picture.
    is_dark_icon = lightest < _MIDDLE_GREY or lightest - darkest < LEAST_CONTRAST
    return (shape if is_dark_icon and clearest < _MIDDLE_GREY else lit).image


class _Shrunk:
    """A small copy of a picture, filled in one tile at a time."""

    def __init__(self, source: Image.Image, mode: str) -> None:
        self._source = source
        self._steps = across, down = (
            max(1, source.width // _DETAIL_KEPT),
            max(1, source.height // _DETAIL_KEPT),
        )
        self.image = Image.new(mode, (-(-source.width // across), -(-source.height // down)))

    def tiles(self) -> Iterator[tuple[tuple[int, int], Image.Image]]:
        width, height = self._source.size
        wide, high = (step * max(1, _TILE_SIDE // step) for step in self._steps)
        for y in range(0, height, high):
            for x in range(0, width, wide):
                yield (x, y), self._source.crop((x, y, min(x + wide, width), min(y + high, height)))

    def put(self, corner: tuple[int, int], tile: Image.Image) -> None:
        (x, y), (across, down) = corner, self._steps
        self.image.paste(tile.reduce(self._steps), (x // across, y // down))

    def converted(self) -> Image.Image:
        for corner, tile in self.tiles():
            self.put(corner, tile.convert(self.image.mode))
        return self.image
