"""Says whether what a person reads on an emulated sign is what was typed; it knows nothing of ours.

The typed text is turned into a pattern of everything that `docs/numbers.md` lets a sign make of
it, and the rows that were read must match that pattern. The rows may be those of a whole sign, of
several screens in turn, or of a region.
"""

import re
import unicodedata
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from string import ascii_uppercase, digits

from emulator import FokGyem, Itext, Mnum, Nd48

from . import number_judge

_ASCII = frozenset(map(chr, range(0x20, 0x7F)))
_ITEXT = frozenset(digits + ascii_uppercase + " -:./'+*")
_LIKE_DIGITS = "BDGgIlOQqSsZz$|"
# What a sign that lacks a character must show for it. Any other may just leave a gap.
_SPELLED = {"%": "PCT", "°": "", "–": "-", "−": "-"}
# The units that our texts use; only these may go for room.
_UNIT = r"(?:[%€$£]|°C|kWh|kg|km|min|zł|Ft|EUR|HUF|st|[ABCFKVWlgms])(?:/kg)?(?!\w)"
_TOKEN = re.compile(
    rf"""(?P<time> (?<![\d:])\d\d?:[0-5]\d (?::[0-5]\d)? (?![\d:]) )
      | (?P<code> \b[0-9A-F]{{2}}(?::[0-9A-F]{{2}}){{3,}} | \d+[eE]\d+ | \d+(?:\.\d+){{2,}} )
      | (?P<lead> [-+]?[$€£]? ) (?P<number> \d+(?:\.\d+)? ) (?P<unit> \ ?{_UNIT} )?
      | .""",
    re.VERBOSE | re.DOTALL,
)
_BRACKETED = re.compile(r"\(([$€£]?\d+\.\d\d)\)")


@dataclass(frozen=True)
class Face:
    """What the judge must know of a sign, or of a region of one."""

    chars: frozenset[str]
    # How many characters surely fit one row.
    room: int
    on_segments: bool = False
    on_dots: bool = False
    hides_zeros: bool = False


def face_of(device, width=None):
    """Return the face of a device, or of that many of its cells or dots."""
    if isinstance(device, FokGyem):
        return Face(frozenset(number_judge.SHAPES), (width or device.width) // 6, on_dots=True)
    if isinstance(device, Nd48 | Mnum):
        hides_zeros = getattr(device, "hide_zeros", False)
        return Face(_ASCII - {","}, width or device.digits, True, hides_zeros=hides_zeros)
    return Face(_ITEXT if isinstance(device, Itext) else _ASCII, width or len(device.lines[0]))


def rows_on(device):
    """Return the rows in the sign's own characters."""
    return number_judge.rows_on(device) if isinstance(device, FokGyem) else list(device.lines)


def is_as_typed(typed, row, face):
    """Return whether a row with room holds one typed line, character for character."""
    return _matches(typed, row.strip(), face, tight=False)


def keeps_everything(typed, rows, face, *, literal=False):
    """Return whether rows hold every letter and digit in order, with no neighbours joined."""
    shown = "\n".join(row.strip() for row in rows)
    return _matches(typed, shown, face, tight=True, literal=literal)


def bar_reads(rows):
    """Return how many full and how many empty parts a bar shows, in rows that hold nothing else."""
    parts = "".join("".join(rows).split())
    full = len(parts) - len(parts.lstrip(parts[:1]))
    return (full, len(parts) - full) if len(set(parts)) == 2 else None


def parts_of_dots(lines):
    """Return a letter for each picture on a flip-dot, the same one for the same picture."""
    columns = ("".join(column) for column in zip(*lines, strict=True))
    pictures = "".join(column if "#" in column else " " for column in columns).split()
    return "".join(ascii_uppercase[pictures.index(picture)] for picture in pictures)


def other_rows_stay(before, after, line):
    """Return whether all rows but that one, counted from 1, stand where they stood."""
    return before[: line - 1] + before[line:] == after[: line - 1] + after[line:]


def _matches(typed, shown, face, *, tight, literal=False):
    if "(" not in face.chars:
        typed = _BRACKETED.sub(r"-\1", typed)
    typed = typed.strip()
    pattern = "".join(
        _token(token, face, tight=tight, literal=literal) for token in _TOKEN.finditer(typed)
    )
    # So that a gap is also found at either end.
    return re.fullmatch(rf"\s*{pattern}\s*", f"\n{shown}\n") is not None


def _token(token, face, *, tight, literal):
    """Return the pattern of a number, a time, a code or one other character."""
    text, (start, end) = token.string, token.span()

    def typed(first, last):
        return "".join(_char(text, at, face, tight=tight) for at in range(first, last))

    figure = token["time"] or token["code"] or token["number"]
    if not figure:
        return typed(start, end)
    # A currency takes up to three letters, and a gap one more.
    needs = len(token[0]) + 2 * len(re.findall("[€£%]", token[0]))
    needs += face.on_segments and bool(token["unit"])
    ways = [typed(start, end)]
    if face.on_segments and token["time"]:
        ways = [typed(start, end).replace(":", r"\.")]
    if face.on_segments and token["number"] and not literal:
        # A currency's symbol, and an s by itself, would be read as digits.
        first = token.start("number") - bool(token["lead"].strip("+-"))
        last = token.end("number") if token["unit"] in (" s", " $", "$") else end
        gap = r"(?<![^\W_])" if first < token.start("number") else ""
        ways.append(
            typed(start, first) + r"\s*" * bool(gap) + gap + typed(token.start("number"), last)
        )
    if tight and needs > face.room:
        ways += _shortened(token, face, literal)
    return f"(?:{'|'.join(ways)})"


def _shortened(token, face, literal):
    """Return what may stand for a figure that does not fit a row."""
    figure = token["time"] or token["code"] or token["number"]
    minus = "-" * (token["lead"] or "").count("-")
    whole = figure.partition(".")[0] if token["number"] and not literal else figure
    ways = (
        [r"\s*-+\s*"] if len(minus + whole) + literal * len(token["lead"] or "") > face.room else []
    )
    if literal:
        lead, unit = (_chars(token[name] or "", face) for name in ("lead", "unit"))
        return [f"(?:{lead})?{way}{unit}" for way in ways]
    if token["time"]:
        texts = [figure[:5], figure[:5].removeprefix("0")]
        ways += [rf"\s*{text.replace(':', '[:.]')}\s*" for text in texts]
    if token["number"]:
        number = Decimal(figure)
        places = range(-number.as_tuple().exponent + 1)
        texts = [str(number.quantize(Decimal(10) ** -count, ROUND_HALF_UP)) for count in places]
        squeezed = _chars((token["unit"] or "").strip(), face)
        ways += [
            rf"\s*\+?{minus}{re.escape(text)}(?:{squeezed}|°)?\s*" for text in (figure, *texts)
        ]
    return ways


def _chars(text, face):
    return "".join(_char(text, at, face, tight=True) for at in range(len(text)))


def _char(text, at, face, *, tight):
    """Return the pattern of one typed character."""
    char, before, after = text[at], text[at - 1 : at], text[at + 1 : at + 2]
    if char.isspace():
        return r"\s+" if tight or face.on_dots else r"[ \n]"
    # A row may end anywhere, and a gap may keep a letter from passing for a digit.
    may_part = face.on_segments and (
        (char in _LIKE_DIGITS and before.isdigit())
        or (char in "0123456789-" and re.search(rf"[{_LIKE_DIGITS}]\.?\Z", text[:at]))
    )
    gap = r"\s*" if may_part else r"\n*" * tight
    if face.hides_zeros and char == "0" and after.isdigit():
        return rf"{gap}(?:0|(?:(?<=\n)|(?<=\n-)))"
    if drawn := _drawn(char, face):
        return gap + drawn
    if char in _SPELLED:
        return gap + r"\n*".join(_SPELLED[char])
    if char == "," and before.isdigit() and after.isdigit():
        return r"\s+"
    # Spelled in some way, or left out; but then its neighbours stay apart.
    left_out = r"\s+" if before.isalnum() and after.isalnum() else r"\s*"
    return rf"(?:\s*(?:[^\s\d]\n*){{1,3}}? *|{left_out})"


def _drawn(char, face):
    """Return the pattern of a character that the sign has, be it in capitals or without a mark."""
    plain = unicodedata.normalize("NFD", char.replace("ł", "l"))[0]
    found = next((way for way in (char, plain, plain.upper()) if way in face.chars), None)
    if found and face.on_dots:
        shapes = number_judge.SHAPES
        twins = (other for other in shapes if shapes[other]["7"] == shapes[found]["7"])
        return f"[{re.escape(''.join(twins))}]"
    return found and re.escape(found)
