"""Signs made of character cells: text panels and seven-segment displays."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import override

from .charset import Charset
from .message import Content, Message, Style
from .numbers import Quantity
from .screen import SPACE, Cell, Row, text_of
from .surface import EMPTY_ROW, Layout, Placed, Sheet, Surface, offset, reading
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
    def lay_out(self, content: Content, defaults: Style) -> Layout:
        # A shortcut to the same result, since layout delays the first byte.
        if isinstance(content, Message) and (row := self._as_typed(content, defaults)):
            sheet = self._draw([row])
            return Layout(1, lambda _: sheet)
        return super().lay_out(content, defaults)

    def _as_typed(self, message: Message, defaults: Style) -> Placed | None:
        """Return a message that needs neither respelling nor wrapping as its one row."""
        if len(message.parts) != 1 or message.route or message.unit or message.missing:
            return None
        (text, blink, color), style = message.parts[0], message.style.over(defaults)
        if (side := self._side_as_typed(text, style)) is None:
            return None
        blink, color = blink or bool(style.blink), color or style.color
        return Placed([Cell(char, blink, color) for char in text], style.align or side)

    def _side_as_typed(self, text: str, style: Style) -> str | None:
        """Return the default side for text that can be shown just as it is."""
        if not (self.charset.has(text) and self.ruler.fits(text)):
            return None
        if (quantity := Quantity.parse(text)) is None:
            return self.default_align
        is_best = quantity.number == text and style.decimals is None and "e" not in text
        return "right" if is_best else None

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
    dots_take_digits: bool = False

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
        if self.dots_take_digits:
            digits = len(text)
        return digits <= self._width(len(pieces) - 1)

    @override
    def _side_as_typed(self, text: str, style: Style) -> str | None:
        return None if self.fixed_decimals else super()._side_as_typed(text, style)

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
            elif cells and not (cells[-1].dot or self.dots_take_digits):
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
