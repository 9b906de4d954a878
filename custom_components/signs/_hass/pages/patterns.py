"""strftime patterns, with Babel's names, and alike on every C library."""

import re
from datetime import datetime

from babel.dates import format_date

from ..._engine.model.errors import InputError
from .language import TimeWords

MAX_PATTERN_LENGTH = 100
SECOND, MINUTE, HOUR, DAY = 1, 60, 3600, 24 * 3600

_DIRECTIVE = re.compile(r"%([-_0^]?)(.?)", re.DOTALL)
_SHORTHANDS = {
    "c": "%a %x %H:%M:%S",
    "D": "%m/%d/%y",
    "F": "%Y-%m-%d",
    "n": "\n",
    "r": "%I:%M:%S %p",
    "R": "%H:%M",
    "t": "\t",
    "T": "%H:%M:%S",
    "X": "%H:%M:%S",
}
# Each directive, and the seconds after which it changes.
_UNITS = {
    "S": SECOND,
    "M": MINUTE,
    **dict.fromkeys("HIklpPzZ", HOUR),
    **dict.fromkeys("aAbBhCdegGjmuUVwWxyY%", DAY),
}
_PADDED_WITH_SPACES = {"e": "d", "k": "H", "l": "I"}


def check_pattern(pattern: str) -> None:
    """Refuse a pattern that is too long, or has a directive that we lack."""
    if len(pattern) > MAX_PATTERN_LENGTH:
        raise InputError("pattern_too_long", limit=MAX_PATTERN_LENGTH, length=len(pattern))
    for match in _DIRECTIVE.finditer(pattern):
        if match[2] not in _UNITS and match[2] not in _SHORTHANDS:
            raise InputError("bad_pattern", part=match[0])


def smallest_part(pattern: str) -> int:
    """Return the seconds in the smallest part that a pattern shows."""
    return min((_UNITS.get(letter, DAY) for letter in _letters(pattern)), default=DAY)


def shows_a_day(pattern: str) -> bool:
    """Return whether a pattern shows any part of a date."""
    return any(_UNITS.get(letter) == DAY and letter != "%" for letter in _letters(pattern))


def without_seconds(pattern: str) -> str:
    """Return a pattern without the seconds that follow its minutes."""
    return re.sub(r"(?<=%M)[:.]%S", "", _expanded(pattern))


def format_pattern(pattern: str, moment: datetime, words: TimeWords) -> str:
    """Return a moment as a pattern asks."""
    # In many languages a month has another form beside a day's number.
    context = "format" if {"d", "e"} & set(_letters(pattern)) else "stand-alone"

    def fill(match: re.Match[str]) -> str:
        flag, letter = match.groups()
        if letter in _PADDED_WITH_SPACES:
            flag, letter = flag or "_", _PADDED_WITH_SPACES[letter]
        text = _part(letter, moment, words, context)
        if flag in ("-", "_") and text.isdigit():
            return str(int(text)).rjust(len(text) if flag == "_" else 0)
        return text.upper() if flag == "^" else text

    return _DIRECTIVE.sub(fill, _expanded(pattern))


def _part(letter: str, moment: datetime, words: TimeWords, context: str) -> str:
    width = "wide" if letter.isupper() else "abbreviated"
    match letter:
        case "a" | "A":
            return str(words.locale.days["format"][width][moment.weekday()])
        case "b" | "B" | "h":
            return str(words.locale.months[context][width][moment.month])
        case "p":
            return words.half_of_day(moment.hour)
        case "P":
            return words.half_of_day(moment.hour).lower()
        case "x":
            return format_date(moment, "short", words.locale)
    return moment.strftime(f"%{letter}")


def _expanded(pattern: str) -> str:
    return _DIRECTIVE.sub(lambda match: _SHORTHANDS.get(match[2], match[0]), pattern)


def _letters(pattern: str) -> list[str]:
    return [match[2] for match in _DIRECTIVE.finditer(_expanded(pattern))]
