"""Turns any text into the nearest characters that a sign has.

A character that the sign lacks is looked up in the sign's own stand-ins, then in ours, and then in
anyascii. What comes out is looked up again, since the sign may lack that too. A symbol for which
nothing comes out leaves a gap, so that its neighbours are not joined.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from anyascii import anyascii

from . import bars

PRINTABLE_ASCII = "".join(map(chr, range(0x20, 0x7F)))

# Only rare ideographs lie beyond, and their tables would cost memory.
_LAST_TRANSLITERATED = 0x1FFFF
_FLAG_LETTERS = range(0x1F1E6, 0x1F200)
_LINE_BREAK = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_EMOJI_NAME = re.compile(r":[\w+-]+:")
# Where anyascii's choice reads badly on a sign.
_NEAREST = {
    "°": "",
    "º": "°",
    "˚": "°",
    "℃": "°C",
    "℉": "°F",
    "←": "<-",
    "→": "->",
    "↑": "^",
    "↓": "v",
    "⬅": "←",
    "➡": "→",
    "⬆": "↑",
    "⬇": "↓",
    "➖": "-",
    "➕": "+",
    "£": "GBP",
    "‰": "o/oo",
    "\t": " ",
    **dict.fromkeys("▓▒■", "█"),
    **dict.fromkeys("░□○", "_"),
}
# Marks that change the meaning of a number beside them, and how else to write them, best first.
MEANINGS = {
    ">": ("GT",),
    "<": ("LT",),
    ">=": ("GE",),
    "<=": ("LE",),
    "!=": ("NE",),
    "≥": (">=", "GE"),
    "≤": ("<=", "LE"),
    "≠": ("!=", "NE"),
    "~": ("CA",),
    "≈": ("~", "CA"),
    "±": ("+/-",),
    "→": ("->", "TO"),
    **dict.fromkeys("↑⬆▲↗", ("↑", "UP")),
    **dict.fromkeys("↓⬇▼↘", ("↓", "DN")),
}
# Home Assistant writes micro as the Greek letter, whose nearest, m, would be milli.
_MICRO = re.compile("μ(?=[A-Za-z\u03a9\u2126])")
# Some alphabets have marked letters for which Unicode has no single character.
_MARKED_LETTER = re.compile("(.[\u0300-\u036f])")
# A flag, or a character with its marks and its skin tone.
_GRAPHEME = "[\U0001f1e6-\U0001f1ff]{2}|.[\u0300-\u036f\U0001f3fb-\U0001f3ff]*"
_BAR_OR_GRAPHEME = re.compile(f"{bars.BAR.pattern}|{_GRAPHEME}")
_MAX_REMEMBERED = 2048


def load_tables() -> None:
    """Make anyascii read its tables now, so that it never reads the disk in the event loop."""
    anyascii("".join(map(chr, range(0xFF, _LAST_TRANSLITERATED + 1, 0x100))))


class Charset:
    """The characters of one sign, and its own stand-ins for some that it lacks."""

    def __init__(self, chars: Iterable[str], stand_ins: Mapping[str, str] | None = None) -> None:
        self._chars = frozenset(chars)
        self._stand_ins = {**_NEAREST, **(stand_ins or {})}
        self._swaps = lru_cache(_MAX_REMEMBERED)(self._nearest)
        self._drawn = lru_cache(_MAX_REMEMBERED)(self._bar_or_grapheme)

    def has(self, text: str) -> bool:
        """Return whether the sign has every character of a text."""
        return self._chars.issuperset(text)

    def fold(self, text: str) -> str:
        """Return one line of text in this sign's characters."""
        # Long texts need this to stay under the stall limit.
        if text.isascii() and self.has(text):
            return text
        folded: list[str] = []
        before, gap = "", False
        for typed in _BAR_OR_GRAPHEME.findall(self._with_micro(unicodedata.normalize("NFC", text))):
            if not (drawn := self._drawn(typed)):
                gap |= self.leaves_gap(typed[0])
                before = typed if typed == "°" else before
                continue
            # Nor may `1½` turn into `11/2`.
            if folded and drawn[0].isdigit() and folded[-1][-1].isdigit():
                gap |= not (before[0] + typed[0]).isdecimal()
            if gap and folded and folded[-1][-1].isalnum() and drawn[0].isalnum():
                folded.append(" ")
            folded.append(drawn)
            before, gap = typed, False
        return "".join(folded)

    def leaves_gap(self, char: str) -> bool:
        """Return whether a character is a symbol that is left out; `21C` needs no gap."""
        is_symbol = unicodedata.category(char).startswith(("P", "S", "Co"))
        return is_symbol and char != "°" and not self._swaps(char)

    def draws_nothing_of(self, text: str) -> bool:
        """Return whether a text has something to see, and the sign would stay blank."""
        if self.has(text):
            return False
        drawn = (self._drawn(typed[0]) for typed in _BAR_OR_GRAPHEME.finditer(text))
        return bool(text.strip()) and not any(map(str.strip, drawn))

    def swap(self, text: str) -> str:
        """Return text with each character replaced by its nearest, whatever its neighbours."""
        if self.has(text):
            return text
        runs = _MARKED_LETTER.split(self._with_micro(text))
        return "".join(
            run if run in self._chars else "".join(map(self._swaps, run)) for run in runs
        )

    def meaning(self, mark: str) -> str:
        """Return one of `MEANINGS` so that the sign still says it."""
        ways = (mark, *MEANINGS[mark])
        return next(filter(self.has, ways), None) or self.swap(ways[-1])

    def replacements(self, text: str) -> dict[str, str]:
        """Return what stands in for each character that the sign lacks, in either case."""
        return {
            typed: shown
            for typed in dict.fromkeys(_BAR_OR_GRAPHEME.findall(self._with_micro(text)))
            if (shown := self.fold(typed)).lower() != typed.lower() and not typed.isspace()
        }

    def _with_micro(self, text: str) -> str:
        return text if "μ" in self._chars else _MICRO.sub("\xb5", text)

    def _bar_or_grapheme(self, typed: str) -> str:
        return bars.drawn(typed, self.swap) if bars.BAR.fullmatch(typed) else self.swap(typed)

    def _nearest(self, char: str) -> str:
        if char in self._chars:
            return char
        if char in self._stand_ins:
            spelled = self._stand_ins[char]
        elif char.isascii():
            return char.swapcase() if char.swapcase() in self._chars else ""
        elif ord(char) > _LAST_TRANSLITERATED or ord(char) in _FLAG_LETTERS:
            return ""
        else:
            spelled = anyascii(char)
            if _EMOJI_NAME.fullmatch(spelled):
                return ""
        return "".join(map(self._nearest, spelled))


def emoji_names(text: str) -> str:
    """Return the emoji of one line in English words, and its flags as country codes."""
    names = []
    for typed in re.findall(_GRAPHEME, text):
        if ord(typed[0]) in _FLAG_LETTERS:
            names.append(anyascii(typed))
        elif ord(typed[0]) <= _LAST_TRANSLITERATED and _EMOJI_NAME.fullmatch(
            name := anyascii(typed[0])
        ):
            names.append(name.strip(":").replace("_", " "))
    return " ".join(names)


def split_lines(text: str) -> list[str]:
    """Split text at every kind of line break."""
    return _LINE_BREAK.split(text)
