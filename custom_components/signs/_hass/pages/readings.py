"""Reads an entity's state or attribute as the number, time or words that a dashboard shows.

The entity says what its value is, and the value's looks do not. A state is a number if it has a
unit, a state class or a numeric device class, and an attribute if its type is one.
"""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import Any, NamedTuple

from homeassistant.components.sensor.const import DEVICE_CLASS_UNITS
from homeassistant.const import ATTR_DEVICE_CLASS, PERCENTAGE, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.translation import (
    async_get_cached_translations,
    async_translate_state,
    async_translate_state_attr,
)
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_conversion import DurationConverter

from ..._engine.model.errors import MAX_CHARACTERS
from ..._engine.model.message import Message
from ..._engine.model.values import Alternatives, Duration, NumberValue
from .. import fields
from . import times
from .tickers import MISSING, SKIPPED, Countdown, Reading
from .times import COUNTING, Moment, format_length, format_moment
from .units import converted, converter_of, decimals_of, unit_of, without_noise

# Home Assistant's words for a missing state, and Python's for a float that is no number.
NO_VALUE = (STATE_UNAVAILABLE, STATE_UNKNOWN, "nan", "inf", "-inf")

_TYPED_DOMAINS = ("input_select", "input_text", "select", "text")
_STEPPED_DOMAINS = ("input_number", "number")
_NUMBER_DOMAINS = ("counter", *_STEPPED_DOMAINS)
_NUMBER_CLASSES = (*DEVICE_CLASS_UNITS, "monetary")
_MOMENT_DOMAINS = ("calendar", "date", "input_datetime", "time")
_MOMENT_CLASSES = ("date", "timestamp", "uptime")
# The attributes that a dashboard shows in percent, and the value of each that is 100 %.
_FULL_SCALES = {("light", "brightness"): 255, ("media_player", "volume_level"): 1}
_MONEY_DECIMALS = _MOST_ATTRIBUTE_DECIMALS = 2
_MEASUREMENT = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity)", re.IGNORECASE)
# Without a unit, the likes of `007` and `12E4` are codes.
_CODE = re.compile(r"0\d.*|\+.*|\d+e\d+", re.IGNORECASE)
_ISO_MOMENT = re.compile(r"(?P<date>\d{4}-\d\d-\d\d)?[T ]?(?P<time>\d\d:\d\d[\d:.Z+-]*)?")
_LENGTH = re.compile(r"(\d{1,6}):([0-5]\d):([0-5]\d)", re.ASCII)
WEATHER_SYMBOLS = {
    "clear-night": "🌙",
    "cloudy": "☁",
    "exceptional": "⚠",
    "fog": "🌫",
    "hail": "🧊",
    "lightning": "🌩",
    "lightning-rainy": "⛈",
    "partlycloudy": "⛅",
    "pouring": "☔",
    "rainy": "🌧",
    "snowy": "❄",
    "snowy-rainy": "🌨",
    "sunny": "☀",
    "windy": "💨",
    "windy-variant": "🌬",
}


class EntityView(NamedTuple):
    """What a page takes from its source, by the names of the page's fields."""

    attribute: str | None = None
    unit: str | None = None
    time_format: str | None = None
    symbol: bool | None = None


def read(
    hass: HomeAssistant, state: State | None, view: EntityView, *, has_decimals: bool = False
) -> Reading:
    """Return a state as a dashboard would show it, unless the page asks otherwise."""
    if state is None or state.state == STATE_UNAVAILABLE:
        return MISSING
    if _is_time_left(state, view.attribute):
        view = view._replace(attribute=None)
        if timer := _timer(hass, state, view.time_format):
            return timer
    value = _value(state, view)
    if _is_missing(state, view.attribute, value):
        return MISSING
    if reading := _as_time(hass, state, view, value):
        return reading
    # A page with one of these asks for the number itself.
    is_asked_for = has_decimals or view.unit is not None
    number = number_of(hass, state, view.attribute)
    if number and (is_asked_for or _is_number(hass, state, view.attribute, value)):
        return _as_number(hass, state, view, number, is_asked_for)
    words = _in_words(hass, state, view.attribute, value)
    if view.symbol and not view.attribute and value in WEATHER_SYMBOLS:
        return Message(value=Alternatives((WEATHER_SYMBOLS[value], words)))
    return Message.plain(words) if len(words) <= MAX_CHARACTERS else MISSING


def lacks_value(value: object) -> bool:
    """Return whether a state or an attribute says that there is nothing to know."""
    return value is None or (isinstance(value, str | float) and str(value) in NO_VALUE)


def time_formats_for(hass: HomeAssistant, state: State, attribute: str | None) -> tuple[str, ...]:
    """Return every `time_format` that a page of this value may ask for, as far as is known."""
    value = state.attributes.get(attribute) if attribute else state.state
    if _is_time_left(state, attribute) or (attribute is None and state.domain == "calendar"):
        return times.FOR_A_TIMESTAMP
    if _seconds(hass, state, attribute, value) is not None:
        return times.FOR_A_LENGTH
    if unit := unit_of(hass, state, attribute):
        return times.FOR_A_LENGTH if unit in DurationConverter.VALID_UNITS else ("auto",)
    moment = moment_of(value)
    if isinstance(moment, datetime) or lacks_value(value):
        return times.FOR_A_TIMESTAMP
    if moment is None:
        return ("auto",)
    return times.FOR_A_DAY if isinstance(moment, date) else times.FOR_A_TIME_OF_DAY


def moment_of(value: object) -> Moment | None:
    """Return a moment, a day or a time of day, be it one already or written in ISO's way."""
    if isinstance(value, date | time):
        return value
    if not (isinstance(value, str) and (match := _ISO_MOMENT.fullmatch(value))):
        return None
    try:
        if match["date"] and match["time"]:
            return datetime.fromisoformat(value)
        return date.fromisoformat(value) if match["date"] else time.fromisoformat(value)
    except ValueError:
        return None


def number_of(hass: HomeAssistant, state: State, attribute: str | None) -> NumberValue | None:
    """Return a value in its own unit if it can be read as a number, whatever its type."""
    value = state.attributes.get(attribute) if attribute else state.state
    if isinstance(value, timedelta):
        return NumberValue(without_noise(value.total_seconds()), unit="s")
    if not isinstance(value, str | int | float | Decimal):
        return None
    unit, digits = unit_of(hass, state, attribute), str(value).strip()
    is_text = _CODE.fullmatch(digits) or (_is_typed(state) and not attribute)
    if not _MEASUREMENT.fullmatch(digits) or (is_text and not unit):
        return None
    number = Decimal(digits)
    if attribute:
        if isinstance(value, float) and decimals_of(number) > 1:
            number = without_noise(value)
        return NumberValue(number, None, unit)
    if state.domain in _STEPPED_DOMAINS:
        number = _to_its_step(number, state.attributes.get("step"))
    precision = _precision(hass, state)
    if precision is None and state.attributes.get(ATTR_DEVICE_CLASS) == "monetary":
        precision = _MONEY_DECIMALS
    return NumberValue(number, precision, unit)


def _value(state: State, view: EntityView) -> Any:
    if view.attribute:
        return state.attributes.get(view.attribute)
    if state.domain == "calendar" and view.time_format:
        start = state.attributes.get("start_time")
        return str(start)[:10] if start and state.attributes.get("all_day") else start
    return state.state


def _is_missing(state: State, attribute: str | None, value: object) -> bool:
    if isinstance(value, str) and (attribute or _is_typed(state)):
        return value in (STATE_UNAVAILABLE, STATE_UNKNOWN)
    is_number = isinstance(value, Decimal) or (not attribute and _has_a_number(state))
    return lacks_value(value) or bool(is_number and _NOT_FINITE.fullmatch(str(value)))


def _is_typed(state: State) -> bool:
    return state.domain in _TYPED_DOMAINS or state.attributes.get(ATTR_DEVICE_CLASS) == "enum"


def _has_a_number(state: State) -> bool:
    attributes = state.attributes
    return (
        bool(attributes.get("unit_of_measurement") or attributes.get("state_class"))
        or state.domain in _NUMBER_DOMAINS
        or (state.domain == "sensor" and attributes.get(ATTR_DEVICE_CLASS) in _NUMBER_CLASSES)
    )


def _is_number(hass: HomeAssistant, state: State, attribute: str | None, value: object) -> bool:
    if attribute:
        return not isinstance(value, str) or bool(unit_of(hass, state, attribute))
    return _has_a_number(state) or _precision(hass, state) is not None


def _precision(hass: HomeAssistant, state: State) -> int | None:
    entry = er.async_get(hass).async_get(state.entity_id)
    options: Mapping[str, int] = entry.options.get("sensor", {}) if entry else {}
    return options.get("display_precision", options.get("suggested_display_precision"))


def _as_number(
    hass: HomeAssistant, state: State, view: EntityView, number: NumberValue, is_asked_for: bool
) -> Message:
    if view.attribute and not is_asked_for:
        return Message(value=_attribute_number(state.domain, view.attribute, number))
    if not view.attribute and not view.unit and (unit := _translated_unit(hass, state)):
        number = replace(number, unit=unit)
    shown = converted(number, converter_of(state, view.attribute, number.unit), view.unit)
    return Message(value=shown) if shown else MISSING


def _attribute_number(domain: str, attribute: str, number: NumberValue) -> NumberValue | Duration:
    if full_scale := _FULL_SCALES.get((domain, attribute)):
        return NumberValue(number.value * 100 / full_scale, None, PERCENTAGE, default_decimals=0)
    if (domain, attribute) == ("media_player", "media_duration") and number.value >= 0:
        return Duration(int(number.value))
    with localcontext(rounding=ROUND_HALF_UP):
        rounded = f"{number.value:.{_MOST_ATTRIBUTE_DECIMALS}f}"
    return replace(number, default_decimals=len(rounded.partition(".")[2].rstrip("0")))


def _to_its_step(number: Decimal, step: object) -> Decimal:
    """Return a number with its step's decimals, or more if it lies between two steps."""
    if not isinstance(step, int | float) or lacks_value(step) or lacks_value(float(number)):
        return number
    number = without_noise(float(number))
    return Decimal(f"{number:.{max(decimals_of(number), decimals_of(without_noise(step)))}f}")


def _as_time(hass: HomeAssistant, state: State, view: EntityView, value: object) -> Reading | None:
    """Return a length of time or a moment, or None if the value is neither."""
    time_format = view.time_format
    seconds = _seconds(hass, state, view.attribute, value) if time_format else None
    if seconds is not None:
        is_counted = time_format in COUNTING and (seconds >= 0 or time_format == "until")
        return format_length(hass, seconds, time_format) if is_counted else None
    moment = moment_of(value)
    if moment is None or (isinstance(value, str) and not (time_format or _is_meant(state, moment))):
        return None
    # An event that is under way may have begun days ago.
    if time_format == "day" and (state.domain, state.state, view.attribute) == (
        "calendar",
        "on",
        None,
    ):
        return times.format_clock(hass, "date", "day")
    return format_moment(hass, moment, time_format)


def _is_meant(state: State, moment: Moment) -> bool:
    """Return whether it is a moment in Home Assistant's notation, and not someone's text."""
    if isinstance(moment, datetime) and moment.tzinfo:
        return True
    device_class = state.attributes.get(ATTR_DEVICE_CLASS)
    return state.domain in _MOMENT_DOMAINS or device_class in _MOMENT_CLASSES


def _seconds(
    hass: HomeAssistant, state: State, attribute: str | None, value: object
) -> float | None:
    """Return a value that is a length of time in seconds."""
    if isinstance(value, str) and (match := _LENGTH.fullmatch(value)):
        # Anywhere but in a timer, `12:00:00` is noon.
        if state.domain == "timer" or moment_of(value) is None:
            hours, minutes, seconds = map(int, match.groups())
            return (hours * 60 + minutes) * 60 + seconds
        return None
    number = number_of(hass, state, attribute)
    if number is None or number.unit not in DurationConverter.VALID_UNITS:
        return None
    length = round(DurationConverter.convert(float(number.value), number.unit, "s"), 6)
    return length if math.isfinite(length) else None


def _is_time_left(state: State, attribute: str | None) -> bool:
    # A running timer's `remaining` stays at what it was when the timer started.
    return state.domain == "timer" and attribute in (None, "remaining")


def _timer(hass: HomeAssistant, state: State, time_format: str | None) -> Reading | None:
    """Return the time that a timer has left, or None where its state says more."""
    end = moment_of(state.attributes.get("finishes_at")) if state.state == "active" else None
    if time_format not in (None, *times.FOR_A_LENGTH):
        return format_moment(hass, end, time_format) if end else None
    if isinstance(end, datetime):
        return Countdown(end.timestamp(), time_format in ("minutes", "until"), stops=True)
    left = dt_util.parse_duration(str(state.attributes.get("remaining")))
    if state.state == "paused" and left is not None:
        return format_length(hass, max(left.total_seconds(), 0), time_format)
    if state.state == "idle" and time_format in COUNTING:
        return SKIPPED if time_format == "until" else format_length(hass, 0, time_format)
    return None


def _translated_unit(hass: HomeAssistant, state: State) -> str | None:
    entry = er.async_get(hass).async_get(state.entity_id)
    if entry is None or entry.translation_key is None:
        return None
    words = async_get_cached_translations(hass, hass.config.language, "entity", entry.platform)
    key = f"component.{entry.platform}.entity.{state.domain}.{entry.translation_key}"
    return words.get(f"{key}.unit_of_measurement")


def _in_words(hass: HomeAssistant, state: State, attribute: str | None, value: Any) -> str:
    entry = er.async_get(hass).async_get(state.entity_id)
    platform, key = (entry.platform, entry.translation_key) if entry else (None, None)
    kind = state.domain, platform, key, state.attributes.get(ATTR_DEVICE_CLASS)
    if attribute is None:
        return fields.text(async_translate_state(hass, str(value), *kind))
    if attribute == ATTR_DEVICE_CLASS:
        names = async_get_cached_translations(
            hass, hass.config.language, "entity_component", state.domain
        )
        if name := names.get(f"component.{state.domain}.entity_component.{value}.name"):
            return name
    items = list(value) if isinstance(value, list | tuple | set) else [value]
    if any(isinstance(item, Mapping | list | tuple) for item in items):
        return fields.text(", ".join(map(_flattened, _members(value))))
    words = (async_translate_state_attr(hass, _as_key(item), *kind, attribute) for item in items)
    return fields.text(", ".join(words))


def _as_key(item: object) -> str:
    """Return an attribute, or a member of one, as its translation is keyed or as it is shown."""
    if isinstance(item, bool):
        return str(item).lower()
    if isinstance(item, float) and math.isfinite(item):
        return f"{item:z.{_MOST_ATTRIBUTE_DECIMALS}f}".rstrip("0").rstrip(".")
    return "--" if item is None else str(item)


def _members(value: Any) -> Iterable[object]:
    return value.items() if isinstance(value, Mapping) else value


def _flattened(member: object) -> str:
    """Return the values inside a member, with spaces between them."""
    if isinstance(member, Mapping | list | tuple):
        values = member.values() if isinstance(member, Mapping) else member
        return " ".join(map(_flattened, values))
    return _as_key(member)
