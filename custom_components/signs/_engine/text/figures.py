"""Numbers, times and codes, and the ways to write them.

A figure is never split. Instead it offers its spellings, best first, and the layout takes the first
that fits a row, or dashes. A number gives up its unit, then its thousands marks, then its decimals.
"""

import re
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from ..model.locale import Locale
from ..model.values import Date, Duration, NumberValue, Time
from .charset import Charset

# No sign is wider, so longer spellings need not be tried.
MAX_DIGITS = 128
EXACT = Context(prec=4 * MAX_DIGITS, rounding=ROUND_HALF_UP)
# On seven segments; the manuals' tables are not legible, so this errs on the side of doubt.
LIKE_DIGITS = frozenset("0123456789BDGgIlOQqSsZz$|")
# These light the very segments of a digit, and are read so unless they touch another letter. Typed
# against the number, as in `80s`, they belong to its name.
_DIGIT_IN_UNIT = re.compile(r"[\d$]|(?<=[^A-Za-z])[IOSsZz|]++(?![A-Za-z])")
# A number with one of these stands where a bare one does.
_CLOSE_UNITS = "%°º˚℃℉"
# The letter and the sign, whose nearest letter would pass for a zero.
_OHMS = frozenset("\u03a9\u2126")
# Home Assistant lacks these, yet in capitals their milli would be read so.
_OTHER_MEGAS = frozenset(("Mvar", "MVA", "MPa", "M\u03a9"))
# Without its raised digit, a unit of `10³ L` would say 103.
_POWER = re.compile("[0-9][⁰¹²³⁴-⁹]")
_HOURS_BEFORE_DAYS = 100

# The digits with all that goes before them, and the unit; both in the sign's characters.
type Spelling = tuple[str, str]


class Writing(NamedTuple):
    """How one sign writes figures."""

    charset: Charset
    locale: Locale
    # No row holds more decimals than this.
    most_places: int = MAX_DIGITS
    on_segments: bool = False
    # The digits that we can put after a dot that the sign draws by itself.
    fixed_places: int | None = None
    literal: bool = False

    def unit(self, unit: str) -> str:
        """Return a typed unit as drawn, or nothing if it would be misread."""
        drawn, name = self.charset.swap(unit), unit.strip()
        if not (self.charset.has("Ω") or _OHMS.isdisjoint(unit)):
            drawn = self.charset.swap(unit.translate(dict.fromkeys(map(ord, _OHMS), "Ohm")))
        mega = f"M{name[1:]}"
        is_milli = name[:1] == "m" and (mega in self.locale.units or mega in _OTHER_MEGAS)
        is_misread = (
            (self.on_segments and _DIGIT_IN_UNIT.search(drawn))
            or (_POWER.search(unit) and not self.charset.has(unit))
            or (is_milli and "m" not in drawn)
        )
        return "" if drawn.isspace() or (is_misread and not self.literal) else drawn

    def symbol(self, symbol: str) -> str:
        """Return a currency's symbol or an entity's unit, unless it is anything like a digit."""
        drawn = self.unit(symbol)
        if not self.on_segments or LIKE_DIGITS.isdisjoint(drawn):
            return drawn
        return f"{drawn.rstrip()} " if self.literal else ""

    def apart(self, letters: str) -> str:
        """Return what follows a number, behind a gap if it would pass for another digit."""
        return f" {letters}" if self.on_segments and letters[:1] in LIKE_DIGITS else letters

    def can_group(self, mark: str, point: str) -> bool:
        """Return whether a thousands mark would read as one, beside that decimal mark."""
        if mark == " ":
            return True
        return not self.on_segments and self.charset.has(mark) and self.charset.swap(point) != mark


class Amount(NamedTuple):
    """A number, with its sign and its unit or currency."""

    # Without the sign, as `Decimal` reads it.
    size: str
    # The same as it was typed, if it was.
    typed: str = ""
    sign: str = ""
    point: str = "."
    group: str = ""
    # The sign and the currency before the digits, in their typed order.
    lead: str = ""
    # With the space before it.
    unit: str = ""
    # The `k` of `15k`, without which the digits are another number.
    multiplier: str = ""
    is_money: bool = False

    @property
    def has_close_unit(self) -> bool:
        """Return whether it is bare, or in degrees or percent."""
        return not self.multiplier and self.unit.strip()[:1] in _CLOSE_UNITS

    def decimals_under(self, option: int | None) -> int | None:
        """Return the decimals that a sign's option gives it; None leaves it as typed."""
        has_leading_zero = self.typed[:1] == "0" and self.typed[1:2].isdigit()
        if option is None or self.is_money or has_leading_zero:
            return None
        return option if self.has_close_unit or self.places > option else None

    def spellings(self, writing: Writing, decimals: int | None = None) -> Iterator[Spelling]:
        """Yield it with its unit, then without, then with ever fewer decimals."""
        if self.multiplier:
            if writing.fixed_places is None:
                letters = writing.apart(writing.charset.swap(self.multiplier))
                for digits, unit in self._replace(multiplier="").spellings(writing, decimals):
                    yield digits + letters, unit
            return
        if (fixed := writing.fixed_places) is not None:
            if fixed >= 0 and (digits := self.rounded(fixed)):
                yield self._sign_of(digits).strip("+") + digits.replace(",", "."), ""
            return
        if decimals is None and self.typed and ("^" not in self.typed or writing.charset.has("^")):
            yield from self._with_and_without_unit(self.sign, self.typed, writing)
        elif digits := self.rounded(self.places if decimals is None else decimals, self.group):
            yield from self._with_and_without_unit(self._sign_of(digits), digits, writing)
        most = min(self.places if decimals is None else decimals, writing.most_places)
        for places in range(most, -1, -1):
            if digits := self.rounded(places):
                yield self._sign_of(digits).strip("+") + writing.charset.swap(digits), ""

    @property
    def places(self) -> int:
        """Return how many decimals it has."""
        return max(0, -int(Decimal(self.size).as_tuple().exponent))

    def rounded(self, places: int, group: str = "") -> str:
        """Return the digits with that many decimals, or nothing if no sign could show them."""
        value = Decimal(self.size)
        if value and value.adjusted() >= MAX_DIGITS:
            return ""
        value = value.quantize(Decimal(1).scaleb(-min(places, MAX_DIGITS)), context=EXACT)
        # With no decimals after it, one dot or comma could pass for the decimal mark.
        if not places and group in ".,":
            group = ""
        whole, point, fraction = format(value, ",f" if group else "f").partition(".")
        return whole.replace(",", group) + (point and self.point) + fraction

    def _sign_of(self, digits: str) -> str:
        return "" if self.sign == "-" and not digits.strip("0.,") else self.sign

    def _with_and_without_unit(
        self, sign: str, digits: str, writing: Writing
    ) -> Iterator[Spelling]:
        swap = writing.charset.swap
        forms = [swap(digits.replace(self.group, "") if self.group else digits)]
        if self.group and writing.can_group(self.group, self.point):
            forms.insert(0, swap(digits))
        elif self.group and writing.literal:
            forms.insert(0, swap(digits.replace(self.group, " ")))
        if self.lead or self.unit:
            lead = writing.symbol(self.lead if sign else self.lead.replace("-", "")).lstrip()
            lead, unit = lead or swap(sign), writing.apart(writing.unit(self.unit))
            for form in forms:
                yield lead + form, unit
            if unit.lstrip()[:1] not in "0123456789.,:-":
                yield lead + forms[-1], writing.apart(unit.lstrip())
        for form in forms:
            yield swap(sign) + form, ""


class TimeFigure(NamedTuple):
    """A time, a date or a duration."""

    # Each later one leaves out more of the smallest parts.
    texts: tuple[str, ...]

    def spellings(self, writing: Writing, decimals: int | None = None) -> Iterator[Spelling]:
        """Yield its texts; segments have no colon, so there the dot stands in at every length."""
        for text in self.texts:
            drawn = writing.charset.swap(text.replace(":", ".") if writing.on_segments else text)
            if writing.fixed_places is None:
                yield drawn, ""
                continue
            _, dot, after = (drawn := drawn.replace("h", "h.")).partition(".")
            if dot and after.isdigit() and len(after) == writing.fixed_places:
                yield drawn, ""


class Code(NamedTuple):
    """Digits that belong together but have no value: a version, an address or a list."""

    text: str
    # The digits end a name, such as CO2.
    in_name: bool = False

    def spellings(self, writing: Writing, decimals: int | None = None) -> Iterator[Spelling]:
        """Yield it as typed, unless a fixed dot would make a number of it."""
        if writing.fixed_places is None:
            # A dot for its commas would make decimals of a list.
            comma = "," if writing.charset.has(",") else " "
            yield writing.charset.swap(self.text.replace(",", comma)), ""


type Figure = Amount | TimeFigure | Code


def spell(value: float) -> str:
    """Return a number that arrived as one, without an exponent."""
    return f"{Decimal(repr(value)):zf}"


def figure_of(value: NumberValue | Time | Date | Duration, writing: Writing) -> Figure:
    """Return what an entity or a clock yields as a figure."""
    match value:
        case NumberValue():
            unit = value.unit if writing.symbol(value.unit) else ""
            return Amount(
                str(value.value.copy_abs()),
                sign="-" if value.value < 0 else "",
                point=writing.locale.decimal_mark,
                unit=unit if unit[:1] in "°%" else f" {unit}",
            )
        case Time() | Date():
            texts = value.texts(writing.locale)
            return TimeFigure(tuple(map(_on_segments, texts)) if writing.on_segments else texts)
        case Duration():
            return TimeFigure(tuple(_duration_texts(value)))


def _on_segments(text: str) -> str:
    """Return a date or a time with what seven segments can draw, which is no M."""
    return text.replace("/", ".").replace("-", ".").removesuffix("M")


def _duration_texts(duration: Duration) -> Iterator[str]:
    """Yield a span's texts; without its seconds it names its unit, or 1:33 would be a minute."""
    minutes, seconds = divmod(duration.seconds, 60)
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24) if hours >= _HOURS_BEFORE_DAYS else (0, hours)
    lead = f"{days}d " if days else ""
    if days or hours:
        if not duration.to_the_minute:
            yield f"{lead}{hours}:{minutes:02}:{seconds:02}"
        yield from (f"{lead}{hours}h{minutes:02}", f"{lead}{hours}h")
        if days:
            yield f"{days}d"
    elif duration.to_the_minute:
        yield from (f"{minutes} min", f"{minutes}min", f"{minutes}m", f"0h{minutes:02}")
    else:
        yield from (f"{minutes}:{seconds:02}", f"{minutes}m" if minutes else str(seconds))
