"""A line in a sign's own characters, which knows where its figures lie."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..model.screen import Cell

# Blink and colour.
type Ink = tuple[bool, str | None]
NO_INK: Ink = (False, None)
# What was typed, and what stands in its place.
type Change = tuple[str, str]

# The role of each character: part of a word, a mark beside a figure, a figure's first character,
# a later one, or its unit.
WORD, MARK, FIRST, DIGIT, UNIT = " mFdu"
# A row never starts on one of these.
HELD = DIGIT + UNIT
FIGURE = re.compile(f"{FIRST}{DIGIT}*{UNIT}*")
_BEFORE_THOUSANDS = re.compile(r"(?<![\w.,:/])[1-9][0-9]{0,2}\Z")
_THOUSANDS = re.compile(r"[0-9]{3}(?![0-9])")


@dataclass(slots=True)
class Strip:
    """Characters, each with its role and its ink."""

    text: str
    roles: str
    inks: list[Ink]
    # The side of the row that it takes unless told otherwise; none leaves that to the sign.
    align: str | None = None
    # For previews. A slice of the strip has none.
    changes: tuple[Change, ...] = ()

    def __getitem__(self, span: slice) -> Strip:
        return Strip(self.text[span], self.roles[span], self.inks[span], self.align)

    def stripped(self) -> Strip:
        """Return it without spaces at either end."""
        start = len(self.text) - len(self.text.lstrip())
        return self[start : len(self.text.rstrip())].noting(self.changes)

    def noting(self, changes: Iterable[Change]) -> Strip:
        """Return it with more changes."""
        return Strip(self.text, self.roles, self.inks, self.align, (*self.changes, *changes))

    def cells(self) -> list[Cell]:
        """Return it as cells."""
        return list(map(_cell, self.text, self.inks, strict=True))


# Long texts would otherwise make thousands of equal cells.
@lru_cache(1024)
def _cell(char: str, ink: Ink) -> Cell:
    return Cell(char, *ink)


def words(text: str, ink: Ink = NO_INK) -> Strip:
    """Return characters that hold no figure."""
    return Strip(text, WORD * len(text), [ink] * len(text))


def joined(strips: Iterable[Strip]) -> Strip:
    """Return strips as one, with a space between two."""
    spaced: list[Strip] = []
    last = ""
    for strip in strips:
        if last and strip.text:
            spaced.append(words("  " if pass_for_one_number(last, strip.text) else " "))
        spaced.append(strip)
        last = strip.text or last
    return concatenated(spaced)


def concatenated(strips: Sequence[Strip]) -> Strip:
    """Return strips as one, with nothing between them."""
    text, roles = "".join(strip.text for strip in strips), "".join(strip.roles for strip in strips)
    inks = [ink for strip in strips for ink in strip.inks]
    return Strip(text, roles, inks, changes=changes_in(strips))


def changes_in(strips: Iterable[Strip]) -> tuple[Change, ...]:
    """Return the changes of all strips."""
    return tuple([change for strip in strips for change in strip.changes])


def pass_for_one_number(left: str, right: str) -> bool:
    """Return whether one space between them would read as a thousands mark."""
    return bool(_THOUSANDS.match(right) and _BEFORE_THOUSANDS.search(left[-4:]))
