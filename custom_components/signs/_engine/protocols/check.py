"""The picture check, which finds the settings that a sign needs.

A test picture is sent, and the owner says what the sign shows. Each type lists the remedies for
each symptom, the likeliest first. The picture is sent again with the first remedy that has not been
tried, until the owner says that it is right or no remedy is left.
"""

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product
from types import MappingProxyType
from typing import Any, ClassVar, NamedTuple

from ..link import NoAnswerError, RefusedError
from ..model.bitmap import Bitmap
from ..model.screen import SPACE, Cell, Screen
from .client import Client, Config

RIGHT = "right"
NOTHING = "nothing"


class Remedy(NamedTuple):
    """Changes to the settings that are worth a try."""

    changes: Config
    # The sign would answer if they were right, so its silence spares the owner a question.
    needs_answer: bool = False
    # They put the same bytes on the wire as an earlier try, so they reach no further sign.
    is_repeat: bool = False


class Sent(NamedTuple):
    """What the wire told while a test picture was sent."""

    answered: bool
    learnt: Config
    # Facts that are no settings, for choosing the next remedy.
    measured: Config = MappingProxyType({})


class Check(ABC):
    """One type's test picture, made so that each wrong reading looks different."""

    # What the owner may see in place of the picture.
    symptoms: ClassVar[Sequence[str]]
    # The settings that, like the address and the line, decide which signs take a frame.
    frame_shape: ClassVar[Sequence[str]] = ()
    # The settings with which a client waits for no answer.
    unanswered: ClassVar[Config] = MappingProxyType({})

    def screen(self, client: Client, config: Config) -> Screen:
        """Return the test picture: by default, numbered rows that each end in a star."""
        grid = client.surface(None)
        columns, rows = grid.ruler.usual_length, range(1, grid.rows + 1)
        lines = (f"{row} ".ljust(columns, "-")[: columns - 1] + "*" for row in rows)
        return Screen(tuple(tuple(map(Cell, line)) for line in lines))

    def possible_symptoms(self, config: Config) -> Sequence[str]:
        """Return the symptoms that these settings can give."""
        return self.symptoms

    async def send(self, client: Client, config: Config) -> Sent:
        """Send the picture during a turn on the link; raises only `PortError`."""
        with suppress(NoAnswerError):
            return await self._send(client, config)
        return Sent(False, {})

    async def take_down(self, client: Client, config: Config) -> None:
        """Blank whatever `send` has put up with these settings."""
        blank = emptied(self.screen(client, config))
        # A try that was cut short has not noted which frames the sign takes, or if it answers.
        if not (await is_answered(client.show(blank)) or await is_answered(client.show(blank))):
            await type(client)({**config, **self.unanswered}, client.channel).show(blank)

    def second_picture(self, given: Config, config: Config) -> Remedy | None:
        """Return one more try, if a right picture does not yet prove what was guessed."""
        return None

    def remedies(self, history: Sequence[tuple[Config, str]]) -> Iterator[Remedy]:
        """Yield the untried changes to the last settings, given each trial and its answer."""
        last, answer = history[-1]
        # While the answer stays the same, the changes since it was first given did not help.
        base = last
        for config, earlier in reversed(history):
            if earlier != answer:
                break
            base = config
        remedies = list(self._remedies(base, answer))
        undone: dict[str, Any] = {key: base[key] for remedy in remedies for key in remedy.changes}
        for remedy in remedies:
            settings = undone | dict(remedy.changes)
            if not any({**last, **settings} == tried for tried, _ in history):
                yield remedy._replace(changes=settings)

    async def _send(self, client: Client, config: Config) -> Sent:
        # A client tells silence from an ignored frame only at its second attempt.
        with suppress(RefusedError):
            try:
                await client.show(self.screen(client, config))
            except NoAnswerError:
                await client.show(self.screen(client, config))
        return Sent(client.capabilities.confirms, {})

    @abstractmethod
    def _remedies(self, config: Config, answer: str) -> Iterable[Remedy]:
        """Return the likeliest causes of what the owner sees, each as a change to `config`."""


def emptied(screen: Screen) -> Screen:
    """Return a screen of the same size with nothing on it."""
    if picture := screen.picture:
        return screen._replace(picture=Bitmap((0,) * picture.width, picture.height))
    return screen._replace(rows=tuple((SPACE,) * len(row) for row in screen.rows))


def alone_then_together(*causes: Sequence[Config]) -> Iterator[Remedy]:
    """Yield each cause's changes by themselves, then in pairs, and so on."""
    numbered = [[None, *enumerate(changes)] for changes in causes]
    mixes = [[guess for guess in mix if guess] for mix in product(*reversed(numbered))]
    # Every cause's first guess comes before any cause's second.
    for mix in sorted(filter(None, mixes), key=lambda mix: sum(rank + 1 for rank, _ in mix)):
        yield Remedy({key: value for _, changes in mix for key, value in changes.items()})


async def is_answered(exchange: Awaitable[object]) -> bool:
    """Return whether the sign answered."""
    try:
        await exchange
    except NoAnswerError:
        return False
    return True
