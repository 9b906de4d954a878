"""How to find ITEXT units on a line."""

from ...link import Line
from ..search import Search
from .client import PAUSE, REPLY_TIMEOUT
from .frames import LENGTH_FORMS, MAX_PACKET, SYN, Kind, Packet, find_packets

# The likeliest to be empty, and so to make a short answer.
_LAST_BANKS = (14, 13)


def _probes(address: int) -> list[bytes]:
    # A unit that trusts LEN waits for four more bytes after a packet in the prose's form. The
    # third probe supplies them, or that unit would lose whatever is sent next.
    return [_probe(address, form) for form in ("examples", "prose", "examples")]


def _probe(address: int, form: str) -> bytes:
    # A unit that has lost its place would take a SYN in the checksum for the start of a packet.
    packets = (Packet(address, Kind.GET_BANK, bank).encode(form) for bank in _LAST_BANKS)
    return next(packet for packet in packets if packet[-1] != SYN)


def _without_packets(received: bytes) -> bytes:
    for packet in list(find_packets(received)):
        for form in LENGTH_FORMS:
            received = received.replace(packet.encode(form), b"")
    return received


def _senders(received: bytes, asked: int) -> set[int]:
    packets = find_packets(received)
    return {packet.address for packet in packets if packet.kind in (Kind.BANK, Kind.ACK)}


SEARCH = Search(
    addresses=range(256),
    lines=tuple(map(Line, (9600, 19200, 4800))),
    probes=_probes,
    heard=_senders,
    without_answers=_without_packets,
    gap_seconds=0.08,
    late_seconds=REPLY_TIMEOUT,
    pause_seconds=PAUSE,
    bytes_to_recover=MAX_PACKET,
)
