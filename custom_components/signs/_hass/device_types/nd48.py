"""The ND48-RS form, which mirrors the display's menu."""

import re
from collections.abc import Iterator
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..._engine.link import Line
from ..._engine.protocols.client import Config
from ..._engine.protocols.nd48.check import MENU_RATES, Nd48Check
from ..._engine.protocols.nd48.client import NONE, Nd48Client, frame_format
from ..._engine.protocols.nd48.frames import BROADCAST, DOT_BYTE_DIGITS, MAX_DATA_LENGTH
from .field import Field, FormError, NumberBox, TextBox
from .form import DEVICE, Form, Framing, line_fields

# The display's menu shows "none" as dashes or dots.
_MEANS_NONE = re.compile(r"none|[-. ]*", re.IGNORECASE)
_HEX_BYTE = re.compile(r"(?:0X)?([0-9A-F]{1,2})H?")


class Nd48Form(Form):
    """Defaults are the factory's."""

    client = Nd48Client
    check = Nd48Check()
    takes_address_list = True
    fields = (
        DEVICE,
        Field("digits", NumberBox(1, 16), 5),
        Field("address", TextBox(), NONE),
        *line_fields(Line(9600)),
        Field("config_byte", BooleanSelector(), False),
        Field("dot_byte", BooleanSelector(), False, "frame"),
        Field("start_marker", TextBox(), "02", "frame"),
        Field("end_marker", TextBox(), "03", "frame"),
        Field("skip_before", NumberBox(0, 255), 0, "frame"),
        Field("data_length", TextBox(), 5, "frame"),
        Field("skip_after", NumberBox(0, 255), 0, "frame"),
        Field("blank_minutes", NumberBox(0, 255, unit="min"), 0, "frame"),
        Field("hide_zeros", BooleanSelector(), True, "frame"),
        Field("fixed_decimals", NumberBox(0, 4), 0, "frame"),
    )

    @override
    def checked(self, data: dict[str, Any]) -> dict[str, Any]:
        data = super().checked(data) | {
            "address": _hex_or_none(data["address"], FormError("invalid_address", "address")),
            "start_marker": _hex_or_none(data["start_marker"], FormError("invalid_start_marker")),
            "end_marker": _end_marker(data["end_marker"]),
            "data_length": _data_length(str(data["data_length"])),
        }
        shape, digits = frame_format(data), data["digits"]
        if shape.start and shape.start in shape.end:
            raise FormError("same_markers")
        if shape.clashes(shape.start + shape.end):
            raise FormError("marker_clash")
        if shape.dot_byte and digits > DOT_BYTE_DIGITS:
            raise FormError("dot_byte_digits")
        decimals = data["fixed_decimals"]
        if decimals and (decimals >= digits or (shape.data_length or digits) < digits - decimals):
            raise FormError("fixed_decimals")
        return data

    @override
    def doubts(self, config: Config) -> Iterator[FormError]:
        if config["baudrate"] not in MENU_RATES:
            rates = ", ".join(map(str, sorted(MENU_RATES)))
            yield FormError("baudrate_beyond_manual", rates=rates)

    @override
    def framing(self, config: Config) -> Framing:
        shape = frame_format(config)
        openings = None if shape.address is None else {b"%02X" % shape.address}
        return Framing(shape.start, shape.end, openings)

    @override
    def may_accept(self, config: Config, framing: Framing) -> bool:
        shape = frame_format(config)
        start, end, openings = framing
        if shape.address == BROADCAST:
            return False
        if start is None:
            # A binary packet may hold any marker, but hardly an address behind it.
            return shape.address is None or not shape.start
        if (start, end) != (shape.start, shape.end):
            # With no start marker, even a frame that it cannot end spoils its own next one.
            return not shape.start
        return shape.address is None or openings is None or b"%02X" % shape.address in openings

    @override
    def title(self, data: Config) -> str:
        return self.client.model if data["address"] == NONE else super().title(data)


def _hex_or_none(typed: str, error: FormError) -> str:
    if _MEANS_NONE.fullmatch(typed):
        return NONE
    if match := _HEX_BYTE.fullmatch(typed.upper()):
        return match[1].zfill(2)
    raise error


def _end_marker(typed: str) -> str:
    if re.sub("[ ,H]|0X", "", typed.upper()) == "0D0A":
        return "0D0A"
    error = FormError("invalid_end_marker")
    if (marker := _hex_or_none(typed, error)) == NONE:
        raise error
    return marker


def _data_length(typed: str) -> int | str:
    if _MEANS_NONE.fullmatch(typed):
        return NONE
    if re.fullmatch("[0-9]{1,2}", typed) and 1 <= int(typed) <= MAX_DATA_LENGTH:
        return int(typed)
    raise FormError("invalid_data_length")
