"""Puts strips side by side: a caption and its value, or the columns of a table."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise, zip_longest

from . import breaks
from .ruler import Ruler
from .strip import FIRST, WORD, Strip, concatenated, pass_for_one_number, words

# With fewer letters than these, a caption says nothing and a table is better wrapped.
_LEAST_IN_CAPTION = 3
_LEAST_IN_TABLE = 2
# Letters typed against a figure are part of a code, as in `BA2490`; longer runs are words.
_LEAST_AGAINST_FIGURE = 4
_WORDS = re.compile(f"{WORD}+")
# Half a word after a figure would read as a unit, as `5 m` of `5 minutes` does.
_WORD_AFTER_FIGURE = re.compile(r"\d ?[^\W\d]+\Z")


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

    def least(cell: Strip) -> str:
        return _capped_text(cell, _LEAST_IN_TABLE) if may_shorten else cell.text

    if (widths := _widths(rows, ruler, least)) is None:
        return None

    def filled(whole: Strip, number: int) -> Strip:
        most = widths[number]
        cell = _shortened(whole, lambda text: _width(text, ruler) <= most, _LEAST_IN_TABLE, ruler)
        return _padded(cell, most, ruler, is_last=number == len(widths) - 1)

    return [
        concatenated([filled(cell, number) for number, cell in enumerate(_evened(row, widths))])
        for row in rows
    ]


def listing(
    rows: Sequence[Sequence[Strip]], ruler: Ruler, *, may_shorten: bool
) -> list[Strip] | None:
    """Return a table of other people's text, which loses its end and never its middle.

    A cell runs on into the empty cells after it.
    """

    def least(cell: Strip) -> str:
        return cell.text[: _ends(cell, ruler)[0]] if may_shorten else cell.text

    if (widths := _widths(rows, ruler, least)) is None:
        return None

    def filled(whole: Strip, first: int, after: int) -> Strip:
        most = sum(widths[first:after]) + ruler.gap * (after - first - 1)
        ends = _ends(whole, ruler)
        end = ends[
            bisect_left(ends, True, key=lambda end: _width(whole.text[:end], ruler) > most) - 1
        ]
        cell = whole[:end].noting((*whole.changes, (whole.text, whole.text[:end])))
        if first < after - 1 == len(widths) - 1:
            return cell
        return _padded(cell, most, ruler, is_last=after == len(widths))

    def line(row: Sequence[Strip]) -> Strip:
        starts = [number for number, cell in enumerate(row) if cell.text or number == 0]
        spans = pairwise([*starts, len(widths)])
        return concatenated([filled(row[first], first, after) for first, after in spans])

    return list(map(line, rows))


def _widths(
    rows: Sequence[Sequence[Strip]], ruler: Ruler, least: Callable[[Strip], str]
) -> list[int] | None:
    """Return the columns' widths, which fill a row, if the least of each cell has room."""
    count = max(map(len, rows))
    free = ruler.spare("") - ruler.gap * (count - 1)
    if free < count or ruler.fixed_places is not None:
        return None

    def widest(texts: Iterable[str]) -> int:
        return max(_width(text, ruler) for text in set(texts))

    columns = list(zip_longest(*rows, fillvalue=words("")))
    widths = [widest(cell.text for cell in column) for column in columns]
    if sum(widths) > free:
        floors = [widest(map(least, column)) for column in columns]
        if sum(floors) > free:
            return None
        widths = _shared(free, floors, widths)
    widths[-1] = free - sum(widths[:-1])
    return widths


def _width(text: str, ruler: Ruler) -> int:
    return ruler.spare("") - ruler.spare(text)


def _evened(row: Sequence[Strip], widths: Sequence[int]) -> list[Strip]:
    return [*row, *[words("")] * (len(widths) - len(row))]


def _padded(cell: Strip, width: int, ruler: Ruler, *, is_last: bool) -> Strip:
    spare = width - _width(cell.text, ruler)
    if is_last:
        return concatenated([words(ruler.pad * spare), cell])
    return concatenated([cell, words(ruler.pad * (spare + ruler.gap))])


def _ends(cell: Strip, ruler: Ruler) -> list[int]:
    """Return the lengths that a cell may be cut to, and then its own; no figure is cut."""
    text, longest = cell.text, min(len(cell.text), 4 * ruler.usual_length)

    def may_end_at(end: int) -> bool:
        if cell.roles[end] not in (WORD, FIRST) or not text[end - 1].isalnum():
            return False
        if cell.roles[end - 1] != WORD:
            return text[end] == " "
        return text[end] == " " or not _WORD_AFTER_FIGURE.search(text, 0, end)

    return [*filter(may_end_at, range(_LEAST_IN_CAPTION, longest)), len(text)]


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
    for start, end, most in _stretches(strip, cap):
        text = strip.text[start:end]
        if len(text.strip()) > most:
            head = text[: len(text) - len(text.lstrip()) + most]
            # A dash or a dot that is left at the end would join the next figure.
            kept.append(slice(done, start + len(head.rstrip(" -.,") or head)))
            done = end - (end < len(strip.text) and not text[-1].isalpha())
    return [*kept, slice(done, None)]


def _stretches(strip: Strip, cap: int) -> Iterator[tuple[int, int, int]]:
    """Yield the start, end and cap of each; the word that touches a figure is one by itself."""
    for stretch in _WORDS.finditer(strip.roles):
        start, end = stretch.span()
        if end == len(strip.text):
            yield start, end, cap
            continue
        last_word = max(start, strip.text.rfind(" ", start, end) + 1)
        yield start, last_word, cap
        yield last_word, end, max(cap, _LEAST_AGAINST_FIGURE)
