"""The Combi's picture check."""

import asyncio
from collections.abc import Iterator
from typing import Any, override

from ..check import NOTHING, Check, Remedy, Sent, is_answered
from ..client import Client, Config
from .client import CombiClient
from .search import LINES, SLOW_REPLY_SECONDS

_OTHER_SIZES = ((2, 40), (2, 20), (4, 16), (2, 16), (1, 20))
_MOST_OF_THE_WAIT = 0.7


class CombiCheck(Check):
    """A panel's answers tell nearly everything, so the owner has only its size to judge."""

    symptoms = (NOTHING, "wrong_size")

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
        await super()._send(tried := panel(), config)
        found["takes_formats"] = not tried.refused
        return Sent(True, found)

    @override
    def _remedies(self, config: Config, answer: str) -> Iterator[Remedy]:
        if answer == NOTHING:
            yield from (Remedy(line._asdict(), needs_answer=True) for line in LINES)
        else:
            yield from (Remedy({"rows_1": rows, "columns_1": size}) for rows, size in _OTHER_SIZES)
