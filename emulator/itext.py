"""An ITEXT video text inserter."""

import re
from dataclasses import dataclass, field
from typing import Literal, override

from .device import Device, require

_SYN = 0xEC
_SHORTEST = 10
_LONGEST = 322
_ZERO = "▯"
_TEXT = re.compile(r"[0-9A-Z \-:./'+*\x60-\x7fàâäáéèëêìîïíòóôöùûüúÄÖÜçßñ]*")


@dataclass(kw_only=True, eq=False)
class Itext(Device):
    """Takes LEN as the manual's examples have it, or, if `long_length`, as its prose does."""

    pause = 0.016

    reply_delay: float = 0.016
    address: int = 1
    rows: int = 11
    columns: int = 28
    long_length: bool = False
    code_first: bool = False
    acks_from_new_address: bool = False
    # Other readings of the manual. A short ACK ends with its MSG.
    ack: Literal["full", "short", "none"] = "full"
    # As when only its receive wires are connected.
    mute: bool = False
    # Each write replaces the whole screen, and runs on into the rows below.
    erases_other_rows: bool = False
    # A unit that wants no 00 after its text may drop the packet, or draw the byte.
    closing_zero: Literal["wanted", "drops_packet", "shown"] = "wanted"
    # It waits for SYN, and then for as many bytes as LEN says, however long they take.
    trusts_length: bool = False
    # The row and the DATA of each bank that is in use.
    banks: dict[int, tuple[int, bytes]] = field(default_factory=dict)

    @override
    def power_cycle(self) -> None:
        super().power_cycle()
        self._screen = [" " * self.columns] * self.rows
        # By row: the seconds of each effect code.
        self.effects: dict[int, dict[int, int]] = {}

    @property
    @override
    def lines(self) -> list[str]:
        return self._screen

    def select(self, pins: int) -> None:
        """Set the selector's pins: 0 clears the screen, and 1 to 15 put a bank on it."""
        row, data = self.banks.get(pins - 1, (0, b""))
        self._screen = [" " * self.columns] * self.rows
        self._put(row, self._read(data)[0] if data else "")

    @override
    def receive(self, data: bytes) -> list[bytes]:
        replies = super().receive(data)
        return [] if self.mute else replies

    @override
    def foreign(self, reply: bytes) -> bytes:
        return self._packet(self.address ^ 0x80, reply[4], reply[5], reply[6], reply[7:-2])

    @override
    def _frame_length(self) -> int:
        if self.trusts_length:
            return self._trusted_length()
        if len(self.buffer) < 3:
            return 0
        if self.buffer[0] != _SYN or int.from_bytes(self.buffer[1:3]) > 2 * _LONGEST:
            return len(self.buffer)
        # A real unit ignores the other LEN form, so it is cut out whole and then ignored here.
        length = int.from_bytes(self.buffer[1:3])
        sizes = (length + 1, length + 5) if self.long_length else (length + 5, length + 1)
        for size in sizes:
            if len(self.buffer) >= size >= _SHORTEST and _is_summed(self.buffer[:size]):
                return size
        return length + 5 if len(self.buffer) >= length + 5 else 0

    def _trusted_length(self) -> int:
        self.buffer = b"".join(self.buffer.partition(bytes((_SYN,)))[1:])
        size = int.from_bytes(self.buffer[1:3]) + (1 if self.long_length else 5)
        size = min(max(size, 3), _LONGEST)
        return size if len(self.buffer) >= size else 0

    @override
    def _handle(self, frame: bytes) -> bytes | None:
        if self.trusts_length and not (len(frame) >= _SHORTEST and _is_summed(frame)):
            return None
        require(frame[0] == _SYN and len(frame) >= _SHORTEST, "not a packet")
        require(_is_summed(frame), "a wrong checksum")
        address, kind, bank, row = frame[3:7]
        data = frame[7:-2]
        if address != self.address or frame != self._packet(address, kind, bank, row, data):
            return None
        self.frames.append(frame)
        require(bank < 15 and row < self.rows, "no such bank or row")
        require(kind in (2, 3, 5) or data == b"\0", "DATA where none belongs")
        if kind in (3, 5) and self.closing_zero == "drops_packet" and data.endswith(b"\0"):
            return None
        match kind:
            case 1:
                self.banks.clear()
            case 2:
                require(len(data) == 1, "an address is one byte")
                self.address = data[0]
                address = self.address if self.acks_from_new_address else address
            case 3:
                text, effects = self._read(data)
                require(len(text.rstrip(_ZERO)) + 2 * len(effects) <= 308, "more than a bank holds")
                self.banks[bank] = row, data
            case 4:
                return self._packet(address, 0x11, bank, *self.banks.get(bank, (0, b"\0")))
            case 5:
                self._write(row, data)
            case _:
                require(kind == 6, "an unknown MSG")
                self.banks.pop(bank, None)
        if self.ack == "short":
            return self._framed(bytes((address, 0x10)))
        return self._packet(address, 0x10, 0, 0, b"\0") if self.ack == "full" else None

    def _write(self, row: int, data: bytes) -> None:
        text, self.effects[row] = self._read(data)
        if self.erases_other_rows:
            self._screen = [" " * self.columns] * self.rows
        else:
            require(len(text.rstrip(_ZERO)) <= self.columns, "text past the end of the row")
        self._put(row, text)

    def _put(self, row: int, text: str) -> None:
        cells, at, size = "".join(self._screen), row * self.columns, self.columns
        cells = cells[:at] + text + cells[at + len(text) :]
        self._screen = [cells[start : start + size] for start in range(0, self.rows * size, size)]

    def _read(self, data: bytes) -> tuple[str, dict[int, int]]:
        is_closed = data.endswith(b"\0")
        require(is_closed or self.closing_zero != "wanted", "DATA does not end in 00")
        data, effects = data.removesuffix(b"\0"), {}
        while len(data) > 1 and (code := data[not self.code_first]) in (1, 2):
            effects[code], data = data[self.code_first], data[2:]
        text = data.decode("latin-1")
        require(_TEXT.fullmatch(text), "a character that is not in the ROM")
        return text + _ZERO * (is_closed and self.closing_zero == "shown"), effects

    def _packet(self, address: int, kind: int, bank: int, row: int, data: bytes) -> bytes:
        return self._framed(bytes((address, kind, bank, row)) + data)

    def _framed(self, fields: bytes) -> bytes:
        counted = (len(fields) + 4 * self.long_length).to_bytes(2) + fields
        return bytes((_SYN,)) + counted + (sum(counted) % 0x10000).to_bytes(2)


def _is_summed(packet: bytes) -> bool:
    return sum(packet[1:-2]) % 0x10000 == int.from_bytes(packet[-2:])
