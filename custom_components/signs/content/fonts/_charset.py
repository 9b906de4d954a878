"""The characters of a sign that is drawn in our fonts."""

import re
import unicodedata
from typing import override

from ..charset import Charset
from . import Font

_GREEK_OR_CYRILLIC = re.compile("[\u0370-\u052f]")
# Modern Greek writes one accent for the old three, and drops the breathings and the subscript.
_MONOTONIC = str.maketrans("\u0300\u0342", "\u0301\u0301", "\u0313\u0314\u0345")


class FontCharset(Charset):
    """Keeps a Greek or Cyrillic letter in its script, without the marks that the font lacks."""

    def __init__(self, font: Font) -> None:
        super().__init__(font.glyphs)

    @override
    def _nearest(self, char: str) -> str:
        parts = unicodedata.normalize("NFD", char)
        if _GREEK_OR_CYRILLIC.match(parts):
            simpler = unicodedata.normalize("NFC", parts.translate(_MONOTONIC))
            for letter in (char, simpler, parts[0]):
                if letter in self._chars:
                    return letter
        return super()._nearest(char)
