"""What the picture checks of several types are made of."""

from collections.abc import Awaitable, Iterator, Sequence
from itertools import product

from ..content.screen import Cell, Screen
from ..link import NoAnswerError
from ..protocols.client import Config
from ._check import Lead


def ruled_screen(rows: int, columns: int) -> Screen:
    """Return numbered rows that each end in a star, so that a lost or broken one stands out."""
    lines = (f"{row} ".ljust(columns, "-")[: columns - 1] + "*" for row in range(1, rows + 1))
    return Screen(tuple(tuple(map(Cell, line)) for line in lines))


def alone_then_together(*causes: Sequence[Config]) -> Iterator[Lead]:
    """Yield each cause's changes by themselves, then in pairs, and so on."""
    numbered = [[None, *enumerate(changes)] for changes in causes]
    mixes = [[each for each in mix if each] for mix in product(*reversed(numbered))]
    # Every cause's first guess comes before any cause's second.
    for mix in sorted(filter(None, mixes), key=lambda mix: sum(rank + 1 for rank, _ in mix)):
        yield Lead({key: value for _, changes in mix for key, value in changes.items()})


def news(found: Config, config: Config) -> Config:
    """Return the findings that the settings do not hold already."""
    return {key: value for key, value in found.items() if config.get(key) != value}


async def is_answered(exchange: Awaitable[object]) -> bool:
    """Return whether the sign answered."""
    try:
        await exchange
    except NoAnswerError:
        return False
    return True
