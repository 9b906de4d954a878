"""ND48-RS frames, whose shape depends on the display's menu."""

from dataclasses import dataclass

BROADCAST = 0x00
BLINK = 0x01
BLANK = 0x40
# The bits count down from full brightness.
BRIGHTNESS_BITS = {25: 0x06, 50: 0x04, 75: 0x02, 100: 0x00}
MAX_DATA_LENGTH = 32
DOT_BYTE_DIGITS = 8

_FILLER = b"0"
_NEEDED_FOR_NUMBERS = frozenset(b"0123456789 .-")
_HEX_LETTERS = frozenset(b"ABCDEFabcdef")


@dataclass(frozen=True, slots=True)
class FrameFormat:
    """The menu settings that shape a frame; the defaults are the factory's."""

    start: bytes = b"\x02"
    end: bytes = b"\x03"
    address: int | None = None
    dot_byte: bool = False
    config_byte: bool = False
    data_length: int | None = 5
    skip_before: int = 0
    skip_after: int = 0

    def clashes(self, marker: bytes) -> bool:
        """Return whether a marker could turn up inside a frame, where it would end it."""
        has_hex = self.address is not None or self.dot_byte or self.config_byte
        reserved = _NEEDED_FOR_NUMBERS | _HEX_LETTERS if has_hex else _NEEDED_FOR_NUMBERS
        return not reserved.isdisjoint(marker)

    def data_frame(self, data: bytes, *, dots: int = 0, config: int = 0) -> bytes:
        """Return a frame that shows `data`; bit 0 of `dots` is the leftmost digit."""
        if self.data_length is not None:
            if len(data.rstrip(b" ")) > self.data_length:
                raise ValueError("the data is longer than Fc12")
            data = data[: self.data_length].ljust(self.data_length)
        if data.translate(None, self.start + self.end) != data:
            raise ValueError("the data holds a marker")
        return self._frame(data, dots, config)

    def config_frame(self, config: int, *, dots: int = 0) -> bytes:
        """Return a frame that changes brightness, blink or blanking and keeps the data."""
        return self._frame(b"", dots, config)

    def _frame(self, data: bytes, dots: int, config: int) -> bytes:
        return b"".join(
            (
                self.start,
                b"%02X" % self.address if self.address is not None else b"",
                b"%02X" % dots if self.dot_byte else b"",
                b"%02X" % config if self.config_byte else b"",
                _FILLER * self.skip_before,
                data,
                _FILLER * self.skip_after,
                self.end,
            )
        )


def config_bits(*, brightness: int = 100, blink: bool = False, blank: bool = False) -> int:
    """Return the configuration byte."""
    return BRIGHTNESS_BITS[brightness] | BLINK * blink | BLANK * blank
