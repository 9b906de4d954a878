"""A gateway whose line is set by its client, as RFC 2217 describes."""

import re
from typing import override

from .bus import Bus, LineSettings
from .ports import HOST, TcpPort, _Peer

_IAC = b"\xff"
_TOKEN = re.compile(
    rb"(?P<data>(?:[^\xff]|\xff\xff)+)"
    rb"|\xff(?P<verb>[\xfb-\xfe])(?P<option>.)"
    rb"|\xff\xfa\x2c(?P<command>.)(?P<value>(?:[^\xff]|\xff\xff)*)\xff\xf0",
    re.DOTALL,
)
# DO answers WILL, and WILL answers DO.
_AGREEMENTS = {b"\xfb": b"\xfd", b"\xfd": b"\xfb"}
_SETTINGS = {1: "baudrate", 2: "databits", 3: "parity", 4: "stopbits"}
_PARITIES = ("none", "odd", "even", "mark", "space")
_SERVER_OFFSET = 100


class Rfc2217Port(TcpPort):
    """Answers each setting with the value in use, which for a parity that it lacks is none."""

    def __init__(self, bus: Bus, number: int = 0) -> None:
        super().__init__(bus, number)
        self.parities = set(_PARITIES)
        bus.sent_at = LineSettings()

    @property
    @override
    def device(self) -> str:
        return f"rfc2217://{HOST}:{self.number}"

    @override
    def _make_peer(self) -> _Peer:
        return _TelnetPeer(self)


class _TelnetPeer(_Peer):
    _port: Rfc2217Port
    _buffer = b""
    # Agreeing twice would start an endless exchange (RFC 854).
    _agreed: frozenset[bytes] = frozenset()

    @override
    def send(self, data: bytes) -> None:
        super().send(data.replace(_IAC, _IAC * 2))

    @override
    def _pass_on(self, data: bytes) -> None:
        self._buffer += data
        while token := _TOKEN.match(self._buffer):
            self._buffer = self._buffer[token.end() :]
            if token["data"]:
                super()._pass_on(token["data"].replace(_IAC * 2, _IAC))
            elif token["command"]:
                command = token["command"][0]
                value = self._set(command, token["value"].replace(_IAC * 2, _IAC))
                body = bytes([command + _SERVER_OFFSET]) + value.replace(_IAC, _IAC * 2)
                self.transport.write(b"\xff\xfa\x2c" + body + b"\xff\xf0")
            elif token["verb"] in _AGREEMENTS and token[0] not in self._agreed:
                self._agreed |= {token[0]}
                self.transport.write(_IAC + _AGREEMENTS[token["verb"]] + token["option"])

    def _set(self, command: int, value: bytes) -> bytes:
        bus, number = self._port.bus, int.from_bytes(value)
        if (name := _SETTINGS.get(command)) == "parity":
            parity = _PARITIES[number - 1]
            parity = parity if parity in self._port.parities else "none"
            bus.sent_at = bus.sent_at._replace(parity=parity)
            return bytes([_PARITIES.index(parity) + 1])
        if name:
            bus.sent_at = bus.sent_at._replace(**{name: number})  # type: ignore[arg-type]
        return value
