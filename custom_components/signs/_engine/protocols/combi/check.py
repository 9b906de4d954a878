"""The Combi's picture check."""

import asyncio
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from types import MappingProxyType
from typing import Any, override

from ...link import NoAnswerError
from ...model.screen import Screen, text_of
from ..check import NOTHING, Check, Remedy, Sent, is_answered
from ..client import Client, Config
from . import frames
from .client import CombiClient
from .search import LINES, SLOW_REPLY_SECONDS

_OTHER_SIZES = ((2, 40), (2, 20), (4, 16), (2, 16), (1, 20), (1, 16), (3, 20), (4, 10))
_ROW_COUNTS = (2, 4, 1, 3, 5, 6, 8)
_MOST_OF_THE_WAIT = 0.7


class CombiCheck(Check):
    """A panel's answers tell nearly everything, so the owner has only its size to judge."""

    symptoms = (NOTHING, "wrong_size")
    unanswered = MappingProxyType({"replies": False})

    @override
    async def _send(self, client: Client, config: Config) -> Sent:
        if client.is_broadcast:
            return await super()._send(client, config)

        found: dict[str, Any] = {"replies": True, "answers_probe": True, "takes_formats": True}

        def panel(**changes: Any) -> CombiClient:
            return CombiClient({**config, **found, **changes}, client.channel)

        patience = max(config["reply_seconds"], SLOW_REPLY_SECONDS)
        loop = asyncio.get_running_loop()
        started = loop.time()
        if not await is_answered(panel(reply_seconds=patience).clear()):
            # Its transmit wire may be missing, or it may be slower still.
            await super()._send(panel(replies=False), config)
            return Sent(False, {"replies": False})
        if loop.time() - started > _MOST_OF_THE_WAIT * config["reply_seconds"]:
            found["reply_seconds"] = patience
        found["answers_probe"] = await is_answered(panel().probe())
        # A panel that is too small for the picture may ignore some of it.
        await is_answered(super()._send(tried := panel(), config))
        cells = await _count_cells(tried, {**config, **found}, self.screen(client, config))
        if cells is None:
            # Asking may have written on the picture.
            tried.forget()
            await is_answered(super()._send(tried, config))
        found["takes_formats"] = not tried.refused
        return Sent(True, found, {"cells": cells})

    @override
    def _remedies(self, config: Config, answer: str) -> Iterator[Remedy]:
        cells = config.get("cells")
        # A panel refuses a row that runs past its end, so one that is too small may show nothing.
        if answer == NOTHING and cells in (None, config["rows_1"] * config["columns_1"]):
            yield from (Remedy(line._asdict(), needs_answer=True) for line in LINES)
            return
        fitting = [(rows, cells // rows) for rows in _ROW_COUNTS if cells and not cells % rows]
        fitting.sort(key=lambda size: size not in _OTHER_SIZES)
        for rows, columns in fitting or _OTHER_SIZES:
            yield Remedy({"rows_1": rows, "columns_1": columns})


async def _count_cells(client: Client, config: Config, picture: Screen) -> int | None:
    """Return the last position that the panel takes, unless it takes them all."""
    text = "".join(map(text_of, picture.rows)).ljust(frames.MAX_POSITION).encode()
    find_verdict = partial(frames.find_verdict, address=config["address"])

    async def takes(position: int) -> bool:
        # The picture's own character, so that asking changes nothing.
        body = frames.text_body(position, text[position - 1 : position])
        frame, timeout = frames.frame(config["address"], body), config["reply_seconds"]
        with suppress(NoAnswerError):
            return await client.channel.ask(frame, find_verdict, timeout=timeout) == frames.ACK
        return False

    taken, refused = 0, frames.MAX_POSITION
    if await takes(refused):
        return None
    while refused - taken > 1:
        middle = (taken + refused) // 2
        taken, refused = (middle, refused) if await takes(middle) else (taken, middle)
    return taken or None
