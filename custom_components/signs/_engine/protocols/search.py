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
    # How long to listen after each probe has left the wire, and after the last one.
    gap_seconds: float
    late_seconds: float
    # The silence that each probe needs around it.
    pause_seconds: float = 0
    names_sender: bool = True
