"""Puts a mark on a letter, which gives up rows to make room."""

from collections.abc import Sequence
from itertools import groupby

from ..model.bitmap import Bitmap
from .letters import Place

# Rows from the top, each a number whose bit 0 is the leftmost dot.
type _Rows = list[int]


def add_mark(letter: Bitmap, short: Bitmap, marks: Sequence[Bitmap], place: Place) -> Bitmap:
    """Return a letter with the best of a mark's widths; `short` is its form where room is tight."""
    height = letter.height
    if place is Place.CORNER:
        short = letter
    mark = min(marks, key=lambda art: _misfit(art, short))
    if place is Place.BEFORE:
        return Bitmap(mark.columns + letter.columns, height)
    # The bold fonts have the rows for a gap, and strokes two dots thick.
    headroom, stroke = (2, 1) if height < 14 else (3, 2)
    if place is Place.ABOVE:
        body = _squeeze(_inked_rows(short), height - headroom)
        body_top = height - len(body)
        mark_top = max(body_top - 1 - mark.height, 0)
    else:
        mark_top = height - mark.height
        bottom = mark_top + stroke if place is Place.CORNER else mark_top
        # There are no rows under the line, so a small letter rises by one and gives up the rest.
        top = max(height - len(_inked_rows(letter)) - 1, 0) if stroke > 1 else 0
        body = _squeeze(_inked_rows(short), bottom - top)
        body_top = bottom - len(body)
    spare = short.width - mark.width
    shift = spare if place is Place.BELOW_RIGHT else spare // 2
    if place is Place.CORNER:
        shift = body[-1].bit_length() + 1 - mark.width
    dots = [0] * height
    for y, row in enumerate(body, body_top):
        dots[y] |= row << max(-shift, 0)
    for y, row in enumerate(_transpose(mark.columns, mark.height), mark_top):
        dots[y] |= row << max(shift, 0)
    return Bitmap(tuple(_transpose(dots, max(dots).bit_length())), height)


def _misfit(mark: Bitmap, letter: Bitmap) -> tuple[int, int, int]:
    """Rank first a mark that is no wider than its letter, then a centered one, then the widest."""
    spare = letter.width - mark.width
    return max(-spare, 0), spare % 2, spare


def _transpose(lines: Sequence[int], length: int) -> list[int]:
    return [sum((line >> at & 1) << n for n, line in enumerate(lines)) for at in range(length)]


def _inked_rows(glyph: Bitmap) -> _Rows:
    rows = _transpose(glyph.columns, glyph.height)
    return rows[next(y for y, row in enumerate(rows) if row) :]


def _squeeze(rows: _Rows, height: int) -> _Rows:
    """Drop rows from the longest runs of equal ones, the middle first, so that strokes survive."""
    while (count := len(rows)) > height:
        runs, start = [], 0
        for row, run in groupby(rows):
            length = len(list(run))
            is_bar = row.bit_count() > 4
            runs.append((length, not is_bar, -abs(2 * start + length - count), start))
            start += length
        *_, drop = max(runs)
        rows = rows[:drop] + rows[drop + 1 :]
    return rows
