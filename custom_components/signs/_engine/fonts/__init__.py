"""Proportional dot fonts, kept as text art in the folders beside this file.

Plain letters, symbols and pictograms have art of their own. `letters.py` lists the characters that
borrow another's art, and the letters that take a mark, which `marks.py` composes as a font loads.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import override

from ..model.bitmap import Bitmap
from ..text.charset import Charset
from .letters import LOOK_ALIKES, MARKS, TONOS, Mark
from .marks import add_mark

FONT_HEIGHTS = (7, 14, 16)

_MARK = re.compile("[\u0300-\u036f]")
_LETTER_AND_MARK = re.compile("[^\u0300-\u036f][\u0300-\u036f]?")


@dataclass(frozen=True, slots=True)
class Font:
    """Glyphs as columns of dots, by character, or by a letter and its combining mark."""

    height: int
    spacing: int
    glyphs: Mapping[str, tuple[int, ...]]

    def width(self, text: str) -> int:
        """Return how many columns the text takes."""
        glyphs = self._glyphs_of(text)
        return sum(map(len, glyphs)) + self.spacing * (len(glyphs) - 1)

    def render(self, text: str) -> list[int]:
        gap = (0,) * self.spacing
        return [column for glyph in self._glyphs_of(text) for column in gap + glyph][self.spacing :]

    def _glyphs_of(self, text: str) -> list[tuple[int, ...]]:
        keys = _LETTER_AND_MARK.findall(text) if _MARK.search(text) else text
        return [self.glyphs[key] for key in keys]


@cache
def load_font(height: int) -> Font:
    """Return a font; the first call reads the disk."""
    spacing = 1 if height < 14 else 2
    shared = "7" if height < 14 else "bold"
    glyphs: dict[str, tuple[int, ...]] = {" ": (0,) * (spacing + 1)}
    for part in ("latin", "greek", "cyrillic", "symbols"):
        glyphs |= {name: art.columns for name, art in read_art(f"{height}/{part}")}
    for part in ("pictures", "things", "bars"):
        for name, art in read_art(f"{shared}/{part}"):
            glyphs[name] = art.centered(art.width, height).columns
    font = Font(height, spacing, glyphs)
    for char, text in LOOK_ALIKES.items():
        glyphs[char] = tuple(font.render(text))

    short_forms, marks = dict(read_art(f"{height}/short")), list(read_art(f"{shared}/marks"))
    for letter, base, mark in _marked_letters():
        like = LOOK_ALIKES.get(base, base)
        # A Cyrillic letter shares the art of its Latin twin, marks included.
        has_twin = mark.combining and mark is not TONOS
        twin = unicodedata.normalize("NFC", like + mark.combining) if has_twin else letter
        if drawn := glyphs.get(letter) or glyphs.get(twin):
            glyphs[letter] = drawn
        else:
            art = Bitmap(glyphs[base], height)
            widths = [mark_art for name, mark_art in marks if name == mark.name]
            glyphs[letter] = add_mark(art, short_forms.get(like, art), widths, mark.place).columns
    return font


def read_art(name: str) -> Iterator[tuple[str, Bitmap]]:
    """Read blocks parted by empty lines: a line that names some glyphs, then their rows."""
    art = files(__name__).joinpath(f"{name}.txt").read_text(encoding="utf-8")
    for block in art.strip().split("\n\n"):
        for glyph, *rows in zip(*map(str.split, block.splitlines()), strict=True):
            yield glyph, Bitmap.from_rows(rows)


def _marked_letters() -> Iterator[tuple[str, str, Mark]]:
    """Yield each letter that can be composed, with its base and its mark."""
    for mark in (TONOS, *MARKS):
        for case in (str, str.upper):
            for index, base in enumerate(case(mark.bases)):
                letter = case(mark.letters[index]) if mark.letters else base + mark.combining
                yield unicodedata.normalize("NFC", letter), base, mark


_GREEK_OR_CYRILLIC = re.compile("[\u0370-\u052f]")
# Modern Greek writes one accent for the old three, and drops the breathings and the subscript.
_MONOTONIC = str.maketrans("\u0300\u0342", "\u0301\u0301", "\u0313\u0314\u0345")


class FontCharset(Charset):
    """Keeps a Greek or Cyrillic letter in its script, without the marks that the font lacks."""

    @override
    def _nearest(self, char: str) -> str:
        parts = unicodedata.normalize("NFD", char)
        if _GREEK_OR_CYRILLIC.match(parts):
            simpler = unicodedata.normalize("NFC", parts.translate(_MONOTONIC))
            for letter in (char, simpler, parts[0]):
                if letter in self._chars:
                    return letter
        return super()._nearest(char)
