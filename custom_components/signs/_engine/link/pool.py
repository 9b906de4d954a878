"""Hands out one link per wire, whichever of its names a port gives."""

import asyncio
import socket
from collections.abc import Iterable
from contextlib import suppress
from ipaddress import ip_address

from .channel import Channel
from .dialler import GatewayMemory
from .link import Link
from .port import Port

LOOKUP_TIMEOUT = 2.0


class LinkPool:
    """Signs and set-up probes borrow links here; the last to leave closes the port."""

    def __init__(self) -> None:
        self._borrowed: list[Channel] = []
        # What each link led to when a name of it was last resolved.
        self._identities: dict[Link, str] = {}
        # A gateway stays busy after a close, so the next link to it must know of that.
        self._gateways: dict[str, GatewayMemory] = {}

    async def borrow(self, port: Port) -> Channel:
        """Return a channel on the port's link, without opening anything."""
        # No name server may hold up a start, so a host is looked up only in the first turn.
        identity = port.identity() if port.is_remote else await resolve(port)
        same_name = (other.link for other in self._borrowed if other.port.device == port.device)
        link = next(same_name, None) or self._link_to(identity) or self._new_link(identity)
        if last := self._gateways.pop(port.device, None):
            link.dialler.learn(last)
        self._borrowed.append(channel := Channel(link, port, self))
        return channel

    async def release(self, channel: Channel) -> None:
        self._borrowed.remove(channel)
        await self.close_if_unused(channel.link)
        self._gateways[channel.port.device] = channel.link.dialler.memory

    async def find_link(self, channel: Channel) -> Link:
        """Return the link that a channel's port leads to now; an adapter may be renumbered."""
        identity, own = await resolve(channel.port), channel.link
        if link := self._link_to(identity):
            return link
        names = {other.port.device for other in self._borrowed if other.link is own}
        if own.is_open or len(names) > 1:
            return self._new_link(identity)
        self._identities[own] = identity
        return own

    async def close_if_unused(self, link: Link) -> None:
        if self._is_used(link):
            return
        try:
            # Ports open exclusively, so a newcomer must queue behind this close on the same link.
            await link.close()
        finally:
            if not self._is_used(link):
                self._identities.pop(link, None)

    def _is_used(self, link: Link) -> bool:
        return any(other.link is link for other in self._borrowed)

    def _link_to(self, identity: str) -> Link | None:
        return next((link for link, known in self._identities.items() if known == identity), None)

    def _new_link(self, identity: str) -> Link:
        self._identities[link := Link()] = identity
        return link


async def same_ports(port: Port, others: Iterable[Port]) -> set[Port]:
    """Return those of `others` that lead to the same wire as `port`."""
    if not (candidates := list(set(others))):
        return set()
    identity, *identities = await asyncio.gather(*map(resolve, (port, *candidates)))
    return {other for other, its in zip(candidates, identities, strict=True) if its == identity}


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
