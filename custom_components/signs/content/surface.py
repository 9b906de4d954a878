"""Lays messages out on a sign: the steps that character signs and dot signs share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import batched, groupby
from typing import NamedTuple

from .bitmap import Bitmap
from .charset import Charset, split_lines
from .message import NO_STYLE, Content, Message, Part, Rows, Style
from .numbers import Quantity
from .screen import SPACE, Cell, Row, text_of
from .wrapping import Line, Ruler, respell

# Steps for which scrolling text rests at each end.
SCROLL_REST = 3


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


class Placed(NamedTuple):
    """A row's text, and its side of the row."""

    cells: Line
    align: str


EMPTY_ROW = Placed([], "left")


@dataclass(frozen=True, slots=True)
class Flow:
    """Text broken into rows, sheet by sheet, before it is drawn."""

    count: int
    rows: Callable[[int], Sequence[Placed]]
    # The whole text of a flow that scrolls, since a glimpse of it says little.
    scrolled_text: str | None = None
    scrolling_rows: int = 0


class Surface(ABC):
    """A sign's face: its size, its characters and its way of drawing rows."""

    rows: int
    charset: Charset
    default_align = "left"
    can_scroll = True

    def lay_out(self, content: Content, defaults: Style) -> Layout:
        """Return the sheets for any content."""
        if isinstance(content, Bitmap):
            return self._lay_out_picture(content)
        if isinstance(content, Rows):
            return self._lay_out_rows([_styled(row, defaults) for row in content.messages])
        return self._lay_out_message(_styled(content, defaults))

    def split(self, content: Content, defaults: Style = NO_STYLE) -> tuple[Message, ...]:
        """Return content as one message for each row, so that a row can be set by itself."""
        messages: Sequence[Message] = ()
        if isinstance(content, Rows):
            messages = content.messages
        elif isinstance(content, Message):
            messages = self._split_message(content)
        return (*messages, *[Message()] * self.rows)[: self.rows]

    @property
    @abstractmethod
    def ruler(self) -> Ruler:
        """Return the measure of one row."""

    @abstractmethod
    def _draw(self, rows: Sequence[Placed]) -> Sheet:
        """Draw rows from the top."""

    def _lay_out_picture(self, picture: Bitmap) -> Layout:
        return self._lay_out_message(Message())

    def _lay_out_message(self, message: Message) -> Layout:
        if message.route:
            message = message._replace(parts=(Part(message.route + " "), *message.parts))
        return self._drawn(self._flow(message, self.ruler, self.rows))

    def _lay_out_rows(self, messages: Sequence[Message]) -> Layout:
        messages = messages[: self.rows]
        flows = [self._flow(message, self.ruler, 1) for message in messages]
        if any(flow.scrolling_rows for flow in flows):
            # The sign has one pace, and pages would flash past at a scroll's.
            flows = [
                flow if flow.count == 1 else self._flow(_scrolling(message), self.ruler, 1)
                for flow, message in zip(flows, messages, strict=True)
            ]
        return self._drawn(_stack(flows))

    def _drawn(self, flow: Flow) -> Layout:
        def sheet(index: int) -> Sheet:
            drawn = self._draw(flow.rows(index))
            return drawn._replace(text=flow.scrolled_text) if flow.scrolled_text else drawn

        return Layout(flow.count, sheet, flow.scrolling_rows)

    def _flow(self, message: Message, ruler: Ruler, height: int) -> Flow:
        lines = self._placed_lines(message, ruler, height)
        overflow = message.style.overflow
        if overflow == "cut" and len(lines) >= height:
            cut = [Placed(ruler.cut(cells), align) for cells, align in lines[:height]]
            return Flow(1, lambda _: cut)
        rows = [Placed(row, align) for cells, align in lines for row in ruler.wrap(cells)]
        if overflow == "scroll" and self.can_scroll and len(rows) > height:
            last = _join([line.cells for line in lines[height - 1 :]])
            lines = [*lines[: height - 1], Placed(last, lines[-1].align)]
            return _stack([_scroll(line, ruler) for line in lines])
        pages = list(batched(rows, height, strict=False))
        return Flow(1 if overflow == "cut" else len(pages), pages.__getitem__)

    def _placed_lines(self, message: Message, ruler: Ruler, height: int) -> list[Placed]:
        style = message.style
        if message.missing:
            dashes = respell(ruler.dashes(), Cell("-", bool(style.blink), style.color))
            return [Placed(dashes, style.align or "right")]
        lines, texts = self.charset.lines(message), split_lines(message.text)
        if height == 1 and len(lines) > 1:
            lines, texts = [_join(lines)], [" ".join(texts)]
        placed = []
        for cells, text in zip(lines, texts, strict=False):
            # Folding may hide a degree sign, or uncover a number behind an emoji.
            quantity = Quantity.parse(text) or Quantity.parse(text_of(cells))
            if quantity and cells:
                if message.unit:
                    quantity = Quantity(quantity.number, message.unit)
                placed.append(self._place_number(quantity, cells, style, ruler))
            else:
                placed.append(Placed(cells, style.align or self.default_align))
        return placed

    def _place_number(self, quantity: Quantity, typed: Line, style: Style, ruler: Ruler) -> Placed:
        spellings = quantity.spellings(style.decimals)
        spelling = ruler.first_fitting(self.charset.fold(each).rstrip() for each in spellings)
        typed = [cell for cell in typed if cell.char != " "] or typed
        cells = [
            Cell(char, *typed[min(index, len(typed) - 1)][1:3])
            for index, char in enumerate(spelling)
        ]
        return Placed(cells, style.align or "right")

    def _split_message(self, message: Message) -> list[Message]:
        lines = self.charset.lines(message)
        if all(self.ruler.fits(text_of(line)) for line in lines):
            return _split_at_breaks(message)
        rows = self._flow(message.restyled(Style()), self.ruler, self.rows).rows(0)
        return [Message(_parts(row.cells), message.style) for row in rows]


def offset(room: int, align: str) -> int:
    """Return how much of a row's spare room goes before its text."""
    return {"left": 0, "center": room // 2, "right": room}[align] if room > 0 else 0


def reading(rows: Sequence[Placed]) -> str:
    """Return rows as the text that a person would read."""
    return "\n".join([text_of(row.cells).strip() for row in rows]).rstrip()


def _styled(message: Message, defaults: Style) -> Message:
    if message.value is not None:
        message = message._replace(parts=(Part(message.text),), value=None)
    return message.restyled(message.style.over(defaults))


def _scrolling(message: Message) -> Message:
    return message.restyled(message.style._replace(overflow="scroll"))


def _join(lines: Sequence[Line]) -> Line:
    return [cell for line in lines if line for cell in (SPACE, *line)][1:]


def _scroll(line: Placed, ruler: Ruler) -> Flow:
    last = ruler.last_window(line.cells)
    if last == 0:
        return Flow(1, lambda _: [line])
    window = ruler.windows(line.cells)

    def rows(step: int) -> list[Placed]:
        return [Placed(window(min(max(step - SCROLL_REST, 0), last)), "left")]

    return Flow(last + 1 + 2 * SCROLL_REST, rows, reading([line]), 1)


def _stack(flows: Sequence[Flow]) -> Flow:
    """Put one-row flows above each other; the shorter ones wait at their end."""

    def rows(index: int) -> list[Placed]:
        return [flow.rows(min(index, flow.count - 1))[0] for flow in flows]

    scrolling = sum(flow.scrolling_rows for flow in flows)
    texts = (flow.scrolled_text or reading(flow.rows(0)) for flow in flows)
    count = max((flow.count for flow in flows), default=1)
    return Flow(count, rows, "\n".join(texts).rstrip() if scrolling else None, scrolling)


def _split_at_breaks(message: Message) -> list[Message]:
    rows: list[list[Part]] = [[]]
    for part in message.parts:
        first, *rest = (part._replace(text=text) for text in split_lines(part.text))
        rows[-1].append(first)
        rows += [[piece] for piece in rest]
    return [Message(tuple(parts), message.style) for parts in rows]


def _parts(cells: Line) -> tuple[Part, ...]:
    runs = groupby(cells, lambda cell: (cell.blink, cell.color))
    return tuple(Part(text_of(run), blink, color) for (blink, color), run in runs)
