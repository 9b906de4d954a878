"""Finds the figures in typed text, before any character is replaced.

A figure is a number, a time or a code: digits that must stay on one row. `read` cuts a line into
pieces, each of which is a figure or what lies between two. One pattern finds the digits with their
sign and currency symbol, and the unit is looked up afterwards. Digits that may be either a number
or a code, such as `12 345`, `4,5` and `3E-1`, are a number only if they are all that the line says.

The reader knows nothing of the sign and changes nothing. What it finds decides where a line may
break, and what goes first when it does not fit.
"""

import re
import unicodedata
from decimal import Decimal
from enum import Enum, auto

from ..model.locale import Locale, decimal_mark_for
from .charset import MEANINGS
from .figures import EXACT, Amount, Code, Figure, TimeFigure
from .units import CURRENCY_SIGNS, units_of


class Between(Enum):
    """What lies between figures."""

    WORDS = auto()
    # It changes the meaning of the figure beside it, as `>` does.
    MARK = auto()
    # It ties two figures, as in a range, a score or a date, and so is no minus.
    TIE = auto()
    # A unit or a currency that may stand on another row than its number.
    UNIT = auto()


# Where it starts and ends in its line, and what it is.
type Piece = tuple[int, int, Figure | Between]

_DASHES = "-−–‒‐‑—﹣➖"
_SIGN = f"[{_DASHES}+➕]"
_GAPS = "\xa0\u2007\u2009\u202f"
_FRACTIONS = "¼-¾⅐-⅞"
_EXPONENT_DIGITS = 3
_LONGEST_NUMBER = 100
_POWER = "(?:\\^[-−+]?[0-9]{1,3}|[⁺⁻]?[⁰¹²³⁴-⁹]{1,3})(?![0-9⁰¹²³⁴-⁹])"
# With a plain slash, any other is more likely a date or a count.
_EVERYDAY_FRACTION = r"(?:1/[2348]|2/3|3/4|[357]/8)(?![/\d]|[.,:]\d)"
_FIGURE = re.compile(
    rf"""
    (?P<sign> ^\ *{_SIGN}\ (?=\S) | −[\ {_GAPS}] | {_SIGN} )?
    (?:
        (?P<currency> [{CURRENCY_SIGNS}] ) [\ {_GAPS}]? (?P<late_sign> {_SIGN} )? (?!\d+:[0-5]\d)
    )?
    (?P<body>
        (?P<address> \b[0-9A-Fa-f]{{1,2}} (?::[0-9A-Fa-f]{{2}}){{3,}} \b )
      | (?P<time> \d+ (?::[0-5]\d){{1,2}} (?!\d) (?:[.,]\d+)? | \d\d?h[0-5]\d (?!\w) )
      | (?P<whole> \d{{1,9}}[\ {_GAPS}] | \d{{1,9}}(?=[{_FRACTIONS}]) )?
        (?P<fraction> [{_FRACTIONS}] | \d{{1,3}}⁄[1-9]\d{{0,2}}(?!\d) | (?<!/){_EVERYDAY_FRACTION} )
      | (?P<base> 10 | [1-9][0-9]{{0,8}}(?:\.[0-9]{{1,9}})?(?!\^) ) (?P<bare_power> {_POWER} )
      | (?P<price> \d{{1,9}}€\d\d (?![.,:]?\d) )
      | (?P<digits>
            (?: (?<![^\s{_DASHES[1:]}+(<>=~≈{CURRENCY_SIGNS}-]) [.,] )?
            \d+ (?: [.,]\d+ | ·(?!10{_POWER})\d+ | ['’_{_GAPS}]\d{{3}}(?!\d) )*
        )
        (?: (?P<exponent> [eE][-−+]? (?: [0-9]{{1,3}}(?![0-9]) | [0-9]++(?!\w) ) )
          | \ ?[×x*·⋅]\ ?10 (?P<power> {_POWER} ) )?
    )
    """,
    re.VERBOSE,
)
# What air sensors measure.
_SUBSTANCE = re.compile(r"\b(?:(?:[CNS]?O|H)2|O3|NH3|CH4|PM(?:1|2[.,]5|4|10))\Z")
_TIE = re.compile(rf"[{_DASHES}/:](?={_SIGN}?[{CURRENCY_SIGNS}]?\d)")
# An arrow to the right says something of numbers only between two of them.
_MARKS = "|".join(sorted(MEANINGS.keys() - {"→"}, key=len, reverse=True))
_MARK_BEFORE = re.compile(rf"(?<![-=<>])(?:{_MARKS})(?= ?\Z)")
_MARK_AFTER = re.compile(r" ?([↑↓⬆⬇▲▼↗↘](?! ?[-+]?\d)|→(?= ?[-−+]?\d))")
_SPACED_GROUP = re.compile(r"(?<=\d) (?=\d{3}(?!\d))")
_PHONE_NUMBER = re.compile(r"\+? ?\d(?: ?\d){8,}")
_SAYS_SOMETHING = re.compile(r"[^\W_]|[#№]")
_PART_NUMBER = re.compile(r"\d+E[-−+]\d+")
_PAIR = re.compile(r"[1-9]\d*+,\d++(?! ?[°%])")
_PLAIN = re.compile(r"(\d*)([.,])(\d+)")
_GROUPED = re.compile(
    r"[1-9]\d{0,2}(?:(?:,\d\d)+(?=,))?([., '_])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?"
)
_IP_ADDRESS = re.compile(r"(?:(?:1?\d?\d|2[0-4]\d|25[0-5])(?:\.|$)){4}")
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\xad\u061c\u200b-\u200f\u202a-\u202e\u2060-\u206f"
    "\u20e3\ufe00-\ufe0f\ufeff]"
)
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_USUAL = str.maketrans(
    dict.fromkeys(_DASHES, "-")
    | dict.fromkeys(_GAPS, " ")
    | {"➕": "+", "’": "'", "^": "", "·": "."}
)


def visible(text: str) -> str:
    """Return text as a person sees it, so that nothing unseen parts a number."""
    if text.isascii() and text.isprintable():
        return text
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).translate(_FULL_WIDTH)


def read(line: str, locale: Locale, *, literal: bool = False) -> list[Piece]:
    """Return one line of visible text as figures, and what lies between them."""
    if not literal and len(line) < _LONGEST_NUMBER and _SPACED_GROUP.search(line):
        pieces = _pieces(_SPACED_GROUP.sub(_GAPS[0], line), locale, literal)
        if any(
            isinstance(what, Amount)
            and _is_alone(line, start, end, locale)
            and not _PHONE_NUMBER.fullmatch(line, start, end)
            for start, end, what in pieces
        ):
            return pieces
    return _pieces(line, locale, literal)


def _pieces(line: str, locale: Locale, literal: bool) -> list[Piece]:
    pieces: list[Piece] = []
    done = 0
    while match := _FIGURE.search(line, done):
        start, (end, figure) = match.start(), _figure(match, locale, literal)
        if start > done:
            if mark := _MARK_BEFORE.search(line, max(done, start - 4), start):
                pieces += ((done, mark.start(), Between.WORDS), (*mark.span(), Between.MARK))
            pieces.append((mark.end() if mark else done, start, Between.WORDS))
        pieces.append((start, done := end, figure))
        if end == len(line):
            break
        if _TIE.match(line, end):
            pieces.append((end, done := end + 1, Between.TIE))
        elif mark := _MARK_AFTER.match(line, end):
            pieces += ((end, mark.start(1), Between.WORDS), (*mark.span(1), Between.MARK))
            done = mark.end()
    if done < len(line):
        pieces.append((done, len(line), Between.WORDS))
    return pieces


def _figure(match: re.Match[str], locale: Locale, literal: bool) -> tuple[int, Figure]:
    """Return where a figure ends, and the figure with its sign, its currency and its unit."""
    line, (start, end), body = match.string, match.span(), match["body"]
    lead = line[start : match.start("body")].translate(_USUAL).lstrip()
    if match["time"]:
        return end, _time(lead, body)
    if line[start - 1 : start].isupper() and _SUBSTANCE.search(line, max(start - 2, 0), end):
        return end, Code(body, in_name=True)
    if match["address"] or (number := _number(match, locale)) is None:
        return end, Code(lead + body)
    if match["digits"] == line:
        # Nothing stands around it that could be a sign, a currency or a unit.
        return end, number
    units = units_of(locale)
    is_money = bool(match["currency"]) or units.start_of_currency(line, start) < start
    multiplier, unit = units.after_number(line, end, is_money=is_money)
    amount = number._replace(
        sign=(match["late_sign"] or match["sign"] or "").translate(_USUAL).strip(),
        lead=lead,
        unit=unit,
        multiplier=multiplier,
        is_money=is_money or bool(match["price"]) or (bool(unit) and units.is_currency(unit)),
    )
    stop = end + len(multiplier + unit)
    is_list = _PAIR.match(line, start) and _takes_comma_for_list(amount, locale)
    if (is_list or match["exponent"]) and not _is_alone(line, start, stop, locale):
        return (
            (end, Code(lead + body)) if is_list or _PART_NUMBER.fullmatch(body) else (stop, amount)
        )
    # Templates print small numbers with an exponent, which is written out.
    return stop, amount._replace(typed="") if match["exponent"] and not literal else amount


def _is_alone(line: str, start: int, end: int, locale: Locale) -> bool:
    """Return whether a number is all that its line says, but for a currency."""
    start = units_of(locale).start_of_currency(line, start)
    return not (_SAYS_SOMETHING.search(line, 0, start) or _SAYS_SOMETHING.search(line, end))


def _takes_comma_for_list(amount: Amount, locale: Locale) -> bool:
    """Return whether it is like `Lane 4,5`, typed by someone who writes a decimal point."""
    writes_point = locale.decimal_mark == "." and decimal_mark_for(locale.language) == "point"
    is_bare = not (amount.group or amount.unit or amount.multiplier or amount.is_money)
    return writes_point and is_bare


def _time(lead: str, time: str) -> TimeFigure:
    """Return a time as typed, then without the fraction, the seconds and a leading zero."""
    whole = time.replace(",", ".").partition(".")[0].replace("h", ":")
    short = ":".join(whole.split(":")[:2])
    texts = (time, whole, short, short.removeprefix("0") if short[1] != ":" else short)
    return TimeFigure(tuple(sign + text for text in texts for sign in (lead, lead.strip("+ "))))


def _number(match: re.Match[str], locale: Locale) -> Amount | None:
    """Return the digits as a number, unless they are a code."""
    if fraction := match["fraction"]:
        whole = (match["whole"] or "").strip()
        # By itself, `3/4` may be a date.
        if "/" in fraction and not whole:
            return None
        above, below = unicodedata.normalize("NFKC", fraction).replace("⁄", "/").split("/")
        size = str(int(whole or 0) + Decimal(above) / Decimal(below))
        return Amount(size, f"{whole} {above}/{below}".lstrip())
    # Raised digits are written out, since hardly a sign has them.
    with_caret = match["body"] if "^" in match["body"] else ""
    if power := match["bare_power"]:
        size = str(EXACT.power(Decimal(match["base"]), int(_exponent(power))))
        return Amount(size, with_caret)
    if price := match["price"]:
        return Amount(price.replace("€", "."), price, point=",")
    typed = match["digits"].translate(_USUAL)
    if (marks := _marks(typed, locale)) is None:
        return None
    point, group = marks
    size = (typed.replace(group, "") if group else typed).replace(point, ".")
    if power := match["power"]:
        return Amount(f"{size}e{_exponent(power)}", with_caret, point=point, group=group)
    if not (exponent := match["exponent"]):
        return Amount(size, typed, point=point, group=group)
    # `12E4` is a seat or a part, and `00e676` a colour.
    if (typed + exponent[1:]).isdecimal():
        return None
    if len(exponent.lstrip("eE-−+")) > _EXPONENT_DIGITS:
        return None
    return Amount(size + _exponent(exponent), typed + exponent, point=point, group=group)


def _marks(typed: str, locale: Locale) -> tuple[str, str] | None:
    """Return the decimal mark and the thousands mark of digits, if they make one number."""
    if typed.isdecimal():
        return ".", ""
    if plain := _PLAIN.fullmatch(typed):
        # Templates print a point in every language, so only a lone comma is in doubt.
        may_group = plain[2] == "," and _GROUPED.fullmatch(typed)
        is_group = may_group and decimal_mark_for(locale.language) == "point"
        return (".", ",") if is_group else (plain[2], "")
    if (grouped := _GROUPED.fullmatch(typed)) and not _IP_ADDRESS.fullmatch(typed):
        return grouped[2] or ("," if grouped[1] == "." else "."), grouped[1]
    return None


def _exponent(typed: str) -> str:
    return unicodedata.normalize("NFKC", typed).translate(_USUAL)
