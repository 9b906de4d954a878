"""Finds out which wire a port's name leads to at this moment."""

import asyncio
import socket
from contextlib import suppress
from ipaddress import ip_address

from .port import Port

LOOKUP_TIMEOUT = 2.0


async def resolve(port: Port) -> str:
    """Return the port's identity, with links followed and its host's name looked up."""
    if not port.is_remote:
        return await asyncio.get_running_loop().run_in_executor(None, port.identity)
    identity = port.identity()
    if not (host := port.host):
        return identity
    return identity.replace(f"//{host}:", f"//{await _address_of(host)}:", 1)


async def _address_of(host: str) -> str:
    with suppress(ValueError):
        return str(ip_address(host))
    # A name that cannot be looked up, for whatever reason, stands for itself; opening says why.
    with suppress(Exception):
        async with asyncio.timeout(LOOKUP_TIMEOUT):
            loop = asyncio.get_running_loop()
            found = await loop.getaddrinfo(host, None, type=socket.SOCK_STREAM)
        # IPv4 first, which is how people write a gateway's address.
        return min((family, str(address[0])) for family, _, _, _, address in found)[1]
    return host
