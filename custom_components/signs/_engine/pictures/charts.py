"""A series of numbers as a chart of columns, or as its low, high and present value in words.

A series is cut into at most `MAX_SLOTS` slots, each with the lowest and the highest value that fell
into it, and slots are merged into columns in the same way. So no peak is lost, however many values
there are. Columns stand on the lowest value, or on a zero line once a value is negative.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import batched, pairwise
from typing import Self, override

from ..layout.content import Composite
from ..layout.dots import DotGrid
from ..layout.grids import SegmentGrid
from ..layout.surface import Layout, Surface
from ..model.message import NO_STYLE, Message, Rows, Style
from ..model.values import NumberValue
from .labels import (
    ROW_HEIGHT,
    Columns,
    icon_lead,
    label,
    lowered,
    one_screen,
    overlaid,
    padded,
    words_of,
)

# The lowest and the highest value, or None for a gap.
type Slot = tuple[float, float] | None

MAX_SLOTS = 512
_GAP = 3
# Labels give way before a chart gets narrower than this, or than a third of its region.
_LEAST_WIDTH = 20


def merged(slots: Iterable[Slot]) -> Slot:
    """Return slots as one, which is a gap only if they all are."""
    known = [slot for slot in slots if slot]
    return (min(low for low, _ in known), max(high for _, high in known)) if known else None


def slots_of(values: Sequence[float | None]) -> tuple[Slot, ...]:
    """Return evenly spaced values as slots."""
    count = min(len(values), MAX_SLOTS)
    edges = (len(values) * index // count for index in range(count + 1)) if count else ()
    runs = ([v for v in values[start:end] if v is not None] for start, end in pairwise(edges))
    return tuple((min(run), max(run)) if run else None for run in runs)


@dataclass(frozen=True, slots=True)
class Chart(Composite):
    """Slots from left to right."""

    slots: tuple[Slot, ...]
    present: NumberValue | None = None
    # The unit and the precision of the values.
    unit: str = ""
    decimals: int | None = None
    # The ends of the scale, where they are not those of the values.
    minimum: float | None = None
    maximum: float | None = None
    # How many slots have left on the left. With it, a moving chart moves by whole columns.
    passed: int = 0
    style: Style = NO_STYLE
    caption: str = ""

    @property
    @override
    def text(self) -> str:
        ends = (f"{end.caption} {end.text}" for end in self._ends)
        return " ".join((*map(str, filter(None, [self.present])), *ends))

    @override
    def with_style(self, style: Style, caption: str) -> Self:
        return replace(self, style=style, caption=caption)

    @override
    def lay_out(self, surface: Surface, defaults: Style) -> Layout:
        if not any(self.slots):
            return surface.lay_out(self._present._replace(value=None, missing=True), defaults)
        if isinstance(surface, DotGrid):
            lead = icon_lead(self.style.icon, surface)
            columns = lead + self._in_dots(surface.width - len(lead), surface.height, defaults)
            words = " ".join(words_of(row, defaults) for row in (*self._heading, *self._ends))
            return one_screen(words, columns, surface.height)
        if isinstance(surface, SegmentGrid):
            return surface.lay_out(self._present, defaults)
        return self._in_words(surface, defaults)

    @property
    def _present(self) -> Message:
        missing = self.present is None
        return Message(style=self.style, missing=missing, value=self.present, caption=self.caption)

    @property
    def _heading(self) -> list[Message]:
        """Return the present value with the caption, or whichever of them there is."""
        if self.present:
            return [self._present]
        return [self._caption] if self.caption else []

    @property
    def _ends(self) -> list[Message]:
        numbers = (
            NumberValue(Decimal(f"{end:.12g}"), self.decimals, self.unit)
            for end in merged(self.slots) or ()
        )
        return [
            Message(style=self.style, value=number, caption=name)
            for name, number in zip(("Min", "Max"), numbers, strict=False)
        ]

    def _in_words(self, surface: Surface, defaults: Style) -> Layout:
        """Return the present value, the low and the high: a row each, or fewer if they fit."""
        first = self._heading
        rows = [*first, *self._ends]
        if len(rows) > surface.rows:
            shown = (surface.lay_out(row, defaults).sheet(0).text for row in rows)
            texts = [" ".join(text.split()) for text in shown]
            short = [self._without_unit(end, surface, defaults) for end in self._ends]
            style = self.style._replace(literal=True, decimals=None)
            keep = min(len(first), surface.rows - 1)
            for ends in (texts[-2:], short):
                if surface.ruler.fits(line := " ".join((*texts[keep:-2], *ends))):
                    rows = [*first[:keep], Message.plain(line, style)]
                    break
        cut = (row.restyled(row.style._replace(overflow="cut")) for row in rows)
        screens = [Rows(screen) for screen in batched(cut, surface.rows, strict=False)]
        return Layout(
            len(screens), lambda index: surface.lay_out(screens[index], defaults).sheet(0)
        )

    def _without_unit(self, end: Message, surface: Surface, defaults: Style) -> str:
        assert isinstance(end.value, NumberValue)
        plain = end._replace(value=replace(end.value, unit=""))
        return " ".join(surface.lay_out(plain, defaults).sheet(0).text.split())

    @property
    def _caption(self) -> Message:
        return Message.plain(self.caption, self.style._replace(decimals=None, literal=True))

    def _in_dots(self, width: int, height: int, defaults: Style) -> Columns:
        room = width - max(_LEAST_WIDTH, width // 3)
        fitting = (pane for pane in self._panes(height, defaults) if len(pane) <= room)
        pane = next(fitting, ())
        return pane + self._plot(width - len(pane), height)

    def _panes(self, height: int, defaults: Style) -> list[Columns]:
        """Return the ways to put the caption and the present value on the left, best first."""
        if not self.caption:
            return []
        caption, middle = label(self._caption, defaults), (height - ROW_HEIGHT) // 2
        panes = [lowered(caption, middle)]
        if self.present:
            value = label(self._present, defaults)
            both = lowered(caption + (0,) * (_GAP + 1) + value, middle)
            if height >= 2 * ROW_HEIGHT:
                width = max(len(caption), len(value))
                below = lowered(padded(value, width), height - ROW_HEIGHT)
                both = overlaid(padded(caption, width), below)
            panes = [both, lowered(value, middle), *panes]
        return [pane + (0,) * _GAP for pane in panes]

    def _plot(self, width: int, height: int) -> Columns:
        columns = self._columns(width)
        low, high = merged(columns) or (0, 0)
        low = low if self.minimum is None else self.minimum
        high = high if self.maximum is None else self.maximum
        scale = _Scale(min(low, high), max(low, high), height)
        sides = zip([None, *columns], columns, [*columns[1:], None], strict=False)
        return tuple(
            scale.column(*_shown(slot, before, after)) if slot else 0
            for before, slot, after in sides
        )

    def _columns(self, width: int) -> list[Slot]:
        slots, count = self.slots, len(self.slots)
        if count <= width:
            return [slots[x * count // width] for x in range(width)]
        groups: list[list[Slot]] = [[] for _ in range(width)]
        last = (self.passed + count - 1) * width // count
        for index, slot in enumerate(slots, self.passed):
            groups[max(index * width // count - last + width - 1, 0)].append(slot)
        return list(map(merged, groups))


def _shown(slot: tuple[float, float], before: Slot, after: Slot) -> tuple[float, float]:
    """Return a column's ends; they are the same unless it reaches both sides of zero."""
    low, high = slot
    if low < 0 < high:
        return slot
    # A column hides all but its far end, so in a dip, where that is no peak, it takes the near one.
    sign = -1 if low < 0 else 1
    near, far = sorted((abs(low), abs(high)))
    sides = [sorted(sign * end for end in side) for side in (before, after) if side]
    is_dip = sides and all(near < side[0] and far <= side[1] for side in sides)
    value = sign * (near if is_dip else far)
    return value, value


@dataclass(frozen=True, slots=True)
class _Scale:
    low: float
    high: float
    height: int

    def column(self, low: float, high: float) -> int:
        """Return the dots from the base line to both values."""
        levels = (self._base, self._level(low), self._level(high))
        return ((1 << max(levels) - min(levels) + 1) - 1) << self.height - 1 - max(levels)

    @property
    def _base(self) -> int:
        """Return the row on which columns stand, counted from the bottom."""
        top = self.height - 1
        if self.low >= 0 or self.high <= 0:
            return 0 if self.low >= 0 else top
        return min(max(round(top * _share(0, self.low, self.high)), 1), top - 1)

    def _level(self, value: float) -> int:
        top, base = self.height - 1, self._base
        value = min(max(value, self.low), self.high)
        if value == 0:
            return base
        if self.low >= 0:
            return round(top * _share(value, self.low, self.high))
        # A value on either side of the zero line has a dot on that side.
        if value > 0:
            return base + max(round((top - base) * (value / self.high)), 1)
        if self.high < 0:
            return round((top - 1) * _share(value, self.low, self.high))
        return base - max(round(base * (value / self.low)), 1)


def _share(value: float, low: float, high: float) -> float:
    # Halves cannot overflow.
    span = high / 2 - low / 2
    return (value / 2 - low / 2) / span if span else 0.5
