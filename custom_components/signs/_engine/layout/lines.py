"""Turns a message into lines: its text or value, with its route, caption or columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..model.locale import Locale
from ..model.message import NO_STYLE, Message, Style
from ..text.charset import Charset, emoji_names, split_lines
from ..text.reader import visible
from .columns import captioned, heading, table
from .ruler import Ruler
from .strip import Strip, joined
from .typed import Typed, typed_lines
from .typesetter import Typesetter

# Each sign has its own ruler, and so needs one or two of these.
_typesetter = lru_cache(1024)(Typesetter)


@dataclass(slots=True)
class Lines:
    """A message's lines, before they are broken into rows."""

    strips: list[Strip]
    align: str | None
    overflow: str


def typesetter(
    style: Style, charset: Charset, ruler: Ruler, on_one_screen: bool = False
) -> Typesetter:
    """Return the typesetter for a sign's row."""
    return _typesetter(charset, ruler, style.locale or Locale(), bool(style.literal), on_one_screen)


def set_lines(message: Message, style: Style, setter: Typesetter, height: int) -> Lines:
    """Return the lines of a message that has that many rows to itself."""
    ruler = setter.ruler
    ink = (bool(style.blink), style.color)
    align, overflow = style.align, style.overflow or "page"
    if message.missing:
        strips = [setter.dashes(ink)]
    elif message.value is not None:
        strips = [setter.value(message.value, ink, style.decimals)]
    elif not message.route and setter.charset.draws_nothing_of(text := visible(message.text)):
        names = emoji_names(" ".join(split_lines(text)))
        strip = setter.label(names, ink) if names else setter.dashes(ink)
        strips = [strip.noting([(text, strip.text)])]
    elif style.table and "\t" in message.text:
        strips = _table(typed_lines(message.parts, style), style, setter)
        overflow = "cut" if overflow == "cut" else "page"
    else:
        strips = _text(message, style, setter, height)
    if message.route:
        strips[0] = joined([setter.label(message.route, ink), strips[0]])
    if message.caption and (caption := setter.label(message.caption, ink)).text:
        value = strips[0].stripped()
        if row := captioned(caption, value, ruler, may_shorten=height == 1 and not style.literal):
            strips[0] = row
        elif height > 1 or overflow != "cut":
            if height > 1 and len(strips) == 1 and not style.literal:
                caption = heading(caption, ruler, height)
            caption.align, value.align = "left", "right"
            strips[:1] = [caption, value]
        else:
            strips[0] = strips[0].noting([(caption.text, "")])
    return Lines(strips, align, overflow)


def set_rows(messages: Sequence[Message], charset: Charset, ruler: Ruler) -> list[Lines]:
    """Return the lines of messages that have a row each; table rows among them line up."""
    rows = [
        set_lines(row._replace(route=""), row.style, typesetter(row.style, charset, ruler), 1)
        for row in messages
    ]
    tabled = {
        index: lines[0]
        for index, message in enumerate(messages)
        if message.style.table
        and "\t" in message.text
        and not message.caption
        and len(lines := typed_lines(message.parts, message.style)) == 1
    }
    if len(tabled) > 1:
        style = messages[min(tabled)].style
        strips = _table(list(tabled.values()), style, typesetter(style, charset, ruler))
        for index, strip in zip(tabled, strips, strict=False):
            rows[index].strips = [strip]
    return rows


def _text(message: Message, style: Style, setter: Typesetter, height: int) -> list[Strip]:
    lines = typed_lines(message.parts, style)
    # Lines that must share one row make a sentence, whose numbers stay as typed.
    if height == 1 and len(lines) > 1:
        lines = [line for line in lines if line.text.strip()] or lines[:1]
        if len(lines) > 1:
            return [joined(map(setter.sentence, lines))]
    strips = [setter.line(line, style, message.unit) for line in lines]
    return _trimmed(strips)


def _table(lines: list[Typed], style: Style, setter: Typesetter) -> list[Strip]:
    """Line up the lines that have tabs; the first column names its row, and so is not rounded."""
    rows = [
        [
            setter.line(cell, style if number else NO_STYLE).stripped()
            for number, cell in enumerate(line.columns())
        ]
        for line in lines
    ]
    tabled = [row for row in rows if len(row) > 1]
    lined_up = tabled and table(tabled, setter.ruler, may_shorten=not style.literal)
    made = iter(lined_up or map(joined, tabled))
    return _trimmed([next(made) if len(row) > 1 else row[0] for row in rows])


def _trimmed(strips: list[Strip]) -> list[Strip]:
    # A YAML block ends in a line break that nobody means as a row.
    while len(strips) > 1 and not strips[-1].text:
        strips[-2:] = [strips[-2].noting(strips[-1].changes)]
    return strips
