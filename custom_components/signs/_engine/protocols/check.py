"""The picture check: a test picture, and where each answer of the owner leads."""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import Any, NamedTuple

from ..link import NoAnswerError, RefusedError
from ..model.screen import Cell, Screen
from .client import Client, Config

RIGHT = "right"
NOTHING = "nothing"


class Lead(NamedTuple):
    """Changes to the settings that are worth a try."""

    changes: Config
    # The sign would answer if they were right, so its silence spares the owner a question.
    needs_answer: bool = False


class Sent(NamedTuple):
    """What the wire told while a test picture was sent."""

    answered: bool
    learnt: Config


class Check(ABC):
    """One type's test picture, made so that each wrong reading looks different."""

    @abstractmethod
    def screen(self, client: Client) -> Screen:
        """Return the test picture as it should look."""

    @abstractmethod
    def answers(self, config: Config) -> Sequence[str]:
        """Return what the owner may see instead, besides `RIGHT`."""

    async def send(self, client: Client, config: Config) -> Sent:
        """Send the picture during a turn on the link; raises only `PortError`."""
        with suppress(NoAnswerError):
            return await self._send(client, config)
        return Sent(False, {})

    def leads(self, history: Sequence[tuple[Config, str]]) -> Iterator[Lead]:
        """Yield the untried changes to the last settings, given each trial and its answer."""
        last, answer = history[-1]
        # While the answer stays the same, the changes since it was first given did not help.
        base = last
        for config, earlier in reversed(history):
            if earlier != answer:
                break
            base = config
        leads = list(self._leads(base, answer))
        undone: dict[str, Any] = {key: base[key] for lead in leads for key in lead.changes}
        for lead in leads:
            settings = undone | dict(lead.changes)
            if not any(self._was_tried({**last, **settings}, each) for each, _ in history):
                yield lead._replace(changes=settings)

    async def _send(self, client: Client, config: Config) -> Sent:
        # A client tells silence from an ignored frame only at its second attempt.
        with suppress(RefusedError):
            try:
                await client.show(self.screen(client))
            except NoAnswerError:
                await client.show(self.screen(client))
        return Sent(client.capabilities.confirms, {})

    def _was_tried(self, config: Config, earlier: Config) -> bool:
        return config == earlier

    @abstractmethod
    def _leads(self, config: Config, answer: str) -> Iterable[Lead]:
        """Return the likeliest causes of what the owner sees, each as a change to `config`."""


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
