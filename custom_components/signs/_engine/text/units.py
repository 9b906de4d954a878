"""Tells the unit or the currency beside a typed number from a word."""

import re
import unicodedata
from functools import lru_cache

from ..model.locale import Locale

CURRENCY_SIGNS = "$¢-¥\u20a0-\u20c0ƒ"

# What people type, beside Home Assistant's own tables.
_EVERYDAY = (
    "% ‰ ° °C °F C F Ω kΩ MΩ mΩ ohm ohms l v w t Ah mAh kA kWp Wp Nm lm lux rpm bpm kph kmh kt kts "
    "sec secs mins hr hrs lbs dl cl hl bps kbps Mbps Gbps pcs"
)
_EVERYDAY_MONEY = "ct zł gr Kč kr Ft lei лв грн руб дин din Fr Rs Bs Gs euro euros"
# These are units only where no word follows: `5 in stock`, `42 in 3 min`, `2 TOP tips`.
_ALSO_WORDS = frozenset(
    "a ac all bar bob cop cup d din gel ha in l ma mad mi mop pa pen ron rub sos st t top try "  # noqa: SIM905
    "v var w y".split()
)
_LETTER = rf"(?:[^\W\d_]|[°˚%‰℃℉{CURRENCY_SIGNS}]|(?<=m)[23](?!\d))"
_SIGNS = re.compile(rf"[A-Z]{{0,2}}[{CURRENCY_SIGNS}]")
_MULTIPLIER = re.compile(r"(?:k|M|bn|mn)(?!\w)")
_MULTIPLIER_OF_MONEY = re.compile(r"(?:[kKmMB]|bn|mn)(?!\w)")
_LETTERS_BEFORE = re.compile(r"\b([A-Z]{3}|kr|Fr)\.?\s?\Z")
_WORD_NEXT = re.compile(r" [^\W\d_]|(?<=\bin) \d")
_PLAIN_UNIT = rf"{_LETTER}{{1,12}}+(?:/{_LETTER}{{1,12}}+){{0,2}}"


class Units:
    """The units and currencies of one Home Assistant."""

    def __init__(self, locale: Locale) -> None:
        self._money = {*locale.currencies, *_EVERYDAY_MONEY.split()}
        names = {*locale.units, *self._money, *_EVERYDAY.split()}
        self._names = frozenset(names)
        self._keys = frozenset(map(_key, names))
        self._currencies = locale.currencies
        odd = sorted((name for name in names if not re.fullmatch(_PLAIN_UNIT, name)), reverse=True)
        shapes = "|".join((*map(re.escape, odd), r"[°º˚] [CF]\b", _PLAIN_UNIT))
        self._candidate = re.compile(rf"[^\S\t]?({shapes})(?!\w)")

    def after_number(self, text: str, end: int, *, is_money: bool) -> tuple[str, str]:
        """Return the multiplier and the unit of the number that ends there."""
        letters = (_MULTIPLIER_OF_MONEY if is_money else _MULTIPLIER).match(text, end)
        start = letters.end() if letters else end
        after = self._end_of_unit(text, start, is_money=is_money)
        # Were the unit of `5°C min` dropped for room, the next word would pass for it.
        is_last = self._end_of_unit(text, after, is_money=False) == after
        return text[end:start], text[start:after] if is_last else ""

    def _end_of_unit(self, text: str, start: int, *, is_money: bool) -> int:
        """Return where the unit after a number ends, which is at `start` if it has none."""
        if not (match := self._candidate.match(text, start)):
            return start
        name = match[1].partition("/")[0]
        if is_money:
            # In `$5m` the letter is a million.
            is_known = name in self._currencies
        else:
            is_known = _key(match[1]) in self._keys or _key(name) in self._keys
        is_word = (
            match.start(1) > start
            and match[1].lower() in _ALSO_WORDS
            and (_WORD_NEXT.match(text, match.end()) or self._is_capitalised(match[1]))
        )
        return match.end() if (is_known or _SIGNS.fullmatch(name)) and not is_word else start

    def _is_capitalised(self, name: str) -> bool:
        """Return whether it is written as a name is, like the `St` of a street."""
        return name.istitle() and name not in self._names

    def is_currency(self, unit: str) -> bool:
        """Return whether a number's unit is money, or money for each of something."""
        name = unit.strip().partition("/")[0]
        return bool({name, name.upper()} & self._money or _SIGNS.fullmatch(name))

    def start_of_currency(self, text: str, start: int) -> int:
        """Return where letters like `CHF` start before a number, or `start` if there are none."""
        match = _LETTERS_BEFORE.search(text, max(start - len("CHF. "), 0), start)
        is_money = match and match[1] in self._money and match[1].lower() not in _ALSO_WORDS
        return match.start() if match and is_money else start


@lru_cache(8)
def units_of(locale: Locale) -> Units:
    """Return the units that a locale lists, and the everyday ones."""
    return Units(locale)


@lru_cache(1024)
def _key(name: str) -> str:
    """Return a name however it is typed; one letter keeps its case, as `k` and `M` multiply."""
    name = unicodedata.normalize("NFKC", name.replace("º", "°").replace("˚", "°"))
    return name if len(name) == 1 else name.casefold().replace(" ", "")
