"""Values that change with the time alone; times here are seconds since 1970.

A ticker has no timer. Given the time, and the least seconds between two changes, it says what to
show and until when.
"""

import math
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from typing import NamedTuple, Protocol

from ..._engine.layout.content import Drawable
from ..._engine.model.message import Message
from ..._engine.model.values import Alternatives, Date, Duration, NumberValue, Time
from .language import TimeWords
from .patterns import DAY, HOUR, MINUTE, SECOND, format_pattern, smallest_part, without_seconds

MISSING = Message(missing=True)
# The page is left out, whatever caption or route it has.
SKIPPED = Message()

_DAYS_IN_A_WEEK = 7


class Tick(NamedTuple):
    """A value, and when it runs out."""

    message: Drawable
    until: float = math.inf
    # Of a value whose seconds tick: when more than they will have changed.
    minute_until: float = -math.inf


class Ticker(Protocol):
    """A value that may depend on the time."""

    def at(self, now: float, interval: float) -> Tick:
        """Return the value at that time."""


# What a page follows, as it is now.
type Reading = Message | Ticker


def tick_of(reading: Reading, now: float, interval: float) -> Tick:
    """Return any reading's value at that time."""
    return Tick(reading) if isinstance(reading, Message) else reading.at(now, interval)


@dataclass(frozen=True, slots=True)
class Still:
    """A value that is no message, and does not change with the time."""

    content: Drawable

    def at(self, now: float, interval: float) -> Tick:
        """Return it."""
        return Tick(self.content)


@dataclass(frozen=True, slots=True)
class CurrentTime:
    """The time of day or the date, as one of `CLOCKS`."""

    kind: str
    zone: tzinfo

    def at(self, now: float, interval: float) -> Tick:
        """Return the time, which moves on at most once an interval."""
        local = datetime.fromtimestamp(now, self.zone)
        if self.kind == "date":
            return Tick(Message(value=Date(local.year, local.month, local.day)), _midnight(local))
        unit = _unit(interval, by_the_minute=self.kind == "time")
        value = Time(local.hour, local.minute, None if unit == MINUTE else local.second)
        until = _next_turn(local, _step(interval, unit))
        return Tick(Message(value=value), until, (now // MINUTE + 1) * MINUTE)


@dataclass(frozen=True, slots=True)
class PatternClock:
    """The time, as a strftime pattern asks."""

    pattern: str
    zone: tzinfo
    words: TimeWords

    def at(self, now: float, interval: float) -> Tick:
        """Return the time, which moves on with the pattern's smallest part."""
        local = datetime.fromtimestamp(now, self.zone)
        pattern = without_seconds(self.pattern) if interval >= MINUTE else self.pattern
        until = _midnight(local)
        if (unit := smallest_part(pattern)) < DAY:
            until = min(until, _next_turn(local, _step(interval, unit)))
        return Tick(time_text(format_pattern(pattern, local, self.words)), until)


@dataclass(frozen=True, slots=True)
class RelativeDay:
    """A day as seen from today; None stands for today itself."""

    day: date | None
    zone: tzinfo
    words: TimeWords

    def at(self, now: float, interval: float) -> Tick:
        """Return Today, Tomorrow, a weekday or the days to go; for a day gone by, its date."""
        local = datetime.fromtimestamp(now, self.zone)
        day, words = self.day or local.date(), self.words
        ahead = (day - local.date()).days
        if ahead < 0:
            return Tick(Message(value=Date(day.year, day.month, day.day)))
        if ahead >= _DAYS_IN_A_WEEK:
            return Tick(time_text(words.days(ahead)), _midnight(local))
        weekday = words.locale.days["stand-alone"]["wide"][day.weekday()]
        word = {0: words.today, 1: words.tomorrow}.get(ahead) or weekday[0].upper() + weekday[1:]
        return Tick(Message.plain(word), _midnight(local))


@dataclass(frozen=True, slots=True)
class Countdown:
    """The time until a moment, and then since it, unless it stops there."""

    moment: float
    in_minutes: bool
    stops: bool = False

    def at(self, now: float, interval: float) -> Tick:
        """Return the time left, rounded up so that zero comes on the moment."""
        unit = _unit(interval, by_the_minute=self.in_minutes)
        left, step = self.moment - now, _step(interval, unit)
        if left > 0:
            until = self.moment - (math.ceil(left / step) - 1) * step
            whole_minutes = math.ceil(left) // MINUTE if unit < MINUTE else math.inf
            minute_until = self.moment - max(whole_minutes * MINUTE - 1, 0)
            return Tick(_length(left, unit, self.in_minutes), until, minute_until)
        if self.stops:
            return Tick(_length(0, unit, self.in_minutes))
        until = self.moment + (-left // step + 1) * step
        message = _length(-left // unit * unit, unit, self.in_minutes)
        return Tick(message, until, self.moment + (-left // MINUTE + 1) * MINUTE)


@dataclass(frozen=True, slots=True)
class DailyCountdown:
    """The time until the clock next reads a time of day."""

    time_of_day: time
    zone: tzinfo
    in_minutes: bool

    def at(self, now: float, interval: float) -> Tick:
        """Return the time left until today's moment, or else tomorrow's."""
        moment = _first_after(now, self.time_of_day, self.zone)
        return Countdown(moment, self.in_minutes).at(now, interval)


@dataclass(frozen=True, slots=True)
class Departure:
    """The minutes to go, then `now` for a minute, and then nothing."""

    moment: float | time
    zone: tzinfo
    words: TimeWords

    def at(self, now: float, interval: float) -> Tick:
        """Return the minutes to go; a time of day means the next one once it is an hour old."""
        if isinstance(self.moment, time):
            moment = _first_after(now - HOUR, self.moment, self.zone)
            skipped_until = moment + HOUR
        else:
            moment, skipped_until = self.moment, math.inf
        if now < moment:
            return Countdown(moment, in_minutes=True).at(now, interval)
        if now < moment + MINUTE:
            return Tick(word_for_now(self.words), moment + MINUTE)
        return Tick(SKIPPED, skipped_until)


@dataclass(frozen=True, slots=True)
class FixedDuration:
    """A length of time that stands still, written as a countdown would be."""

    seconds: float
    in_minutes: bool

    def at(self, now: float, interval: float) -> Tick:
        """Return the length, rounded up."""
        unit = _unit(interval, by_the_minute=self.in_minutes)
        return Tick(_length(self.seconds, unit, self.in_minutes))


def time_text(text: str) -> Message:
    """Return text that we wrote for a time, which `decimals` must not take for a number."""
    return Message.plain(text) if "\n" in text else Message(value=Alternatives((text,)))


def word_for_now(words: TimeWords) -> Message:
    """Return `now`, or no minutes in a language where we lack the word."""
    return Message.plain(words.now) if words.now else _length(0, MINUTE, in_minutes=True)


def _length(seconds: float, unit: int, in_minutes: bool) -> Message:
    count = math.ceil(seconds / unit)
    if in_minutes:
        return Message(value=NumberValue(Decimal(count), 0, "min"))
    return Message(value=Duration(count * unit, to_the_minute=unit == MINUTE))


def _unit(interval: float, *, by_the_minute: bool) -> int:
    """Return the seconds in the last digit shown."""
    # Seconds that stand for a minute would be wrong for most of it.
    return MINUTE if by_the_minute or interval >= MINUTE else SECOND


def _step(interval: float, unit: int) -> int:
    """Return the seconds between two changes."""
    return max(1, math.ceil(interval / unit)) * unit


def _next_turn(local: datetime, step: int) -> float:
    offset = (local.utcoffset() or timedelta()).total_seconds()
    return ((local.timestamp() + offset) // step + 1) * step - offset


def _midnight(local: datetime) -> float:
    return datetime.combine(local.date() + timedelta(1), time(), local.tzinfo).timestamp()


def _first_after(start: float, time_of_day: time, zone: tzinfo) -> float:
    """Return when the clock next reads a time of day, as it does twice on one night of autumn."""
    today = datetime.combine(datetime.fromtimestamp(start, zone).date(), time_of_day, zone)
    moments = today, today.replace(fold=1), today + timedelta(1)
    return next(moment.timestamp() for moment in moments if moment.timestamp() > start)
