"""Checks the fields of actions and forms, and turns them into messages."""

import math
from collections.abc import Callable, Iterable, Mapping
from enum import EnumType
from typing import Any

import voluptuous as vol
from homeassistant import const
from homeassistant.components.number.const import DEVICE_CLASS_UNITS as NUMBER_UNITS
from homeassistant.components.sensor.const import DEVICE_CLASS_UNITS as SENSOR_UNITS
from homeassistant.generated.currencies import ACTIVE_CURRENCIES
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.template import ResultWrapper

from .._engine.fonts import FONT_HEIGHTS
from .._engine.model.errors import (
    MAX_DECIMALS,
    MAX_ID_LENGTH,
    MAX_PARTS,
    MAX_SECONDS,
    InputError,
    check_length,
)
from .._engine.model.locale import DECIMAL_MARKS, Locale
from .._engine.model.message import (
    ALIGNMENTS,
    COLORS,
    OVERFLOWS,
    SPECIAL_GLYPH_BASE,
    SPECIAL_GLYPH_CODES,
    Message,
    Part,
    Style,
)
from .._engine.text.figures import spell
from .._engine.text.units import units_of
from .checks import TEXT, Takes, one_of

FONTS = ("auto", *map(str, FONT_HEIGHTS))
_UNIT_TABLES: tuple[Iterable[object], ...] = (
    *SENSOR_UNITS.values(),
    *NUMBER_UNITS.values(),
    *(each for name, each in vars(const).items() if isinstance(each, EnumType) and "Unit" in name),
)
_UNITS = frozenset(str(unit) for table in _UNIT_TABLES for unit in table if unit)
_CURRENCIES = frozenset(ACTIVE_CURRENCIES)


@TEXT
def text(value: object) -> str:
    """Return a string, a number or a template's result as the text that was meant."""
    if isinstance(value, ResultWrapper):
        value = value.render_result
    if isinstance(value, float):
        return spell(value) if math.isfinite(value) else "----"
    if value is None or isinstance(value, (list, dict)):
        raise vol.Invalid("expected text or a number")
    # Half a surrogate pair cannot be stored, nor be part of a state.
    return str(value).encode(errors="ignore").decode()


@Takes("takes_duration", days=MAX_SECONDS // (24 * 3600))
def seconds(value: object) -> float:
    """Return a duration, in any of Home Assistant's spellings, as seconds."""
    try:
        duration: float = cv.time_period(value).total_seconds()
    except OverflowError:
        duration = math.inf
    if not 0 < duration <= MAX_SECONDS:
        raise vol.Invalid(f"expected more than 0 and at most {MAX_SECONDS} seconds")
    return duration


def whole_number(least: int, most: int) -> Callable[[Any], Any]:
    """Return a check for a whole number in a range, which refuses to drop a fraction."""

    def check(value: float) -> int:
        if not value.is_integer():
            raise vol.Invalid("expected a whole number")
        return int(value)

    takes = Takes("takes_whole_number", least=least, most=most)
    return takes(vol.All(vol.Coerce(float), check, vol.Range(least, most)))


def number(least: float, most: float) -> Callable[[Any], Any]:
    """Return a check for a number in a range."""
    takes = Takes("takes_number", least=least, most=most)
    return takes(vol.All(vol.Coerce(float), vol.Range(least, most)))


@one_of(COLORS)
def _color(value: object) -> str:
    names = {str(code): name for code, name in enumerate(COLORS, 1)}
    return str(vol.In(COLORS)(names.get(str(value), str(value).lower())))


WISH_ID = Takes("takes_name", limit=MAX_ID_LENGTH)(vol.All(text, vol.Length(1, MAX_ID_LENGTH)))
# An empty one is none, so that a template may leave it out.
ICON = Takes("takes_icon")(vol.All(text, str.strip, vol.Length(max=MAX_ID_LENGTH)))
STYLE: dict[Any, Any] = {
    vol.Optional("align"): vol.In(ALIGNMENTS),
    vol.Optional("decimals"): whole_number(0, MAX_DECIMALS),
    vol.Optional("blink"): cv.boolean,
    vol.Optional("color"): _color,
    vol.Optional("font"): one_of(FONTS)(vol.All(vol.Coerce(str), vol.In(FONTS))),
    vol.Optional("overflow"): vol.In(OVERFLOWS),
    vol.Optional("table"): cv.boolean,
    vol.Optional("literal"): cv.boolean,
    vol.Optional("icon"): ICON,
}
STYLE_SCHEMA = vol.Schema(STYLE)
_PART = vol.Schema(
    {
        vol.Optional("text", default=""): text,
        vol.Optional("glyph"): vol.Coerce(str),
        vol.Optional("blink", default=False): cv.boolean,
        vol.Optional("color"): _color,
    }
)


@Takes("takes_message", colors=", ".join(COLORS))
def message(value: object) -> str | list[dict[str, Any]]:
    """Return a message as plain text, or as a list of parts."""
    if isinstance(value, list) and (
        # A template that printed `[1, 2]` meant that text.
        not isinstance(value, ResultWrapper) or any(isinstance(part, dict) for part in value)
    ):
        # One part too many is enough for `message_from` to refuse them.
        parts = value[: MAX_PARTS + 1]
        return [_PART(part if isinstance(part, dict) else {"text": part}) for part in parts]
    return text(value)


def style_from(data: Mapping[str, Any]) -> Style:
    """Return the style among checked fields."""
    return Style._make(map(data.get, Style._fields))


def default_style(config: Mapping[str, Any], language: str) -> Style:
    """Return a sign's defaults, with the way that its readers write numbers and dates."""
    mark = DECIMAL_MARKS[config.get("decimal_mark", "point")]
    locale = Locale(language, mark, _UNITS, _CURRENCIES, str(config.get("hours")) == "12")
    # Its patterns are compiled now, so that the first message need not wait for them.
    units_of(locale)
    return style_from(config)._replace(locale=locale)


def message_from(data: Mapping[str, Any]) -> Message:
    """Return the message that checked fields describe."""
    given, route = data.get("message", ""), data.get("route", "")
    parts = (Part(given),) if isinstance(given, str) else tuple(map(_part, given))
    if len(parts) > MAX_PARTS:
        raise InputError("too_many_parts", limit=MAX_PARTS)
    whole = Message(parts, style_from(data), route, caption=data.get("caption", ""))
    check_length(len(route) + len(whole.caption) + len(whole.text))
    return whole


def plain_message(value: str) -> Message:
    """Return text as a message in the sign's default style."""
    return message_from({"message": text(value)})


def _part(part: Mapping[str, Any]) -> Part:
    glyph = _special_glyph(part["glyph"]) if "glyph" in part else ""
    return Part(glyph + part["text"], part["blink"], part.get("color"))


def _special_glyph(code: str) -> str:
    for known in SPECIAL_GLYPH_CODES:
        if code.upper().removeprefix("0X").removesuffix("H") == f"{known:X}":
            return chr(SPECIAL_GLYPH_BASE + known)
    raise InputError("unknown_glyph", code=code[:MAX_ID_LENGTH])
