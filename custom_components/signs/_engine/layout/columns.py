"""Puts strips side by side: a caption and its value, or the columns of a table."""

import re
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache
from itertools import zip_longest

from . import breaks
from .ruler import Ruler
from .strip import FIRST, WORD, Strip, concatenated, pass_for_one_number, words

# With fewer letters than these, a caption says nothing and a table is better wrapped.
_LEAST_IN_CAPTION = 3
_LEAST_IN_TABLE = 2
_WORDS = re.compile(f"{WORD}+")


def captioned(caption: Strip, value: Strip, ruler: Ruler, *, may_shorten: bool) -> Strip | None:
    """Return a caption on the left and its whole value on the right, if they can share a row."""
    if ruler.fixed_places is not None and (FIRST in caption.roles or value.roles.count(FIRST) > 1):
        return None
    gap = ruler.gap * (2 if pass_for_one_number(caption.text, value.text) else 1)
    right = ruler.pad * gap + value.text

    def fits(text: str) -> bool:
        return ruler.fits(text + right)

    if may_shorten:
        caption = _shortened(caption, fits, _LEAST_IN_CAPTION, ruler)
    if not fits(caption.text):
        return None
    padding = words(ruler.pad * (gap + ruler.spare(caption.text + right)))
    return concatenated([caption, padding, value])


def heading(caption: Strip, ruler: Ruler, height: int) -> Strip:
    """Return a caption that leaves the last row to its value, so that the screen stands still."""
    if ruler.on_segments or len(breaks.rows(caption, ruler)) < height:
        return caption
    return _shortened(caption, ruler.fits, _LEAST_IN_CAPTION, ruler)


def table(
    rows: Sequence[Sequence[Strip]], ruler: Ruler, *, may_shorten: bool
) -> list[Strip] | None:
    """Return the rows with their columns lined up, unless the figures leave no room."""
    room, count = ruler.spare(""), max(map(len, rows))
    free = room - ruler.gap * (count - 1)
    if free < count or ruler.fixed_places is not None:
        return None

    @cache
    def width(text: str) -> int:
        return room - ruler.spare(text)

    columns = list(zip_longest(*rows, fillvalue=words("")))
    widths = [max(width(cell.text) for cell in column) for column in columns]
    if sum(widths) > free:
        floors = [
            max(map(width, {_capped_text(cell, _LEAST_IN_TABLE) for cell in column}))
            for column in columns
        ]
        if sum(floors) > free or not may_shorten:
            return None
        widths = _shared(free, floors, widths)
    widths[-1] = free - sum(widths[:-1])

    def filled(whole: Strip, number: int) -> Strip:
        most = widths[number]
        cell = _shortened(whole, lambda text: width(text) <= most, _LEAST_IN_TABLE, ruler)
        spare = most - width(cell.text)
        if number == count - 1:
            return concatenated([words(ruler.pad * spare), cell])
        return concatenated([cell, words(ruler.pad * (spare + ruler.gap))])

    return [
        concatenated(list(map(filled, row, range(count), strict=True)))
        for row in zip(*columns, strict=True)
    ]


def _shared(room: int, floors: list[int], wanted: list[int]) -> list[int]:
    """Return widths that fill the room, which the narrowest columns get first."""
    widths = floors.copy()
    for _ in range(room - sum(floors)):
        wanting = (index for index, width in enumerate(wanted) if widths[index] < width)
        widths[min(wanting, key=widths.__getitem__)] += 1
    return widths


def _shortened(strip: Strip, fits: Callable[[str], bool], least: int, ruler: Ruler) -> Strip:
    """Return a strip with its longest stretches of words cut until it fits, but no further."""
    if fits(strip.text):
        return strip
    caps = range(max(min(len(strip.text), 4 * ruler.usual_length), least), least, -1)
    index = bisect_left(caps, True, key=lambda cap: fits(_capped_text(strip, cap)))
    kept = _kept(strip, caps[index] if index < len(caps) else least)
    short = concatenated([strip[span] for span in kept])
    return short.noting((*strip.changes, (strip.text, short.text)))


def _capped_text(strip: Strip, cap: int) -> str:
    return "".join([strip.text[span] for span in _kept(strip, cap)])


def _kept(strip: Strip, cap: int) -> list[slice]:
    """Return what is left when each stretch of words keeps that many characters."""
    kept, done = [], 0
    for stretch in _WORDS.finditer(strip.roles):
        start, end = stretch.span()
        text = strip.text[start:end]
        if len(text.strip()) > cap:
            head = text[: len(text) - len(text.lstrip()) + cap]
            # A dash or a dot that is left at the end would join the next figure.
            kept.append(slice(done, start + len(head.rstrip(" -.,") or head)))
            done = end - (end < len(strip.text) and not text[-1].isalpha())
    return [*kept, slice(done, None)]
