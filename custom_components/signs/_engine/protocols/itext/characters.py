"""The characters in an ITEXT's ROM, and their codes."""

from string import ascii_lowercase, ascii_uppercase, digits

from ...model.message import SPECIAL_GLYPH_BASE, SPECIAL_GLYPH_CODES
from ...text.charset import Charset

_SPECIALS = "".join(chr(SPECIAL_GLYPH_BASE + code) for code in SPECIAL_GLYPH_CODES)
_CAPITALS = digits + ascii_uppercase + " -:./'+*" + _SPECIALS
# The manual also prints ì, but its Latin-1 code is the packet's SYN.
_ACCENTS = "àâäáéèëêîïíòóôöùûüúÄÖÜçßñ"
_STAND_INS = {
    ",": ".",
    "!": ".",
    ";": ":",
    '"': "'",
    "`": "'",
    "_": "-",
    "%": "PCT",
    "&": "+",
    "█": "*",
    # An arrow's stand-in would lose its head here, and read as a minus sign.
    "←": "",
    "→": "",
}

CHARSETS = {
    "capitals": Charset(_CAPITALS, _STAND_INS),
    "latin_1": Charset(_CAPITALS + ascii_lowercase + _ACCENTS, _STAND_INS),
}


def encode(text: str) -> bytes:
    """Return the codes of text that is already in one of the character sets."""
    return bytes(ord(char) - SPECIAL_GLYPH_BASE * (char in _SPECIALS) for char in text)


def decode(codes: bytes, charset: Charset | None = None) -> str:
    """Return a bank's codes as text; those that are no letter of the set are special glyphs."""

    def read(char: str) -> str:
        if charset and ord(char) in SPECIAL_GLYPH_CODES and not charset.has(char):
            return chr(SPECIAL_GLYPH_BASE + ord(char))
        return char if char.isprintable() else " "

    return "".join(map(read, codes.decode("latin-1")))
