"""The ND48-RS form, which mirrors the display's menu."""

import re
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..link import Line
from ..protocols.client import Config
from ..protocols.nd48.client import NONE, Nd48Client, frame_format
from ..protocols.nd48.frames import DOT_BYTE_DIGITS, MAX_DATA_LENGTH
from .field import Field, FormError, Number, Text
from .form import DEVICE, Form, line_fields

# The display's menu shows "none" as dashes or dots.
_MEANS_NONE = re.compile(r"none|[-. ]*", re.IGNORECASE)
_HEX_BYTE = re.compile(r"(?:0X)?([0-9A-F]{1,2})H?")


class Nd48Form(Form):
    """Defaults are the factory's."""

    client = Nd48Client
    fields = (
        DEVICE,
        Field("digits", Number(1, 16), 5),
        Field("address", Text(), NONE),
        *line_fields(Line(9600)),
        Field("config_byte", BooleanSelector(), False),
        Field("dot_byte", BooleanSelector(), False, "frame"),
        Field("start_marker", Text(), "02", "frame"),
        Field("end_marker", Text(), "03", "frame"),
        Field("skip_before", Number(0, 255), 0, "frame"),
        Field("data_length", Text(), 5, "frame"),
        Field("skip_after", Number(0, 255), 0, "frame"),
        Field("blank_minutes", Number(0, 255, unit="min"), 0, "frame"),
        Field("fixed_decimals", Number(0, 4), 0, "frame"),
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
        if decimals and (decimals >= digits or (shape.data_length or digits) < digits):
            raise FormError("fixed_decimals")
        return data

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
