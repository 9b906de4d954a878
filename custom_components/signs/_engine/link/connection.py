"""One open serialx transport, from its opening to its end.

We use serialx because Home Assistant names it as the successor to pyserial-asyncio, which stops
working in 2027.2.
"""

import asyncio
import errno
import logging
import math
import os
import socket
import termios
from collections.abc import Callable
from contextlib import suppress
from typing import override

import serialx

from .driver import check_line, is_pseudo_terminal, reported_by_us
from .errors import PortError, _TurnedAwayError
from .port import PARITIES, Line, Port, redact
from .rfc2217 import LenientRfc2217Transport

_LOGGER = logging.getLogger(__name__)

OPEN_TIMEOUT = 8.0
WRITE_TIMEOUT = 5.0
CLOSE_TIMEOUT = 2.0
DEAD_PEER_SECONDS = 30
MAX_INPUT = 2048
# A connection that ends sooner than this was never really accepted.
STABLE_SECONDS = 1.0
# Waits are counted in slices, so that a busy event loop uses up one slice and not the whole wait.
_SLICE = 0.25

_TCP_OPTIONS = {
    "TCP_KEEPIDLE": DEAD_PEER_SECONDS // 2,
    "TCP_KEEPINTVL": 5,
    "TCP_KEEPCNT": 3,
    "TCP_USER_TIMEOUT": DEAD_PEER_SECONDS * 1000,
}


class Connection(asyncio.Protocol):
    """Writes whole frames, and keeps input only while somebody waits for an answer."""

    _transport: serialx.BaseSerialTransport

    def __init__(
        self,
        port: Port,
        on_lost: Callable[[Connection, bool], None],
        on_bytes: Callable[[bytes], None] = lambda data: None,
    ) -> None:
        self.port = port
        self.is_open = False
        # A busy gateway takes a connection and drops it; this one has lasted, or answered.
        self.was_accepted = not port.is_remote
        self.opened_at = 0.0
        self._on_lost = on_lost
        self._on_bytes = on_bytes
        self._ageing: asyncio.TimerHandle | None = None
        self._input: bytes | None = None
        self._activity = asyncio.Event()

    async def open(self) -> None:
        loop = asyncio.get_running_loop()
        # serialx wants line settings even for a socket, which ignores them.
        line = self.port.line or Line(9600)
        try:
            async with asyncio.timeout(OPEN_TIMEOUT):
                with reported_by_us(self.port.host if self.port.scheme == "esphome" else None):
                    await self._connect(line)
        except Exception as error:
            # Backends raise OSError, termios.error, their own types and even Home Assistant's.
            # The cause is dropped because its text may hold an ESPHome key.
            kind = _TurnedAwayError if isinstance(error, ConnectionError) else PortError
            telling = _socket_error(error) if self.port.scheme == "esphome" else None
            raise kind(_describe(telling or error)) from None
        self.opened_at = loop.time()
        self._check_open()
        if self.port.is_remote:
            self._enable_keepalive()
            self._age(STABLE_SECONDS)
            return
        try:
            check_line(self._transport.get_extra_info("serial").fileno(), line)
        except (PortError, OSError, termios.error) as error:
            await self.close()
            raise PortError(_describe(error)) from None

    async def _connect(self, line: Line) -> None:
        loop = asyncio.get_running_loop()
        try:
            self._transport, _ = await serialx.create_serial_connection(
                loop,
                lambda: self,
                self.port.url,
                baudrate=line.baudrate,
                parity=PARITIES[line.parity],
                stopbits=serialx.StopBits(line.stopbits),
                byte_size=line.databits,
                transport_cls=LenientRfc2217Transport if self.port.scheme == "rfc2217" else None,
            )
        except (OSError, termios.error) as error:
            # The C library reports framing that a driver dropped, but only if nothing else changed.
            plain = line._replace(parity="none", databits=8)
            if self.port.is_remote or line == plain or error.args[:1] != (errno.EINVAL,):
                raise
            if not await loop.run_in_executor(None, is_pseudo_terminal, self.port.device):
                framing = f"{line.parity} parity with {line.databits} data bits"
                raise PortError(f"the adapter cannot do {framing}") from None
            await self._connect(plain)

    def _age(self, left: float) -> None:
        self.was_accepted |= left <= 0
        if not self.was_accepted:
            self._ageing = asyncio.get_running_loop().call_later(_SLICE, self._age, left - _SLICE)

    def _enable_keepalive(self) -> None:
        # A sign that never answers has no other way to notice a dead peer. serialx sets no
        # keepalive and does not publish its socket; a test watches this private name.
        tcp: asyncio.Transport | None = getattr(self._transport, "_tcp_transport", None)
        if tcp is None:
            return
        sock = tcp.get_extra_info("socket")
        with suppress(OSError):
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
            for name, value in _TCP_OPTIONS.items():
                if hasattr(socket, name):
                    sock.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)

    def _check_open(self) -> None:
        if not self.is_open or self._transport.is_closing():
            raise _TurnedAwayError("the connection was closed")

    async def write(self, frame: bytes) -> None:
        """Hand a frame to the operating system."""
        self._check_open()
        try:
            self._transport.write(frame)
            _LOGGER.debug("%s sent %s", self.port.label, frame.hex(" "))
            await self._drain()
        except Exception as error:
            self._transport.abort()
            raise PortError(_describe(error)) from None
        # serialx reports a failed write only by starting to close.
        self._check_open()

    async def _drain(self) -> None:
        async with asyncio.timeout(WRITE_TIMEOUT):
            while self.is_open and self._transport.get_write_buffer_size():  # noqa: ASYNC110
                await asyncio.sleep(0.05)

    async def request[T](
        self, frame: bytes, find_reply: Callable[[bytes], T | None], timeout: float
    ) -> T | None:
        """Write a frame and return its reply, or None when none comes in time."""
        self._input = b""
        try:
            await self.write(frame)
            reply = await self._watch(
                timeout, lambda: _find_past_echo(self._input or b"", frame, find_reply)
            )
        finally:
            self._input = None
        self.was_accepted |= reply is not None
        return reply

    async def expect_to_last(self, seconds: float) -> None:
        """Wait, and fail if the peer hangs up meanwhile."""
        await self._watch(seconds, lambda: None)

    async def expect_acceptance(self) -> None:
        """Wait until the connection has lasted, and fail if it does not."""
        try:
            await self.expect_to_last(STABLE_SECONDS)
        except asyncio.CancelledError:
            await self.close()
            raise
        self.was_accepted = True

    async def wait_until_accepted(self) -> None:
        """Wait for as long as a busy gateway may still hang up, and fail if it does."""
        await self._watch(STABLE_SECONDS, lambda: self.was_accepted or None)

    async def _watch[T](self, seconds: float, find: Callable[[], T | None]) -> T | None:
        slices = max(1, math.ceil(seconds / _SLICE))
        for _ in range(slices):
            with suppress(TimeoutError):
                async with asyncio.timeout(seconds / slices):
                    while (found := find()) is None:
                        self._check_open()
                        self._activity.clear()
                        await self._activity.wait()
                    return found
        # The bytes and the end of the wait may come in the same pass of the loop.
        return find()

    async def close(self) -> None:
        """Close the port, and return only when it can be opened again."""
        self._end()
        closed = asyncio.ensure_future(self._transport.wait_closed())
        self._transport.close()
        # An RFC 2217 close waits for the server's word, which a stalled one never gives.
        await asyncio.wait([closed], timeout=CLOSE_TIMEOUT)
        if not closed.done():
            self._transport.abort()
            await asyncio.wait([closed], timeout=CLOSE_TIMEOUT)

    def _end(self) -> None:
        self.is_open = False
        if self._ageing:
            self._ageing.cancel()

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.is_open = True

    @override
    def data_received(self, data: bytes) -> None:
        _LOGGER.debug("%s received %s", self.port.label, data[:MAX_INPUT].hex(" "))
        self._on_bytes(data)
        if self._input is not None:
            self._input = (self._input + data)[-MAX_INPUT:]
            self._activity.set()

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        was_open = self.is_open
        self._end()
        self._activity.set()
        if was_open:
            self._on_lost(self, exc is not None)


def _find_past_echo[T](
    received: bytes, frame: bytes, find_reply: Callable[[bytes], T | None]
) -> T | None:
    """Return the reply, leaving out the frame that some RS485 adapters echo ahead of it."""
    at = received.find(frame)
    # Further on, a frame as short as a terminator may be the end of the reply itself.
    if at == 0 or (at > 0 and find_reply(frame) is not None):
        received = received[:at] + received[at + len(frame) :]
    return find_reply(received)


def _socket_error(error: BaseException | None) -> OSError | None:
    """Return the system's own error, which the ESPHome library wraps in a dump of addresses."""
    if error is None or (isinstance(error, OSError) and error.errno in errno.errorcode):
        return error
    return _socket_error(error.__cause__)


def _describe(error: Exception) -> str:
    if isinstance(error, TimeoutError):
        return "timed out"
    if isinstance(error, OSError) and error.errno in errno.errorcode:
        return os.strerror(error.errno or 0)
    return redact(str(error)) or type(error).__name__
