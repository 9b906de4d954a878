"""Signs made of character cells: text panels and seven-segment displays."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import override

from .charset import Charset
from .message import Style
from .numbers import Quantity
from .screen import SPACE, Row, text_of
from .surface import EMPTY_ROW, Placed, Sheet, Surface, offset, reading
from .wrapping import Line, Ruler, respell


@dataclass(eq=False)
class TextGrid(Surface):
    """Rows of cells that hold one character each."""

    rows: int
    columns: int
    charset: Charset

    @cached_property
    @override
    def ruler(self) -> Ruler:
        return Ruler(lambda text: len(text) <= self.columns)

    @override
    def _draw(self, rows: Sequence[Placed]) -> Sheet:
        filled = (*rows, *[EMPTY_ROW] * (self.rows - len(rows)))
        return Sheet(reading(rows), tuple(map(self._draw_row, filled)))

    def _draw_row(self, row: Placed) -> Row:
        return self._pad(row.cells, self.columns, row.align)

    def _pad(self, cells: Line, width: int, align: str) -> Row:
        before = offset(width - len(cells), align)
        return ((SPACE,) * before + tuple(cells) + (SPACE,) * self.columns)[: self.columns]


@dataclass(eq=False)
class SegmentGrid(TextGrid):
    """Digits that each carry their own dot."""

    # A limit on digits and dots together, where a dot costs a byte of a fixed-length frame.
    byte_limit: int | None = None
    # A limit on digits alone, where the frame is shorter than the display.
    digit_limit: int | None = None
    # The decimals after a dot that the display draws by itself.
    fixed_decimals: int = 0

    @cached_property
    @override
    def ruler(self) -> Ruler:
        return Ruler(self._fits, self.columns)

    def _width(self, dots: int) -> int:
        width = min(self.columns, self.digit_limit or self.columns)
        return width if self.byte_limit is None else min(width, self.byte_limit - dots)

    def _fits(self, text: str) -> bool:
        if len(text) > 2 * self.columns:
            return False
        # A dot needs a digit of its own only at the start, or after another dot.
        pieces = text.split(".")
        digits = len("".join(pieces)) + pieces[:-1].count("")
        return digits <= self._width(len(pieces) - 1)

    @override
    def _place_number(self, quantity: Quantity, typed: Line, style: Style, ruler: Ruler) -> Placed:
        if not self.fixed_decimals:
            return super()._place_number(quantity, typed, style, ruler)
        # Any other position, and any unit, would move the digits against the fixed dot.
        number = None if quantity.is_ambiguous else quantity.rounded(self.fixed_decimals)
        spelling = self.charset.fold(number or "")
        if not number or len(spelling) - 1 > self.columns:
            spelling = ruler.dashes()
        return Placed(respell(spelling, typed[0]), "fixed")

    @override
    def _draw_row(self, row: Placed) -> Row:
        cells: Line = []
        for cell in row.cells:
            if cell.char != ".":
                cells.append(cell)
            elif cells and not cells[-1].dot:
                cells[-1] = cells[-1]._replace(dot=True)
            else:
                cells.append(cell._replace(char=" ", dot=True))
        if row.align == "fixed":
            drawn = self._pad(cells, self.columns, "right")
        else:
            drawn = self._pad(cells, self._width(text_of(cells).count(".")), row.align)
        if not self.fixed_decimals:
            return drawn
        at = self.columns - 1 - self.fixed_decimals
        return (*drawn[:at], drawn[at]._replace(dot=True), *drawn[at + 1 :])
