"""The measure of one row."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from ..model.screen import Cell

type Cells = list[Cell]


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
    # The sign blanks the zeros that a row starts with.
    hides_zeros: bool = False

    def dashes(self) -> str:
        """Return the dashes that stand for a number."""
        counts = range(self.dash_count, 0, -1)
        return next(("-" * count for count in counts if self.fits("-" * count)), "-")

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
