"""Spells numbers so that they are never cut or misread."""

import re
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple, Self

# No sign is wider, so longer spellings need not be tried.
_MAX_DIGITS = 128
_CONTEXT = Context(prec=4 * _MAX_DIGITS, rounding=ROUND_HALF_UP)
# The exponent is only the form that Python prints, so a code such as `12E4` stays text.
_NUMBER = r"[+-]?(?:\d+(?:[.,]\d+)?|\.\d+)(?:e[+-]\d{2,3})?"
_QUANTITY = re.compile(rf"({_NUMBER})( ?(?:%|°[CF]?|℃|℉))?", re.ASCII)
_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")

# Digits that belong together inside text: a number, a time, a date or an address.
DIGIT_RUN = re.compile(r"(?:(?<![\w])[+-])?\.?\d+(?:[.,:]\d+)*")


class Quantity(NamedTuple):
    """A number as it was typed, and the unit that may follow it."""

    number: str
    unit: str = ""

    @classmethod
    def parse(cls, text: str) -> Self | None:
        """Return the text as a quantity if it is one number, bare or in degrees or percent."""
        match = _QUANTITY.fullmatch(text.strip().replace("−", "-"))
        return cls(match[1], match[2] or "") if match else None

    def spellings(self, decimals: int | None) -> Iterator[str]:
        """Yield the ways to write it, best first: with its unit, without, then rounded."""
        for index, spelling in enumerate(self._roundings(decimals)):
            if index == 0 and self.unit:
                yield spelling + self.unit
                yield spelling + self.unit.lstrip()
            yield spelling

    def _roundings(self, decimals: int | None) -> Iterator[str]:
        if self.is_ambiguous:
            yield self.number
            return
        if decimals is None and "e" not in self.number:
            yield self.number
        if decimals is None:
            decimals = max(0, -int(self._value.as_tuple().exponent))
        for places in range(min(decimals, _MAX_DIGITS), -1, -1):
            if spelling := self.rounded(places):
                yield spelling

    @property
    def is_ambiguous(self) -> bool:
        """Return whether its comma may mark thousands, which rounding would lose."""
        return bool(_MAYBE_THOUSANDS.fullmatch(self.number))

    @property
    def _value(self) -> Decimal:
        return Decimal(self.number.replace(",", "."))

    def rounded(self, places: int) -> str | None:
        """Return the number with exactly that many decimals, unless no sign could show it."""
        if self._value.adjusted() >= _MAX_DIGITS:
            return None
        value = self._value.quantize(Decimal(1).scaleb(-places), context=_CONTEXT)
        plus = "+" if self.number.startswith("+") else ""
        text = f"{value:{plus}zf}"
        return text.replace(".", ",") if "," in self.number else text


def spell(value: float) -> str:
    """Return a number that arrived as one, without an exponent."""
    return f"{Decimal(repr(value)):zf}"
