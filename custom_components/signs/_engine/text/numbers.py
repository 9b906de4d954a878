"""A number by itself, for callers that have no sign to lay it out on."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple, Self

from ..model.locale import Locale
from .charset import PRINTABLE_ASCII, Charset
from .figures import Amount, Writing
from .reader import read

# With no language to ask, a lone comma is tried both ways.
_POINT, _COMMA = Locale("en"), Locale("de")
_WRITING = Writing(Charset(PRINTABLE_ASCII), _POINT)


class Quantity(NamedTuple):
    """A number as it was typed, and the unit that may follow it."""

    number: str
    unit: str = ""

    @classmethod
    def parse(cls, text: str) -> Self | None:
        """Return the text as a quantity if it is one number, bare or with an everyday unit."""
        text = text.strip().replace("−", "-")
        amount = _amount(text, _POINT)
        return amount and cls(text.removesuffix(amount.unit), amount.unit)

    def spellings(self, decimals: int | None) -> Iterator[str]:
        """Yield the ways to write it, best first: with its unit, without, then rounded."""
        amount = None if self.is_ambiguous else _amount(self.number, _COMMA)
        spelled = amount.spellings(_WRITING, decimals) if amount else [(self.number, "")]
        for index, number in enumerate(dict.fromkeys(digits for digits, _ in spelled)):
            if index == 0 and self.unit:
                yield number + self.unit
                yield number + self.unit.lstrip()
            yield number

    @property
    def is_ambiguous(self) -> bool:
        """Return whether its comma may mark thousands, which rounding would lose."""
        return _amount(self.number, _POINT) != _amount(self.number, _COMMA)

    def rounded(self, places: int) -> str | None:
        """Return the number with exactly that many decimals, unless no sign could show it."""
        amount = _amount(self.number, _COMMA)
        return next(amount.spellings(_WRITING, places), (None,))[0] if amount else None


def spell(value: float) -> str:
    """Return a number that arrived as one, without an exponent."""
    return f"{Decimal(repr(value)):zf}"


def _amount(text: str, locale: Locale) -> Amount | None:
    (_, _, first), *rest = read(text, locale)
    return first if isinstance(first, Amount) and not rest else None
