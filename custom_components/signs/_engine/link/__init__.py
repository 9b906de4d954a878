"""One shared connection per port: turns, pacing, replies and reconnects."""

from .channel import Channel
from .errors import ExchangeError, NoAnswerError, PortError, RefusedError, StoppedError
from .link import Link, Loss
from .pool import LinkPool
from .port import PARITIES, Line, Port
from .turns import Rank

__all__ = [
    "PARITIES",
    "Channel",
    "ExchangeError",
    "Line",
    "Link",
    "LinkPool",
    "Loss",
    "NoAnswerError",
    "Port",
    "PortError",
    "Rank",
    "RefusedError",
    "StoppedError",
]
