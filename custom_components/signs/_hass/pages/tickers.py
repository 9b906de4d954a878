"""Values that change with the time alone; times here are seconds since 1970."""

import math
from dataclasses import dataclass
from datetime import datetime, time, timedelta, tzinfo
from decimal import Decimal
from typing import NamedTuple

from ..._engine.model.message import Message
from ..._engine.model.values import Date, Duration, NumberValue, Time

MINUTE = 60


class Tick(NamedTuple):
    """A value, and when it runs out."""

    value: Date | Duration | NumberValue | Time
    until: float
    # Of a value whose seconds tick: when more than they will have changed.
    minute_until: float = -math.inf


@dataclass(frozen=True, slots=True)
class CurrentTime:
    """The time of day or the date, as one of `CLOCKS`."""

    kind: str
    zone: tzinfo

    def at(self, now: float, interval: float) -> Tick:
        """Return the time, which moves on at most once an interval."""
        local = datetime.fromtimestamp(now, self.zone)
        if self.kind == "date":
            midnight = datetime.combine(local.date() + timedelta(1), time(), self.zone)
            return Tick(Date(local.year, local.month, local.day), midnight.timestamp())
        unit, step = _resolution(interval, by_the_minute=self.kind == "time")
        offset = (local.utcoffset() or timedelta()).total_seconds()
        value = Time(local.hour, local.minute, None if unit == MINUTE else local.second)
        until = ((now + offset) // step + 1) * step - offset
        return Tick(value, until, (now // MINUTE + 1) * MINUTE)


@dataclass(frozen=True, slots=True)
class Countdown:
    """The time until a moment, and then since it, unless it stops there."""

    moment: float
    in_minutes: bool
    stops: bool = False

    def at(self, now: float, interval: float) -> Tick:
        """Return the time left, rounded up so that zero comes on the moment."""
        unit, step = _resolution(interval, by_the_minute=self.in_minutes)
        left = self.moment - now
        if left > 0:
            until = self.moment - (math.ceil(left / step) - 1) * step
            whole_minutes = math.ceil(left) // MINUTE if unit < MINUTE else math.inf
            minute_until = self.moment - max(whole_minutes * MINUTE - 1, 0)
            return Tick(_length(left, unit, self.in_minutes), until, minute_until)
        if self.stops:
            return Tick(_length(0, unit, self.in_minutes), math.inf)
        until = self.moment + (-left // step + 1) * step
        value = _length(-left // unit * unit, unit, self.in_minutes)
        return Tick(value, until, self.moment + (-left // MINUTE + 1) * MINUTE)


@dataclass(frozen=True, slots=True)
class DailyCountdown:
    """The time until the clock next reads a time of day."""

    time_of_day: time
    zone: tzinfo
    in_minutes: bool

    def at(self, now: float, interval: float) -> Tick:
        """Return the time left until today's moment, or else tomorrow's."""
        today = datetime.fromtimestamp(now, self.zone).date()
        moment = datetime.combine(today, self.time_of_day, self.zone)
        if moment.timestamp() <= now:
            moment += timedelta(1)
        return Countdown(moment.timestamp(), self.in_minutes).at(now, interval)


@dataclass(frozen=True, slots=True)
class FixedDuration:
    """A length of time that stands still, written as a countdown would be."""

    seconds: float
    in_minutes: bool

    def at(self, now: float, interval: float) -> Tick:
        """Return the length, rounded up."""
        unit, _ = _resolution(interval, by_the_minute=self.in_minutes)
        return Tick(_length(self.seconds, unit, self.in_minutes), math.inf)


# What a page follows, as it is now.
type Reading = Message | CurrentTime | Countdown | DailyCountdown | FixedDuration


def _length(seconds: float, unit: int, in_minutes: bool) -> Duration | NumberValue:
    count = math.ceil(seconds / unit)
    if in_minutes:
        return NumberValue(Decimal(count), 0, "min")
    return Duration(count * unit, to_the_minute=unit == MINUTE)


def _resolution(interval: float, *, by_the_minute: bool) -> tuple[int, int]:
    """Return the seconds in the last digit shown, and those between two changes."""
    # Seconds that stand for a minute would be wrong for most of it.
    unit = MINUTE if by_the_minute or interval >= MINUTE else 1
    return unit, max(1, math.ceil(interval / unit)) * unit
