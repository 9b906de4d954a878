"""serialx's RFC 2217 transport, made to work with more servers."""

from typing import override

from serialx.platforms.serial_rfc2217 import RFC2217SerialTransport
from serialx.platforms.serial_rfc2217.types import (
    Rfc2217Command,
    SetLinestateMaskCmd,
    SetModemstateMaskCmd,
)


class LenientRfc2217Transport(RFC2217SerialTransport):
    """Leaves out two commands that ser2net 4.3 never acknowledges, so that the port opens."""

    @override
    async def _send_and_wait(self, cmd: Rfc2217Command) -> Rfc2217Command:
        # They subscribe to modem lines, which no sign uses. A test watches this private name.
        if isinstance(cmd, SetModemstateMaskCmd | SetLinestateMaskCmd):
            return cmd
        return await super()._send_and_wait(cmd)
