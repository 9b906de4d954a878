"""The ND48-RS form, which mirrors the display's menu."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..._engine.link import Line
from ..._engine.model.screen import SPACE, Cell, Screen
from ..._engine.protocols.check import NOTHING, Check, Lead, Sent, alone_then_together
from ..._engine.protocols.client import Client, Config
from ..._engine.protocols.combi import frames as combi
from ..._engine.protocols.fokgyem import frames as fokgyem
from ..._engine.protocols.nd48.client import NONE, Nd48Client, frame_format
from ..._engine.protocols.nd48.frames import BROADCAST, DOT_BYTE_DIGITS, MAX_DATA_LENGTH
from .field import Field, FormError, NumberBox, TextBox
from .form import DEVICE, Form, line_fields

# The display's menu shows "none" as dashes or dots.
_MEANS_NONE = re.compile(r"none|[-. ]*", re.IGNORECASE)
_HEX_BYTE = re.compile(r"(?:0X)?([0-9A-F]{1,2})H?")
# Fc02's choices, the likeliest first.
_MENU_RATES = (9600, 19200, 4800, 2400, 1200, 14400)
# A byte of 00 would pass for an address, a dot byte and a configuration alike. This one is 06.
_TELLING_BRIGHTNESS = 25


class _Nd48Check(Check):
    """The digits count up from 1, so a field too many or too few moves them."""

    @override
    def screen(self, client: Client) -> Screen:
        assert isinstance(client, Nd48Client)
        grid = client.surface(None)
        used = min(grid.columns, grid.digit_limit or grid.columns)
        dot_at = grid.columns - 1 - grid.fixed_decimals if grid.fixed_decimals else None
        # With one dot lit, a dot byte cannot pass for the broadcast address.
        dots = (dot_at, used - 1 if client.has_dot_byte else None)
        cells = (Cell(str((at + 1) % 10), dot=at in dots) for at in range(used))
        return Screen(((*cells, *[SPACE] * (grid.columns - used)),))

    @override
    def answers(self, config: Config) -> Sequence[str]:
        seen = [NOTHING, "extra_characters", "start_missing", "digit_short", "stray_dot"]
        if config["config_byte"] and not config["dot_byte"]:
            seen.append("two_dots")
        return seen if config["blank_minutes"] == 1 else (*seen, "goes_blank")

    @override
    async def _send(self, client: Client, config: Config) -> Sent:
        # With no start marker, what earlier tries left in the display spoils the first frame.
        for _ in range(2 if config["start_marker"] == NONE else 1):
            client.forget()
            await client.show(self.screen(client)._replace(brightness=_TELLING_BRIGHTNESS))
        return Sent(False, {})

    @override
    def _leads(self, config: Config, answer: str) -> Iterator[Lead]:
        # Each of these puts two characters before the data.
        fields: list[tuple[bool, Config]] = [
            *((config[key], {key: not config[key]}) for key in ("config_byte", "dot_byte")),
            # Every display that has an address obeys 00.
            (has := config["address"] != NONE, {"address": NONE if has else "00"}),
        ]
        config_byte, dot_byte, address = (change for _, change in fields)
        swapped = Lead({"config_byte": config["dot_byte"], "dot_byte": config["config_byte"]})
        if answer == "two_dots":
            yield swapped
        elif answer == "extra_characters":
            yield from alone_then_together(*([change] for sent, change in fields if sent))
            # A display that takes the first two digits for its dot byte lights stray dots.
            yield Lead(dot_byte)
        elif answer == "start_missing":
            yield from alone_then_together(*([change] for sent, change in fields if not sent))
        elif answer == "digit_short":
            yield from (Lead({"digits": count}) for count in range(config["digits"] - 1, 0, -1))
        elif answer == "stray_dot":
            yield from (Lead({"fixed_decimals": count}) for count in (1, 2, 3, 4, 0))
            yield from (swapped, Lead(dot_byte))
        elif answer == "goes_blank":
            # Keeping up with Fc15's shortest time suits every other.
            yield Lead({"blank_minutes": 1})
        else:
            rates = [{"baudrate": rate} for rate in _MENU_RATES if rate != config["baudrate"]]
            # The second is the manual's simplest example.
            shapes = [dot_byte, {"start_marker": NONE, "end_marker": "0D"}]
            parities = [{"parity": parity} for parity in ("none", "even", "odd")]
            yield from alone_then_together([config_byte], [address])
            if config["data_length"] != NONE:
                yield Lead({"data_length": config["digits"]})
            yield from map(Lead, (*rates, *shapes, *parities))
            # A display that has been on a bus is likely to differ in both.
            yield from (Lead({**rate, **address}) for rate in rates)


class Nd48Form(Form):
    """Defaults are the factory's."""

    client = Nd48Client
    check = _Nd48Check()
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
        if config["baudrate"] not in _MENU_RATES:
            rates = ", ".join(map(str, sorted(_MENU_RATES)))
            yield FormError("baudrate_beyond_manual", rates=rates)

    @override
    def overhears(self, config: Config, other: Config) -> bool:
        shape = frame_format(config)
        start, end, openings = _frames_of(other)
        if shape.address == BROADCAST:
            return False
        if start is None:
            return shape.address is None or not shape.start
        if (start, end) != (shape.start, shape.end):
            # With no start marker, even a frame that it cannot end spoils its own next one.
            return not shape.start
        return shape.address is None or openings is None or b"%02X" % shape.address in openings

    @override
    def title(self, data: Config) -> str:
        return self.client.model if data["address"] == NONE else super().title(data)


def _frames_of(config: Config) -> tuple[bytes | None, bytes | None, set[bytes] | None]:
    """Return a sign's markers, and the pairs of bytes that follow its start; None is any."""
    match config["type"]:
        case "nd48":
            shape = frame_format(config)
            openings = None if shape.address is None else {b"%02X" % shape.address}
            return shape.start, shape.end, openings
        case "combi":
            sizes = ((config[f"rows_{each}"], config[f"columns_{each}"]) for each in combi.FORMATS)
            starts = {row * columns + 1 for rows, columns in sizes for row in range(rows)}
            return combi.STX, combi.ETX, {b"%02d" % each for each in {*starts, combi.MAX_POSITION}}
        case "fokgyem":
            frames = fokgyem.frame(config["address"], b""), fokgyem.poll(config["address"])
            return fokgyem.STX, fokgyem.ETX, {frame[1:3] for frame in frames}
    # A binary packet may hold any marker, but hardly an address behind it.
    return None, None, None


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
