"""A forecast as a row of days, each with its name, its symbol and its temperature."""

from dataclasses import dataclass, replace
from itertools import batched
from typing import NamedTuple, Self, override

from ..fonts.icons import symbol
from ..layout.content import Composite
from ..layout.dots import DotGrid
from ..layout.surface import Layout, Sheet, Surface
from ..model.bitmap import Bitmap
from ..model.message import NO_STYLE, Message, Style
from .labels import ROW_HEIGHT, Columns, label, lowered, overlaid, padded, words_of

_LEAST_GAP = 3


class Day(NamedTuple):
    """One day or hour; the weather is one of the fonts' symbols, or nothing."""

    name: tuple[Message, ...]
    weather: str
    temperature: Message


@dataclass(frozen=True, slots=True)
class Forecast(Composite):
    """Days side by side, or `as_list` where not even one has room."""

    days: tuple[Day, ...]
    as_list: Composite
    style: Style = NO_STYLE
    caption: str = ""

    @property
    @override
    def text(self) -> str:
        return self.as_list.text

    @override
    def with_style(self, style: Style, caption: str) -> Self:
        as_list = self.as_list.with_style(style, caption)
        own = Style(decimals=style.decimals)
        days = tuple(day._replace(temperature=day.temperature.restyled(own)) for day in self.days)
        return replace(self, days=days, as_list=as_list, style=style, caption=caption)

    @override
    def lay_out(self, surface: Surface, defaults: Style) -> Layout:
        if not isinstance(surface, DotGrid):
            return self.as_list.lay_out(surface, defaults)
        head: Columns = ()
        if self.caption:
            caption = label(Message.plain(self.caption), defaults) + (0,) * (_LEAST_GAP + 1)
            head = lowered(caption, (surface.height - ROW_HEIGHT) // 2)
        width = surface.width - len(head)
        drawn = (self._forms(day, surface.height, defaults) for day in self.days)
        forms = [form for form in zip(*drawn, strict=True) if max(map(len, form)) <= width]
        if not forms:
            return self.as_list.lay_out(surface, defaults)
        cells = min(forms, key=lambda form: _screens(form, width))
        size = -(-len(cells) // _screens(cells, width))
        screens = list(batched(zip(self.days, cells, strict=True), size, strict=False))

        def sheet(index: int) -> Sheet:
            days, shown = zip(*screens[index], strict=True)
            words = (_in_words(day, defaults) for day in days)
            columns = head + _spread(shown, width)
            return Sheet(
                f"{self.caption} {' '.join(words)}".strip(), picture=Bitmap(columns, surface.height)
            )

        return Layout(len(screens), sheet)

    def _forms(self, day: Day, height: int, defaults: Style) -> list[Columns]:
        """Return the ways to draw a day in that many rows, the largest first."""
        name = tuple(column for word in day.name for column in (0, 0, 0, *label(word, defaults)))[
            3:
        ]
        number = label(day.temperature, defaults)

        small, large = (
            symbol(day.weather, size).columns if day.weather else ()
            for size in (ROW_HEIGHT, height)
        )
        if height < 2 * ROW_HEIGHT:
            return [lowered((*name, 0, 0, *small, 0, 0, *number), (height - ROW_HEIGHT) // 2)]
        forms = [
            (*large, 0, 0, *_stacked([name, number], height)),
            _stacked([name, (*small, 0, 0, *number)], height),
        ]
        if height >= 3 * ROW_HEIGHT:
            forms.append(_stacked([name, small, number], height))
        return forms


def _in_words(day: Day, defaults: Style) -> str:
    name = (words_of(word, defaults) for word in day.name)
    words = (*name, day.weather, words_of(day.temperature, defaults))
    return " ".join(filter(None, words))


def _stacked(lines: list[Columns], height: int) -> Columns:
    """Return lines above each other, each in the middle."""
    width, spare = max(map(len, lines)), height - ROW_HEIGHT * len(lines)
    gap = min(spare // (len(lines) - 1), 2)
    top, columns = (spare - gap * (len(lines) - 1)) // 2, (0,) * width
    for number, line in enumerate(lines):
        placed = padded(line, width, (width - len(line)) // 2)
        columns = overlaid(columns, lowered(placed, top + number * (ROW_HEIGHT + gap)))
    return columns


def _screens(cells: tuple[Columns, ...], width: int) -> int:
    on_one = (width + _LEAST_GAP) // (max(map(len, cells)) + _LEAST_GAP)
    return -(-len(cells) // on_one)


def _spread(cells: tuple[Columns, ...], width: int) -> Columns:
    """Return cells with the spare columns shared out between them."""
    spare = width - sum(map(len, cells))
    gap = max(spare // len(cells), _LEAST_GAP)
    row = tuple(column for cell in cells for column in (0,) * gap + cell)[gap:]
    return padded(row, width, (width - len(row)) // 2)
