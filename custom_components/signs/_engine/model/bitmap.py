"""Pictures of on and off dots."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from .errors import InputError

MAX_BITMAP_SIDE = 512


@dataclass(frozen=True, slots=True)
class Bitmap:
    """Columns from left to right, each a number whose bit 0 is the top dot."""

    columns: tuple[int, ...]
    height: int

    @classmethod
    def from_rows(cls, rows: Sequence[str]) -> Self:
        """Read rows of `#` and `.`; short rows are dark on the right."""
        width = max(map(len, rows), default=0)
        if not 0 < width <= MAX_BITMAP_SIDE or len(rows) > MAX_BITMAP_SIDE:
            raise InputError("bitmap_size", limit=MAX_BITMAP_SIDE)
        for number, row in enumerate(rows, 1):
            if stray := row.strip("#."):
                raise InputError("bitmap_character", row=number, character=repr(stray[0]))
        digits = [row.ljust(width, ".").replace("#", "1").replace(".", "0") for row in rows]
        columns = zip(*reversed(digits), strict=True)
        return cls(tuple(int("".join(column), 2) for column in columns), len(rows))

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def is_empty(self) -> bool:
        return not any(self.columns)

    def to_rows(self) -> list[str]:
        """Return rows of `#` and `.`."""
        return [
            "".join("#" if column >> y & 1 else "." for column in self.columns)
            for y in range(self.height)
        ]

    @property
    def lit_columns(self) -> range:
        """Return the columns from the first with a lit dot to the last."""
        lit = [x for x, column in enumerate(self.columns) if column]
        return range(lit[0], lit[-1] + 1) if lit else range(0)

    def trimmed(self) -> Bitmap:
        """Return the picture without the dark columns at its sides."""
        lit = self.lit_columns
        return Bitmap(self.columns[lit.start : lit.stop], self.height)

    def centered(self, width: int, height: int) -> Bitmap:
        """Return the picture in the middle of a frame of that size, cropped if need be."""
        left, top = (width - self.width) // 2, (height - self.height) // 2
        columns = (
            self.columns[x - left] if 0 <= x - left < self.width else 0 for x in range(width)
        )
        moved = (column << top if top >= 0 else column >> -top for column in columns)
        return Bitmap(tuple(column & (1 << height) - 1 for column in moved), height)
