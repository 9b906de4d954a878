"""One open serialx transport, from its opening to its end."""

import asyncio
import errno
import logging
import os
import socket
from collections.abc import Callable
from contextlib import suppress
from typing import override

import serialx

from .errors import PortError
from .port import PARITIES, Line, Port, redact
from .rfc2217 import LenientRfc2217Transport

_LOGGER = logging.getLogger(__name__)

OPEN_TIMEOUT = 8.0
WRITE_TIMEOUT = 5.0
CLOSE_TIMEOUT = 2.0
DEAD_PEER_SECONDS = 30
MAX_INPUT = 2048

_TCP_OPTIONS = {
    "TCP_KEEPIDLE": DEAD_PEER_SECONDS // 2,
    "TCP_KEEPINTVL": 5,
    "TCP_KEEPCNT": 3,
    "TCP_USER_TIMEOUT": DEAD_PEER_SECONDS * 1000,
}


class Connection(asyncio.Protocol):
    """Writes whole frames, and keeps input only while somebody waits for an answer."""

    _transport: serialx.BaseSerialTransport

    def __init__(self, port: Port, on_lost: Callable[[Connection, bool], None]) -> None:
        self.port = port
        self.is_open = False
        self.has_answered = False
        self.opened_at = 0.0
        self._on_lost = on_lost
        self._input: bytes | None = None
        self._activity = asyncio.Event()

    async def open(self) -> None:
        """Open the port."""
        loop = asyncio.get_running_loop()
        # serialx wants line settings even for a socket, which ignores them.
        line = self.port.line or Line(9600)
        is_rfc2217 = self.port.device.lower().startswith("rfc2217://")
        try:
            async with asyncio.timeout(OPEN_TIMEOUT):
                self._transport, _ = await serialx.create_serial_connection(
                    loop,
                    lambda: self,
                    self.port.url,
                    baudrate=line.baudrate,
                    parity=PARITIES[line.parity],
                    stopbits=serialx.StopBits(line.stopbits),
                    byte_size=line.databits,
                    transport_cls=LenientRfc2217Transport if is_rfc2217 else None,
                )
        except Exception as error:
            # Backends raise OSError, termios.error, their own types and even Home Assistant's.
            # The cause is dropped because its text may hold an ESPHome key.
            raise PortError(_describe(error)) from None
        self.opened_at = loop.time()
        self._check_open()
        self._enable_keepalive()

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
            raise PortError("the connection was closed")

    async def write(self, frame: bytes) -> None:
        """Hand a frame to the operating system."""
        self._check_open()
        if _LOGGER.isEnabledFor(logging.DEBUG):
            _LOGGER.debug("%s sent %s", self.port.label, frame.hex(" "))
        try:
            self._transport.write(frame)
            if self._transport.get_write_buffer_size():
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
            async with asyncio.timeout(timeout):
                while (reply := _find_past_echo(self._input, frame, find_reply)) is None:
                    await self._wait_for_activity()
        except TimeoutError:
            return None
        finally:
            self._input = None
        self.has_answered = True
        return reply

    async def expect_to_last(self, seconds: float) -> None:
        """Wait, and fail if the peer hangs up meanwhile."""
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                while True:
                    await self._wait_for_activity()

    async def _wait_for_activity(self) -> None:
        self._check_open()
        self._activity.clear()
        await self._activity.wait()

    async def close(self) -> None:
        """Close the port, and return only when it can be opened again."""
        self.is_open = False
        closed = asyncio.ensure_future(self._transport.wait_closed())
        self._transport.close()
        # An RFC 2217 close waits for the server's word, which a stalled one never gives.
        await asyncio.wait([closed], timeout=CLOSE_TIMEOUT)
        if not closed.done():
            self._transport.abort()
            await asyncio.wait([closed], timeout=CLOSE_TIMEOUT)

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.is_open = True

    @override
    def data_received(self, data: bytes) -> None:
        if _LOGGER.isEnabledFor(logging.DEBUG):
            _LOGGER.debug("%s received %s", self.port.label, data[:MAX_INPUT].hex(" "))
        if self._input is not None:
            self._input = (self._input + data)[-MAX_INPUT:]
            self._activity.set()

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        was_open, self.is_open = self.is_open, False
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


def _describe(error: Exception) -> str:
    if isinstance(error, TimeoutError):
        return "timed out"
    if isinstance(error, OSError) and error.errno in errno.errorcode:
        return os.strerror(error.errno or 0)
    return redact(str(error)) or type(error).__name__
