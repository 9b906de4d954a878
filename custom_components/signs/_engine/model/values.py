"""What an entity or a clock yields: values that are never printed and parsed again."""

from dataclasses import dataclass, field
from decimal import Decimal


@dataclass(frozen=True, slots=True)
class NumberValue:
    """An exact, finite number."""

    value: Decimal
    # The entity's own precision, which gives way to the message's and beats the sign's.
    decimals: int | None = None
    # A unit or a currency, as Home Assistant writes it.
    unit: str = ""
    # 21.0 equals 21.00, but does not show the same.
    _digits: str = field(init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "_digits", str(self.value))

    def __str__(self) -> str:
        return f"{self.value} {self.unit}".rstrip()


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


@dataclass(frozen=True, slots=True)
class Date:
    """A day, and perhaps a time on it."""

    year: int
    month: int
    day: int
    time: Time | None = None

    def __str__(self) -> str:
        return f"{self.year}-{self.month:02}-{self.day:02} {self.time or ''}".rstrip()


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
