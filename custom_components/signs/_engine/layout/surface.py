"""Lays messages out on a sign, be it made of characters or of dots.

A message becomes lines in the sign's characters (`lines.py`). Lines are broken into rows
(`breaks.py`), and the rows are dealt out over pages or scrolled, which gives a `Flow`. A subclass
draws each step of the flow as a `Sheet`, but only when that step is due.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import batched, groupby
from typing import NamedTuple

from ..model.bitmap import Bitmap
from ..model.errors import InputError
from ..model.message import NO_STYLE, Content, Message, Part, Rows, Style
from ..model.screen import Row, text_of
from ..model.values import NumberValue
from ..text.charset import Charset, emoji_names, split_lines
from ..text.reader import visible
from . import breaks
from .lines import Lines, set_lines, set_rows, typesetter
from .ruler import Cells, Ruler
from .strip import FIRST, Change, Strip, changes_in, joined

# Steps for which scrolling text rests at each end.
SCROLL_REST = 3
# One dark column of a dot sign, of which the gaps between table columns are made.
DOT_PAD = "\u200a"
# About how many of the narrowest letters take the room of a digit.
_NARROWEST = 3
_ONLY_EMOJI = re.compile("[\\s\u2600-\u27bf\u2b00-\u2bff\U0001f000-\U0001faff]+")
_DOT_PADS = re.compile(f"{DOT_PAD}+")


class Sheet(NamedTuple):
    """One screenful, and how it reads."""

    text: str
    rows: tuple[Row, ...] = ()
    picture: Bitmap | None = None


@dataclass(slots=True)
class Layout:
    """The sheets that show some content once; each is drawn only when it is due."""

    count: int
    sheet: Callable[[int], Sheet]
    # How many rows move at each step; none means that the sheets are pages.
    scrolling_rows: int = 0
    changes: tuple[Change, ...] = ()


class Placed(NamedTuple):
    """A row's text, and its side of the row."""

    cells: Cells
    align: str


EMPTY_ROW = Placed([], "left")


@dataclass(slots=True)
class Flow:
    """Text broken into rows, sheet by sheet, before it is drawn."""

    count: int
    rows: Callable[[int], Sequence[Placed]]
    # The whole text of a flow that scrolls, since one step shows only part of it.
    scrolled_text: str | None = None
    scrolling_rows: int = 0
    changes: tuple[Change, ...] = ()
    # All that each row has to show, where rows page or scroll by themselves.
    whole_rows: tuple[Placed, ...] = ()


class Surface(ABC):
    """A sign's display: its size, its characters and its way of drawing rows."""

    rows: int
    charset: Charset
    default_align = "left"
    can_scroll = True

    def lay_out(self, content: Content, defaults: Style) -> Layout:
        """Return the sheets for any content."""
        if isinstance(content, Message):
            return self._lay_out_message(content, style_of(content, defaults))
        if isinstance(content, Rows):
            return self._drawn(self._flow_of_rows(content.messages, defaults))
        return self._lay_out_picture(content)

    def split(self, content: Content, defaults: Style = NO_STYLE) -> tuple[Message, ...]:
        """Return content as one message for each row, so that a row can be set by itself."""
        messages: Sequence[Message] = ()
        if isinstance(content, Rows):
            messages = content.messages
        elif isinstance(content, Message):
            messages = self._split_message(content, defaults)
        return (*messages, *[Message()] * self.rows)[: self.rows]

    def check(self, message: Message) -> None:
        """Refuse a message of emoji alone, if the sign has neither their pictures nor names."""
        if message.text.isascii():
            return
        text = " ".join(split_lines(visible(message.text)))
        is_blank = not message.route and self.charset.draws_nothing_of(text)
        if is_blank and _ONLY_EMOJI.fullmatch(text) and not emoji_names(text):
            raise InputError("nothing_to_show")

    @property
    @abstractmethod
    def ruler(self) -> Ruler:
        """Return the measure of one row."""

    @abstractmethod
    def draw(self, rows: Sequence[Placed]) -> Sheet:
        """Draw rows from the top."""

    def _lay_out_picture(self, picture: Bitmap) -> Layout:
        return self._lay_out_message(Message(), NO_STYLE)

    def _lay_out_message(self, message: Message, style: Style) -> Layout:
        return self._drawn(self._flow(message, style, self.ruler, self.rows))

    def _drawn(self, flow: Flow) -> Layout:
        def sheet(index: int) -> Sheet:
            drawn = self.draw(flow.rows(index))
            return drawn._replace(text=flow.scrolled_text) if flow.scrolled_text else drawn

        return Layout(flow.count, sheet, flow.scrolling_rows, flow.changes)

    def _flow_of_rows(self, messages: Sequence[Message], defaults: Style) -> Flow:
        return self._in_place(self._lines_of_rows(messages, defaults))

    def _lines_of_rows(self, messages: Sequence[Message], defaults: Style) -> list[Lines]:
        styled = [row.restyled(style_of(row, defaults)) for row in messages[: self.rows]]
        return set_rows(styled, self.charset, self.ruler)

    def _flow(self, message: Message, style: Style, ruler: Ruler, height: int) -> Flow:
        if style.blink is None:
            style = style._replace(blink=False)
        return _recent_flow(self, message, style, ruler, height)

    def _new_flow(self, message: Message, style: Style, ruler: Ruler, height: int) -> Flow:
        if height > 1 and (flow := self._on_one_screen(message, style, ruler, height)):
            return flow
        lines = set_lines(message, style, typesetter(style, self.charset, ruler), height)
        # On a numeric board, a number's line says what it is.
        if height > 1 and ruler.on_segments and len(lines.strips) > 1:
            rows = [Lines([strip], lines.align, lines.overflow) for strip in lines.strips]
            boards = list(batched(rows, height, strict=False))
            if len(boards) == 1 or lines.overflow == "cut":
                flow = self._in_place(boards[0])
                flow.changes += _left_out(lines.strips[height:])
                return flow
            if lines.overflow == "page":
                return _chain(list(map(self._in_place, boards)))
        return self._broken(lines, ruler, height)

    def _on_one_screen(
        self, message: Message, style: Style, ruler: Ruler, height: int
    ) -> Flow | None:
        """Wrap units and groups of digits, provided that none lands on another screen for it."""
        if message.value is not None or message.caption or style.table:
            return None
        text = message.text.strip()
        if len(text) > _NARROWEST * ruler.usual_length * height or text.count("\n") >= height:
            return None
        lines = set_lines(message, style, typesetter(style, self.charset, ruler, True), height)
        if ruler.on_segments and len(lines.strips) > 1:
            return None
        lines.overflow = "page"
        flow = self._broken(lines, ruler, height)
        return flow if flow.count == 1 else None

    def _in_place(self, rows: Sequence[Lines]) -> Flow:
        """Give each its own row, on which it pages or scrolls by itself."""
        flows = [self._broken(lines, self.ruler, 1) for lines in rows]
        if any(flow.scrolling_rows for flow in flows):
            # The sign has one pace, and pages would flash past at a scroll's.
            scrolling = (Lines(lines.strips, lines.align, "scroll") for lines in rows)
            flows = [
                flow if flow.count == 1 else self._broken(lines, self.ruler, 1)
                for flow, lines in zip(flows, scrolling, strict=True)
            ]
        return replace(_stack(flows), whole_rows=tuple(map(self._whole_row, rows)))

    def _whole_row(self, lines: Lines) -> Placed:
        return self._placed(_as_one(lines.strips), lines, self.ruler)

    def _placed(self, strip: Strip, lines: Lines, ruler: Ruler) -> Placed:
        if ruler.fixed_places is not None and FIRST in strip.roles:
            return Placed(strip.cells(), "right")
        return Placed(strip.cells(), lines.align or strip.align or self.default_align)

    def _broken(self, lines: Lines, ruler: Ruler, height: int) -> Flow:
        """Page, scroll or cut lines that may need more rows than there are."""
        strips, overflow = lines.strips, lines.overflow

        def placed(strip: Strip) -> Placed:
            return self._placed(strip, lines, ruler)

        changes = changes_in(strips)
        if overflow == "cut" and len(strips) >= height:
            cut = [breaks.cut(strip, ruler) for strip in strips[:height]]
            changes += tuple(
                (whole.text, kept.text) for whole, kept in zip(strips, cut, strict=False)
            )
            changes += _left_out(strips[height:])
            return Flow(1, lambda _: list(map(placed, cut)), changes=changes)
        rows = [row for strip in strips for row in breaks.rows(strip, ruler)]
        if overflow == "scroll" and len(rows) > height and self._may_scroll(strips, ruler):
            strips = [*strips[: height - 1], joined(strips[height - 1 :])][: len(strips)]
            flow = _stack([_scroll(strip, placed(strip), ruler) for strip in strips])
            return replace(flow, changes=changes, whole_rows=tuple(map(placed, strips)))

        def page(index: int) -> list[Placed]:
            return list(map(placed, rows[index * height : (index + 1) * height]))

        if overflow == "cut":
            return Flow(1, page, changes=changes + _left_out(rows[height:]))
        return Flow(-(-len(rows) // height), page, changes=changes)

    def _may_scroll(self, strips: Sequence[Strip], ruler: Ruler) -> bool:
        """Return whether no digit would pass a fixed dot."""
        if ruler.fixed_places is None:
            return self.can_scroll
        return not any(FIRST in strip.roles for strip in strips)

    def _split_message(self, message: Message, defaults: Style) -> list[Message]:
        """Return its typed lines if they show the same by themselves, and else its rows."""
        if message.value is not None or message.missing or message.caption:
            return [message]
        # The sign's own blink and colour may change later.
        defaults = defaults._replace(blink=None, color=None)
        style = style_of(message, defaults)
        whole = self._flow(message, style, self.ruler, self.rows)
        shown, typed = whole.rows(0), _split_at_breaks(message)
        if whole.scrolling_rows:
            # The last row scrolls through all lines that are left.
            rest = [part for row in typed[self.rows - 1 :] for part in (Part("\n"), *row.parts)]
            typed = [*typed[: self.rows - 1], Message(tuple(rest[1:]), message.style)]
        if whole.whole_rows:
            return self._kept_as(whole.whole_rows, typed, defaults, style)
        by_themselves = self._flow_of_rows(typed, defaults).rows(0)
        if self.draw(by_themselves) == self.draw(shown):
            return typed
        return list(map(_as_laid_out, shown))

    def _kept_as(
        self, wanted: Sequence[Placed], typed: list[Message], defaults: Style, style: Style
    ) -> list[Message]:
        """Return the typed lines, but as laid out where one would read otherwise by itself."""
        wanted = (*wanted, *[EMPTY_ROW] * self.rows)[: len(typed[: self.rows])]
        rows, as_typed = typed[: len(wanted)], set(range(len(wanted)))
        while True:
            alone = list(map(self._whole_row, self._lines_of_rows(rows, defaults)))
            changed = {at for at in as_typed if not _look_alike(alone[at], wanted[at])}
            as_typed -= changed
            for at in changed:
                rows[at] = _as_laid_out(wanted[at], style.overflow)
            # Taking a row out of a table may move the columns of the others.
            if not (changed and style.table):
                return rows


# A new message is laid out for the sign, and at once again for its rows' entities.
_recent_flow = lru_cache(4)(Surface._new_flow)


def offset(room: int, align: str) -> int:
    """Return how much of a row's spare room goes before its text."""
    return 0 if room <= 0 or align == "left" else room if align == "right" else room // 2


def reading(rows: Sequence[Placed]) -> str:
    """Return rows as the text that a person would read."""
    text = "\n".join([text_of(row.cells).strip() for row in rows]).rstrip()
    return _DOT_PADS.sub(" ", text) if DOT_PAD in text else text


def style_of(message: Message, defaults: Style) -> Style:
    """Return the message's own style, over its entity's precision, over the sign's defaults."""
    if message.value is None:
        return _style_of_typed_text(message.style, defaults)
    sign = defaults._replace(decimals=None) if message.style.literal else defaults
    if not isinstance(number := message.value, NumberValue):
        return message.style.over(sign)
    style = message.style.over(Style(decimals=number.decimals)).over(sign)
    return style.over(Style(decimals=number.default_decimals))


@lru_cache(256)
def _style_of_typed_text(own: Style, defaults: Style) -> Style:
    return own.over(defaults._replace(decimals=None, sign_decimals=defaults.decimals))


def _as_one(strips: Sequence[Strip]) -> Strip:
    return strips[0] if len(strips) == 1 else joined(strips)


def _left_out(strips: Sequence[Strip]) -> tuple[Change, ...]:
    return ((joined(strips).text, ""),)


def _scroll(line: Strip, whole: Placed, ruler: Ruler) -> Flow:
    last = breaks.last_rest(line, ruler)
    first = breaks.first_rest(line, ruler).cells()
    if last == 0:
        return Flow(1, lambda _: [Placed(first, whole.align)])

    def rows(step: int) -> list[Placed]:
        start = min(step - SCROLL_REST, last)
        if start <= 0:
            return [Placed(first, "left")]
        return [Placed(line[start : ruler.reach(line.text, start)].cells(), "left")]

    return Flow(last + 1 + 2 * SCROLL_REST, rows, reading([whole]), 1)


def _stack(flows: Sequence[Flow]) -> Flow:
    """Put one-row flows above each other; the shorter ones wait at their end."""

    def rows(index: int) -> list[Placed]:
        return [flow.rows(min(index, flow.count - 1))[0] for flow in flows]

    scrolling = sum(flow.scrolling_rows for flow in flows)
    texts = (flow.scrolled_text or reading(flow.rows(0)) for flow in flows)
    count = max((flow.count for flow in flows), default=1)
    text = "\n".join(texts).rstrip() if scrolling else None
    return Flow(count, rows, text, scrolling, _changes_of(flows))


def _chain(flows: Sequence[Flow]) -> Flow:
    """Put flows of pages after each other."""
    pages = [(flow, index) for flow in flows for index in range(flow.count)]
    return Flow(
        len(pages),
        lambda index: pages[index][0].rows(pages[index][1]),
        changes=_changes_of(flows),
        whole_rows=flows[0].whole_rows,
    )


def _changes_of(flows: Sequence[Flow]) -> tuple[Change, ...]:
    return tuple(change for flow in flows for change in flow.changes)


def _split_at_breaks(message: Message) -> list[Message]:
    rows: list[list[Part]] = [[]]
    for part in message.parts:
        first, *rest = (part._replace(text=text) for text in split_lines(part.text))
        rows[-1].append(first)
        rows += [[piece] for piece in rest]
    return [Message(tuple(parts), message.style) for parts in rows]


def _look_alike(one: Placed, other: Placed) -> bool:
    return one == other or not (one.cells or other.cells)


def _as_laid_out(row: Placed, overflow: str | None = None) -> Message:
    """Return a message that shows just that row, whatever the sign's options."""
    runs = groupby(row.cells, key=lambda cell: (cell.blink, cell.color))
    parts = tuple(Part(text_of(cells), *ink) for ink, cells in runs)
    return Message(parts, Style(align=row.align, overflow=overflow, literal=True))
