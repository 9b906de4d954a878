"""The FOK-GYEM form."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..link import Line
from ..protocols.client import Config
from ..protocols.fokgyem.client import FokGyemClient
from ..protocols.fokgyem.frames import BLOCK_CUTS, BROADCAST
from . import style as styles
from .field import Choice, Field, Number
from .form import DEVICE, Form, line_fields


class FokGyemForm(Form):
    """Defaults are the manual's example, a bus's inside sign."""

    client = FokGyemClient
    fields = (
        DEVICE,
        Field("address", Number(0, BROADCAST), 4),
        Field("width", Number(8, 256), 96),
        Field("height", Number(7, 32), 7),
        Field("volan", BooleanSelector(), False),
        *line_fields(Line(19200, "space", 2), fixed=True),
    )
    page_style = ()
    pace = (styles.PAGE_SECONDS,)
    style = (styles.ALIGN, styles.DECIMALS, styles.STILL_OVERFLOW, styles.FONT)
    readings = (
        Field("pause", Number(0.2, 2, 0.01, "s"), 0.25),
        Field("block_cut", Choice(BLOCK_CUTS, "block_cut"), BLOCK_CUTS[0]),
        Field("single_block", BooleanSelector(), True),
    )
    unprobed = MappingProxyType({"answers_poll": False})

    @override
    def trials(self, data: Config) -> Iterator[Mapping[str, Any]]:
        yield {"answers_poll": data["address"] != BROADCAST}
