"""Reads an entity's state or attribute as the number, time or words that it is."""

import re
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from homeassistant.const import ATTR_DEVICE_CLASS, STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.translation import async_translate_state, async_translate_state_attr
from homeassistant.util import dt as dt_util
from homeassistant.util.unit_conversion import DurationConverter

from ..._engine.model.errors import MAX_CHARACTERS
from ..._engine.model.message import Message
from ..._engine.model.values import Alternatives, Date, NumberValue, Time
from ..._engine.model.wishes import TIME_FORMATS
from .. import fields
from .tickers import Countdown, DailyCountdown, FixedDuration, Reading
from .units import converted, converter_of, decimals_of, unit_of, without_noise

MISSING = Message(missing=True)
NO_VALUE = (STATE_UNAVAILABLE, STATE_UNKNOWN, "nan", "inf", "-inf", "infinity", "-infinity")

_COUNTING = ("countdown", "minutes")
_TYPED_DOMAINS = ("input_select", "input_text", "select", "text")
_STEPPED_DOMAINS = ("input_number", "number")
_MOMENT_DOMAINS = ("calendar", "date", "input_datetime", "time")
_MOMENT_CLASSES = ("date", "timestamp", "uptime")
_MEASUREMENT = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
# Without a unit, the likes of `007` and `12E4` are codes.
_CODE = re.compile(r"0\d.*|\+.*|\d+e\d+", re.IGNORECASE)
_ISO_MOMENT = re.compile(r"(?P<date>\d{4}-\d\d-\d\d)?[T ]?(?P<time>\d\d:\d\d[\d:.Z+-]*)?")
_WEATHER_SYMBOLS = {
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


def read(hass: HomeAssistant, state: State | None, view: EntityView) -> Reading:
    """Return a state as a dashboard would show it, unless the view asks otherwise."""
    if state is None or state.state == STATE_UNAVAILABLE:
        return MISSING
    if _is_time_left(state, view.attribute):
        view = view._replace(attribute=None)
        if timer := _timer(state, view):
            return timer
    if lacks_value(value := _value(state, view)):
        return MISSING
    if (moment := _moment(value)) and (view.time_format or _is_meant_as_moment(state, moment)):
        return _at(moment, view.time_format)
    if number := _number(hass, state, view.attribute, value):
        if view.time_format in _COUNTING and (duration := _fixed_duration(number, view)):
            return duration
        shown = converted(number, converter_of(state, view.attribute, number.unit), view.unit)
        return Message(value=shown) if shown else MISSING
    words = _in_words(hass, state, view.attribute, value)
    if view.symbol and not view.attribute and value in _WEATHER_SYMBOLS:
        return Message(value=Alternatives((_WEATHER_SYMBOLS[value], words)))
    return Message.plain(words) if len(words) <= MAX_CHARACTERS else MISSING


def lacks_value(value: object) -> bool:
    """Return whether a state or an attribute says that there is nothing to know."""
    return value is None or (isinstance(value, str | float) and str(value).lower() in NO_VALUE)


def time_formats_for(hass: HomeAssistant, state: State, attribute: str | None) -> tuple[str, ...]:
    """Return every `time_format` that a page of this value may ask for, as far as is known."""
    value = state.attributes.get(attribute) if attribute else state.state
    moment = _moment(value)
    if _is_time_left(state, attribute) or (attribute is None and state.domain == "calendar"):
        return TIME_FORMATS
    if unit := unit_of(hass, state, attribute):
        return ("auto", *_COUNTING) if unit in DurationConverter.VALID_UNITS else ("auto",)
    if isinstance(moment, datetime) or lacks_value(value):
        return TIME_FORMATS
    if moment is None:
        return ("auto",)
    return ("auto", "date" if isinstance(moment, date) else "time", *_COUNTING)


def _value(state: State, view: EntityView) -> Any:
    if view.attribute:
        return state.attributes.get(view.attribute)
    if state.domain == "calendar" and view.time_format:
        start = state.attributes.get("start_time")
        return str(start)[:10] if start and state.attributes.get("all_day") else start
    return state.state


def _is_time_left(state: State, attribute: str | None) -> bool:
    # A running timer's `remaining` stays at what it was when the timer started.
    return state.domain == "timer" and attribute in (None, "remaining")


def _timer(state: State, view: EntityView) -> Reading | None:
    """Return the time that a timer has left, or None where its state says more."""
    in_minutes = view.time_format == "minutes"
    end = _moment(state.attributes.get("finishes_at")) if state.state == "active" else None
    if view.time_format in ("time", "date"):
        return _at(end, view.time_format) if end else None
    if isinstance(end, datetime):
        return Countdown(end.timestamp(), in_minutes, stops=True)
    left = dt_util.parse_duration(str(state.attributes.get("remaining")))
    if state.state == "paused" and left is not None:
        return FixedDuration(max(left.total_seconds(), 0), in_minutes)
    shows_zero = state.state == "idle" and view.time_format in _COUNTING
    return FixedDuration(0, in_minutes) if shows_zero else None


def _moment(value: object) -> datetime | date | time | None:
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


def _is_meant_as_moment(state: State, moment: datetime | date | time) -> bool:
    """Return whether it is a moment in Home Assistant's notation, and not someone's text."""
    if isinstance(moment, datetime) and moment.tzinfo:
        return True
    device_class = state.attributes.get(ATTR_DEVICE_CLASS)
    return state.domain in _MOMENT_DOMAINS or device_class in _MOMENT_CLASSES


def _at(moment: datetime | date | time, time_format: str | None) -> Reading:
    zone, in_minutes = dt_util.get_default_time_zone(), time_format == "minutes"
    if isinstance(moment, time):
        if time_format in _COUNTING:
            return DailyCountdown(moment, zone, in_minutes)
        return Message(value=Time(moment.hour, moment.minute, moment.second or None))
    try:
        local = dt_util.as_local(
            moment if isinstance(moment, datetime) else datetime.combine(moment, time())
        )
    except OverflowError:
        return MISSING
    if time_format in _COUNTING:
        return Countdown(local.timestamp(), in_minutes)
    clock = Time(local.hour, local.minute) if isinstance(moment, datetime) else None
    if time_format == "time" and clock:
        return Message(value=clock)
    day = local.year, local.month, local.day
    return Message(value=Date(*day, None if time_format == "date" else clock))


def _number(
    hass: HomeAssistant, state: State, attribute: str | None, value: Any
) -> NumberValue | None:
    if isinstance(value, timedelta):
        return NumberValue(without_noise(value.total_seconds()), unit="s")
    if not isinstance(value, str | int | float | Decimal):
        return None
    unit, digits = unit_of(hass, state, attribute), str(value).strip()
    is_text = _CODE.fullmatch(digits) or (state.domain in _TYPED_DOMAINS and not attribute)
    if not _MEASUREMENT.fullmatch(digits) or (is_text and not unit):
        return None
    number = Decimal(digits)
    if attribute:
        # As a dashboard does, since attributes have no precision and floats have noise.
        if isinstance(value, float) and decimals_of(number) > 1:
            number = without_noise(value)
        return NumberValue(number, None, unit)
    if state.domain in _STEPPED_DOMAINS:
        number = _to_its_step(number, state.attributes.get("step"))
    entry = er.async_get(hass).async_get(state.entity_id)
    options: Mapping[str, Any] = entry.options.get("sensor", {}) if entry else {}
    precision = options.get("display_precision", options.get("suggested_display_precision"))
    return NumberValue(number, precision, unit)


def _to_its_step(number: Decimal, step: object) -> Decimal:
    """Return a number with its step's decimals, or more if it lies between two steps."""
    if not isinstance(step, int | float) or lacks_value(step) or lacks_value(float(number)):
        return number
    number = without_noise(float(number))
    return Decimal(f"{number:.{max(decimals_of(number), decimals_of(without_noise(step)))}f}")


def _fixed_duration(number: NumberValue, view: EntityView) -> Reading | None:
    """Return a duration, such as a dishwasher's time left, as a countdown that stands still."""
    if number.unit not in DurationConverter.VALID_UNITS:
        return None
    seconds = round(DurationConverter.convert(float(number.value), number.unit, "s"), 6)
    if seconds < 0 or lacks_value(seconds):
        return None
    return FixedDuration(seconds, view.time_format == "minutes")


def _in_words(hass: HomeAssistant, state: State, attribute: str | None, value: Any) -> str:
    entry = er.async_get(hass).async_get(state.entity_id)
    platform, key = (entry.platform, entry.translation_key) if entry else (None, None)
    kind = state.domain, platform, key, state.attributes.get(ATTR_DEVICE_CLASS)
    if attribute is None:
        return fields.text(async_translate_state(hass, str(value), *kind))
    items = value if isinstance(value, list | tuple) else [value]
    words = (async_translate_state_attr(hass, str(item), *kind, attribute) for item in items)
    return fields.text(", ".join(words))
