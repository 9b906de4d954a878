"""The MNUM form."""

import re
from ipaddress import ip_address
from typing import Any, override

from ..protocols.client import Config
from ..protocols.mnum.client import MnumClient
from ..protocols.mnum.frames import MAX_LINES, REPLIES, RESERVED_PORTS, TERMINATORS
from . import style
from .field import Choice, Field, FormError, Number, Text
from .form import Form

_FACTORY_PORT = 10001
_HOST_NAME = re.compile(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?")


class MnumForm(Form):
    """Defaults are the factory's."""

    client = MnumClient
    page_style = (style.BLINK, style.COLOR)
    fields = (
        Field("host", Text()),
        Field("port", Number(1, 65535), _FACTORY_PORT),
        Field("lines", Number(1, MAX_LINES), 1),
        Field("digits", Number(1, 32), 4),
        Field("terminator", Choice(tuple(TERMINATORS), "terminator"), "cr", "protocol"),
        Field("reply", Choice(REPLIES, "reply"), "ack", "protocol"),
    )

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
