"""Proportional dot fonts, kept as text art in the files beside this one."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from ..bitmap import Bitmap

FONT_HEIGHTS = (7, 14, 16)


@dataclass(frozen=True, slots=True)
class Font:
    """Glyphs as columns of dots."""

    height: int
    spacing: int
    glyphs: Mapping[str, tuple[int, ...]]

    def width(self, text: str) -> int:
        """Return how many columns the text takes."""
        return sum(len(self.glyphs[char]) + self.spacing for char in text) - self.spacing

    def render(self, text: str) -> list[int]:
        """Return the text as columns."""
        gap = (0,) * self.spacing
        return [column for char in text for column in gap + self.glyphs[char]][self.spacing :]


@cache
def load_font(height: int) -> Font:
    """Return a font; the first call reads the disk.

    A file is blocks parted by empty lines: a line that names some characters, then their rows.
    """
    art = files(__name__).joinpath(f"{height}.txt").read_text(encoding="utf-8")
    spacing = 1 if height < 14 else 2
    glyphs: dict[str, tuple[int, ...]] = {" ": (0,) * (spacing + 1)}
    for block in art.strip().split("\n\n"):
        names, *rows = (line.split() for line in block.splitlines())
        for name, *glyph in zip(names, *rows, strict=True):
            glyphs[name] = Bitmap.from_rows(glyph).columns
    return Font(height, spacing, glyphs)
