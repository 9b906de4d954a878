"""The page field `time_format`: what it may be, and how it shows a moment, a length or a clock."""

from datetime import date, datetime, time

from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from ..._engine.model.errors import MAX_ID_LENGTH, InputError
from ..._engine.model.message import Message
from ..._engine.model.values import Date, Time
from .language import time_words
from .patterns import check_pattern, format_pattern, shows_a_day
from .tickers import (
    MISSING,
    SKIPPED,
    Countdown,
    CurrentTime,
    DailyCountdown,
    Departure,
    FixedDuration,
    PatternClock,
    Reading,
    RelativeDay,
    time_text,
    word_for_now,
)

type Moment = datetime | date | time

TIME_FORMATS = ("auto", "time", "date", "countdown", "minutes", "day", "until")
COUNTING = ("countdown", "minutes", "until")
# These two stand for every pattern without a part of a date, and for every one with such a part.
TIME_PATTERN, DATE_PATTERN = "%H:%M", "%a %d %b"
# The formats that suit each kind of value.
FOR_A_LENGTH = ("auto", *COUNTING)
FOR_A_TIME_OF_DAY = ("auto", "time", *COUNTING, TIME_PATTERN)
FOR_A_DAY = ("auto", "date", *COUNTING, "day", DATE_PATTERN)
FOR_A_TIMESTAMP = (*TIME_FORMATS, TIME_PATTERN, DATE_PATTERN)
FOR_A_CLOCK = ("auto", "day", TIME_PATTERN, DATE_PATTERN)


def checked_time_format(time_format: str) -> str:
    """Return a format that is one of ours or a good pattern, and refuse any other."""
    if "%" in time_format:
        check_pattern(time_format)
    elif time_format not in TIME_FORMATS:
        given, formats = time_format[:MAX_ID_LENGTH], ", ".join(TIME_FORMATS)
        raise InputError("unknown_time_format", format=given, formats=formats)
    return time_format


def is_among(time_format: str, formats: tuple[str, ...]) -> bool:
    """Return whether a format, or a pattern of its kind, is one of these."""
    if "%" in time_format:
        return (DATE_PATTERN if shows_a_day(time_format) else TIME_PATTERN) in formats
    return time_format in formats


def format_moment(hass: HomeAssistant, moment: Moment, time_format: str | None) -> Reading:
    """Return a timestamp, a day or a time of day in a format; it ticks where the format does."""
    if isinstance(moment, time):
        return _format_time_of_day(hass, moment, time_format or "auto")
    try:
        local = dt_util.as_local(
            moment if isinstance(moment, datetime) else datetime.combine(moment, time())
        )
    except OverflowError:
        return MISSING
    zone, words = dt_util.get_default_time_zone(), time_words(hass)
    clock = Time(local.hour, local.minute) if isinstance(moment, datetime) else None
    match time_format:
        case "countdown" | "minutes":
            return Countdown(local.timestamp(), time_format == "minutes")
        case "until":
            return Departure(local.timestamp(), zone, words)
        case "day":
            return RelativeDay(local.date(), zone, words)
        case "time" if clock:
            return Message(value=clock)
        case "date":
            clock = None
        case str() if "%" in time_format:
            return time_text(format_pattern(time_format, local, words))
    return Message(value=Date(local.year, local.month, local.day, clock, bool(time_format)))


def format_length(hass: HomeAssistant, seconds: float, time_format: str | None) -> Reading:
    """Return a length of time, such as a dishwasher's time left, as a countdown standing still."""
    if time_format == "until" and seconds <= 0:
        return SKIPPED if seconds else word_for_now(time_words(hass))
    return FixedDuration(seconds, time_format in ("minutes", "until"))


def format_clock(hass: HomeAssistant, clock: str, time_format: str | None) -> Reading:
    """Return one of `CLOCKS`, or the present time in a format."""
    zone = dt_util.get_default_time_zone()
    if time_format == "day":
        return RelativeDay(None, zone, time_words(hass))
    if time_format and "%" in time_format:
        return PatternClock(time_format, zone, time_words(hass))
    return CurrentTime(clock, zone)


def _format_time_of_day(hass: HomeAssistant, moment: time, time_format: str) -> Reading:
    zone, words = dt_util.get_default_time_zone(), time_words(hass)
    if time_format == "until":
        return Departure(moment, zone, words)
    if time_format in COUNTING:
        return DailyCountdown(moment, zone, time_format == "minutes")
    if "%" not in time_format:
        return Message(value=Time(moment.hour, moment.minute, moment.second or None))
    if shows_a_day(time_format):
        return MISSING
    today = datetime.combine(dt_util.now().date(), moment, zone)
    return time_text(format_pattern(time_format, today, words))
