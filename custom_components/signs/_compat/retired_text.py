"""Released names of text, layout and pictures that moved, were renamed, or are no longer used."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, Self

from .._engine.layout import breaks
from .._engine.layout.ruler import Cells, Ruler
from .._engine.layout.strip import Strip
from .._engine.layout.typed import Typed
from .._engine.layout.typesetter import Typesetter
from .._engine.model.bitmap import Bitmap
from .._engine.model.locale import Locale
from .._engine.model.message import Message
from .._engine.model.screen import Cell
from .._engine.pictures.decoding import MAX_IMAGE_BYTES, decode
from .._engine.pictures.fitting import Treatment
from .._engine.text.charset import PRINTABLE_ASCII, Charset, split_lines
from .._engine.text.figures import Amount, Writing, spell
from .._engine.text.reader import read
from .keep import keep, kept_in

keep("content.numbers", spell=spell)
keep("content.wrapping", Line=Cells)
keep("content.pictures", MAX_IMAGE_BYTES=MAX_IMAGE_BYTES)

# With no language to ask, a lone comma is tried both ways.
_POINT, _COMMA = Locale("en"), Locale("de")
_WRITING = Writing(Charset(PRINTABLE_ASCII), _POINT)


@kept_in("content.numbers")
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


def _amount(text: str, locale: Locale) -> Amount | None:
    (_, _, first), *rest = read(text, locale)
    return first if isinstance(first, Amount) and not rest else None


@kept_in("content.pictures")
def read_picture(content: bytes, treatment: Treatment) -> Bitmap:
    """Return an image file at the sign's size, with its light parts lit."""
    return treatment.applied(decode(content))


@kept_in("content.wrapping")
def respell(text: str, like: Cell) -> Cells:
    """Return text as cells with the blink and colour of another."""
    return [Cell(char, like.blink, like.color) for char in text]


@kept_in(Charset)
def lines(self: Charset, message: Message) -> list[list[Cell]]:
    """Return a message's lines as cells of this sign's characters."""
    found: list[list[Cell]] = [[]]
    for part in message.parts:
        blink = part.blink or bool(message.style.blink)
        color = part.color or message.style.color
        for number, text in enumerate(split_lines(part.text)):
            if number:
                found.append([])
            found[-1] += [Cell(char, blink, color) for char in self.fold(text)]
    while len(found) > 1 and not found[-1]:
        found.pop()
    return found


@kept_in(Ruler)
def first_fitting(self: Ruler, spellings: Iterable[str]) -> str:
    """Return the first spelling of a number that fits, or dashes."""
    return next(filter(self.fits, spellings), None) or self.dashes()


@kept_in(Ruler)
def wrap(self: Ruler, line: Cells) -> Iterator[Cells]:
    """Yield the rows that a line of cells needs."""
    return (row.cells() for row in breaks.rows(_strip(line, self), self))


@kept_in(Ruler)
def cut(self: Ruler, line: Cells) -> Cells:
    """Return as much of a line of cells as fits, with dashes in place of a split number."""
    return breaks.cut(_strip(line, self), self).cells()


@kept_in(Ruler)
def windows(self: Ruler, line: Cells) -> Callable[[int], Cells]:
    """Return a function from a scroll position to the part of the line in view."""
    strip = _strip(line, self)
    return lambda start: strip[start : self.reach(strip.text, start)].cells()


@kept_in(Ruler)
def last_window(self: Ruler, line: Cells) -> int:
    """Return the scroll position at which the line's end comes into view."""
    return breaks.last_rest(_strip(line, self), self)


def _strip(line: Cells, ruler: Ruler) -> Strip:
    typed = Typed("".join(cell.char for cell in line), [cell[1:3] for cell in line])
    return Typesetter(Charset(typed.text + PRINTABLE_ASCII), ruler, Locale()).line(typed)
