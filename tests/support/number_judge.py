"""Says which numbers a person would read on an emulated sign; it knows nothing of ours."""

import json
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache
from pathlib import Path

from emulator import FokGyem, Mnum, Nd48

# Characters that light the very segments of a digit.
TWINS = {"O": "0", "I": "1", "|": "1", "Z": "2", "z": "2", "S": "5", "s": "5", "$": "5"}
# The pictures of the letters, frozen apart from the fonts.
SHAPES = json.loads((Path(__file__).with_name("released_glyphs.json")).read_text())
_NUMBER = re.compile(
    r"(?P<minus>-(?:[$€?]|EUR|GBP|USD)?)?"
    r"(?P<digits>(?:(?<![^ -])\.)?\d+(?:[.,'’]\d+| \d{3}(?!\d))*)"
)
_EXACT = Context(prec=400)


def rows_on(device):
    """Return the rows as they look."""
    if isinstance(device, FokGyem):
        return rows_of_dots(tuple(device.lines))
    if isinstance(device, Nd48 | Mnum):
        return [re.sub(r"[0-9OI|ZzSs$.]+", _as_lit, line) for line in device.lines]
    return list(device.lines)


def numbers_in(row, *, decimal_comma=False, on_segments=False):
    """Return each number in a row; its exponent tells how many decimals were shown."""
    found = []
    for match in _NUMBER.finditer(row):
        # In print, the 3 of m3 belongs to the unit.
        if found and not on_segments and re.search("[A-Za-z/]$", row[: match.start()]):
            continue
        digits = re.sub("[ '’]", "", match["digits"])
        if decimal_comma and "," in digits:
            digits = digits.replace(".", "").replace(",", ".")
        elif re.fullmatch(r"\d{1,3}(,\d{3})+(\.\d+)?", digits):
            digits = digits.replace(",", "")
        elif re.fullmatch(r"\d{1,3}(\.\d{3}){2,}", digits) and not on_segments:
            digits = digits.replace(".", "")
        is_sound = re.fullmatch(r"\d*\.?\d+", digits)
        found.append(Decimal("-" * bool(match["minus"]) + digits if is_sound else "NaN"))
    return found


def has_dashes(row):
    return bool(re.search(r"-\.?-|^ *-\.?[ .]*$", row))


def is_true(read, given):
    """Return whether what was read is the number given, rounded once to the digits shown."""
    return read.is_finite() and read == given.quantize(read, ROUND_HALF_UP, _EXACT)


def _as_lit(run):
    """Read look-alike letters as digits, unless they are plainly part of a word."""
    line, (start, end) = run.string, run.span()
    in_word = line[max(start - 1, 0) : start].isalpha() or line[end : end + 1].isalpha()
    if in_word and not re.search(r"\d", run[0]):
        return run[0]
    return "".join(TWINS.get(char, char) for char in run[0])


@cache
def _alphabet(height):
    pictures = {char: shapes[str(height)].split() for char, shapes in SHAPES.items()}
    # Where a letter and a digit look alike, a person sees the digit.
    ordered = sorted(pictures, key=str.isdigit)
    return {tuple(int(column, 16) for column in pictures[char]): char for char in ordered}


@cache
def rows_of_dots(lines):
    """Try each way in which rows of letters can stand, and keep the one that reads best."""
    tall = len(lines)
    ways = [[(height, (tall - height) // 2)] for height in (7, 14, 16) if height <= tall]
    if tall == 16:
        ways.append([(7, 0), (7, 9)])
    lit = {y for y, line in enumerate(lines) if "#" in line}
    readings = [
        [_row_of_dots(lines[top : top + height]) for height, top in way]
        for way in ways
        if lit <= {y for height, top in way for y in range(top, top + height)}
    ]
    return max(readings, key=lambda rows: len(re.sub("[ ?]", "", "".join(rows))))


def _row_of_dots(lines):
    columns = [
        sum(1 << y for y, dot in enumerate(column) if dot == "#")
        for column in zip(*lines, strict=True)
    ]
    alphabet, row, done = _alphabet(len(lines)), "", 0
    for glyph in re.finditer("#+", "".join("#" if column else " " for column in columns)):
        is_apart = glyph.start() - done > (2 if len(lines) == 7 else 3)
        row += " " * is_apart + alphabet.get(tuple(columns[glyph.start() : glyph.end()]), "?")
        done = glyph.end()
    return row
