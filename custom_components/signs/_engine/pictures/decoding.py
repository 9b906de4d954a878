"""Decodes an image file into a small grey picture, never holding the large one twice."""

import re
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from typing import NamedTuple

from PIL import ExifTags, Image, ImageChops, ImageOps, ImageStat
from PIL.JpegImagePlugin import JpegImageFile

from ..model.errors import MAX_IMAGE_MEGABYTES, MAX_IMAGE_MEGAPIXELS, InputError
from .drawings import find_ground

MAX_IMAGE_BYTES = MAX_IMAGE_MEGABYTES * 1024 * 1024
# Pillow keeps a pointer for each row, so a thin picture costs far more than its pixels.
MAX_IMAGE_SIDE = 1_000_000
_MOST_DECODER_MEGABYTES = 256
# Less contrast than this is noise on a plain picture, which stretching would only bring out.
LEAST_CONTRAST = 32
# Not EPS or PDF, for which Pillow would start another program.
_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF", "ICO", "PPM", "AVIF", "XBM")
_ANIMATED_FORMATS = ("GIF", "PNG", "WEBP", "AVIF")
_MOST_FRAMES = 256
_MOST_ANIMATED_PIXELS = 4_000_000
# What browsers give a frame that names no time.
_USUAL_FRAME_MILLISECONDS = 100
_SVG = re.compile(rb"<(\w+:)?svg[\s>]", re.IGNORECASE)
_MIDDLE_GREY = 128
_DETAIL_KEPT = 1024
_TILE_SIDE = 1024
_QUARTER_TURNS = (5, 6, 7, 8)


class Greys(NamedTuple):
    """Each side is shrunk on its own, so the shape is that of `width` and `height`."""

    levels: Image.Image
    width: int
    height: int
    # What stands out from the ground of a coloured drawing, at the size of `levels`.
    figure: Image.Image | None = None


def decode(content: bytes) -> Greys:
    """Return an image file upright, with what should be lit in light grey."""
    if len(content) > MAX_IMAGE_BYTES:
        raise InputError("image_too_big", limit=MAX_IMAGE_MEGABYTES)
    try:
        with _open(content) as image:
            _check_size(image)
            image.draft(None, (_DETAIL_KEPT, _DETAIL_KEPT))
            _seek_best_frame(image)
            levels, figure = _to_grey(image)
            orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
            width, height = image.size[::-1] if orientation in _QUARTER_TURNS else image.size
            figure = figure and _upright(figure, orientation)
            return Greys(_upright(levels, orientation), width, height, figure)
    except Image.DecompressionBombError, Image.DecompressionBombWarning:
        raise InputError("image_too_many_pixels", limit=MAX_IMAGE_MEGAPIXELS) from None
    except InputError:
        raise
    except Exception:
        # A damaged file raises whatever the decoder happens to meet. UTF-16 has zero bytes.
        is_svg = _SVG.search(content[:8192].replace(b"\0", b""))
        raise InputError("image_svg" if is_svg else "image_unreadable") from None


def _open(content: bytes) -> Image.Image:
    image = Image.open(BytesIO(content), formats=_FORMATS)
    if image.format != "BMP" or image.mode not in ("1", "L"):
        return image
    # Pillow takes a BMP with a palette of black and white for one bit a pixel, and one with
    # greys for eight, whatever its header says. A palette that is not quite grey is read rightly.
    header = int.from_bytes(content[14:18], "little")
    bits = content[24 if header == 12 else 28]
    if bits == (1 if image.mode == "1" else 8):
        return image
    palette = 14 + header
    return Image.open(BytesIO(content[:palette] + b"\1" + content[palette + 1 :]), formats=["BMP"])


def _check_size(image: Image.Image) -> None:
    limit = min(MAX_IMAGE_MEGAPIXELS, int(_MOST_DECODER_MEGABYTES / _bytes_per_pixel(image)))
    if image.width * image.height > limit * 1_000_000:
        raise InputError("image_too_many_pixels", limit=limit)
    if max(image.size) > MAX_IMAGE_SIDE:
        raise InputError("image_too_long", limit=MAX_IMAGE_SIDE)


def _bytes_per_pixel(image: Image.Image) -> float:
    """Return how much memory a picture's decoder takes."""
    if isinstance(image, JpegImageFile) and image.info.get("progressive"):
        # It keeps two bytes for each sample of each channel, however small a copy it is to make.
        samples = [across * down for _, across, down, _ in image.layer]
        return 2 * sum(samples) / max(samples)
    return 16 if image.format in ("WEBP", "AVIF") else 4


def _seek_best_frame(image: Image.Image) -> None:
    """Go to the frame of an animation with the most drawn on it, times how long it is shown."""
    pixels = image.width * image.height
    if image.format not in _ANIMATED_FORMATS or not getattr(image, "is_animated", False):
        return
    if pixels > _MOST_ANIMATED_PIXELS:
        return
    scores: list[float] = []
    # The end of the file, or a damaged frame, leaves the frames before it to choose from.
    with suppress(EOFError, OSError):
        while len(scores) < min(_MOST_FRAMES, MAX_IMAGE_MEGAPIXELS * 1_000_000 // pixels):
            image.seek(len(scores))
            _check_size(image)
            levels, figure = _to_grey(image)
            counts = (figure or levels).histogram()
            ground = counts.index(max(counts))
            drawn = sum(count * abs(level - ground) for level, count in enumerate(counts))
            scores.append(drawn * (image.info.get("duration") or _USUAL_FRAME_MILLISECONDS))
    # The first frame is the one that file managers show, so it needs only half the best score.
    image.seek(0 if 2 * scores[0] >= max(scores) else scores.index(max(scores)))


def _upright(levels: Image.Image, orientation: int) -> Image.Image:
    levels.getexif()[ExifTags.Base.Orientation] = orientation
    return ImageOps.exif_transpose(levels)


def _figure(image: Image.Image) -> Image.Image | None:
    if (ground := find_ground(image)) is None:
        return None
    figure = _Shrunk(image, "L")
    for corner, tile in figure.tiles():
        figure.put(corner, ground.standing_out(tile))
    return figure.image


def _to_grey(image: Image.Image) -> tuple[Image.Image, Image.Image | None]:
    """Return the `levels` and the `figure` of a frame."""
    image.load()
    if image.mode.startswith(("I", "F")):
        # Deep greys would be clipped to white.
        deep = _Shrunk(image, "F").converted()
        peak = max(deep.getextrema())
        assert isinstance(peak, float)
        return deep.point(lambda level: level * (255 / (peak or 1))).convert("L"), None
    if image.has_transparency_data:
        return _on_black(image)
    return _Shrunk(image, "L").converted(), _figure(image)


def _on_black(image: Image.Image) -> tuple[Image.Image, Image.Image | None]:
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
    if is_dark_icon and clearest < _MIDDLE_GREY:
        return shape.image, None
    return lit.image, _figure(image)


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
