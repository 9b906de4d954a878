"""The wire between a port and its signs: its timing, and its faults."""

import asyncio
import math
from collections import deque
from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

from .device import Device

# What the reader's own delay may add to a frame's arrival.
_TOLERANCE = 0.002
_SPLIT_GAP = 0.01
# An adapter passes a long reply on in pieces of this many bytes.
_PIECE = 8
# Our reading of what two senders make of a byte. It is no marker of any protocol.
_SPOILED = 0xBF
# Pieces of markers, but no ACK: one protocol's whole answer is that byte.
NOISE = b"\xff\x00\xec\x00\x05\x0201\x03\x15\xec"


class Fault(Enum):
    """What may befall one reply."""

    LOST = auto()
    LATE = auto()
    SPLIT = auto()
    CORRUPTED = auto()
    FOREIGN = auto()
    NOISY = auto()


class LineSettings(NamedTuple):
    """The speed and framing of one end of a line; None where a port cannot tell."""

    baudrate: int | None = 9600
    parity: str | None = "none"
    stopbits: int | None = 1
    databits: int | None = 8

    def reaches(self, listener: LineSettings) -> bool:
        """Return whether bytes sent like this are understood; a spare stop bit does no harm."""
        spare_stop_bit = (self.stopbits, listener.stopbits) == (2, 1)
        sent = self._replace(stopbits=None) if spare_stop_bit else self
        return all(None in pair or pair[0] == pair[1] for pair in zip(sent, listener, strict=True))


class _Burst(NamedTuple):
    """Bytes that one sender puts on the wire."""

    start: float
    data: bytearray


class Bus:
    """Signs on one line; with no baud rate it is a network cable, and takes no time."""

    def __init__(
        self, *devices: Device, baudrate: int | None = None, bits: int = 10, timed: bool = True
    ) -> None:
        self.devices = list(devices)
        self.byte_seconds = bits / baudrate if baudrate else 0.0
        # Off where the emulator may itself be kept waiting, which would look like a short pause.
        self.timed = timed
        self.echo = False
        # With this on, as on two wires, bytes that are sent at the same time spoil each other.
        self.has_collisions = False
        self.spoiled_bytes = 0
        # A sign that is listed here hears only what is sent with its own settings.
        self.listens_at: dict[Device, LineSettings] = {}
        # Ports that let the sender set the line keep this up to date.
        self.sent_at = LineSettings(None, None, None, None)
        # Each of these spoils one reply, in turn.
        self.faults: deque[Fault] = deque()
        self.bytes_received = 0
        self.on_traffic: Callable[[], None] = lambda: None
        self.free_at = -math.inf
        self._errors: list[str] = []
        self._bursts: list[_Burst] = []
        self._sender_free_at = -math.inf
        self._pending: set[asyncio.TimerHandle] = set()

    @property
    def errors(self) -> list[str]:
        """Return every rule that was broken on this line."""
        return self._errors + [error for device in self.devices for error in device.errors]

    def receive(self, data: bytes, send: Callable[[bytes], None]) -> None:
        """Put bytes on the wire; replies go to `send`."""
        now = asyncio.get_running_loop().time()
        hearing = [device for device in self.devices if self._hears(device)]
        if self.timed and hearing and not any(device.buffer for device in hearing):
            silence, pause = now - self.free_at, max(device.pause for device in hearing)
            if silence < pause - _TOLERANCE:
                self._errors.append(f"{silence:.3f} s of silence, not {pause}: {data.hex(' ')}")
        self.bytes_received += len(data)
        if hearing or not self.devices:
            self.free_at = max(now, self.free_at) + len(data) * self.byte_seconds
        start = max(now, self._sender_free_at)
        self._sender_free_at = start + len(data) * self.byte_seconds
        if self.has_collisions:
            data = bytes(self._transmit(start, data))
        if self.echo:
            send(data)
        for device in hearing:
            for reply in device.receive(data):
                self._reply(device, reply, send)
        self.on_traffic()

    def break_line(self) -> None:
        """Lose what is under way."""
        for timer in self._pending:
            timer.cancel()
        self._pending.clear()
        self._bursts.clear()
        self.free_at = self._sender_free_at = -math.inf
        for device in self.devices:
            device.line_broke()

    def _hears(self, device: Device) -> bool:
        return device not in self.listens_at or self.sent_at.reaches(self.listens_at[device])

    def _reply(self, device: Device, reply: bytes, send: Callable[[bytes], None]) -> None:
        end = self.free_at + device.reply_delay + len(reply) * self.byte_seconds
        match self.faults.popleft() if self.faults else None:
            case None if self.has_collisions:
                self._stream(self._sender_free_at + device.reply_delay, send, reply)
            case None:
                self.free_at = end
                self._send_at(end, send, reply)
            case Fault.LATE if self.has_collisions:
                self._stream(self._sender_free_at + device.late_delay, send, reply)
            case Fault.LATE:
                self._send_at(self.free_at + device.late_delay, send, reply)
            case Fault.SPLIT:
                for index in range(len(reply)):
                    self._send_at(end + index * _SPLIT_GAP, send, reply[index : index + 1])
            case Fault.CORRUPTED:
                self._send_at(end, send, bytes(byte ^ 0x40 for byte in reply[:-1]) + b"\x7f")
            case Fault.FOREIGN:
                self._send_at(end, send, device.foreign(reply))
            case Fault.NOISY:
                self._send_at(end, send, NOISE + reply)

    def _transmit(self, start: float, data: bytes) -> bytearray:
        """Return the bytes as they will be heard; a later sender may still spoil them."""
        now, seconds = asyncio.get_running_loop().time(), self.byte_seconds
        new = _Burst(start, bytearray(data))
        self._bursts = [old for old in self._bursts if old.start + len(old.data) * seconds > now]
        for old in self._bursts:
            for one, other in ((old, new), (new, old)):
                first = (other.start - one.start) / seconds
                # The margin keeps rounding from spoiling bytes that only touch.
                overlap = range(math.floor(first + 0.01), math.ceil(first + len(other.data) - 0.01))
                for at in set(overlap).intersection(range(len(one.data))):
                    one.data[at] = _SPOILED
                    self.spoiled_bytes += 1
        self._bursts.append(new)
        return new.data

    def _stream(self, start: float, send: Callable[[bytes], None], reply: bytes) -> None:
        """Send a reply as its bytes pass, whoever else is talking."""
        heard = memoryview(self._transmit(start, reply))
        for at in range(0, len(reply), _PIECE):
            piece = heard[at : at + _PIECE]
            self._send_at(start + (at + len(piece)) * self.byte_seconds, send, piece)
        self.free_at = max(self.free_at, start + len(reply) * self.byte_seconds)

    def _send_at(
        self, when: float, send: Callable[[bytes], None], data: bytes | memoryview
    ) -> None:
        def fire() -> None:
            self._pending.discard(timer)
            send(bytes(data))

        timer = asyncio.get_running_loop().call_at(when, fire)
        self._pending.add(timer)
