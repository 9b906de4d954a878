"""Spells what the reader found in a sign's characters, each figure so that it fits a row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from ._figures import Amount, Clock, Code, Figure, Spelling, Writing, figure_of
from ._locale import Locale
from ._reader import Piece, Text, read, visible
from ._strip import DIGIT, FIRST, MARK, UNIT, WORD, Ink, Strip, joined
from ._values import Choice, Date, Value
from .charset import Charset, split_lines
from .message import Part, Style

if TYPE_CHECKING:
    from .wrapping import Ruler

# Text that would run into the digits after it, as more digits, a minus or a decimal point.
_RUNS_IN = re.compile(r"(?:[\d-]|(?<![^\W\d_])[.,])\Z")
# On seven segments these letters are digits, though a zero in front changes nothing.
_RUNS_IN_ON_SEGMENTS = re.compile(r"(?:[\d-]|(?<![^\W\d_])\.|[ISsZz$|]O*\.?|O\.)\Z")
_RUNS_ON = frozenset("0123456789")
_RUNS_ON_ON_SEGMENTS = _RUNS_ON | frozenset("IOSsZz$|")
_NOT_BY_A_FIXED_DOT = str.maketrans(dict.fromkeys("0123456789.", " "))


@dataclass(slots=True)
class Typed:
    """One line as it was typed, with the ink of each character."""

    text: str
    inks: list[Ink]

    def columns(self) -> list[Typed]:
        """Return what lies between its tabs."""
        columns, start = [], 0
        for text in self.text.split("\t"):
            columns.append(Typed(text, self.inks[start : start + len(text)]))
            start += len(text) + 1
        return columns


def typed_lines(parts: Sequence[Part], style: Style) -> list[Typed]:
    """Return the lines of a message's parts."""
    lines: list[Typed] = []
    for typed, blink, color in parts:
        ink = (blink or bool(style.blink), color or style.color)
        runs_on = bool(lines)
        for text in split_lines(visible(typed)):
            if runs_on:
                lines[-1].text += text
                lines[-1].inks += [ink] * len(text)
            else:
                lines.append(Typed(text, [ink] * len(text)))
            runs_on = False
    return lines or [Typed("", [])]


class Typesetter:
    """Sets lines for one row's measure."""

    def __init__(self, charset: Charset, ruler: Ruler, locale: Locale) -> None:
        self._charset, self._ruler, self._locale = charset, ruler, locale
        self._writing = Writing(
            charset, locale, 2 * ruler.usual_length, ruler.on_segments, ruler.fixed_places
        )
        self._runs_in = _RUNS_IN_ON_SEGMENTS if ruler.on_segments else _RUNS_IN
        self._runs_on = _RUNS_ON_ON_SEGMENTS if ruler.on_segments else _RUNS_ON
        self._read = read if ruler.fixed_places is None else _read_with_ties_as_codes
        self._spelled_in_sentence = lru_cache(128)(self._spelled)

    def line(self, line: Typed, decimals: int | None = None, unit: str = "") -> Strip:
        """Set typed text; the decimals and the unit are for a number that is all of it."""
        pieces = self._read(line.text, self._locale)
        if (lone := self._lone_figure(line.text, pieces)) is None:
            return self._sentence(line, pieces)
        start, end, figure = lone
        if unit and isinstance(figure, Amount):
            figure = figure._replace(unit=unit)
        strip = self._alone(figure, line.inks[start:end], decimals)
        # Where a sign has letters, `5 min` and `€3` stand where its other text does.
        if isinstance(figure, Amount) and (figure.unit or figure.lead) and not unit:
            is_phrase = figure.unit.strip()[:1] not in "%°℃℉" or figure.lead.strip("+-")
            if is_phrase and not self._ruler.on_segments:
                strip.align = None
        return strip

    def value(self, value: Value, ink: Ink, decimals: int | None) -> Strip:
        """Set what an entity or a clock yields."""
        if isinstance(value, Choice):
            drawable = (text for text in map(visible, value.texts) if self._charset.has(text))
            text = next(filter(self._ruler.fits, drawable), value.texts[-1])
            return self.label(text, ink)
        figure = figure_of(value, self._writing)
        if isinstance(value, Date) and value.time and not self._fitting(figure, None):
            day = Date(value.year, value.month, value.day)
            return joined(self.value(each, ink, None) for each in (day, value.time))
        return self._alone(figure, [ink], decimals)

    def label(self, text: str, ink: Ink) -> Strip:
        """Set text of one ink as one line."""
        text = " ".join(split_lines(visible(text))).strip()
        pieces = self._read(text, self._locale)
        return self._sentence(Typed(text, [ink] * len(text)), pieces).stripped()

    def dashes(self, ink: Ink) -> Strip:
        """Set the dashes that stand for no value."""
        text = self._ruler.dashes()
        return Strip(text, FIRST.ljust(len(text), DIGIT), [ink] * len(text), "right")

    def _lone_figure(self, text: str, pieces: list[Piece]) -> tuple[int, int, Figure] | None:
        """Return a line's one figure, if the sign would draw nothing else of it."""
        lone = None
        for start, end, what in pieces:
            if not (lone or isinstance(what, Text)):
                lone = start, end, what
            elif what is not Text.WORDS or self._charset.swap(text[start:end]).strip():
                return None
        return lone

    def _alone(self, figure: Figure, inks: list[Ink], decimals: int | None) -> Strip:
        text, roles = self._spelled(figure, decimals)
        goes_right = isinstance(figure, Amount) or (
            self._ruler.on_segments and isinstance(figure, Clock)
        )
        inks = inks if len(inks) == len(text) else _stretched(inks, len(text))
        return Strip(text, roles, inks, "right" if goes_right else None)

    def _sentence(self, line: Typed, pieces: list[Piece]) -> Strip:
        texts: list[str] = []
        all_roles: list[str] = []
        inks: list[Ink] = []
        last, last_role = "", WORD
        for start, end, what in pieces:
            if isinstance(what, Text):
                text, role = self._between(line.text[start:end], what, last, last_role)
                roles = role * len(text)
                needs_gap = last_role in (FIRST, DIGIT) and text[:1] in self._runs_on
            else:
                text, roles = self._spelled_in_sentence(what, None)
                role = roles[-1]
                needs_gap = (
                    last[-1:] not in " "
                    and last_role != UNIT
                    and self._runs_in.search(last[-4:]) is not None
                )
            if not text:
                continue
            if needs_gap:
                text, roles = " " + text, WORD + roles
            texts.append(last := text)
            all_roles.append(roles)
            typed_inks = line.inks[start:end]
            inks += typed_inks if len(text) == end - start else _stretched(typed_inks, len(text))
            last_role = role
        return Strip("".join(texts), "".join(all_roles), inks)

    def _between(self, typed: str, what: Text, before: str, role: str) -> tuple[str, str]:
        """Return what lies between figures in the sign's characters, and its role."""
        if what is Text.MARK:
            text = self._charset.meaning(typed)
            if text.isalpha():
                text = f"{text} " if before[-1:] in " " else f" {text} "
            return text, MARK
        text = self._charset.fold(typed)
        if what is Text.TIE:
            stays = text and self._ruler.fits(before + text)
            return (text, UNIT) if stays and before.strip("- ") else (" ", WORD)
        if role == MARK and before[-1] == typed[:1] == " ":
            text = text[1:]
        if self._ruler.fixed_places is not None:
            text = text.translate(_NOT_BY_A_FIXED_DOT)
        return text, WORD

    def _spelled(self, figure: Figure, decimals: int | None) -> tuple[str, str]:
        """Return a figure's first spelling that fits, or dashes, and the roles in it."""
        digits, unit = self._fitting(figure, decimals) or (self._ruler.dashes(), "")
        return digits + unit, FIRST.ljust(len(digits), DIGIT) + UNIT * len(unit)

    def _fitting(self, figure: Figure, decimals: int | None) -> Spelling | None:
        for spelling in figure.spellings(self._writing, decimals):
            if spelling[0] and self._ruler.fits(spelling[0] + spelling[1]):
                return spelling
        return None


def _read_with_ties_as_codes(text: str, locale: Locale) -> list[Piece]:
    """Make one code of a date or a fraction, whose parts a fixed dot would turn into numbers."""
    merged: list[Piece] = []
    for start, end, what in read(text, locale):
        if merged and merged[-1][2] is Text.TIE:
            merged.pop()
            first = merged.pop()[0]
            merged.append((first, end, Code(text[first:end])))
        else:
            merged.append((start, end, what))
    return merged


def _stretched(inks: list[Ink], length: int) -> list[Ink]:
    return inks[:length] + inks[-1:] * (length - len(inks))
