"""A number as a bar, with its value and its caption where there is room."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Self, override

from ..layout.content import Composite, Warned
from ..layout.dots import DotGrid, dot_grid
from ..layout.grids import SegmentGrid, TextGrid
from ..layout.surface import Layout, Sheet, Surface
from ..model.message import NO_STYLE, Message, Style
from ..model.screen import SPACE, Cell, Row, text_of
from ..model.values import NumberValue
from .labels import (
    ROW_HEIGHT,
    Columns,
    bare,
    icon_lead,
    label,
    lowered,
    one_screen,
    overlaid,
    padded,
    words_of,
)

# Labels give way before a bar gets shorter than this, or than a third of its row.
_LEAST_DOTS = 14
_LEAST_CELLS = 5
_LEAST_HEIGHT = 4
_GAP = (0, 0)


@dataclass(frozen=True, slots=True)
class Bar(Composite):
    """A number between a minimum and a larger maximum."""

    number: NumberValue
    minimum: Decimal
    maximum: Decimal
    style: Style = NO_STYLE
    caption: str = ""

    @property
    @override
    def text(self) -> str:
        return str(self.number)

    @override
    def with_style(self, style: Style, caption: str) -> Self:
        return replace(self, style=style, caption=caption)

    @override
    def lay_out(self, surface: Surface, defaults: Style) -> Layout:
        if isinstance(surface, DotGrid):
            return self._on_grid(surface, defaults, is_inverted=False)
        if isinstance(surface, SegmentGrid) or not isinstance(surface, TextGrid):
            return surface.lay_out(self._message, defaults)
        return self._in_cells(surface, defaults)

    @override
    def lay_out_inverted(self, grid: DotGrid, defaults: Style) -> Layout:
        # A full bar would look empty, so only its value is inverted, or stands in for it.
        return self._on_grid(grid, defaults, is_inverted=True)

    def filled(self, steps: int) -> int:
        """Return how many steps are full: none only at the minimum, and all only at the maximum."""
        value = self.number.value
        if value <= self.minimum or value >= self.maximum:
            return steps if value >= self.maximum else 0
        share = (value - self.minimum) / (self.maximum - self.minimum)
        return min(max(round(share * steps), 1), steps - 1)

    @property
    def _message(self) -> Message:
        return Message(style=self.style, value=self.number, caption=self.caption)

    @property
    def _caption(self) -> Message:
        return Message.plain(self.caption, self.style._replace(decimals=None, literal=True))

    @property
    def _values(self) -> list[Message]:
        """Return the value, and then both ends; with room for each, the bar keeps its length."""
        zero = self.number.value * 0
        ends = (replace(self.number, value=end + zero) for end in (self.minimum, self.maximum))
        return [Message(style=self.style, value=number) for number in (self.number, *ends)]

    def _on_grid(self, grid: DotGrid, defaults: Style, *, is_inverted: bool) -> Layout:
        lead, height = icon_lead(self.style.icon, grid), grid.height
        width = grid.width - len(lead)
        draw = self._under_labels if height > ROW_HEIGHT + _LEAST_HEIGHT else self._between_labels
        columns = draw(width, height, defaults, is_inverted)
        if columns is None and is_inverted:
            return Warned(self._message).lay_out(grid, defaults)
        columns = lead + (columns or self._frame(width, height))
        return one_screen(words_of(self._message, defaults), columns, height)

    def _under_labels(
        self, width: int, height: int, defaults: Style, is_inverted: bool
    ) -> Columns | None:
        if len(label(self._message, defaults)) > width:
            return None
        top = ROW_HEIGHT * (2 if height >= 3 * ROW_HEIGHT else 1)
        if is_inverted:
            return self._under_warning(width, height, top, defaults)
        grid, message = dot_grid(width, top), bare(self._message)
        above = grid.lay_out(message._replace(caption=self.caption), defaults)
        if above.count > 1:
            above = grid.lay_out(message, defaults)
        picture = above.sheet(0).picture
        assert picture is not None
        top += 1 if height < 2 * ROW_HEIGHT + 2 else 2
        return overlaid(picture.columns, lowered(self._frame(width, height - top), top))

    def _under_warning(self, width: int, height: int, top: int, defaults: Style) -> Columns | None:
        """Put the value in a lit box; a whole lit row would look like a second bar."""
        sizes = ((rows, label(self._message, defaults, rows)) for rows in (top, ROW_HEIGHT))
        rows, value = next((size for size in sizes if len(size[1]) + 2 <= width), (0, ()))
        if not value:
            return None
        margin = 1 if height - rows - 3 >= _LEAST_HEIGHT else 0
        box = _inverted((0, *lowered(value, margin), 0), rows + 2 * margin)
        caption = label(self._caption, defaults) if self.caption else ()
        if len(caption) + len(_GAP) + len(box) > width:
            caption = ()
        left = padded(lowered(caption, margin + (rows - ROW_HEIGHT) // 2), width - len(box))
        below = rows + 2 * margin + 1
        return overlaid(left + box, lowered(self._frame(width, height - below), below))

    def _between_labels(
        self, width: int, height: int, defaults: Style, is_inverted: bool
    ) -> Columns | None:
        value, *ends = (label(message, defaults) for message in self._values)
        room, down = 1 + max(map(len, (value, *ends))), (height - ROW_HEIGHT) // 2
        value = lowered(padded(value, room, room - len(value)), down)
        right = _GAP + (_inverted(value, height) if is_inverted else value)
        left = (*lowered(label(self._caption, defaults), down), 0, *_GAP) if self.caption else ()
        ways = [(left, right), ((), right)]
        if left and not is_inverted:
            ways.append((left, ()))
        for before, after in ways:
            if (rest := width - len(before) - len(after)) >= max(_LEAST_DOTS, width // 3):
                return before + self._frame(rest, height) + after
        return None

    def _frame(self, width: int, height: int) -> Columns:
        """Return an outline that fills from the left, or from below if it is too narrow."""
        solid = (1 << height) - 1
        if width < _LEAST_HEIGHT:
            # Its foot is always lit, so that an empty bar is not a blank.
            return (solid ^ solid >> 1 + self.filled(height - 1),) * width
        hollow, count = 1 | 1 << height - 1, self.filled(width - 2)
        return (solid,) * (1 + count) + (hollow,) * (width - 2 - count) + (solid,)

    def _in_cells(self, grid: TextGrid, defaults: Style) -> Layout:
        width = grid.columns
        if width < 2:
            return grid.lay_out(self._message, defaults)
        if grid.rows > 1:
            above = replace(grid, rows=grid.rows - 1)
            layout = above.lay_out(self._message, defaults)
            if layout.count > 1:
                layout = above.lay_out(bare(self._message), defaults)
            labels = layout.sheet(0)
            used = labels.text.count("\n") + 1
            bar = self._cells(grid, width, defaults)
            rows = (*labels.rows[:used], bar, *labels.rows[used:])
            sheet = Sheet(f"{labels.text}\n{text_of(bar)}", rows)
        else:
            row = self._row(grid, defaults)
            sheet = Sheet(text_of(row), (row,))
        return Layout(1, lambda _: sheet)

    def _row(self, grid: TextGrid, defaults: Style) -> Row:
        # Wide enough that no label is shortened to fit.
        wide = replace(grid, columns=2 * grid.columns)

        def cells(message: Message) -> Row:
            left = message.restyled(message.style._replace(align="left"))
            row = wide.lay_out(left, defaults).sheet(0).rows[0]
            return row[: len(text_of(row).rstrip())]

        value, *ends = map(cells, self._values)
        right = (SPACE,) * (1 + max(map(len, (value, *ends))) - len(value)) + value
        left = (*cells(self._caption), SPACE) if self.caption else ()
        least = max(_LEAST_CELLS, grid.columns // 3)
        for before, after in ((left, right), ((), right), (left, ())):
            if (rest := grid.columns - len(before) - len(after)) >= least:
                return before + self._cells(grid, rest, defaults) + after
        return self._cells(grid, grid.columns, defaults)

    def _cells(self, grid: TextGrid, width: int, defaults: Style) -> Row:
        style, count = self.style.over(defaults), self.filled(width)
        full, empty = (
            Cell(grid.charset.swap(char), bool(style.blink), style.color) for char in "█░"
        )
        return (full,) * count + (empty,) * (width - count)


def _inverted(columns: Columns, height: int) -> Columns:
    return tuple(column ^ (1 << height) - 1 for column in columns)
