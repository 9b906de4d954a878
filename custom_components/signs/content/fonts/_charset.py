"""The characters of a sign that is drawn in our fonts."""

import re
import unicodedata
from typing import override

from ..charset import Charset
from . import LETTER_AND_MARK, Font

_GREEK_OR_CYRILLIC = re.compile("[\u0370-\u052f]")
# Modern Greek writes one accent for the old three, and drops the breathings and the subscript.
_MONOTONIC = str.maketrans("\u0300\u0342", "\u0301\u0301", "\u0313\u0314\u0345")


class FontCharset(Charset):
    """Also has letters that Unicode spells in two characters, and keeps a word in its script."""

    def __init__(self, font: Font) -> None:
        super().__init__(font.glyphs)
        self._glyphs = font.glyphs

    @override
    def fold(self, text: str) -> str:
        if self.has(text):
            return text
        folded, rest = "", ""
        for letter in LETTER_AND_MARK.findall(unicodedata.normalize("NFC", text)):
            if len(letter) > 1 and letter in self._glyphs:
                folded += super().fold(rest) + letter
                rest = ""
            else:
                rest += self._in_own_script(letter[0])
        return folded + super().fold(rest)

    def _in_own_script(self, char: str) -> str:
        """Return a Greek or Cyrillic letter without the marks that the fonts lack."""
        if char in self._glyphs:
            return char
        parts = unicodedata.normalize("NFD", char)
        if not _GREEK_OR_CYRILLIC.match(parts):
            return char
        simpler = unicodedata.normalize("NFC", parts.translate(_MONOTONIC))
        return simpler if simpler in self._glyphs else parts[0]
