"""The MNUM form."""

import re
from collections.abc import Iterator, Mapping
from ipaddress import ip_address
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..._engine.protocols.client import Config
from ..._engine.protocols.mnum.check import MnumCheck
from ..._engine.protocols.mnum.client import MnumClient
from ..._engine.protocols.mnum.frames import MAX_LINES, REPLIES, RESERVED_PORTS, TERMINATORS
from . import style
from .field import Dropdown, Field, FormError, NumberBox, TextBox
from .form import Form

_FACTORY_PORT = 10001
_HOST_NAME = re.compile(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?")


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
    check = MnumCheck()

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
