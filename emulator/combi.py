"""A Combi Simplex text panel."""

import re
from dataclasses import dataclass
from typing import Literal, override

from .device import Device, require

_ACK, _NAK = b"\x06", b"\x15"
_OPTIONAL = {0x0D: "save"} | dict.fromkeys(b"\x0e\x0f", "background")
_OPTIONAL |= dict.fromkeys(b"\x11\x12\x13\x14", "format")


@dataclass(kw_only=True, eq=False)
class Combi(Device):
    """The sizes of its four formats are the manual's examples."""

    address: int = 1
    sizes: tuple[tuple[int, int], ...] = ((4, 20), (2, 10), (1, 5), (1, 13))
    # The manual documents no answer to the outputs and keys functions, so tests choose one.
    function_reply: bytes = _ACK
    saves: int = 0
    # Other readings of the manual; for another speed or framing, see `Bus.listens_at`.
    # Any of `background`, `save` and `format`, which then get a NAK, or no answer.
    refuses: tuple[str, ...] = ()
    ignores: tuple[str, ...] = ()
    # What becomes of text past the end of the screen, such as a probe.
    past_end: Literal["refused", "ignored", "shown"] = "refused"
    # As when only its receive wires are connected.
    mute: bool = False

    @override
    def power_cycle(self) -> None:
        super().power_cycle()
        self.format = 1
        self.background = "dark"
        self._clear()

    @property
    @override
    def lines(self) -> list[str]:
        text, columns = "".join(char for char, _ in self.cells), self.sizes[self.format - 1][1]
        return [text[start : start + columns] for start in range(0, len(text), columns)]

    @property
    def blinking(self) -> str:
        """Return the characters that blink."""
        return "".join(char for char, blink in self.cells if blink)

    @override
    def foreign(self, reply: bytes) -> bytes:
        return b"%02d" % ((self.address + 49) % 99 + 1) + reply[2:]

    @override
    def _frame_length(self) -> int:
        return self._length_through(b"\x03")

    @override
    def _handle(self, frame: bytes) -> bytes | None:
        require(re.fullmatch(rb"\d\d\x02[^\x02]+\x03", frame), "not a frame")
        if (address := int(frame[:2])) not in (0, self.address):
            return None
        self.frames.append(frame)
        reply = self._run(frame[3:-1])
        return frame[:3] + reply + b"\x03" if address and reply and not self.mute else None

    def _run(self, body: bytes) -> bytes:
        if (kind := _OPTIONAL.get(body[0])) in (*self.refuses, *self.ignores):
            return _NAK if kind in self.refuses else b""
        match list(body):
            case [0x07]:
                self._clear()
            case [0x11 | 0x12 | 0x13 | 0x14 as code]:
                self.format = code - 0x10
                self._clear()
            case [0x0E | 0x0F as code]:
                self.background = "dark" if code == 0x0E else "light"
            case [0x0D]:
                self.saves += 1
            case [0x09 | 0x0B, *_]:
                return self.function_reply
            case _:
                return self._write(body)
        return _ACK

    def _write(self, body: bytes) -> bytes:
        require(re.fullmatch(rb"\d\d[\x05\x20-\x7e]{1,90}", body), "not a position and a text")
        zones = body[2:].decode().split("\x05")
        require(len(zones) % 2, "a blink that is not closed")
        cells = [(char, bool(number % 2)) for number, zone in enumerate(zones) for char in zone]
        start = int(body[:2]) - 1
        if (start < 0 or start + len(cells) > len(self.cells)) and self.past_end != "shown":
            return _NAK if self.past_end == "refused" else b""
        for at, cell in enumerate(cells, start):
            self.cells[at % len(self.cells)] = cell
        return _ACK

    def _clear(self) -> None:
        rows, columns = self.sizes[self.format - 1]
        self.cells: list[tuple[str, bool]] = [(" ", False)] * (rows * columns)
