"""How to find ITEXT units on a line."""

from ...link import Line
from ..search import Search
from .client import PAUSE, REPLY_TIMEOUT
from .frames import LENGTH_FORMS, Kind, Packet, find_packets

# The likeliest to be empty, and so to make a short answer.
_LAST_BANK = 14


def _probes(address: int) -> list[bytes]:
    return [Packet(address, Kind.GET_BANK, _LAST_BANK).encode(form) for form in LENGTH_FORMS]


def _senders(received: bytes, asked: int) -> set[int]:
    packets = find_packets(received)
    return {packet.address for packet in packets if packet.kind in (Kind.BANK, Kind.ACK)}


SEARCH = Search(
    addresses=range(256),
    lines=tuple(map(Line, (9600, 19200, 4800))),
    probes=_probes,
    heard=_senders,
    gap_seconds=0.08,
    late_seconds=REPLY_TIMEOUT,
    pause_seconds=PAUSE,
)
