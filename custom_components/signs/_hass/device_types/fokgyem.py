"""The FOK-GYEM form."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any, override

from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import BooleanSelector

from ..._engine.fonts import FONT_HEIGHTS, load_font
from ..._engine.protocols.client import Config
from ..._engine.protocols.fokgyem import frames
from ..._engine.protocols.fokgyem.check import FokGyemCheck
from ..._engine.protocols.fokgyem.client import FokGyemClient
from ..._engine.protocols.fokgyem.frames import BLOCK_CUTS, BROADCAST
from ..._engine.protocols.fokgyem.search import LINE, PAUSE, SEARCH
from . import style as styles
from .field import Dropdown, Field, NumberBox
from .form import DEVICE, Form, Framing, line_fields


class FokGyemForm(Form):
    """Defaults are the manual's example, a bus's inside sign."""

    client = FokGyemClient
    fields = (
        DEVICE,
        Field("address", NumberBox(0, BROADCAST), 4),
        Field("width", NumberBox(8, 256), 96),
        Field("height", NumberBox(7, 32), 7),
        Field("volan", BooleanSelector(), False),
        *line_fields(LINE, fixed=True),
    )
    page_style = ()
    pace = (styles.PAGE_SECONDS,)
    style = (styles.ALIGN, styles.DECIMALS, styles.STILL_OVERFLOW, styles.FONT)
    readings = (
        Field("pause", NumberBox(0.2, 2, 0.01, "s"), PAUSE),
        Field("block_cut", Dropdown(BLOCK_CUTS, "block_cut"), BLOCK_CUTS[0]),
        Field("single_block", BooleanSelector(), True),
        Field("answers_poll", BooleanSelector(), False),
        Field("poll_first", BooleanSelector(), False),
    )
    suggested_refresh = None
    unprobed = MappingProxyType({"answers_poll": False})
    fingerprinted_defaults = Form.fingerprinted_defaults.union(
        ("width", "height", "volan", "answers_poll", "pause", "block_cut", "single_block")
    )
    check = FokGyemCheck()
    search = SEARCH
    size_fields = ("width", "height")

    @property
    @override
    def options(self) -> list[Field]:
        return [Field("upside_down", BooleanSelector(), False), *super().options]

    @override
    def framing(self, config: Config) -> Framing:
        sent = frames.frame(config["address"], b""), frames.poll(config["address"])
        return Framing(frames.STX, frames.ETX, {frame[1:3] for frame in sent})

    @override
    def pause_seconds(self, config: Config) -> float:
        return float(config["pause"])

    @override
    async def async_prepare(self, hass: HomeAssistant, config: Config) -> None:
        for height in FONT_HEIGHTS:
            if height <= config["height"]:
                await hass.async_add_executor_job(load_font, height)

    @override
    def trials(self, data: Config) -> Iterator[Mapping[str, Any]]:
        yield {"answers_poll": data["address"] != BROADCAST}
