"""A list: one item to a row, with its cells in columns, under a caption that heads each screen."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self, override

from ..model.message import NO_STYLE, Message, Style
from ..text.charset import PRINTABLE_ASCII, Charset
from . import breaks
from .columns import heading, listing
from .content import Composite, Drawable
from .dots import DotGrid
from .grids import TextGrid
from .lines import set_lines, typesetter
from .strip import FIRST, Strip, joined
from .surface import Layout, Placed, Sheet, Surface, style_of

# Wider than any value.
_WIDE = 256


@dataclass(frozen=True, slots=True)
class ItemList(Composite):
    """Each cell is a message, so a number or a time in it is never read from text."""

    items: tuple[tuple[Message, ...], ...]
    style: Style = NO_STYLE
    caption: str = ""
    # The newest item is last, and stays in view; older ones make way for it.
    is_log: bool = False

    @property
    @override
    def text(self) -> str:
        return "\n".join(
            " ".join(filter(None, (cell.text for cell in item))) for item in self.items
        )

    @override
    def with_style(self, style: Style, caption: str) -> Self:
        return replace(self, style=style, caption=caption)

    @override
    def in_rows(self, surface: Surface, defaults: Style) -> Drawable | None:
        return None if self.style.icon and isinstance(surface, DotGrid) else self

    @override
    def lay_out(self, surface: Surface, defaults: Style) -> Layout:
        if self.style.icon and isinstance(surface, DotGrid):
            return surface.beside_icon(self.style.icon, lambda rest: self._lay_out(rest, defaults))
        return self._lay_out(surface, defaults)

    def _lay_out(self, surface: Surface, defaults: Style) -> Layout:
        style, ruler = self.style.over(defaults), surface.ruler
        is_cut = style.overflow == "cut"
        items = [
            [breaks.cut(line, ruler)] if is_cut else breaks.rows(line, ruler)
            for line in self._lines(surface, defaults)
        ]
        head: list[Strip] = []
        if self.caption:
            caption = self._cell(Message.plain(self.caption), surface, defaults)
            caption.align = "left"
            head = breaks.rows(caption if style.literal else heading(caption, ruler, 2), ruler)
        room = surface.rows - len(head) if len(head) < surface.rows else surface.rows
        while self.is_log and len(items) > 1 and sum(map(len, items)) > room:
            del items[0]
        if len(head) >= surface.rows:
            # There is no room under it, so it has the first turn.
            items, head = [head, *items], []
        screens = list(_screens(items, surface.rows - len(head)))

        def placed(row: Strip) -> Placed:
            is_at_dot = ruler.fixed_places is not None and FIRST in row.roles
            return Placed(row.cells(), "right" if is_at_dot else style.align or row.align or "left")

        def sheet(index: int) -> Sheet:
            return surface.draw(list(map(placed, head + screens[index])))

        changes = (change for rows in (head, *items) for row in rows for change in row.changes)
        return Layout(len(screens), sheet, changes=tuple(changes))

    def _lines(self, surface: Surface, defaults: Style) -> list[Strip]:
        cells = [[self._cell(cell, surface, defaults) for cell in item] for item in self.items]
        tabled = [row for row in cells if len(row) > 1]
        may_shorten = not self.style.over(defaults).literal
        lined_up = tabled and listing(tabled, surface.ruler, may_shorten=may_shorten)
        lines = iter(lined_up or map(joined, tabled))
        return [next(lines) if len(row) > 1 else row[0] for row in cells]

    def _cell(self, cell: Message, surface: Surface, defaults: Style) -> Strip:
        style = style_of(cell.restyled(self.style._replace(table=None)), defaults)
        if cell.value is None:
            # Only a value is rounded.
            style = style._replace(decimals=None, sign_decimals=None)
        setter = typesetter(style, surface.charset, surface.ruler)
        return set_lines(cell, style, setter, 1).strips[0].stripped()


def written(message: Message, defaults: Style) -> str:
    """Return a value as a sign would show it that has room for it, and every character."""
    if message.value is None:
        return message.text
    grid = _wide_grid(frozenset(message.text + PRINTABLE_ASCII))
    return grid.lay_out(message, defaults).sheet(0).text


@lru_cache(32)
def _wide_grid(characters: frozenset[str]) -> TextGrid:
    return TextGrid(1, _WIDE, Charset(characters))


def _screens(items: Sequence[list[Strip]], height: int) -> Iterator[list[Strip]]:
    """Yield screens of that many rows; an item starts a new one unless it fits on this one."""
    screen: list[Strip] = []
    for rows in items:
        if screen and len(screen) + len(rows) > height:
            yield screen
            screen = []
        screen += rows
        while len(screen) > height:
            yield screen[:height]
            screen = screen[height:]
    yield screen
