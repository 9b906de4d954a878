"""What the emulated signs share."""

import asyncio
from abc import ABC, abstractmethod
from collections import deque
from dataclasses import dataclass, field
from typing import ClassVar

_REMEMBERED = 2000


class BadFrameError(Exception):
    """A frame breaks the manual's rules."""


def require(condition: object, rule: str) -> None:
    """Reject the frame unless it keeps a rule."""
    if not condition:
        raise BadFrameError(rule)


@dataclass(kw_only=True, eq=False)
class Device(ABC):
    """Hears every byte on its bus, and notes each broken rule in `errors`."""

    # The silence that must come before each frame.
    pause: ClassVar[float] = 0.0
    # When a reply comes that is too late to be waited for.
    late_delay: ClassVar[float] = 1.8

    # The time taken to answer a frame.
    reply_delay: float = 0.005
    # A dead sign hears nothing, as when its cable is pulled.
    dead: bool = field(default=False, init=False)
    was_away: bool = field(default=False, init=False)
    errors: list[str] = field(default_factory=list, init=False)
    # The latest frames that were meant for this sign.
    frames: deque[bytes] = field(default_factory=lambda: deque(maxlen=_REMEMBERED), init=False)
    buffer: bytes = field(default=b"", init=False)

    def __post_init__(self) -> None:
        self.power_cycle()
        self.was_away = False

    def receive(self, data: bytes) -> list[bytes]:
        """Take bytes from the wire, and return the replies."""
        if self.dead:
            self.was_away = True
            self.line_broke()
            return []
        self.buffer += data
        replies = []
        while length := self._frame_length():
            frame, self.buffer = self.buffer[:length], self.buffer[length:]
            try:
                if reply := self._handle(frame):
                    replies.append(reply)
            except BadFrameError as error:
                self.errors.append(f"{error}: {frame.hex(' ')}")
        return replies

    def line_broke(self) -> None:
        """Drop what was half received, since the sender is not to blame for it."""
        self.buffer = b""

    def power_cycle(self) -> None:
        """Lose what a power cut loses."""
        self.was_away = True
        self.line_broke()

    def foreign(self, reply: bytes) -> bytes:
        """Return a reply as another unit would send it, where replies name their sender."""
        return b""

    @property
    @abstractmethod
    def lines(self) -> list[str]:
        """Return what the sign shows, row by row."""

    @property
    def text(self) -> str:
        """Return what the sign shows, without the blanks around it."""
        return "\n".join(line.strip() for line in self.lines).strip()

    def render(self) -> str:
        """Return the sign's face in a frame, for a terminal."""
        width = max(map(len, self.lines))
        rows = (f"|{line.ljust(width)}|" for line in self.lines)
        return "\n".join((f"+{'-' * width}+", *rows, f"+{'-' * width}+"))

    @abstractmethod
    def _frame_length(self) -> int:
        """Return the length of the frame that starts the buffer, or 0 if it is not yet whole."""

    @abstractmethod
    def _handle(self, frame: bytes) -> bytes | None:
        """Act on a frame, and return the reply."""

    def _note(self, condition: object, rule: str) -> None:
        """Note a broken rule that does not keep the sign from showing what it can."""
        if not condition:
            self.errors.append(rule)

    @staticmethod
    def _now() -> float:
        return asyncio.get_running_loop().time()

    def _length_through(self, end: bytes) -> int:
        return self.buffer.index(end) + len(end) if end in self.buffer else 0


def digits_of(text: str) -> list[str]:
    """Return text as a segment display places it: each dot joins the character before it."""
    digits: list[str] = []
    for char in text:
        if char == "." and digits and not digits[-1].endswith("."):
            digits[-1] += "."
        else:
            digits.append(" ." if char == "." else char)
    return digits
