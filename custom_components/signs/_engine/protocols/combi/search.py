"""How to find Combi panels on a line."""

import re

from ...link import Line
from ..search import Search
from . import frames

_ANSWER = re.compile(rb"\d\d\x02[\x06\x15]\x03")
SLOW_REPLY_SECONDS = 3.0
_SPEEDS = (9600, 19200, 4800, 2400, 1200, 38400)
_FRAMINGS = (("none", 1, 8), ("even", 1, 7), ("even", 1, 8), ("odd", 1, 7), ("odd", 1, 8))
# The manual gives no line settings; those that differ least from the usual ones come first.
LINES = (
    *sorted(
        (Line(speed, *framing) for framing in _FRAMINGS for speed in _SPEEDS),
        key=lambda line: (line.baudrate != _SPEEDS[0]) + (line.parity != "none"),
    ),
    Line(9600, "none", 2, 7),
    *map(Line, (14400, 57600, 115200, 600, 300)),
)
SEARCH = Search(
    addresses=range(1, 100),
    lines=LINES,
    probes=lambda address: [frames.frame(address, frames.PROBE)],
    heard=lambda received, asked: frames.find_senders(received),
    without_answers=lambda received: _ANSWER.sub(b"", received),
    gap_seconds=0.25,
    late_seconds=SLOW_REPLY_SECONDS,
)
