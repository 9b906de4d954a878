"""The MNUM form."""

import re
from collections.abc import Iterator, Mapping, Sequence
from ipaddress import ip_address
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..._engine.model.message import COLORS
from ..._engine.model.screen import SPACE, Cell, Screen
from ..._engine.protocols.check import (
    NOTHING,
    Check,
    Lead,
    Sent,
    alone_then_together,
    is_answered,
    news,
)
from ..._engine.protocols.client import Client, Config
from ..._engine.protocols.mnum.client import MnumClient
from ..._engine.protocols.mnum.frames import MAX_LINES, REPLIES, RESERVED_PORTS, TERMINATORS
from . import style
from .field import Dropdown, Field, FormError, NumberBox, TextBox
from .form import Form

_FACTORY_PORT = 10001
_HOST_NAME = re.compile(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?")


class _MnumCheck(Check):
    """Every digit is used, with a dot and in a colour, which are the two things in doubt."""

    @override
    def screen(self, client: Client) -> Screen:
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
    def answers(self, config: Config) -> Sequence[str]:
        return (NOTHING, "digit_short", "extra_characters")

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
            return Sent(False, news({"reply": "none"}, config))
        answers_empty = await is_answered(board(reply=reply, answers_empty=True).probe())
        await super()._send(tried := board(reply=reply), config)
        colors = config["colors"] and not tried.refused
        found = {"reply": reply, "answers_empty": answers_empty, "colors": colors}
        return Sent(True, news(found, config))

    @override
    def _leads(self, config: Config, answer: str) -> Iterator[Lead]:
        plain = [{"colors": False}] * config["colors"]
        if answer == "digit_short":
            dots = [{"dot_takes_digit": not config["dot_takes_digit"]}]
            fewer = [{"digits": count} for count in range(config["digits"] - 1, 0, -1)[:2]]
            yield from alone_then_together(dots, fewer, plain)
        elif answer == "extra_characters":
            yield from alone_then_together(plain)
        else:
            yield from alone_then_together(plain)
            yield from (Lead({"terminator": name}, needs_answer=True) for name in TERMINATORS)


class MnumForm(Form):
    """Defaults are the factory's."""

    client = MnumClient
    page_style = (style.BLINK, style.COLOR)
    fields = (
        Field("host", TextBox()),
        Field("port", NumberBox(1, 65535), _FACTORY_PORT),
        Field("lines", NumberBox(1, MAX_LINES), 1),
        Field("digits", NumberBox(1, 32), 4),
        Field("terminator", Dropdown(tuple(TERMINATORS), "terminator"), "cr", "protocol"),
        Field("reply", Dropdown(REPLIES, "reply"), "ack", "protocol"),
    )
    readings = (
        Field("dot_takes_digit", BooleanSelector(), False),
        Field("colors", BooleanSelector(), True),
        Field("answers_empty", BooleanSelector(), True),
    )
    check = _MnumCheck()

    @override
    def trials(self, data: Config) -> Iterator[Mapping[str, Any]]:
        yield {}
        if data.get("answers_empty", True):
            yield {"answers_empty": False}

    @override
    def checked(self, data: dict[str, Any]) -> dict[str, Any]:
        try:
            host = str(ip_address(data["host"].strip("[]")))
        except ValueError:
            if not _HOST_NAME.fullmatch(host := data["host"]):
                raise FormError("invalid_host", "host") from None
        if data["port"] in RESERVED_PORTS:
            raise FormError("reserved_port", "port")
        return data | {"host": host}

    @override
    def title(self, data: Config) -> str:
        return f"{self.client.model} {data['host']}"
