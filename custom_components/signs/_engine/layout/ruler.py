"""The measure of one row."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from ..model.locale import Locale
from ..model.screen import Cell
from ..text.charset import PRINTABLE_ASCII, Charset
from . import breaks
from .strip import Strip
from .typesetter import Typed, Typesetter

type Line = list[Cell]


@dataclass(frozen=True, slots=True, eq=False)
class Ruler:
    """Knows whether text fits one row, be that counted in cells, bytes or dots."""

    fits: Callable[[str], bool]
    # How many dashes stand for a number that cannot be shown.
    dash_count: int = 4
    # About how many characters a row holds.
    usual_length: int = 16
    # The room that text leaves, in widths of `pad`, and the least room between two columns.
    spare: Callable[[str], int] = lambda text: -1
    pad: str = " "
    gap: int = 1
    on_segments: bool = False
    # The digits after a dot that the sign draws by itself; below 0, a frame ends before the dot.
    fixed_places: int | None = None

    def dashes(self) -> str:
        """Return the dashes that stand for a number."""
        counts = range(self.dash_count, 0, -1)
        return next(("-" * count for count in counts if self.fits("-" * count)), "-")

    def first_fitting(self, spellings: Iterable[str]) -> str:
        """Return the first spelling of a number that fits, or dashes."""
        return next(filter(self.fits, spellings), None) or self.dashes()

    def reach(self, text: str, start: int) -> int:
        """Return where a row that starts there must end; it always takes one character."""
        fits, end = self.fits, min(start + self.usual_length, len(text))
        if fits(text[start:end]):
            while end < len(text) and fits(text[start : end + 1]):
                end += 1
        else:
            end -= 1
            while end > start and not fits(text[start:end]):
                end -= 1
        end = max(end, start + 1)
        # A letter keeps its mark.
        if end < len(text) and unicodedata.combining(text[end]):
            return end - 1 if end - 1 > start else end + 1
        return end

    def wrap(self, line: Line) -> Iterator[Line]:
        """Yield the rows that a line of cells needs."""
        return (row.cells() for row in breaks.rows(self._set(line), self))

    def cut(self, line: Line) -> Line:
        """Return as much of a line of cells as fits, with dashes in place of a split number."""
        return breaks.cut(self._set(line), self).cells()

    def windows(self, line: Line) -> Callable[[int], Line]:
        """Return a function from a scroll position to the part of the line in view."""
        strip = self._set(line)
        return lambda start: strip[start : self.reach(strip.text, start)].cells()

    def last_window(self, line: Line) -> int:
        """Return the scroll position at which the line's end comes into view."""
        return breaks.last_rest(self._set(line), self)

    def _set(self, line: Line) -> Strip:
        typed = Typed("".join(cell.char for cell in line), [cell[1:3] for cell in line])
        return Typesetter(Charset(typed.text + PRINTABLE_ASCII), self, Locale()).line(typed)


def respell(text: str, like: Cell) -> Line:
    """Return text as cells with the blink and colour of another."""
    return [Cell(char, like.blink, like.color) for char in text]
