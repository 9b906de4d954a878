"""The client for Combi Simplex panels."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import override

from ...content.capabilities import Blinking, Capabilities, Look
from ...content.charset import PRINTABLE_ASCII, Charset
from ...content.errors import InputError
from ...content.grids import TextGrid
from ...content.screen import Row, Screen, text_of
from ...link import Channel, RefusedError
from ..client import Client, Config, rows_to_write
from . import frames

REPLY_TIMEOUT = 1.0
POWER_ON_FORMAT = "1"
_FRAME_AND_REPLY_BYTES = 11
_TYPICAL_REPLY_SECONDS = 0.02
# Blink marks at most double the text, and one more closes the last run.
_SAFE_CELLS = (frames.MAX_TEXT - 1) // 2


class CombiClient(Client):
    """Writes each changed row over the old one, since clearing first would flicker."""

    model = "Combi Simplex"

    def __init__(self, config: Config, channel: Channel) -> None:
        super().__init__(config, channel)
        self._address: int = config["address"]
        self.is_broadcast = self._address == frames.BROADCAST
        charset = Charset(PRINTABLE_ASCII)
        self._surfaces = {
            name: TextGrid(config[f"rows_{name}"], config[f"columns_{name}"], charset)
            for name in frames.FORMATS
        }
        self.capabilities = Capabilities(
            Look.PANEL,
            blinking=Blinking.PARTS,
            choices={"format": tuple(frames.FORMATS), "background": tuple(frames.BACKGROUNDS)},
            initial={"format": POWER_ON_FORMAT, "background": "dark"},
            buttons=("save",),
            confirms=not self.is_broadcast,
        )
        self._format: str | None = None
        self._background: str | None = None
        self._rows: dict[int, Row] = {}

    @override
    def surface(self, sign_format: str | None) -> TextGrid:
        return self._surfaces[sign_format or POWER_ON_FORMAT]

    @override
    def delivery_seconds(self, rows: int) -> float:
        columns = max(surface.columns for surface in self._surfaces.values())
        wire_seconds = self.channel.port.wire_seconds(columns + _FRAME_AND_REPLY_BYTES)
        return rows * (wire_seconds + _TYPICAL_REPLY_SECONDS)

    @override
    def forget(self, *, overwritten: bool = False) -> None:
        # A power cut leaves format 1 as it was; sending it again would only blank the panel.
        if overwritten or self._format != POWER_ON_FORMAT:
            self._format = None
        self._background = None
        self._rows.clear()

    @override
    async def probe(self) -> None:
        if not self.is_broadcast:
            # Text past the end of any screen is refused, which proves that the unit is there.
            await self._exchange(frames.text_body(frames.MAX_POSITION, b"  "))

    @override
    async def _show(self, screen: Screen) -> None:
        try:
            await self._show_changes(screen)
        except RefusedError:
            self.forget(overwritten=True)
            raise

    async def _show_changes(self, screen: Screen) -> None:
        if (wanted := screen.format or POWER_ON_FORMAT) != self._format:
            self.forget(overwritten=True)
            await self._command(frames.FORMATS[wanted])
            self._format = wanted
        if screen.background and screen.background != self._background:
            await self._command(frames.BACKGROUNDS[screen.background])
            self._background = screen.background
        if screen.is_blank:
            await self._command(frames.CLEAR)
            self._rows = dict(enumerate(screen.rows))
            return
        for number in rows_to_write(self._rows, screen.rows):
            row = screen.rows[number]
            for body in _bodies(number * len(row) + 1, row):
                await self._command(body)
            self._rows[number] = row

    @override
    async def press(self, button: str) -> None:
        await self._command(frames.SAVE)

    def check_function(self, data: bytes) -> None:
        """Refuse data that cannot travel inside a frame."""
        if frames.STX in data or frames.ETX in data or len(data) > frames.MAX_TEXT:
            raise InputError("function_data", limit=frames.MAX_TEXT)

    async def send_function(self, function: str, data: bytes) -> bytes | None:
        """Send undocumented data as it is, and return the body of the reply."""
        frame = frames.frame(self._address, frames.FUNCTIONS[function] + data)
        if self.is_broadcast:
            await self.channel.send(frame)
            return None
        find_reply = partial(frames.find_reply, address=self._address)
        return await self.channel.ask(frame, find_reply, timeout=REPLY_TIMEOUT)

    async def _command(self, body: bytes) -> None:
        if self.is_broadcast:
            # No answer says when the units are ready again, so leave the time one would take.
            frame = frames.frame(self._address, body)
            await self.channel.send(frame, pause=_TYPICAL_REPLY_SECONDS)
        elif await self._exchange(body) == frames.NAK:
            raise RefusedError("NAK")

    async def _exchange(self, body: bytes) -> bytes:
        frame = frames.frame(self._address, body)
        find_verdict = partial(frames.find_verdict, address=self._address)
        return await self.channel.ask(frame, find_verdict, timeout=REPLY_TIMEOUT)


def _bodies(position: int, row: Row) -> Iterator[bytes]:
    if len(text := _encode(row)) <= frames.MAX_TEXT:
        yield frames.text_body(position, text)
        return
    for start in range(0, len(row), _SAFE_CELLS):
        yield frames.text_body(position + start, _encode(row[start : start + _SAFE_CELLS]))


def _encode(row: Row) -> bytes:
    text = b""
    for blink, run in groupby(row, lambda cell: cell.blink):
        mark = frames.BLINK_MARK if blink else b""
        text += mark + text_of(run).encode("ascii") + mark
    return text
