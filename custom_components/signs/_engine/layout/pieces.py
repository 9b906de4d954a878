"""Cuts the reader's pieces further, or puts them together, where a sign's rows ask for it."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from ..text.figures import Amount, Code, Figure
from ..text.reader import Between, Piece
from ..text.units import CURRENCY_SIGNS

# The e of `#80e560` may end a group, but `1e999` is a number that no sign can show.
_BETWEEN_GROUPS = re.compile(r"[,:]|(?<=[\w#]\d)[eE](?=\d)")
_LEADING_ZERO = re.compile(r"0\d")
_BRACKET_OF_AN_AMOUNT = re.compile(rf"(?<!\d)\((?=[{CURRENCY_SIGNS}]?\d[\d.,']*[.,]\d\d\))")


def minus_for_brackets(text: str) -> str:
    """Return text for a sign without brackets, which on a receipt stand for a minus."""
    return _BRACKET_OF_AN_AMOUNT.sub("-", text)


def with_units_apart(pieces: Iterable[Piece], may_wrap: Callable[[str], bool]) -> Iterator[Piece]:
    """Yield each unit and currency that may stand on another row as a piece of its own."""
    for start, end, what in pieces:
        if not (isinstance(what, Amount) and (what.lead or what.unit)):
            yield start, end, what
            continue
        lead = what.lead if what.lead and not what.sign and may_wrap(what.lead) else ""
        unit = what.unit if what.unit and may_wrap(what.unit) else ""
        first, last = start + len(lead), end - len(unit)
        if lead:
            yield start, first, Between.UNIT
        yield first, last, what._replace(lead=what.lead[len(lead) :], unit=what.unit[len(unit) :])
        if unit:
            yield last, end, Between.UNIT


def with_groups_apart(
    pieces: Iterable[Piece], text: str, fits: Callable[[Figure], object], *, hides_zeros: bool
) -> Iterator[Piece]:
    """Yield a code that fits no row group by group, if every group can be shown whole."""

    def can_show(group: str) -> bool:
        return bool(fits(Code(group))) and not (hides_zeros and _LEADING_ZERO.match(group))

    for start, end, what in pieces:
        if not isinstance(what, Code) or fits(what):
            yield start, end, what
            continue
        ties = [tie.start() for tie in _BETWEEN_GROUPS.finditer(text, start, end)]
        groups = [(tie + 1, last) for tie, last in pairwise((start - 1, *ties, end))]
        if not all(can_show(text[first:last]) for first, last in groups):
            yield start, end, what
            continue
        for first, last in groups:
            yield first, last, Code(text[first:last])
            if last < end:
                yield last, last + 1, Between.TIE


def for_a_fixed_dot(pieces: Iterable[Piece], text: str) -> list[Piece]:
    """Keep a fixed dot from making numbers of the parts of a date or a range, or of a name."""
    merged: list[Piece] = []
    for start, end, what in pieces:
        if merged and merged[-1][2] is Between.TIE:
            merged.pop()
            first = merged.pop()[0]
            merged.append((first, end, Code(text[first:end])))
        else:
            in_name = isinstance(what, Code) and what.in_name
            merged.append((start, end, Between.WORDS if in_name else what))
    return merged
