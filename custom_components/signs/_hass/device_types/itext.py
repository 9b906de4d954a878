"""The ITEXT form."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..._engine.link import Line
from ..._engine.protocols.client import Config
from ..._engine.protocols.itext.characters import CHARSETS
from ..._engine.protocols.itext.check import ItextCheck, other_addresses
from ..._engine.protocols.itext.client import ANSWERS, ItextClient
from ..._engine.protocols.itext.frames import (
    EFFECT_ORDERS,
    LENGTH_FORMS,
)
from ..._engine.protocols.itext.search import SEARCH
from .field import Dropdown, Field, NumberBox
from .form import DEVICE, Form, line_fields


class ItextForm(Form):
    """The probe settles what the manual says in two ways."""

    client = ItextClient
    fields = (
        DEVICE,
        Field("address", NumberBox(0, 255), 1),
        Field("rows", NumberBox(1, 24), 11, "screen"),
        Field("columns", NumberBox(1, 64), 28, "screen"),
        *line_fields(Line(9600), fixed=True),
    )
    readings = (
        Field("charset", Dropdown(tuple(CHARSETS), "charset"), "capitals"),
        Field("effect_order", Dropdown(EFFECT_ORDERS, "effect_order"), EFFECT_ORDERS[0]),
        Field("blink_seconds", NumberBox(1, 255, unit="s"), 1),
        Field("one_packet", BooleanSelector(), False),
        Field("closing_zero", BooleanSelector(), True),
        Field("answers", Dropdown(ANSWERS, "answers"), ANSWERS[0]),
    )
    suggested_refresh = None
    unprobed = MappingProxyType({"length_form": "examples"})
    check = ItextCheck()
    search = SEARCH
    size_fields = ("rows", "columns")

    @override
    def trials(self, data: Config) -> Iterator[Mapping[str, Any]]:
        # A probe that the options switch off would pass for one that is answered.
        asking = {"answers": "reads"} if data.get("answers") == "none" else {}
        # The prose's form comes last, since a unit that trusts LEN loses the packet after it.
        for length_form in LENGTH_FORMS:
            for address in (data["address"], *other_addresses(data["address"])):
                yield {"address": address, "length_form": length_form, **asking}
