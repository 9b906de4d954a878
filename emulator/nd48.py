"""An ND48-RS seven-segment display."""

import re
from dataclasses import dataclass
from typing import override

from .device import Device, digits_of, require


@dataclass(kw_only=True, eq=False)
class Nd48(Device):
    """The fields are its menu, at the factory's values."""

    digits: int = 5
    address: int | None = None  # Fc01
    dot_byte: bool = False  # Fc07
    config_byte: bool = False  # Fc08
    start: bytes = b"\x02"  # Fc09
    end: bytes = b"\x03"  # Fc10
    skip_before: int = 0  # Fc11
    data_length: int | None = 5  # Fc12
    skip_after: int = 0  # Fc13
    blank_minutes: int = 0  # Fc15
    hide_zeros: bool = True  # Fd03
    fixed_decimals: int = 0  # Fd04

    @override
    def power_cycle(self) -> None:
        super().power_cycle()
        self.data = ""
        self.dots = self.config = 0
        self._blank_at: float | None = None

    @property
    def blink(self) -> bool:
        """Return whether the display blinks."""
        return bool(self.config & 1)

    @property
    def brightness(self) -> int:
        """Return the brightness in percent."""
        return (100, 75, 50, 25)[self.config >> 1 & 3]

    @property
    @override
    def lines(self) -> list[str]:
        if self.config & 0x40 or (self._blank_at and self._now() >= self._blank_at):
            return [" " * self.digits]
        digits = (digits_of(self.data) + [" "] * self.digits)[: self.digits]
        dots = self.dots
        if self.fixed_decimals:
            dots |= 1 << self.digits - 1 - self.fixed_decimals
        line = "".join(each[0] + "." if dots >> at & 1 else each for at, each in enumerate(digits))
        if self.hide_zeros and (zeros := re.match(r"( *)(-?)(0+)(?=\d)", line)):
            line = zeros[1] + " " * len(zeros[3]) + zeros[2] + line[zeros.end() :]
        return [line]

    @override
    def _frame_length(self) -> int:
        return self._length_through(self.end)

    @override
    def _handle(self, frame: bytes) -> None:
        require(frame.startswith(self.start), "no start marker")
        body = frame[len(self.start) : -len(self.end)]
        require(not set(body) & set(self.start + self.end), "a marker inside the frame")
        address, body = _take_hex(body, self.address is not None)
        if self.address is not None and address not in (0, self.address):
            return
        self.frames.append(frame)
        dots, body = _take_hex(body, self.dot_byte)
        config, body = _take_hex(body, self.config_byte)
        require(not config & 0b10111000, "an inactive or reserved configuration bit")
        require(len(body) >= self.skip_before + self.skip_after, "too few bytes to skip")
        if data := body[self.skip_before : len(body) - self.skip_after]:
            require(self.data_length in (None, len(data)), "the data is not Fc12 long")
            require(all(0x20 <= code < 0x80 for code in data), "a character that cannot be shown")
            beyond = digits_of(data.decode())[self.digits :]
            self._note(not "".join(beyond).strip(), "data beyond the last digit")
            self.data = data.decode()
        else:
            require(self.config_byte or self.dot_byte, "a frame with nothing in it")
        self.dots, self.config = dots, config
        if self.blank_minutes:
            self._blank_at = self._now() + 60 * self.blank_minutes


def _take_hex(body: bytes, present: bool) -> tuple[int, bytes]:
    if not present:
        return 0, body
    require(re.match(rb"[0-9A-Fa-f]{2}", body), "not two hex digits")
    return int(body[:2], 16), body[2:]
