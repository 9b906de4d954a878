"""Signs made of character cells: text panels and seven-segment displays."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import override

from ..model.screen import SPACE, Row, as_sent, text_of
from ..text.charset import Charset
from .ruler import Cells, Ruler
from .surface import EMPTY_ROW, Placed, Sheet, Surface, offset, reading

_LEADING_ZEROS = re.compile(r"\A( *)(-?)(0+)(?=[0-9])")


@dataclass(eq=False)
class TextGrid(Surface):
    """Rows of cells that hold one character each."""

    rows: int
    columns: int
    charset: Charset

    @cached_property
    @override
    def ruler(self) -> Ruler:
        columns = self.columns
        return Ruler(
            lambda text: len(text) <= columns,
            usual_length=columns,
            spare=lambda text: columns - len(text),
        )

    @override
    def draw(self, rows: Sequence[Placed]) -> Sheet:
        filled = [*rows, *[EMPTY_ROW] * (self.rows - len(rows))]
        return Sheet(reading(rows), tuple(map(self._draw_row, filled)))

    def _draw_row(self, row: Placed) -> Row:
        return self._pad(row.cells, self.columns, row.align)

    def _pad(self, cells: Cells, width: int, align: str) -> Row:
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
    dots_take_digits: bool = False
    # The display blanks the zeros before a row's first digit, and moves the minus up to it.
    hides_zeros: bool = False

    @cached_property
    @override
    def ruler(self) -> Ruler:
        # A short frame fills the display from the left, and so never reaches the last decimals.
        places = self.fixed_decimals - (self.columns - self._digits)
        return Ruler(
            fits=lambda text: self._spare(text) >= 0,
            dash_count=self.columns,
            usual_length=self._digits,
            spare=self._spare,
            on_segments=True,
            fixed_places=places if self.fixed_decimals else None,
            hides_zeros=self.hides_zeros,
        )

    def as_shown(self, row: Row) -> Row:
        """Return a whole row as the display shows it; each cell still knows what is sent for it."""
        row = as_sent(row)
        if not (self.hides_zeros and (zeros := _LEADING_ZEROS.match(text_of(row)))):
            return row
        pairs = zip(row, zeros[2].rjust(zeros.end()), strict=False)
        hidden = [cell._replace(char=char, sent=cell.char) for cell, char in pairs]
        return (*hidden, *row[len(hidden) :])

    @cached_property
    def _digits(self) -> int:
        """Return how many digits a frame reaches."""
        return min(self.columns, self.digit_limit or self.columns, self.byte_limit or self.columns)

    def _spare(self, text: str) -> int:
        digits = len(text) - text.count(".")
        # The fixed dot costs neither a digit nor a byte.
        if self.fixed_decimals:
            return self._digits - digits
        # A dot needs a digit of its own only at the start, or after another dot.
        lone = text.split(".")[:-1].count("")
        if self.dots_take_digits:
            lone = len(text) - digits
        spare = self._digits - digits - lone
        if self.byte_limit is None:
            return spare
        return min(spare, self.byte_limit - len(text) - lone)

    @override
    def draw(self, rows: Sequence[Placed]) -> Sheet:
        sheet = super().draw(rows)
        if not self.hides_zeros:
            return sheet
        zeros = _LEADING_ZEROS.match(sheet.text)
        text = zeros[2] + sheet.text[zeros.end() :] if zeros else sheet.text
        return Sheet(text, tuple(map(self.as_shown, sheet.rows)))

    @override
    def _draw_row(self, row: Placed) -> Row:
        if self.fixed_decimals:
            drawn = self._pad([c for c in row.cells if c.char != "."], self._digits, row.align)
            at = self.columns - 1 - self.fixed_decimals
            return (*drawn[:at], drawn[at]._replace(dot=True), *drawn[at + 1 :])
        cells: Cells = []
        dots = 0
        for cell in row.cells:
            if cell.char != ".":
                cells.append(cell)
                continue
            dots += 1
            if cells and not (cells[-1].dot or self.dots_take_digits):
                cells[-1] = cells[-1]._replace(dot=True)
            else:
                cells.append(cell._replace(char=" ", dot=True))
        width = min(self._digits, self.byte_limit - dots) if self.byte_limit else self._digits
        # A frame of one byte has no room for a dot and the digit that carries it.
        return self._pad(cells if len(cells) <= width else [], width, row.align)
