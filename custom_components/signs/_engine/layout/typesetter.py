"""Writes what the reader found in a sign's characters.

Each figure takes its first spelling that fits a row by itself, and the words around it are folded
to the sign's characters. A gap is added where a change would let two pieces run together. The
result is a `Strip`, which may be longer than a row, and which notes every change for the preview.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from ..model.locale import Locale
from ..model.message import NO_STYLE, Style
from ..model.values import Alternatives, Date, Value
from ..text.charset import Charset, split_lines
from ..text.figures import LIKE_DIGITS, Amount, Figure, Spelling, TimeFigure, Writing, figure_of
from ..text.reader import Between, Piece, read, visible
from .pieces import for_a_fixed_dot, minus_for_brackets, with_groups_apart, with_units_apart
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
    words,
)
from .typed import Typed

# Text that would run into the digits after it, as more digits, a minus or a decimal point.
_RUNS_IN = re.compile(r"(?:[\d-]|(?<![^\W\d_])(?<!\.)[.,])\Z")
# On seven segments these letters are digits, though a zero in front changes nothing.
_RUNS_IN_ON_SEGMENTS = re.compile(r"(?:[\d-]|(?<![^\W\d_])\.|[ISsZz$|]O*\.?|O\.)\Z")
_DEGREES = "°℃℉"
_NOT_BY_A_FIXED_DOT = str.maketrans(dict.fromkeys("0123456789.", " "))


class Typesetter:
    """Sets lines for one row's measure.

    With `on_one_screen`, the caller sees to it that all rows show at once. A unit may then go to
    the next row, and so may the groups of a number such as `482 913`.
    """

    def __init__(
        self,
        charset: Charset,
        ruler: Ruler,
        locale: Locale,
        literal: bool = False,
        on_one_screen: bool = False,
    ) -> None:
        self.charset, self.ruler, self._locale = charset, ruler, locale
        self._reads_literally, self._on_one_screen = literal, on_one_screen
        # A fixed dot keeps its own rule.
        self._literal = literal and ruler.fixed_places is None
        most_places = 2 * ruler.usual_length
        self._writing = Writing(
            charset, locale, most_places, ruler.on_segments, ruler.fixed_places, self._literal
        )
        self._spelled_in_sentence = lru_cache(128)(self._spelled_among_words)

    def line(self, line: Typed, style: Style = NO_STYLE, unit: str = "") -> Strip:
        """Set typed text; the style's decimals and the unit are for a number that is all of it."""
        pieces = self._read(line.text)
        if (lone := self._lone_figure(line.text, pieces)) is None:
            return self._sentence(line, pieces)
        start, end, figure = lone
        decimals = None
        if isinstance(figure, Amount):
            figure = figure._replace(unit=unit) if unit else figure
            decimals = self._decimals(figure, style)
        if self.ruler.fixed_places is not None or self._stands_alone(figure, decimals, unit):
            strip = self._alone(figure, line.inks[start:end], decimals)
            around = line.text[:start] + line.text[end:]
            return strip.noting([(line.text[start:end], strip.text), (around, "")])
        strip = self._sentence(line, pieces, decimals)
        if self.ruler.on_segments and isinstance(figure, TimeFigure):
            strip.align = "right"
        # The spaces around it place it, but must not cost it a digit.
        return strip if self.ruler.fits(strip.text) else strip.stripped()

    def sentence(self, line: Typed) -> Strip:
        """Set typed text that shares its row, so that no number is all of it."""
        return self._sentence(line, self._read(line.text))

    def value(self, value: Value, ink: Ink, decimals: int | None) -> Strip:
        """Set what an entity or a clock yields."""
        if isinstance(value, Alternatives):
            drawable = (text for text in map(visible, value.texts) if self.charset.has(text))
            text = next(filter(self.ruler.fits, drawable), value.texts[-1])
            return self.label(text, ink)
        figure = figure_of(value, self._writing)
        if not self._fitting(figure, decimals):
            if isinstance(value, Date) and value.time:
                day = Date(value.year, value.month, value.day)
                return joined(self.value(half, ink, None) for half in (day, value.time))
            if isinstance(figure, Amount) and figure.unit and self._literal:
                unit = words(self._writing.unit(figure.unit).strip(), ink)
                return joined([self._alone(figure._replace(unit=""), [ink], decimals), unit])
        return self._alone(figure, [ink], decimals)

    def label(self, text: str, ink: Ink) -> Strip:
        """Set text of one ink as one line."""
        text = " ".join(split_lines(visible(text))).strip()
        return self.sentence(Typed(text, [ink] * len(text))).stripped()

    def dashes(self, ink: Ink) -> Strip:
        """Set the dashes that stand for no value."""
        text = self.ruler.dashes()
        return Strip(text, FIRST.ljust(len(text), DIGIT), [ink] * len(text), "right")

    def _read(self, text: str) -> list[Piece]:
        if not self.charset.has("()"):
            text = minus_for_brackets(text)
        pieces = read(text, self._locale, literal=self._reads_literally)
        if self.ruler.fixed_places is not None:
            return for_a_fixed_dot(pieces, text)
        if self._on_one_screen and any(self._needs_its_groups_apart(what) for *_, what in pieces):
            return read(text, self._locale, literal=True)
        return pieces

    def _needs_its_groups_apart(self, what: Figure | Between) -> bool:
        """Return whether it is bare groups of digits, which as one number would be dashes."""
        if not isinstance(what, Amount) or what.lead or what.unit or what.multiplier:
            return False
        return what.group == " " and not what.places and not self._fitting(what)

    def _decimals(self, amount: Amount, style: Style) -> int | None:
        if self._literal:
            return None
        if style.decimals is not None:
            return style.decimals
        return amount.decimals_under(style.sign_decimals)

    def _may_wrap(self, unit: str) -> bool:
        """Return whether a unit or a currency is a word, which may stand on another row."""
        if self._literal:
            return True
        if not self._on_one_screen or self.ruler.on_segments or unit[0] in _DEGREES:
            return False
        drawn = self._writing.unit(unit).strip()
        return bool(drawn) and not any(map(str.isdigit, drawn)) and self.ruler.fits(drawn)

    def _stands_alone(self, figure: Figure, decimals: int | None, given_unit: str) -> bool:
        """Return whether only a bare number is drawn, unlike of `12:30`, `5 min` or `€3`."""
        if not isinstance(figure, Amount) or figure.multiplier:
            return False
        if given_unit or (figure.has_close_unit and not figure.lead.strip("+-")):
            return not self._literal or self._fitting(figure) is not None
        if len(list(with_units_apart([(0, 0, figure)], self._may_wrap))) > 1:
            return False
        bare = figure._replace(lead=figure.sign, unit="")
        return self._spelled_in_sentence(figure, decimals) == self._spelled(bare, decimals)

    def _lone_figure(self, text: str, pieces: list[Piece]) -> tuple[int, int, Figure] | None:
        """Return a line's one figure, if the sign would draw nothing else of it."""
        lone = None
        for start, end, what in pieces:
            if not (lone or isinstance(what, Between)):
                lone = start, end, what
            elif what is not Between.WORDS or self.charset.fold(text[start:end]).strip():
                return None
        return lone

    def _alone(self, figure: Figure, inks: list[Ink], decimals: int | None) -> Strip:
        text, roles = self._spelled(figure, decimals)
        goes_right = isinstance(figure, Amount) or (
            self.ruler.on_segments and isinstance(figure, TimeFigure)
        )
        return Strip(text, roles, _stretched(inks, len(text)), "right" if goes_right else None)

    def _sentence(self, line: Typed, pieces: Iterable[Piece], decimals: int | None = None) -> Strip:
        if self._literal or self._on_one_screen:
            pieces = with_units_apart(pieces, self._may_wrap)
        if self.ruler.fixed_places is None:
            pieces = with_groups_apart(
                pieces, line.text, self._fitting, hides_zeros=self.ruler.hides_zeros
            )
        strips, changes = [], []
        last, last_end = words(""), 0
        for start, end, what in pieces:
            typed = line.text[start:end]
            if isinstance(what, Between):
                text, roles = self._between(typed, what, last)
            else:
                text, roles = self._spelled_in_sentence(what, decimals)
            if text != typed:
                changes.append((typed, text))
            if not text:
                continue
            strip = Strip(text, roles, _stretched(line.inks[start:end], len(text)))
            if last.text and self._run_together(
                last, strip, seam := line.text[last_end - 1 : start + 1]
            ):
                gap = "  " if pass_for_one_number(last.text, text) else " "
                # The letter of `8 D` should not go to the next row by itself.
                role = UNIT if text[0].isalpha() and last.roles[-1] in (FIRST, DIGIT) else WORD
                strips.append(Strip(gap, role * len(gap), strip.inks[:1] * len(gap)))
                if seam == last.text[-1] + text[0]:
                    changes.append((seam, gap.join(seam)))
            strips.append(strip)
            last, last_end = strip, end
        return concatenated(strips).noting(changes)

    def _run_together(self, left: Strip, right: Strip, typed: str) -> bool:
        """Return whether two pieces need a gap; `typed` is from one's end to the other's start."""
        is_figure, ends = right.roles[0] == FIRST, left.text[-1] + right.text[0]
        if " " in ends or (typed == ends and not self.ruler.on_segments):
            return False
        lost_currency = ends[1].isdigit() and not typed[-1].isalnum()
        left_out = len(typed) > 2 or lost_currency or any(map(self.charset.leaves_gap, typed))
        if left_out and ends[0].isalnum() and (is_figure or ends[1].isalnum()):
            return True
        if not is_figure:
            runs_on = ends[1] in LIKE_DIGITS if self.ruler.on_segments else ends[1].isdigit()
            return runs_on and left.roles[-1] in (FIRST, DIGIT)
        runs_in = _RUNS_IN_ON_SEGMENTS if self.ruler.on_segments else _RUNS_IN
        return left.roles[-1] != UNIT and ends[1] != "+" and bool(runs_in.search(left.text[-4:]))

    def _between(self, typed: str, what: Between, last: Strip) -> tuple[str, str]:
        """Return what lies between figures in the sign's characters, and the roles in it."""
        role = WORD
        if what is Between.MARK:
            text, role = self.charset.meaning(typed), MARK
            if text.isalpha():
                text = f"{text} " if last.text[-1:] in " " else f" {text} "
        elif what is Between.UNIT:
            text = self._writing.unit(typed)
        elif typed.rstrip() == "," and last.text[-1:].isdigit() and not self.charset.has(","):
            # As a dot, the comma of a list would make decimals.
            text = ""
        elif what is Between.TIE:
            text = (last.text.strip("- ") and self.charset.fold(typed)) or " "
            role = UNIT if text != " " and self.ruler.fits(last.text + text) else WORD
        else:
            text = self._words(typed, last)
        return text, role * len(text)

    def _words(self, typed: str, last: Strip) -> str:
        text = self.charset.fold(typed)
        if last.roles[-1:] == MARK and last.text[-1] == typed[:1] == " ":
            text = text[1:]
        if self.ruler.fixed_places is None:
            return text
        # Such as `①`, which would leave the sign blank.
        if not typed.isascii() and text.replace(" ", "").isdigit():
            return self.ruler.dashes()
        return text.translate(_NOT_BY_A_FIXED_DOT)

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

    def _fitting(self, figure: Figure, decimals: int | None = None) -> Spelling | None:
        spellings = figure.spellings(self._writing, decimals)
        for spelling in islice(spellings, 1 if self._literal else None):
            if spelling[0] and self.ruler.fits(spelling[0] + spelling[1]):
                return spelling
        return None


def _stretched(inks: list[Ink], length: int) -> list[Ink]:
    return inks[:length] + inks[-1:] * (length - len(inks))
