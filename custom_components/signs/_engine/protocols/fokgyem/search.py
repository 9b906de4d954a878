"""How to find FOK-GYEM signs on a line."""

from ...link import Line
from ..search import Search
from . import frames
from .client import POLL_TIMEOUT
from .frames import BROADCAST

LINE = Line(19200, "space", 2)
PAUSE = 0.25
SEARCH = Search(
    addresses=range(BROADCAST),
    lines=(LINE, LINE._replace(parity="none"), LINE._replace(baudrate=9600)),
    probes=lambda address: [frames.poll(address)],
    heard=lambda received, asked: {asked} if frames.find_poll_reply(received) else set(),
    without_answers=lambda received: received.replace(frames.ETX + frames.ACK, b""),
    gap_seconds=POLL_TIMEOUT,
    late_seconds=POLL_TIMEOUT,
    pause_seconds=PAUSE,
    names_sender=False,
)
