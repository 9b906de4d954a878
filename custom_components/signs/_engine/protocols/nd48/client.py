"""The client for ND48-RS displays, which never answer."""

from collections.abc import Hashable
from dataclasses import replace
from typing import override
from weakref import WeakKeyDictionary

from ...layout.grids import SegmentGrid
from ...link import Channel, Link
from ...model.capabilities import Blinking, Capabilities, Look
from ...model.screen import Cell, Row, Screen, as_sent, blinks_wholly, text_of
from ...text.charset import PRINTABLE_ASCII, Charset
from ..client import Client, Config
from .frames import BLANK, BRIGHTNESS_BITS, BROADCAST, FrameFormat, config_bits

NONE = "none"
# The dot byte last sent to each display of a line.
_DOTS: WeakKeyDictionary[Link, dict[FrameFormat, int]] = WeakKeyDictionary()


def frame_format(config: Config) -> FrameFormat:
    """Return the frame shape that a sign's settings describe."""
    address, start, length = config["address"], config["start_marker"], config["data_length"]
    return FrameFormat(
        start=b"" if start == NONE else bytes.fromhex(start),
        end=bytes.fromhex(config["end_marker"]),
        address=None if address == NONE else int(address, 16),
        dot_byte=config["dot_byte"],
        config_byte=config["config_byte"],
        data_length=None if length == NONE else length,
        skip_before=config["skip_before"],
        skip_after=config["skip_after"],
    )


class Nd48Client(Client):
    """Sends one frame per change."""

    model = "ND48-RS"

    def __init__(self, config: Config, channel: Channel) -> None:
        super().__init__(config, channel)
        self._format = shape = frame_format(config)
        self.is_broadcast = shape.address == BROADCAST
        self.has_dot_byte = shape.dot_byte
        markers = (shape.start + shape.end).decode("latin-1")
        self._surface = SegmentGrid(
            rows=1,
            columns=config["digits"],
            # The display draws a comma as a dot.
            charset=Charset(set(PRINTABLE_ASCII) - {",", *markers}, {",": "."}),
            byte_limit=None if shape.dot_byte else shape.data_length,
            digit_limit=shape.data_length,
            fixed_decimals=config["fixed_decimals"],
            hides_zeros=config.get("hide_zeros", True),
        )
        self.capabilities = Capabilities(
            Look.SEGMENTS,
            blinking=Blinking.ROWS if shape.config_byte else Blinking.NOTHING,
            brightness_steps=tuple(BRIGHTNESS_BITS) if shape.config_byte else (),
            initial={"brightness": 100},
            # Twice per Fc15 period less a little, so that one lost frame does not blank it.
            keepalive_seconds=config["blank_minutes"] * 60 * 0.45 or None,
            missing_reason="needs_config_byte",
        )
        self._data: tuple[bytes, int] | None = None
        self._config: int | None = None

    @override
    def surface(self, sign_format: str | None) -> SegmentGrid:
        return self._surface

    @override
    def delivery_seconds(self, rows: int) -> float:
        length = self._format.data_length or self._surface.columns + 1
        return self.channel.port.wire_seconds(len(self._format.config_frame(0)) + length)

    @override
    def forget(self, *, overwritten: bool = False) -> None:
        self._data = self._config = None

    @override
    def erases_text(self, screen: Screen) -> bool:
        return not screen.keeps_text or (screen.dark and not self._format.config_byte)

    @override
    def drawing(self, screen: Screen) -> Hashable:
        # A display without an address takes the broadcast's for text.
        address = None if self._format.address is None else BROADCAST
        grid = self._surface
        shape = replace(self._format, address=address)
        return shape, grid.columns, grid.fixed_decimals, grid.hides_zeros

    @override
    def identity_row(self) -> Row:
        grid, address = self._surface, self._format.address
        room = min(grid.columns, self._format.data_length or grid.columns)
        spellings: tuple[str, ...] = ("8" * room,)
        if address is not None:
            spellings = (f"Ad {address:02X}", f"Ad{address:02X}", f"{address:02X}", *spellings)
        text = next(text for text in spellings if len(text) <= room and grid.charset.has(text))
        dot_at = grid.columns - 1 - grid.fixed_decimals if grid.fixed_decimals else None
        chars = text.rjust(room).ljust(grid.columns)
        return grid.as_shown(tuple(Cell(char, dot=at == dot_at) for at, char in enumerate(chars)))

    @override
    async def show(self, screen: Screen) -> None:
        (row,) = screen.rows
        self.relied_on_memory = False
        shape, data = self._format, self._encode(row)
        config = _config_of(screen) if shape.config_byte else 0
        if screen.keeps_text and shape.config_byte:
            await self._configure_all(config)
            return
        if screen.keeps_text and not screen.dark:
            return
        if screen.dark and shape.config_byte and self._data:
            data = self._data
        text, dots = data
        # A power cut goes unseen while the display is dark, so the data follows every blanking.
        has_data = data == self._data and not (self._config or 0) & BLANK
        if shape.config_byte and has_data and config != self._config:
            frame = shape.config_frame(config, dots=dots)
            self.relied_on_memory = not screen.dark
        else:
            frame = shape.data_frame(text, dots=dots, config=config)
        await self.channel.send(frame)
        self._data, self._config = data, config
        if self.is_broadcast:
            self._dots.clear()
        else:
            self._dots[shape] = dots

    @property
    def _dots(self) -> dict[FrameFormat, int]:
        return _DOTS.setdefault(self.channel.link, {})

    async def _configure_all(self, config: int) -> None:
        """Broadcast the configuration alone, and put back the dots that its dot byte takes."""
        self.forget()
        await self.channel.send(self._format.config_frame(config))
        for shape, dots in self._dots.items():
            if dots and shape.config_byte:
                await self.channel.send(shape.config_frame(config, dots=dots))

    def _encode(self, row: Row) -> tuple[bytes, int]:
        """Return a row's data field and dot byte."""
        row = as_sent(row)
        if decimals := self._surface.fixed_decimals:
            at = len(row) - 1 - decimals
            row = (*row[:at], row[at]._replace(dot=False), *row[at + 1 :])
        if not self._format.dot_byte:
            return text_of(row).encode("ascii"), 0
        dots = sum(cell.dot << position for position, cell in enumerate(row))
        return "".join(cell.char for cell in row).encode("ascii"), dots


def _config_of(screen: Screen) -> int:
    brightness = screen.brightness if screen.brightness in BRIGHTNESS_BITS else 100
    blink = screen.blink or blinks_wholly(screen.rows[0])
    return config_bits(brightness=brightness, blink=blink, blank=screen.dark)
