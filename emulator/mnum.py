"""An MNUM numeric board."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple, override

from .device import Device, digits_of, require

_TOKEN = re.compile(
    rb"\x03\xc7(?P<line>[1-8])|\x03\xd0(?P<brightness>\d{1,3})|\x03\xa1(?P<color>[1-7])"
    rb"|(?P<blink>\x03\xa0)|(?P<char>[\x20-\x7e])|(?P<stray>.)",
    re.DOTALL,
)


class Character(NamedTuple):
    """A character as it was written."""

    char: str
    blink: bool
    color: int | None


@dataclass(kw_only=True, eq=False)
class Mnum(Device):
    """The fields are its settings, at the factory's values."""

    late_delay = 2.5

    rows: int = 1
    digits: int = 4
    terminator: bytes = b"\r"
    reply: str = "ack"
    # Other readings of the manual.
    dot_takes_digit: bool = False
    ignores_empty: bool = False
    # A board that knows no colour may skip the token, show its digit, or drop the whole script.
    color_token: Literal["known", "skipped", "shown", "drops_script"] = "known"
    # It reads the digits after a colour's digit as part of it.
    long_colors: bool = False
    needs_line_token: bool = False

    @override
    def power_cycle(self) -> None:
        super().power_cycle()
        self.written: list[list[Character]] = [[] for _ in range(self.rows)]
        self.brightness: int | None = None

    @property
    @override
    def lines(self) -> list[str]:
        return ["".join(each.char for each in row).ljust(self.digits) for row in self.written]

    @override
    def _frame_length(self) -> int:
        return self._length_through(self.terminator)

    @override
    def _handle(self, frame: bytes) -> bytes | None:
        self.frames.append(frame)
        if (script := self._as_understood(frame[: -len(self.terminator)])) is None:
            return None
        rows: dict[int, list[Character]] = {}
        line, blink, color, brightness = 0, False, None, self.brightness
        for token in _TOKEN.finditer(script):
            match token.lastgroup:
                case "line":
                    line = int(token["line"]) - 1
                    require(line < self.rows, "no such line")
                case "brightness":
                    brightness = int(token["brightness"])
                    require(brightness <= 100, "brightness over 100")
                    require(
                        script[token.end() :][:1] == b"\x03", "text runs on from the brightness"
                    )
                case "color":
                    color = int(token["color"])
                case "blink":
                    blink = not blink
                case kind:
                    require(kind == "char", "an unknown token or character")
                    rows.setdefault(line, []).append(Character(token[0].decode(), blink, color))
        require(not blink, "a blink that is not closed")
        for number, row in rows.items():
            text = "".join(each.char for each in row)
            self._note(self._width(text) <= self.digits, "more characters than digits")
            while self._width(text) > self.digits:
                text = text[:-1]
            self.written[number] = row[: len(text)]
        self.brightness = brightness
        return {"ack": b"\x06", "ack_terminator": b"\x06" + self.terminator}.get(self.reply)

    def _as_understood(self, script: bytes) -> bytes | None:
        """Return the script as this board reads it, or None if it drops it."""
        if not script and self.ignores_empty:
            return None
        if self.needs_line_token and re.search(rb"\x03[\xa0\xa1]", script.split(b"\x03\xc7")[0]):
            return None
        if self.long_colors:
            script = re.sub(rb"(\x03\xa1\d)\d+", rb"\1", script)
        if self.color_token == "known" or b"\x03\xa1" not in script:
            return script
        if self.color_token == "drops_script":
            return None
        return re.sub(rb"\x03\xa1(\d)", rb"\1" if self.color_token == "shown" else b"", script)

    def _width(self, text: str) -> int:
        return len(text if self.dot_takes_digit else digits_of(text))
