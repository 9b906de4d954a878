"""What an entity or a clock yields: values that are never printed and parsed again."""

from dataclasses import dataclass, field
from decimal import Decimal

from .locale import Locale


@dataclass(frozen=True, slots=True)
class NumberValue:
    """An exact, finite number."""

    value: Decimal
    # The entity's own precision, which gives way to the message's and beats the sign's.
    decimals: int | None = None
    # A unit or a currency, as Home Assistant writes it.
    unit: str = ""
    # The decimals to show where nothing else, not even the sign's option, gives any.
    default_decimals: int | None = None
    # 21.0 equals 21.00, but does not show the same.
    _digits: str = field(init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_digits", str(self.value))

    def __str__(self) -> str:
        places = self.default_decimals
        digits = self.value if places is None else f"{self.value:z.{places}f}"
        return f"{digits} {self.unit}".rstrip()


@dataclass(frozen=True, slots=True)
class Time:
    """A time of day, to the minute or the second."""

    hour: int
    minute: int
    second: int | None = None

    def __str__(self) -> str:
        return f"{self.hour:02}:{self.minute:02}" + (
            "" if self.second is None else f":{self.second:02}"
        )

    def texts(self, locale: Locale) -> tuple[str, ...]:
        """Return the ways to write it, from the fullest to the shortest."""
        if not locale.twelve_hours:
            return str(self), str(self)[:5], f"{self.hour}:{self.minute:02}"
        short = f"{self.hour % 12 or 12}:{self.minute:02}"
        clocks = (short,) if self.second is None else (f"{short}:{self.second:02}", short)
        half = "AM" if self.hour < 12 else "PM"
        return tuple(clock + ending for clock in clocks for ending in (f" {half}", half, ""))


@dataclass(frozen=True, slots=True)
class Date:
    """A day, and perhaps a time on it."""

    year: int
    month: int
    day: int
    time: Time | None = None
    # Without this, a day with a time reads the same in every language.
    in_local_order: bool = False

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}-{self.day:02} {self.time or ''}".rstrip()

    def texts(self, locale: Locale) -> tuple[str, ...]:
        """Return the ways to write it, from the fullest to the shortest."""
        with_year, without = locale.date_patterns
        if self.time and not self.in_local_order:
            with_year = "{y}-{m}-{d}"
        # A dot is the narrowest mark, and lets a day fit 28 dots.
        narrow = without.replace("/", ".").replace("-", ".")
        time = f" {self.time.texts(locale)[0]}" if self.time else ""
        parts = {"y": self.year, "m": f"{self.month:02}", "d": f"{self.day:02}"}
        return tuple(pattern.format(**parts) + time for pattern in (with_year, without, narrow))


@dataclass(frozen=True, slots=True)
class Duration:
    """A span of time, never negative."""

    seconds: int
    to_the_minute: bool = False

    def __str__(self) -> str:
        return f"{self.seconds // 3600}:{self.seconds // 60 % 60:02}:{self.seconds % 60:02}"


@dataclass(frozen=True, slots=True)
class Alternatives:
    """Texts, best first; the last is shown if the sign cannot draw or fit any other."""

    texts: tuple[str, ...]

    def __str__(self) -> str:
        return self.texts[-1]


type Value = NumberValue | Time | Date | Duration | Alternatives
