"""What a sign can do; entities and actions ask this, never the sign's type."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any


class Look(Enum):
    """How the preview draws a sign."""

    SEGMENTS = auto()
    PANEL = auto()
    VIDEO = auto()
    DISCS = auto()


class Blinking(Enum):
    """The smallest thing that a sign can blink."""

    NOTHING = auto()
    ROWS = auto()
    PARTS = auto()


@dataclass(frozen=True, slots=True)
class Capabilities:
    """One sign's abilities under its settings."""

    look: Look
    blinking: Blinking = Blinking.NOTHING
    # In percent; 0 among them means automatic.
    brightness_steps: Sequence[int] = ()
    # The options of each setting that the sign has: `color`, `format`, `background`.
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # What a setting is taken to be until the user chooses.
    initial: Mapping[str, Any] = field(default_factory=dict)
    buttons: Sequence[str] = ()
    # It acknowledges what it is sent.
    confirms: bool = False
    # It keeps its picture without power, and changes it by moving parts.
    retains: bool = False
    # It blanks itself unless it gets a frame this often.
    keepalive_seconds: float | None = None
    # The error that explains missing brightness or blink, where a setting would bring them.
    missing_reason: str | None = None
