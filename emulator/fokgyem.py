"""A FOK-GYEM flip-dot bus sign."""

import math
import re
from dataclasses import dataclass, field
from typing import override

from .device import Device, require

_TESTS = {b"00041F01": "self", b"00041F02": "picture"}
_BYTE_SECONDS = 12 / 19200


@dataclass(kw_only=True, eq=False)
class FokGyem(Device):
    """Keeps its picture without power; a broken upload, which may freeze one, is an error."""

    pause = 0.2
    late_delay = 1.0

    address: int = 4
    width: int = 96
    height: int = 7
    volan: bool = False
    # The columns at which it expects a new block, if not the 96th.
    block_width: int = 96
    # Small signs have a 32x16 buffer that takes both bands in one block.
    small_buffer: bool = False
    answers_poll: bool = True
    # Other readings of the manual, besides those above.
    inverted_switches: bool = False
    # It loses a frame that follows the last one sooner than this.
    needs_pause: float = 0
    # It answers no poll for this long after the discs were set.
    flip_seconds: float = 0
    # Mounted the other way up; `lines` are what a passer-by sees.
    upside_down: bool = False
    # An upload stays open when the sender goes away, and a start frame inside it then "restarts"
    # it, "aborts" it or is "ignored". With None, the sign forgets the upload at once.
    second_start: str | None = None
    # How often the discs were set.
    flips: int = field(default=0, init=False)
    tests: list[str] = field(default_factory=list, init=False)
    _lit: set[tuple[int, int]] = field(default_factory=set, init=False)
    _heard_at: float = field(default=-math.inf, init=False)
    _flipped_at: float = field(default=-math.inf, init=False)

    @override
    def line_broke(self) -> None:
        super().line_broke()
        if self.second_start is None:
            self._blocks: list[bytes] | None = None

    @override
    def power_cycle(self) -> None:
        super().power_cycle()
        self._blocks = None

    @property
    def is_uploading(self) -> bool:
        """Return whether an upload has started and not ended."""
        return self._blocks is not None

    @property
    @override
    def lines(self) -> list[str]:
        rows = [
            "".join("#" if (x, y) in self._lit else "." for x in range(self.width))
            for y in range(self.height)
        ]
        return [row[::-1] for row in reversed(rows)] if self.upside_down else rows

    @override
    def _frame_length(self) -> int:
        return self._length_through(b"\x03")

    @override
    def _handle(self, frame: bytes) -> bytes | None:
        require(re.fullmatch(rb"\x02([0-9A-F]{2})+\x03", frame), "not pairs of hex digits")
        address, is_poll = divmod(int(frame[1:3], 16) - 128, 4)
        own = 31 - self.address if self.inverted_switches else self.address
        is_ours = address in (own, 31)
        if self.needs_pause and self._is_hurried(frame):
            self._blocks, self.was_away = None, True
            require(is_poll or not is_ours, "too short a pause")
            return None
        require(not self.is_uploading or (is_ours and not is_poll), "a frame inside an upload")
        if is_poll:
            require(is_poll == 1 and len(frame) == 4, "not a poll")
            is_deaf = self.flip_seconds and self._now() < self._flipped_at + self.flip_seconds
            return b"\x03\x06" if self.answers_poll and address == own and not is_deaf else None
        require(int(frame[-3:-1], 16) == sum(frame[1:-3]) % 256, "a wrong checksum")
        if is_ours:
            self.frames.append(frame)
            self._run(frame[3:-3])
        return None

    def _is_hurried(self, frame: bytes) -> bool:
        silence = self._now() - self._heard_at
        self._heard_at = self._now() + len(frame) * _BYTE_SECONDS
        return silence < self.needs_pause

    def _run(self, body: bytes) -> None:
        blocks, self._blocks = self._blocks, None
        if blocks is None:
            # A sign that missed an upload's start cannot blame the sender for the rest of it.
            self.was_away &= not body.startswith(b"00") or body == b"000214"
            if not self.was_away:
                self._run_command(body)
        elif body == b"000214":
            self._flip(self._assemble(blocks))
        elif body == b"00020C" and self.second_start == "restarts":
            self._blocks = []
        else:
            if self.second_start == "ignored":
                self._blocks = blocks
            raw = bytes.fromhex(body.decode())
            require(len(raw) > 2 and raw[0] == len(blocks) + 1, "not the next block")
            require(raw[1] == len(body) - 4, "a wrong block length")
            self._blocks = [*blocks, raw[2:]]

    def _run_command(self, body: bytes) -> None:
        if body == b"00020C":
            self._blocks = []
        elif body == b"00020B":
            self._flip(set())
        else:
            require(body in _TESTS, "an unknown command, or a block outside an upload")
            self.tests.append(_TESTS[body])
            self._flip(
                {(x, y) for x in range(self.width) for y in range(self.height) if (x + y) % 2}
            )

    def _assemble(self, blocks: list[bytes]) -> set[tuple[int, int]]:
        if self.small_buffer:
            sizes, columns = [64], [x - (32 - self.width) // 2 for x in range(32)]
            top = -((16 - self.height) // 2)
        else:
            starts = range(0, self.width, self.block_width)
            sizes = [min(self.block_width, self.width - x) for x in starts] * -(-self.height // 8)
            columns, top = list(range(self.width)), 0
            if self.volan:
                columns = columns[32:] + columns[:32]
        require(len(blocks) == len(sizes), "a block is missing")
        self._note(list(map(len, blocks)) == sizes, "a block has the wrong size")
        blocks = [each[:size].ljust(size, b"\0") for each, size in zip(blocks, sizes, strict=True)]
        lit = {
            (columns[index % len(columns)], top + index // len(columns) * 8 + bit)
            for index, byte in enumerate(b"".join(blocks))
            for bit in range(8)
            if byte >> bit & 1
        }
        require(all(0 <= x < self.width and 0 <= y < self.height for x, y in lit), "a phantom dot")
        return lit

    def _flip(self, lit: set[tuple[int, int]]) -> None:
        self._lit = lit
        self.flips += 1
        if self.flip_seconds:
            self._flipped_at = self._now()
