"""Breaks lines into rows: at spaces where possible, and never inside a number."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from .numbers import DIGIT_RUN, Quantity
from .screen import Cell, text_of

_WORD = re.compile(r"[^ ]+")

type Line = list[Cell]


@dataclass(frozen=True, slots=True)
class Ruler:
    """Knows whether text fits one row, be that counted in cells, bytes or dots."""

    fits: Callable[[str], bool]
    # How many dashes stand for a number that cannot be shown.
    dash_count: int = 4

    def dashes(self) -> str:
        """Return the dashes that stand for a number."""
        counts = range(self.dash_count, 0, -1)
        return next(("-" * count for count in counts if self.fits("-" * count)), "-")

    def first_fitting(self, spellings: Iterable[str]) -> str:
        """Return the first spelling of a number that fits, or dashes."""
        return next(filter(self.fits, spellings), None) or self.dashes()

    def reach(self, text: str, start: int) -> int:
        """Return where a row that starts there must end; it always takes one character."""
        end = start + 1
        while end < len(text) and self.fits(text[start : end + 1]):
            end += 1
        return end

    def wrap(self, line: Line) -> Iterator[Line]:
        """Yield the rows that a line needs."""
        if self.fits(text_of(line)):
            yield line
            return
        line = self._shorten_numbers(line)
        text = text_of(line)
        start = 0
        while word := _WORD.search(text, start):
            start = word.start()
            end = self._break_before(text, start, self.reach(text, start))
            yield line[start : start + len(text[start:end].rstrip())]
            start = end
        if not start:
            yield []

    def cut(self, line: Line) -> Line:
        """Return as much of a line as fits, with dashes in place of a split number."""
        text = text_of(line)
        if self.fits(text):
            return line
        end = self.reach(text, 0)
        start = _start_of_number(text, 0, end)
        if start == end:
            return line[:end]
        dashed = line[:start] + respell("-" * (end - start), line[start])
        return dashed[: self.reach(text_of(dashed), 0)]

    def windows(self, line: Line) -> Callable[[int], Line]:
        """Return a function from a scroll position to the part of the line in view."""
        text = text_of(line)
        return lambda start: line[start : self.reach(text, start)]

    def last_window(self, line: Line) -> int:
        """Return the scroll position at which the line's end comes into view."""
        text = text_of(line)
        start = len(text) - 1
        while start > 0 and self.fits(text[start - 1 :]):
            start -= 1
        return max(start, 0)

    def _shorten_numbers(self, line: Line) -> Line:
        """Round each number that is too long for a row of its own, or make it dashes."""
        shortened: Line = []
        done = 0
        for run in DIGIT_RUN.finditer(text_of(line)):
            if not self.fits(run[0]):
                quantity = Quantity.parse(run[0])
                # A time fits a segment display when its colon becomes a dot.
                spellings = quantity.spellings(None) if quantity else [run[0].replace(":", ".")]
                shortened += line[done : run.start()]
                shortened += respell(self.first_fitting(spellings), line[run.start()])
                done = run.end()
        return shortened + line[done:]

    @staticmethod
    def _break_before(text: str, start: int, limit: int) -> int:
        if limit == len(text):
            return limit
        if (space := text.rfind(" ", start, limit + 1)) > start:
            return space
        number_start = _start_of_number(text, start, limit)
        return number_start if number_start > start else limit


def respell(text: str, like: Cell) -> Line:
    """Return text as cells with the blink and colour of another."""
    return [Cell(char, like.blink, like.color) for char in text]


def _start_of_number(text: str, start: int, position: int) -> int:
    """Return where the number that spans a position starts, or the position itself."""
    # The look ahead covers a separator and the digit after it.
    for run in DIGIT_RUN.finditer(text, start, position + 2):
        if run.start() < position < run.end():
            return run.start()
    return position
