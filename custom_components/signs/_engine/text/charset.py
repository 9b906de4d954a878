"""Turns any text into the nearest characters that a sign has.

A character that the sign lacks is looked up in the sign's own stand-ins, then in ours, and then in
anyascii. What comes out is looked up again, since the sign may lack that too.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from anyascii import anyascii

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
_TWO_DIGITS = re.compile(r"\d\d")
# Some alphabets have marked letters for which Unicode has no single character.
_MARKED_LETTER = re.compile("(.[\u0300-\u036f])")
# A flag, or a character with its marks and its skin tone.
_GRAPHEME = re.compile("[\U0001f1e6-\U0001f1ff]{2}|.[\u0300-\u036f\U0001f3fb-\U0001f3ff]*")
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

    def has(self, text: str) -> bool:
        """Return whether the sign has every character of a text."""
        return self._chars.issuperset(text)

    def fold(self, text: str) -> str:
        """Return one line of text in this sign's characters."""
        text = self._with_micro(unicodedata.normalize("NFC", text))
        folded = self.swap(text)
        return self._kept_apart(text) if _TWO_DIGITS.search(folded) else folded

    def swap(self, text: str) -> str:
        """Return text with each character replaced by its nearest, whatever its neighbours."""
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
            for typed in dict.fromkeys(_GRAPHEME.findall(self._with_micro(text)))
            if (shown := self.fold(typed)).lower() != typed.lower() and not typed.isspace()
        }

    def _with_micro(self, text: str) -> str:
        return text if "μ" in self._chars else _MICRO.sub("\xb5", text)

    def _kept_apart(self, text: str) -> str:
        folded = ""
        keep_apart = False
        for char in _GRAPHEME.findall(text):
            nearest = self.swap(char)
            category = unicodedata.category(char[0])
            # `1½` and `1=2` must not turn into `11/2` and `12`.
            keep_apart |= category == "No" or (not nearest and category[0] in "PS")
            if nearest:
                if keep_apart and folded[-1:].isdigit() and nearest[0].isdigit():
                    folded += " "
                folded += nearest
                keep_apart = category == "No"
        return folded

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


def split_lines(text: str) -> list[str]:
    """Split text at every kind of line break."""
    return _LINE_BREAK.split(text)
