"""Decides where a line is broken or cut, and where its scrolling rests.

A row ends at its last space. Without one it ends before or after a figure, and only then inside a
word. It never ends inside a figure, and never starts with what would read as part of one.
"""

import re

from .ruler import Ruler
from .strip import DIGIT, FIGURE, FIRST, HELD, UNIT, WORD, Strip, concatenated, words

_PAST_A_FIGURE = re.compile(f"{FIRST}{DIGIT}*+.")
_NOT_SPACE = re.compile("[^ ]")
# At the start of a row, these would read as the sign or the point of a number after them.
_STRAY = "-., "
# On seven segments, the s that is left of `Pos 12` is a 5.
_STRAY_ON_SEGMENTS = _STRAY + "IOSsZz$|"


def rows(line: Strip, ruler: Ruler) -> list[Strip]:
    """Return the rows that a line needs."""
    text = line.text
    if ruler.fits(text) and (ruler.fixed_places is None or not _PAST_A_FIGURE.search(line.roles)):
        return [line]
    found, end = [], 0
    while word := _NOT_SPACE.search(text, end):
        start = word.start()
        end = _end_of_row(line, start, ruler)
        found.append(line[start : start + len(text[start:end].rstrip(" "))])
    return found or [line[:0]]


def cut(line: Strip, ruler: Ruler) -> Strip:
    """Return as much of a line as fits, with dashes in place of a split figure."""
    if ruler.fixed_places is not None and FIRST in line.roles:
        return rows(line, ruler)[0]
    if ruler.fits(line.text):
        return line
    end = ruler.reach(line.text, 0)
    role = line.roles[end : end + 1]
    if role == UNIT:
        return line[: len(line.roles[:end].rstrip(UNIT))]
    # A letter right after the digits may change their meaning, as in `15x` or `7E`.
    loses_letter = line.roles[end - 1] in (FIRST, DIGIT) and line.text[end : end + 1].isalpha()
    if role != DIGIT and not loses_letter:
        return line[:end]
    start = line.roles.rfind(FIRST, 0, end)
    dashed = concatenated([line[:start], words("-" * (end - start), line.inks[start])])
    return dashed[: ruler.reach(dashed.text, 0)]


def first_rest(line: Strip, ruler: Ruler) -> Strip:
    """Return what a line shows before it scrolls."""
    return line[: _before_figure(line, 0, ruler.reach(line.text, 0))]


def last_rest(line: Strip, ruler: Ruler) -> int:
    """Return the position at which a scrolling line comes to rest."""
    text, roles = line.text, line.roles
    start = max(len(text) - 1, 0)
    while start > 0 and ruler.fits(text[start - 1 :]):
        start -= 1
    while 0 < start < len(text) - 1 and roles[start] in HELD:
        start += 1
    # Better the last figure than a rest on the space or the full stop after it.
    if start and roles[start - 1] in HELD and not text[start:].strip(" .,"):
        return roles.rfind(FIRST, 0, start)
    return _figure_after_strays(line, start, len(text), ruler) or start


def _end_of_row(line: Strip, start: int, ruler: Ruler) -> int:
    text, roles = line.text, line.roles
    limit = ruler.reach(text, start)
    if figure_start := _figure_after_strays(line, start, limit, ruler):
        return figure_start
    # Only the end of a row stands right against a fixed dot.
    if ruler.fixed_places is not None:
        figure = FIGURE.search(roles, start, limit + 1)
        if figure and figure.end() <= limit:
            return figure.end()
    if limit == len(text):
        return limit
    space = limit + 1
    while (space := text.rfind(" ", start, space)) > start:
        if roles[space] not in HELD:
            return space
    if roles[limit] != WORD:
        return _before_figure(line, start, limit)
    if after_figure := len(roles[start:limit].rstrip(WORD)):
        return start + after_figure
    return limit


def _before_figure(line: Strip, start: int, end: int) -> int:
    """Return the end of a row, moved back to the start of a figure that it would split."""
    is_split = end < len(line.roles) and line.roles[end] in HELD
    return first if is_split and (first := line.roles.rfind(FIRST, start, end)) > start else end


def _figure_after_strays(line: Strip, start: int, limit: int, ruler: Ruler) -> int | None:
    """Return where a figure starts, if only strays would stand before it."""
    strays = _STRAY_ON_SEGMENTS if ruler.on_segments else _STRAY
    first = line.roles.find(FIRST, start, limit)
    return first if 0 < start < first and not line.text[start:first].strip(strays) else None
