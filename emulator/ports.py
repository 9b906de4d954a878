"""The ways to reach a bus: a TCP gateway on loopback, or a pseudo-terminal."""

import asyncio
import math
import os
import socket
import struct
import termios
import tty
from contextlib import suppress
from pathlib import Path
from typing import Self, override

from .bus import Bus, LineSettings

HOST = "127.0.0.1"
_BAUDRATES = {
    getattr(termios, name): int(name[1:])
    for name in dir(termios)
    if name[0] == "B" and name[1:].isdigit()
}


class TcpPort:
    """A raw serial gateway, or a sign's own network port."""

    def __init__(self, bus: Bus, number: int = 0) -> None:
        self.bus = bus
        self.number = number
        self.accepted = 0
        self.closes_at_once = False
        # It accepts connections and bytes, and passes none on.
        self.swallows = False
        # This many of the next connections pass nothing on, for as long as they last.
        self.deaf_connections = 0
        # It turns a second client away, and any client for this long after the last one left.
        self.serves_one = False
        self.busy_seconds = 0.0
        # It resets a connection that has sent nothing for this long.
        self.idle_seconds: float | None = None
        self.busy_until = -math.inf
        self.peers: set[_Peer] = set()
        self._server: asyncio.Server | None = None
        self._placeholder: socket.socket | None = None

    @property
    def device(self) -> str:
        """Return the URL to give the integration."""
        return f"socket://{HOST}:{self.number}"

    async def start(self) -> Self:
        """Listen; after `go_down`, on the same number."""
        if self._server is None:
            listener, self._placeholder = self._placeholder or self._bind(), None
            loop = asyncio.get_running_loop()
            self._server = await loop.create_server(self._make_peer, sock=listener)
        return self

    def go_down(self) -> None:
        """Drop every connection and refuse new ones, keeping the number ours."""
        self.close()
        self._placeholder = self._bind()

    def close(self) -> None:
        """Drop every connection, and give the number back."""
        for listener in (self._server, self._placeholder):
            if listener:
                listener.close()
        self._server = self._placeholder = None
        self.hang_up(abruptly=True)

    def hang_up(self, *, abruptly: bool = False) -> None:
        """End every connection, politely or with a reset."""
        for peer in list(self.peers):
            peer.close(abruptly)
        self.bus.break_line()

    def stall(self) -> None:
        """Keep the present connections, but pass nothing more from them."""
        for peer in self.peers:
            peer.stalled = True
        self.bus.break_line()

    def _make_peer(self) -> _Peer:
        return _Peer(self)

    def _bind(self) -> socket.socket:
        listener = socket.socket()
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((HOST, self.number))
        self.number = listener.getsockname()[1]
        return listener


class _Peer(asyncio.Protocol):
    transport: asyncio.Transport

    def __init__(self, port: TcpPort) -> None:
        self.stalled = False
        self._port = port
        self._loop = asyncio.get_running_loop()
        self._idle_timer: asyncio.TimerHandle | None = None

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        self.transport = transport
        # asyncio does this only for sockets that it made; without it, replies would be held back.
        transport.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port = self._port
        port.accepted += 1
        is_busy = self._loop.time() < port.busy_until or (port.serves_one and port.peers)
        if port.closes_at_once or is_busy:
            self.close(abruptly=False)
        else:
            self.stalled = port.deaf_connections > 0
            port.deaf_connections -= self.stalled
            port.peers.add(self)
            self._note_activity()

    @override
    def connection_lost(self, exc: Exception | None) -> None:
        if self._idle_timer:
            self._idle_timer.cancel()
        if self in self._port.peers:
            self._port.peers.remove(self)
            self._port.busy_until = self._loop.time() + self._port.busy_seconds

    @override
    def data_received(self, data: bytes) -> None:
        self._note_activity()
        if not (self.stalled or self._port.swallows):
            self._pass_on(data)

    def send(self, data: bytes) -> None:
        # A gateway hands a late reply to whoever is connected by then.
        for peer in self._port.peers:
            if not (peer.stalled or peer.transport.is_closing()):
                peer.transport.write(data)

    def _pass_on(self, data: bytes) -> None:
        self._port.bus.receive(data, self.send)

    def _note_activity(self) -> None:
        if self._idle_timer:
            self._idle_timer.cancel()
        if self._port.idle_seconds:
            self._idle_timer = self._loop.call_later(self._port.idle_seconds, self.close, True)

    def close(self, abruptly: bool) -> None:
        if abruptly and not self.transport.is_closing():
            reset_on_close = struct.pack("ii", 1, 0)
            sock = self.transport.get_extra_info("socket")
            sock.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, reset_on_close)
        self.transport.close()


class PtyPort:
    """A pseudo-terminal behind a link name, as a USB adapter is behind its `by-id` name."""

    def __init__(self, bus: Bus, link: Path) -> None:
        self.bus = bus
        self.link = link
        self._ends: tuple[int, int] | None = None

    @property
    def device(self) -> str:
        """Return the path to give the integration."""
        return str(self.link)

    @property
    def speed(self) -> int:
        """Return the termios constant of the speed that the other end has set."""
        assert self._ends is not None
        return int(termios.tcgetattr(self._ends[1])[4])

    async def start(self) -> Self:
        """Plug in a fresh terminal."""
        # Holding the far end open too keeps reads from failing while nobody else has it.
        self._ends = near, far = os.openpty()
        tty.setraw(far)
        os.set_blocking(near, False)
        self.link.symlink_to(os.ttyname(far))
        asyncio.get_running_loop().add_reader(near, self._read, near)
        return self

    def close(self) -> None:
        """Pull the adapter."""
        if self._ends:
            asyncio.get_running_loop().remove_reader(self._ends[0])
            self.link.unlink()
            for end in self._ends:
                os.close(end)
            self._ends = None
            self.bus.break_line()

    def _read(self, near: int) -> None:
        with suppress(BlockingIOError):
            data = os.read(near, 4096)
            # A pseudo-terminal keeps the speed and the stop bits, and drops the rest.
            stopbits = 2 if termios.tcgetattr(near)[2] & termios.CSTOPB else 1
            self.bus.sent_at = LineSettings(_BAUDRATES.get(self.speed), None, stopbits, None)
            self.bus.receive(data, self._send)

    def _send(self, data: bytes) -> None:
        if self._ends:
            with suppress(BlockingIOError):
                os.write(self._ends[0], data)
