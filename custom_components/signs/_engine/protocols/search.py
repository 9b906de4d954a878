"""What a search sends to find the signs of one type."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..link import Line


@dataclass(frozen=True, slots=True)
class Search:
    """Probes that change nothing on a sign, and how to tell who answered them."""

    addresses: Sequence[int]
    # The likeliest first.
    lines: Sequence[Line]
    probes: Callable[[int], Sequence[bytes]]
    # Who answered in these bytes; the address last asked is for replies that name no sender.
    heard: Callable[[bytes, int], set[int]]
    # What is left of these bytes once the well-formed answers are taken out.
    without_answers: Callable[[bytes], bytes]
    # How long to listen after each probe has left the wire, and after the last one.
    gap_seconds: float
    late_seconds: float
    # The silence that each probe needs around it.
    pause_seconds: float = 0
    names_sender: bool = True
    # A sign may take this many bytes after a spoiled probe for the rest of it.
    bytes_to_recover: int = 1
