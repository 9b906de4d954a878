"""The ITEXT form."""

from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any, override

from ..link import Line
from ..protocols.client import Config
from ..protocols.itext.characters import CHARSETS
from ..protocols.itext.client import ItextClient
from ..protocols.itext.frames import EFFECT_ORDERS, LENGTH_FORMS
from .field import Choice, Field, Number
from .form import DEVICE, Form, line_fields

# The manual gives both as the factory's.
_FACTORY_ADDRESSES = {0, 1}


class ItextForm(Form):
    """The probe settles what the manual says in two ways."""

    client = ItextClient
    fields = (
        DEVICE,
        Field("address", Number(0, 255), 1),
        Field("rows", Number(1, 24), 11, "screen"),
        Field("columns", Number(1, 64), 28, "screen"),
        *line_fields(Line(9600), fixed=True),
    )
    readings = (
        Field("charset", Choice(tuple(CHARSETS), "charset"), "capitals"),
        Field("effect_order", Choice(EFFECT_ORDERS, "effect_order"), EFFECT_ORDERS[0]),
        Field("blink_seconds", Number(1, 255, unit="s"), 1),
    )
    unprobed = MappingProxyType({"length_form": "examples"})

    @override
    def trials(self, data: Config) -> Iterator[Mapping[str, Any]]:
        given = data["address"]
        others = _FACTORY_ADDRESSES - {given} if given in _FACTORY_ADDRESSES else set()
        for address in (given, *others):
            for length_form in LENGTH_FORMS:
                yield {"address": address, "length_form": length_form}
