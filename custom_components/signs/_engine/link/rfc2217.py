"""serialx's RFC 2217 transport, made to work with more servers."""

from typing import override

from serialx.platforms.serial_rfc2217 import RFC2217SerialTransport
from serialx.platforms.serial_rfc2217.types import (
    Rfc2217Command,
    SetDatasizeCmd,
    SetLinestateMaskCmd,
    SetModemstateMaskCmd,
    SetParityCmd,
)

from .errors import PortError


class LenientRfc2217Transport(RFC2217SerialTransport):
    """Leaves out two commands that ser2net 4.3 never acknowledges, and checks the framing."""

    @override
    async def _send_and_wait(self, cmd: Rfc2217Command) -> Rfc2217Command:
        # They subscribe to modem lines, which no sign uses. A test watches this private name.
        if isinstance(cmd, SetModemstateMaskCmd | SetLinestateMaskCmd):
            return cmd
        # A server answers each setting with the value that it really uses.
        answer = await super()._send_and_wait(cmd)
        if isinstance(cmd, SetParityCmd) and answer != cmd:
            raise PortError(f"the gateway cannot do {cmd.parity.name.lower()} parity")
        if isinstance(cmd, SetDatasizeCmd) and answer != cmd:
            raise PortError(f"the gateway cannot do {cmd.size} data bits")
        return answer
