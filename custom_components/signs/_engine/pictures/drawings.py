"""Finds what stands out in a coloured drawing, where brightness alone would lose it.

Blue on black is dark, and orange on green has no contrast at all in grey. A drawing has a plain
ground and few colours; each dot is lit by how far its colour is from that ground. Photos and grey
pictures are no drawings, and nor is ink on white paper, for which there is `invert`.
"""

from collections import Counter
from functools import reduce
from typing import NamedTuple

from PIL import Image, ImageChops

type Color = tuple[int, int, int]

_SAMPLE_SIDE = 64
# Up to this size a picture is pixel art, however many colours it has.
_PIXEL_ART_SIDE = 32
_FEW_COLORS = 16
_PAPER_FROM = 200
# Channels closer than this make a grey, and colours closer than this are one.
_ALIKE = 32
# What is this far from the ground, as a share of the farthest colour, is lit.
_LIT_FROM = 0.25


class Ground(NamedTuple):
    """A drawing's ground, and how far from it a colour must be to be lit."""

    color: Color
    threshold: float

    def standing_out(self, image: Image.Image) -> Image.Image:
        """Return a picture, or a tile of it, in greys that are light where it is not ground."""
        ground = Image.new("RGB", image.size, self.color)
        channels = ImageChops.difference(_on_black(image), ground).split()
        return reduce(ImageChops.lighter, channels).point(
            lambda distance: 255 * (distance >= self.threshold)
        )


def find_ground(image: Image.Image) -> Ground | None:
    """Return the ground of a coloured drawing, and nothing for any other picture."""
    if Image.getmodebase(image.mode) == "L":
        return None
    width, height = min(image.width, _SAMPLE_SIDE), min(image.height, _SAMPLE_SIDE)
    levels = _on_black(image.resize((width, height), Image.Resampling.NEAREST)).tobytes()
    dots = list(zip(levels[::3], levels[1::3], levels[2::3], strict=True))
    border = dots[:width] + dots[-width:] + dots[::width] + dots[width - 1 :: width]
    ground, count = Counter(border).most_common(1)[0]
    if count < 0.4 * len(border) or min(ground) >= _PAPER_FROM:
        return None
    inks = Counter(dot for dot in dots if _distance(dot, ground) >= _ALIKE)
    if not inks or all(max(color) - min(color) < _ALIKE for color in (ground, *inks)):
        return None
    in_few_colors = sum(count for _, count in inks.most_common(_FEW_COLORS))
    if max(image.size) > _PIXEL_ART_SIDE and in_few_colors < 0.6 * inks.total():
        return None
    farthest = max(_distance(ink, ground) for ink in inks)
    return Ground(ground, max(_LIT_FROM * farthest, _ALIKE))


def _distance(one: Color, other: Color) -> int:
    return max(abs(a - b) for a, b in zip(one, other, strict=True))


def _on_black(image: Image.Image) -> Image.Image:
    if not image.has_transparency_data:
        return image.convert("RGB")
    black = Image.new("RGBA", image.size, "black")
    return Image.alpha_composite(black, image.convert("RGBA")).convert("RGB")
