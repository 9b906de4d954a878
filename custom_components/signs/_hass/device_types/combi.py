"""The Combi Simplex form."""

import asyncio
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..._engine.link import Line
from ..._engine.model.screen import Screen
from ..._engine.protocols.check import NOTHING, Check, Lead, Sent, is_answered, news, ruled_screen
from ..._engine.protocols.client import Client, Config
from ..._engine.protocols.combi import frames
from ..._engine.protocols.combi.client import POWER_ON_FORMAT, REPLY_TIMEOUT, CombiClient
from ..._engine.protocols.combi.frames import FORMATS, MAX_POSITION
from ..._engine.protocols.search import Search
from .field import Field, FormError, NumberBox
from .form import DEVICE, Form, line_fields

_EXAMPLE_SIZES = {"1": (4, 20), "2": (2, 10), "3": (1, 5), "4": (1, 13)}
_OTHER_SIZES = ((2, 40), (2, 20), (4, 16), (2, 16), (1, 20))
_MANUAL_POSITIONS = 80
_SLOW_REPLY_SECONDS = 3.0
_MOST_OF_THE_WAIT = 0.7
_SPEEDS = (9600, 19200, 4800, 2400, 1200, 38400)
_FRAMINGS = (("none", 1, 8), ("even", 1, 7), ("even", 1, 8), ("odd", 1, 7), ("odd", 1, 8))
# The manual gives no line settings; those that differ least from the usual ones come first.
_LINES = (
    *sorted(
        (Line(speed, *framing) for framing in _FRAMINGS for speed in _SPEEDS),
        key=lambda line: (line.baudrate != _SPEEDS[0]) + (line.parity != "none"),
    ),
    Line(9600, "none", 2, 7),
    *map(Line, (14400, 57600, 115200, 600, 300)),
)


class _CombiCheck(Check):
    """A panel's answers tell nearly everything, so the owner has only its size to judge."""

    @override
    def screen(self, client: Client) -> Screen:
        assert isinstance(client, CombiClient)
        grid = client.surface(POWER_ON_FORMAT)
        return ruled_screen(grid.rows, grid.columns)

    @override
    def answers(self, config: Config) -> Sequence[str]:
        return (NOTHING, "wrong_size")

    @override
    async def _send(self, client: Client, config: Config) -> Sent:
        if client.is_broadcast:
            return await super()._send(client, config)

        found: dict[str, Any] = {"replies": True, "answers_probe": True, "takes_formats": True}

        def panel(**changes: Any) -> CombiClient:
            return CombiClient({**config, **found, **changes}, client.channel)

        patience = max(config["reply_seconds"], _SLOW_REPLY_SECONDS)
        loop = asyncio.get_running_loop()
        started = loop.time()
        if not await is_answered(panel(reply_seconds=patience).clear()):
            # Its transmit wire may be missing, or it may be slower still.
            await super()._send(panel(replies=False), config)
            return Sent(False, news({"replies": False}, config))
        if loop.time() - started > _MOST_OF_THE_WAIT * config["reply_seconds"]:
            found["reply_seconds"] = patience
        found["answers_probe"] = await is_answered(panel().probe())
        await super()._send(tried := panel(), config)
        found["takes_formats"] = not tried.refused
        return Sent(True, news(found, config))

    @override
    def _leads(self, config: Config, answer: str) -> Iterator[Lead]:
        if answer == NOTHING:
            yield from (Lead(line._asdict(), needs_answer=True) for line in _LINES)
        else:
            yield from (Lead({"rows_1": rows, "columns_1": size}) for rows, size in _OTHER_SIZES)


class CombiForm(Form):
    """The sizes default to the manual's examples."""

    client = CombiClient
    fields = (
        DEVICE,
        Field("address", NumberBox(0, 99), 1),
        *line_fields(Line(9600)),
        *(
            Field(f"{side}_{name}", NumberBox(1, MAX_POSITION), count, "formats")
            for name, size in _EXAMPLE_SIZES.items()
            for side, count in zip(("rows", "columns"), size, strict=True)
        ),
    )
    readings = (
        Field("reply_seconds", NumberBox(0.5, 10, 0.1, "s"), REPLY_TIMEOUT),
        Field("replies", BooleanSelector(), True),
        Field("answers_probe", BooleanSelector(), True),
        Field("takes_formats", BooleanSelector(), True),
    )
    check = _CombiCheck()
    search = Search(
        addresses=range(1, 100),
        lines=_LINES,
        probes=lambda address: [frames.frame(address, frames.PROBE)],
        heard=lambda received, asked: frames.find_senders(received),
        gap_seconds=0.25,
        late_seconds=_SLOW_REPLY_SECONDS,
    )

    @override
    def doubts(self, config: Config) -> Iterator[FormError]:
        if _most_cells(config) > _MANUAL_POSITIONS:
            yield FormError("format_beyond_manual")

    @override
    def trials(self, data: Config) -> Iterator[Mapping[str, Any]]:
        # A probe that the options switch off would pass for one that is answered.
        asking = {key: True for key in ("replies", "answers_probe") if not data.get(key, True)}
        yield asking
        if data.get("reply_seconds", REPLY_TIMEOUT) < _SLOW_REPLY_SECONDS:
            yield asking | {"reply_seconds": _SLOW_REPLY_SECONDS}

    @override
    def checked(self, data: dict[str, Any]) -> dict[str, Any]:
        if _most_cells(data) > MAX_POSITION:
            raise FormError("format_too_large")
        return super().checked(data)


def _most_cells(config: Config) -> int:
    return max(int(config[f"rows_{name}"] * config[f"columns_{name}"]) for name in FORMATS)
