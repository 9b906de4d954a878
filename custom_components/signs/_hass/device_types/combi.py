"""The Combi Simplex form."""

from collections.abc import Iterator, Mapping
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..._engine.link import Line
from ..._engine.protocols.client import Config
from ..._engine.protocols.combi.check import CombiCheck
from ..._engine.protocols.combi.client import REPLY_TIMEOUT, CombiClient
from ..._engine.protocols.combi.frames import ETX, FORMATS, MAX_POSITION, STX
from ..._engine.protocols.combi.search import SEARCH, SLOW_REPLY_SECONDS
from .field import Field, FormError, NumberBox
from .form import DEVICE, Form, Framing, line_fields

_EXAMPLE_SIZES = {"1": (4, 20), "2": (2, 10), "3": (1, 5), "4": (1, 13)}
_MANUAL_POSITIONS = 80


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
    check = CombiCheck()
    search = SEARCH
    size_fields = ("rows_1", "columns_1")

    @override
    def framing(self, config: Config) -> Framing:
        starts = {row * columns + 1 for rows, columns in _sizes(config) for row in range(rows)}
        return Framing(STX, ETX, {b"%02d" % start for start in {*starts, MAX_POSITION}})

    @override
    def doubts(self, config: Config) -> Iterator[FormError]:
        if _most_cells(config) > _MANUAL_POSITIONS:
            yield FormError("format_beyond_manual")

    @override
    def trials(self, data: Config) -> Iterator[Mapping[str, Any]]:
        # A probe that the options switch off would pass for one that is answered.
        asking = {key: True for key in ("replies", "answers_probe") if not data.get(key, True)}
        yield asking
        if data.get("reply_seconds", REPLY_TIMEOUT) < SLOW_REPLY_SECONDS:
            yield asking | {"reply_seconds": SLOW_REPLY_SECONDS}

    @override
    def checked(self, data: dict[str, Any]) -> dict[str, Any]:
        if _most_cells(data) > MAX_POSITION:
            raise FormError("format_too_large")
        return super().checked(data)


def _sizes(config: Config) -> list[tuple[int, int]]:
    return [(config[f"rows_{name}"], config[f"columns_{name}"]) for name in FORMATS]


def _most_cells(config: Config) -> int:
    return max(rows * columns for rows, columns in _sizes(config))
