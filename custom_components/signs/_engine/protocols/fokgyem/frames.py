"""FOK-GYEM frames: hex digits between STX and ETX, and a picture cut into blocks."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import batched

STX = b"\x02"
ETX = b"\x03"
ACK = b"\x06"
BROADCAST = 31

CLEAR = b"00020B"
SELF_TEST = b"00041F01"
PICTURE_TEST = b"00041F02"
UPLOAD_START = b"00020C"
UPLOAD_END = b"000214"

BLOCK_CUTS = ("column_96", "half")
_MAX_BLOCK_COLUMNS = 96
_BAND_ROWS = 8
_VOLAN_SHIFT = 32
_SMALL_WIDTH = 32
_SMALL_HEIGHT = 16


@dataclass(frozen=True, slots=True)
class Geometry:
    """A sign's size, and the order in which it wants its dots."""

    width: int
    height: int
    volan: bool = False
    block_cut: str = BLOCK_CUTS[0]
    single_block: bool = True

    def blocks(self, columns: Sequence[int]) -> Iterator[bytes]:
        """Yield the blocks of a picture whose columns have their top dot in bit 0."""
        if self.single_block and self.width <= _SMALL_WIDTH and 8 < self.height <= _SMALL_HEIGHT:
            left, top = (_SMALL_WIDTH - self.width) // 2, (_SMALL_HEIGHT - self.height) // 2
            buffer = [0] * _SMALL_WIDTH
            buffer[left : left + self.width] = (column << top for column in columns)
            yield _band(buffer, 0) + _band(buffer, 1)
            return
        if self.volan:
            columns = (*columns[_VOLAN_SHIFT:], *columns[:_VOLAN_SHIFT])
        size = _MAX_BLOCK_COLUMNS
        if self.block_cut == "half":
            size = math.ceil(self.width / math.ceil(self.width / _MAX_BLOCK_COLUMNS))
        for band in range(math.ceil(self.height / _BAND_ROWS)):
            yield from map(bytes, batched(_band(columns, band), size, strict=False))


def frame(address: int, body: bytes) -> bytes:
    """Return a command or a block as a frame."""
    summed = b"%02X" % _wire_address(address) + body
    return STX + summed + b"%02X" % (sum(summed) & 0xFF) + ETX


def upload(address: int, geometry: Geometry, columns: Sequence[int]) -> list[bytes]:
    """Return the frames that put a picture on a sign."""
    blocks = [
        b"%02X%02X" % (number, 2 * len(block)) + block.hex().upper().encode()
        for number, block in enumerate(geometry.blocks(columns), 1)
    ]
    return [frame(address, body) for body in (UPLOAD_START, *blocks, UPLOAD_END)]


def poll(address: int) -> bytes:
    """Return the frame that asks a sign whether it is there; it has no checksum."""
    return STX + b"%02X" % (_wire_address(address) + 1) + ETX


def find_poll_reply(received: bytes) -> bool | None:
    """Return True once an ACK is among the bytes; the ETX before it is only probable."""
    return ACK in received or None


def _wire_address(address: int) -> int:
    return (address + 32) * 4


def _band(columns: Sequence[int], band: int) -> bytes:
    return bytes(column >> band * _BAND_ROWS & 0xFF for column in columns)
