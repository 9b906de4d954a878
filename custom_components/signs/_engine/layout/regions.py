"""Cuts a sign into regions, and joins what they show into one sheet.

A region is a small sign: it gets a surface of its own, on which content is laid out as on any
other. So a number is never cut at a region's edge, and text pages or scrolls inside it.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import override

from ..fonts import FONT_HEIGHTS
from ..model.bitmap import Bitmap
from ..model.region import WHOLE, Region, Span
from ..model.screen import SPACE, Cell, text_of
from .dots import DotGrid
from .grids import SegmentGrid, TextGrid
from .surface import Sheet, Surface

# A sheet, and where it goes.
type Piece = tuple[Region, Sheet]
_MOST_REGIONS = 256


class Regions(ABC):
    """The regions of one surface."""

    def __init__(self, surface: Surface, width: int) -> None:
        self.surface = surface
        # In cells or dots; 0 where the sign cannot be cut into columns.
        self.width = width
        self.placed = lru_cache(_MOST_REGIONS)(self._placed)
        self._parts = lru_cache(_MOST_REGIONS)(self._part)

    def part(self, region: Region) -> Surface:
        """Return the surface of a region that is `placed`."""
        return self.surface if region == WHOLE else self._parts(region)

    def rows_of(self, region: Region) -> range:
        """Return a region's rows, counted from 1."""
        first, last = region.rows or (1, self.surface.rows)
        return range(first, last + 1)

    def row(self, region: Region, sheet: Sheet, row: int) -> Piece:
        """Return one of the sign's rows out of a region's sheet."""
        index, lines = row - self.rows_of(region).start, sheet.text.split("\n")
        text = lines[index] if index < len(lines) else ""
        return Region((row, row), region.columns), self._row(
            region, sheet._replace(text=text), index
        )

    def joined(self, pieces: Sequence[Piece]) -> Sheet:
        """Return the sheet of the whole sign; the pieces do not overlap."""
        if len(pieces) == 1 and pieces[0][0] == WHOLE:
            return pieces[0][1]
        pieces = sorted(pieces, key=lambda piece: piece[0].columns or (0, 0))
        words: list[list[str]] = [[] for _ in range(self.surface.rows)]
        for region, sheet in pieces:
            for row, text in zip(self.rows_of(region), sheet.text.split("\n"), strict=False):
                words[row - 1] += filter(None, [text.strip()])
        return self._joined(pieces, "\n".join(map(" ".join, words)).rstrip())

    def _placed(self, region: Region) -> Region:
        """Return a region in its one spelling; one that the sign lacks becomes the whole sign."""
        sizes = self.surface.rows, self.width
        if any(span and span[1] > size for span, size in zip(region, sizes, strict=True)):
            return WHOLE
        return Region(
            *(None if span == (1, size) else span for span, size in zip(region, sizes, strict=True))
        )

    def _columns_of(self, region: Region, width: int) -> slice:
        first, last = region.columns or (1, width)
        return slice(first - 1, last)

    @abstractmethod
    def _part(self, region: Region) -> Surface: ...

    @abstractmethod
    def _row(self, region: Region, sheet: Sheet, index: int) -> Sheet: ...

    @abstractmethod
    def _joined(self, pieces: Sequence[Piece], text: str) -> Sheet: ...


class _CellRegions(Regions):
    def __init__(self, grid: TextGrid) -> None:
        # A display that draws its own dot has room for one number.
        super().__init__(grid, grid.ruler.usual_length if grid.ruler.fixed_places is None else 0)
        self._grid = grid
        # With a frame of fixed length, each dot costs the byte of a digit.
        limit = grid.byte_limit if isinstance(grid, SegmentGrid) else None
        self._byte_limit = limit if limit and limit < 2 * grid.columns else None

    @override
    def _part(self, region: Region) -> Surface:
        part = replace(self._grid, rows=len(self.rows_of(region)))
        if region.columns:
            part = replace(part, columns=_length(region.columns))
            if isinstance(part, SegmentGrid):
                part = replace(
                    part,
                    byte_limit=self._byte_limit and part.columns,
                    digit_limit=None,
                    hides_zeros=False,
                )
        return part

    @override
    def _row(self, region: Region, sheet: Sheet, index: int) -> Sheet:
        return sheet._replace(rows=(sheet.rows[index],))

    @override
    def _joined(self, pieces: Sequence[Piece], text: str) -> Sheet:
        width = self._grid.columns
        rows = [[SPACE] * width for _ in range(self._grid.rows)]
        for region, sheet in pieces:
            for row, cells in zip(self.rows_of(region), sheet.rows, strict=True):
                rows[row - 1][self._columns_of(region, width)] = cells
        if self._byte_limit:
            self._fit_frame(rows[0], pieces, self._byte_limit)
        sheet = Sheet(text, tuple(map(tuple, rows)))
        # Only the zeros at the start of the whole row are hidden.
        if (
            isinstance(self._grid, SegmentGrid)
            and (shown := self._grid.as_shown(sheet.rows[0])) != sheet.rows[0]
        ):
            return Sheet(" ".join(text_of(shown).split()), (shown,))
        return sheet

    def _fit_frame(self, row: list[Cell], pieces: Sequence[Piece], limit: int) -> None:
        """Close the blank that a region leaves for each of its dots, if the frame is too short."""
        for region, sheet in reversed(pieces):
            if len(text_of(row).rstrip()) > limit:
                dots, end = (
                    sum(cell.dot for cell in sheet.rows[0]),
                    self._columns_of(region, len(row)).stop,
                )
                row[:] = *row[: end - dots], *row[end:], *[SPACE] * dots


class _DotRegions(Regions):
    def __init__(self, grid: DotGrid) -> None:
        super().__init__(grid, grid.width)
        self._grid = grid

    @override
    def _part(self, region: Region) -> Surface:
        width = _length(region.columns) if region.columns else self.width
        return DotGrid(width, len(self._dots_of(region)))

    @override
    def _row(self, region: Region, sheet: Sheet, index: int) -> Sheet:
        assert sheet.picture is not None
        row = self.rows_of(region)[index]
        dots = self._dots_of(Region((row, row)))
        above, mask = dots.start - self._dots_of(region).start, (1 << len(dots)) - 1
        columns = tuple(column >> above & mask for column in sheet.picture.columns)
        return sheet._replace(picture=Bitmap(columns, len(dots)))

    @override
    def _joined(self, pieces: Sequence[Piece], text: str) -> Sheet:
        columns = [0] * self.width
        for region, sheet in pieces:
            assert sheet.picture is not None
            left, top = self._columns_of(region, self.width).start, self._dots_of(region).start
            for x, column in enumerate(sheet.picture.columns, left):
                columns[x] |= column << top
        return Sheet(text, picture=Bitmap(tuple(columns), self._grid.height))

    def _dots_of(self, region: Region) -> range:
        """Return a region's rows of dots, counted from 0."""
        if region.rows is None:
            return range(self._grid.height)
        height = min(FONT_HEIGHTS)
        tops = self._grid.row_tops(height, self._grid.rows)
        return range(tops[region.rows[0] - 1], tops[region.rows[1] - 1] + height)


def regions_of(surface: Surface) -> Regions:
    """Return the regions of a surface."""
    if isinstance(surface, DotGrid):
        return _DotRegions(surface)
    assert isinstance(surface, TextGrid)
    return _CellRegions(surface)


def _length(span: Span) -> int:
    return span[1] - span[0] + 1
