"""Hands out one counted link per port."""

import asyncio
from collections.abc import Iterable

from .channel import Channel
from .link import Link
from .port import Port


class LinkPool:
    """Signs and set-up probes borrow links here; the last to leave closes the port."""

    def __init__(self) -> None:
        self._borrowed: list[Channel] = []
        self._closing: list[Channel] = []
        self._lock = asyncio.Lock()

    async def borrow(self, port: Port) -> Channel:
        """Return a channel on the port's link, without opening anything."""
        async with self._lock:
            # Paths are resolved afresh each time: a replugged adapter may have a new real name.
            known = {channel.port: channel.link for channel in (*self._closing, *self._borrowed)}
            same = await same_ports(port, known)
            link = next((link for other, link in known.items() if other in same), None)
            self._borrowed.append(channel := Channel(link or Link(), port))
        return channel

    async def release(self, channel: Channel) -> None:
        """Give a channel back."""
        self._borrowed.remove(channel)
        if any(other.link is channel.link for other in self._borrowed):
            return
        # Ports open exclusively, so a newcomer must queue behind this close on the same link.
        self._closing.append(channel)
        try:
            await channel.link.close()
        finally:
            self._closing.remove(channel)


async def same_ports(port: Port, others: Iterable[Port]) -> set[Port]:
    """Return those of `others` that lead to the same wire as `port`."""
    candidates = set(others)

    def compare() -> set[Port]:
        identity = port.identity()
        return {other for other in candidates if other.identity() == identity}

    return await asyncio.get_running_loop().run_in_executor(None, compare) if candidates else set()
