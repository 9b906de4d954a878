"""The MNUM's picture check."""

from collections.abc import Iterator
from types import MappingProxyType
from typing import Any, override

from ...model.message import COLORS
from ...model.screen import SPACE, Cell, Screen
from ..check import NOTHING, Check, Remedy, Sent, alone_then_together, is_answered
from ..client import Client, Config
from .client import MnumClient
from .frames import REPLIES, TERMINATORS


class MnumCheck(Check):
    """Every digit is used, with a dot and in a colour, which are the two things in doubt."""

    symptoms = (NOTHING, "digit_short", "extra_characters")
    unanswered = MappingProxyType({"reply": "none"})

    @override
    def screen(self, client: Client, config: Config) -> Screen:
        assert isinstance(client, MnumClient)
        grid = client.surface(None)
        color = COLORS[0] if "color" in client.capabilities.choices else None
        rows = []
        for row in range(1, grid.rows + 1):
            first, *rest = (Cell(str((row + at) % 10), color=color) for at in range(grid.columns))
            # Once a dot has room of its own, it would only hide that the board is a digit short.
            rows.append((first._replace(dot=bool(rest) and not grid.dots_take_digits), *rest))
        return Screen(tuple(rows))

    @override
    async def _send(self, client: Client, config: Config) -> Sent:
        def board(**changes: Any) -> MnumClient:
            return MnumClient({**config, **changes}, client.channel)

        reply = REPLIES[0] if config["reply"] == "none" else config["reply"]
        blank = Screen(((SPACE,) * config["digits"],) * config["lines"])
        # Twice, since what was sent with another terminator may spoil the first script.
        for _ in range(2):
            if await is_answered(board(reply=reply).show(blank)):
                break
        else:
            await super()._send(board(reply="none"), config)
            return Sent(False, {"reply": "none"})
        answers_empty = await is_answered(board(reply=reply, answers_empty=True).probe())
        await super()._send(tried := board(reply=reply), config)
        colors = config["colors"] and not tried.refused
        return Sent(True, {"reply": reply, "answers_empty": answers_empty, "colors": colors})

    @override
    def _remedies(self, config: Config, answer: str) -> Iterator[Remedy]:
        plain = [{"colors": False}] * config["colors"]
        if answer == "digit_short":
            dots = [{"dot_takes_digit": not config["dot_takes_digit"]}]
            fewer = [{"digits": count} for count in range(config["digits"] - 1, 0, -1)[:2]]
            yield from alone_then_together(dots, fewer, plain)
        elif answer == "extra_characters":
            yield from alone_then_together(plain)
        else:
            yield from alone_then_together(plain)
            yield from (Remedy({"terminator": name}, needs_answer=True) for name in TERMINATORS)
