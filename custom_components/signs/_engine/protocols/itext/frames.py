"""ITEXT packets: SYN, LEN, ADDR, MSG, BANK, ROW, DATA, CHECKSUM."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

SYN = 0xEC
END_OF_DATA = b"\x00"
BANK_CHARACTERS = 308
MAX_PACKET = BANK_CHARACTERS + 14

# What LEN counts beyond DATA. The examples count ADDR to DATA; the prose, LEN to CHECKSUM.
LENGTH_FORMS = {"examples": 4, "prose": 8}
EFFECT_ORDERS = ("seconds_first", "code_first")
_BLINK = 0x01
_TIMED = 0x02


class Kind(IntEnum):
    """The MSG byte."""

    RESET = 0x01
    ADDRS = 0x02
    SAVE_BANK = 0x03
    GET_BANK = 0x04
    WRITE_TEXT = 0x05
    CLEAR_BANK = 0x06
    ACK = 0x10
    BANK = 0x11


class Packet(NamedTuple):
    """A packet's fields."""

    address: int
    kind: int
    bank: int = 0
    row: int = 0
    data: bytes = END_OF_DATA

    def encode(self, length_form: str) -> bytes:
        length = len(self.data) + LENGTH_FORMS[length_form]
        summed = length.to_bytes(2) + bytes(self[:4]) + self.data
        return bytes([SYN]) + summed + _checksum(summed)


def find_packets(received: bytes) -> Iterator[Packet]:
    """Yield every well-formed packet among the bytes, in either LEN form."""
    start = -1
    while (start := received.find(SYN, start + 1)) >= 0:
        length = int.from_bytes(received[start + 1 : start + 3])
        for overhead in LENGTH_FORMS.values():
            end = start + 7 + length - overhead
            if length > MAX_PACKET or _checksum(received[start + 1 : end]) != received[end:][:2]:
                continue
            fields = received[start + 3 : end]
            # The manual prints no ACK, so one may well end with its MSG.
            if len(fields) >= 4 or fields[1:2] == bytes([Kind.ACK]):
                address, kind, bank, row = fields[:4].ljust(4, b"\0")
                yield Packet(address, kind, bank, row, fields[4:])


def text_data(
    text: bytes,
    effect_order: str = EFFECT_ORDERS[0],
    blink_seconds: int | None = None,
    show_seconds: int | None = None,
) -> bytes:
    """Return the DATA field for text, with its effects in front."""
    effects = b""
    for code, seconds in ((_BLINK, blink_seconds), (_TIMED, show_seconds)):
        if seconds:
            effects += bytes(
                (seconds, code) if effect_order == "seconds_first" else (code, seconds)
            )
    return effects + text + END_OF_DATA


def data_text(data: bytes, effect_order: str) -> bytes:
    """Return the text of a DATA field, without its effects."""
    code_at = 1 if effect_order == "seconds_first" else 0
    while len(data) > 1 and data[code_at] in (_BLINK, _TIMED) and data[0]:
        data = data[2:]
    return data.partition(END_OF_DATA)[0]


def _checksum(summed: bytes) -> bytes:
    return (sum(summed) & 0xFFFF).to_bytes(2)
