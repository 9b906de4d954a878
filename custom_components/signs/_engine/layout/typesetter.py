"""Writes what the reader found in a sign's characters.

Each figure takes its first spelling that fits a row by itself, and the words around it are folded
to the sign's characters. A gap is added where the two would read as another number. The result is
a `Strip`, which may be longer than a row.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..model.locale import Locale
from ..model.message import Part, Style
from ..model.values import Alternatives, Date, Value
from ..text.charset import Charset, split_lines
from ..text.figures import Amount, Code, Figure, Spelling, TimeFigure, Writing, figure_of
from ..text.reader import Between, Piece, read, visible
from .ruler import Ruler
from .strip import (
    DIGIT,
    FIRST,
    MARK,
    UNIT,
    WORD,
    Ink,
    Strip,
    concatenated,
    joined,
    pass_for_one_number,
)

# Text that would run into the digits after it, as more digits, a minus or a decimal point.
_RUNS_IN = re.compile(r"(?:[\d-]|(?<![^\W\d_])(?<!\.)[.,])\Z")
# On seven segments these letters are digits, though a zero in front changes nothing.
_RUNS_IN_ON_SEGMENTS = re.compile(r"(?:[\d-]|(?<![^\W\d_])\.|[ISsZz$|]O*\.?|O\.)\Z")
_RUNS_ON = frozenset("0123456789")
_RUNS_ON_ON_SEGMENTS = _RUNS_ON | frozenset("IOSsZz$|")
# On seven segments it would be a dot, and `12, 34` pass for 12.34.
_LIST_COMMA = re.compile(r"(?<=[0-9]), (?=[0-9])")
_DEGREES = "°℃℉"
# A number with one of these stands where a bare one does.
_CLOSE_UNITS = f"%{_DEGREES}"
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
    """Sets lines for one row's measure; with `units_wrap`, a unit may go to the next row."""

    def __init__(
        self, charset: Charset, ruler: Ruler, locale: Locale, units_wrap: bool = False
    ) -> None:
        self._charset, self.ruler, self._locale, self._units_wrap = (
            charset,
            ruler,
            locale,
            units_wrap,
        )
        self._writing = Writing(
            charset, locale, 2 * ruler.usual_length, ruler.on_segments, ruler.fixed_places
        )
        self._runs_in = _RUNS_IN_ON_SEGMENTS if ruler.on_segments else _RUNS_IN
        self._runs_on = _RUNS_ON_ON_SEGMENTS if ruler.on_segments else _RUNS_ON
        self._read = read if ruler.fixed_places is None else _read_for_a_fixed_dot
        self._spelled_in_sentence = lru_cache(128)(self._spelled_among_words)

    def line(self, line: Typed, decimals: int | None = None, unit: str = "") -> Strip:
        """Set typed text; the decimals and the unit are for a number that is all of it."""
        pieces = self._read(line.text, self._locale)
        lone = self._lone_figure(line.text, pieces)
        if lone is None:
            return self._sentence(line, self._with_units_apart(pieces))
        start, end, figure = lone
        if unit and isinstance(figure, Amount):
            return self._alone(figure._replace(unit=unit), line.inks[start:end], decimals)
        if self.ruler.fixed_places is not None or not self._stands_as_text(figure, decimals):
            return self._alone(figure, line.inks[start:end], decimals)
        strip = self._sentence(line, self._with_units_apart(pieces), decimals)
        if self.ruler.on_segments and isinstance(figure, TimeFigure):
            strip.align = "right"
        # The spaces around it place it, but must not cost it a digit.
        return strip if self.ruler.fits(strip.text) else strip.stripped()

    def sentence(self, line: Typed) -> Strip:
        """Set typed text that shares its row, so that no number is all of it."""
        return self._sentence(line, self._read(line.text, self._locale))

    def figures(self, text: str) -> list[str]:
        """Return the figures of a line as they were typed."""
        pieces = self._read(text, self._locale)
        lone = self._lone_figure(text, pieces)
        if lone is None or self._stands_as_text(lone[2], None):
            pieces = self._with_units_apart(pieces)
        return [text[start:end] for start, end, what in pieces if not isinstance(what, Between)]

    def value(self, value: Value, ink: Ink, decimals: int | None) -> Strip:
        """Set what an entity or a clock yields."""
        if isinstance(value, Alternatives):
            drawable = (text for text in map(visible, value.texts) if self._charset.has(text))
            text = next(filter(self.ruler.fits, drawable), value.texts[-1])
            return self.label(text, ink)
        figure = figure_of(value, self._writing)
        if isinstance(value, Date) and value.time and not self._fitting(figure, None):
            day = Date(value.year, value.month, value.day)
            return joined(self.value(half, ink, None) for half in (day, value.time))
        return self._alone(figure, [ink], decimals)

    def label(self, text: str, ink: Ink) -> Strip:
        """Set text of one ink as one line."""
        text = " ".join(split_lines(visible(text))).strip()
        return self.sentence(Typed(text, [ink] * len(text))).stripped()

    def dashes(self, ink: Ink) -> Strip:
        """Set the dashes that stand for no value."""
        text = self.ruler.dashes()
        return Strip(text, FIRST.ljust(len(text), DIGIT), [ink] * len(text), "right")

    def _with_units_apart(self, pieces: list[Piece]) -> list[Piece]:
        """Return the pieces with each unit and currency that may wrap as a piece of its own."""
        if not self._units_wrap:
            return pieces
        parted: list[Piece] = []
        for start, end, what in pieces:
            if not (isinstance(what, Amount) and any(ends := self._wrapping_ends(what))):
                parted.append((start, end, what))
                continue
            lead, unit = ends
            first, last = start + len(lead), end - len(unit)
            rest = what._replace(lead=what.lead[len(lead) :], unit=what.unit[len(unit) :])
            parted += ((start, first, Between.UNIT), (first, last, rest), (last, end, Between.UNIT))
        return parted

    def _wrapping_ends(self, amount: Amount) -> tuple[str, str]:
        """Return its currency and its unit, each only if it would read rightly on another row."""
        lead, unit = amount.lead, amount.unit
        return (
            lead if lead and not amount.sign and self._is_word(lead) else "",
            unit if unit and self._is_word(unit) else "",
        )

    def _is_word(self, unit: str) -> bool:
        if unit[0] in _DEGREES or not (drawn := self._writing.unit(unit).strip()):
            return False
        return not any(map(str.isdigit, drawn)) and self.ruler.fits(drawn)

    def _stands_as_text(self, figure: Figure, decimals: int | None) -> bool:
        """Return whether more than a bare number is drawn, as of `12:30`, `5 min` or `€3`."""
        if not isinstance(figure, Amount) or figure.multiplier:
            return True
        if figure.unit.strip()[:1] in _CLOSE_UNITS and not figure.lead.strip("+-"):
            return False
        if self._units_wrap and any(self._wrapping_ends(figure)):
            return True
        bare = figure._replace(lead=figure.sign, unit="")
        return self._spelled_in_sentence(figure, decimals) != self._spelled(bare, decimals)

    def _lone_figure(self, text: str, pieces: list[Piece]) -> tuple[int, int, Figure] | None:
        """Return a line's one figure, if the sign would draw nothing else of it."""
        lone = None
        for start, end, what in pieces:
            if not (lone or isinstance(what, Between)):
                lone = start, end, what
            elif what is not Between.WORDS or self._charset.swap(text[start:end]).strip():
                return None
        return lone

    def _alone(self, figure: Figure, inks: list[Ink], decimals: int | None) -> Strip:
        text, roles = self._spelled(figure, decimals)
        goes_right = isinstance(figure, Amount) or (
            self.ruler.on_segments and isinstance(figure, TimeFigure)
        )
        return Strip(text, roles, _stretched(inks, len(text)), "right" if goes_right else None)

    def _sentence(self, line: Typed, pieces: list[Piece], decimals: int | None = None) -> Strip:
        strips: list[Strip] = []
        last, last_role = "", WORD
        for start, end, what in pieces:
            if isinstance(what, Between):
                if self.ruler.on_segments and _LIST_COMMA.match(line.text, start):
                    continue
                text, role = self._between(line.text[start:end], what, last, last_role)
                roles = role * len(text)
                needs_gap = last_role in (FIRST, DIGIT) and text[:1] in self._runs_on
            else:
                text, roles = self._spelled_in_sentence(what, decimals)
                role = roles[-1]
                needs_gap = (
                    last[-1:] not in " "
                    and last_role != UNIT
                    and text[0] != "+"
                    and self._runs_in.search(last[-4:]) is not None
                )
            if not text:
                continue
            if needs_gap:
                gap = 2 if pass_for_one_number(last, text) else 1
                text, roles = " " * gap + text, WORD * gap + roles
            strips.append(Strip(text, roles, _stretched(line.inks[start:end], len(text))))
            last, last_role = text, role
        return concatenated(strips)

    def _between(self, typed: str, what: Between, before: str, role: str) -> tuple[str, str]:
        """Return what lies between figures in the sign's characters, and its role."""
        if what is Between.MARK:
            text = self._charset.meaning(typed)
            if text.isalpha():
                text = f"{text} " if before[-1:] in " " else f" {text} "
            return text, MARK
        if what is Between.UNIT:
            return typed and self._writing.unit(typed), WORD
        text = self._charset.fold(typed)
        if what is Between.TIE:
            if not (text and before.strip("- ")):
                return " ", WORD
            return text, UNIT if self.ruler.fits(before + text) else WORD
        if role == MARK and before[-1] == typed[:1] == " ":
            text = text[1:]
        if self.ruler.fixed_places is not None:
            # Such as `①`, which would leave the sign blank.
            if not typed.isascii() and text.replace(" ", "").isdigit():
                return self.ruler.dashes(), WORD
            text = text.translate(_NOT_BY_A_FIXED_DOT)
        return text, WORD

    def _spelled_among_words(self, figure: Figure, decimals: int | None) -> tuple[str, str]:
        """Spell a figure; a temperature with no room for its scale keeps its degree sign."""
        text, roles = self._spelled(figure, decimals)
        if isinstance(figure, Amount) and "°" in figure.unit and UNIT not in roles:
            return self._spelled(figure._replace(unit="°"), decimals)
        return text, roles

    def _spelled(self, figure: Figure, decimals: int | None) -> tuple[str, str]:
        """Return a figure's first spelling that fits, or dashes, and the roles in it."""
        digits, unit = self._fitting(figure, decimals) or (self.ruler.dashes(), "")
        return digits + unit, FIRST.ljust(len(digits), DIGIT) + UNIT * len(unit)

    def _fitting(self, figure: Figure, decimals: int | None) -> Spelling | None:
        for spelling in figure.spellings(self._writing, decimals):
            if spelling[0] and self.ruler.fits(spelling[0] + spelling[1]):
                return spelling
        return None


def _read_for_a_fixed_dot(text: str, locale: Locale) -> list[Piece]:
    """Keep a fixed dot from making numbers of the parts of a date or a range, or of a name."""
    merged: list[Piece] = []
    for start, end, what in read(text, locale):
        if merged and merged[-1][2] is Between.TIE:
            merged.pop()
            first = merged.pop()[0]
            merged.append((first, end, Code(text[first:end])))
        else:
            in_name = isinstance(what, Code) and what.in_name
            merged.append((start, end, Between.WORDS if in_name else what))
    return merged


def _stretched(inks: list[Ink], length: int) -> list[Ink]:
    return inks[:length] + inks[-1:] * (length - len(inks))
