"""A part of a sign: some rows, some columns, or both."""

from typing import NamedTuple

# The first and the last, counted from 1.
type Span = tuple[int, int]


class Region(NamedTuple):
    """None stands for all rows, or all columns; on a flip-dot, a column is one dot wide."""

    rows: Span | None = None
    columns: Span | None = None

    def overlaps(self, other: Region) -> bool:
        """Return whether the two share a cell."""
        return _overlap(self.rows, other.rows) and _overlap(self.columns, other.columns)

    @property
    def is_one_row(self) -> bool:
        return self.rows is not None and self.rows[0] == self.rows[1]


WHOLE = Region()


def _overlap(one: Span | None, other: Span | None) -> bool:
    return one is None or other is None or (one[0] <= other[1] and other[0] <= one[1])
