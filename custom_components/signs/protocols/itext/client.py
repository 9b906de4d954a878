"""The client for ITEXT video text inserters."""

from collections.abc import Container
from itertools import batched
from typing import override

from ...content.capabilities import Blinking, Capabilities, Look
from ...content.errors import InputError
from ...content.grids import TextGrid
from ...content.message import Message, Style
from ...content.screen import Row, Screen, blinks_wholly, text_of
from ...link import Channel, NoAnswerError
from ..client import Client, Config, rows_to_write
from . import characters, frames
from .frames import Kind, Packet

# The manual allows a second; the rest is for the answer's bytes and a gateway.
REPLY_TIMEOUT = 1.25
PAUSE = 0.016
_PACKET_AND_ACK_BYTES = 22
_TYPICAL_REPLY_SECONDS = 0.03


class ItextClient(Client):
    """Writes one padded packet per changed row, since wrapping is undocumented."""

    model = "ITEXT"
    manufacturer = "Electrónica Barcelona"

    def __init__(self, config: Config, channel: Channel) -> None:
        super().__init__(config, channel)
        self._address: int = config["address"]
        self._length_form: str = config["length_form"]
        self._effect_order: str = config["effect_order"]
        self._blink_seconds: int = config["blink_seconds"]
        charset = characters.CHARSETS[config["charset"]]
        self._surface = TextGrid(config["rows"], config["columns"], charset)
        self.capabilities = Capabilities(Look.VIDEO, blinking=Blinking.ROWS, confirms=True)
        self._rows: dict[int, Row] = {}

    @override
    def surface(self, sign_format: str | None) -> TextGrid:
        return self._surface

    @override
    def delivery_seconds(self, rows: int) -> float:
        wire_seconds = self.channel.port.wire_seconds(self._surface.columns + _PACKET_AND_ACK_BYTES)
        return rows * (wire_seconds + _TYPICAL_REPLY_SECONDS + PAUSE)

    @override
    def forget(self, *, overwritten: bool = False) -> None:
        self._rows.clear()

    @override
    async def probe(self) -> None:
        await self._probe(self._address)

    @override
    async def _show(self, screen: Screen) -> None:
        for number in rows_to_write(self._rows, screen.rows):
            row = screen.rows[number]
            data = self._data(text_of(row), self._blink_seconds if blinks_wholly(row) else None)
            await self._command(Packet(self._address, Kind.WRITE_TEXT, 0, number, data))
            self._rows[number] = row

    def bank_text(self, message: Message, row: int) -> str:
        """Return a message as a bank holds it: rows padded so that they run on."""
        columns = self._surface.columns
        room = min(self._surface.rows - row, frames.BANK_CHARACTERS // columns)
        layout = TextGrid(room, columns, self._surface.charset).lay_out(message, Style("left"))
        if layout.count > 1:
            raise InputError("bank_too_long", rows=room, columns=columns)
        return "".join(map(text_of, layout.sheet(0).rows)).rstrip()

    async def save_bank(
        self, bank: int, row: int, text: str, blink_seconds: int | None, show_seconds: int | None
    ) -> None:
        """Store text in a bank, which the selector pins later put on screen."""
        data = self._data(text, blink_seconds, show_seconds)
        await self._command(Packet(self._address, Kind.SAVE_BANK, bank, row, data))

    async def read_bank(self, bank: int) -> tuple[str, int]:
        """Return a bank's text and its first row."""
        request = Packet(self._address, Kind.GET_BANK, bank)
        reply = await self._exchange(request, (Kind.BANK,), (self._address,))
        text = characters.decode(frames.data_text(reply.data, self._effect_order))
        rows = batched(text, self._surface.columns, strict=False)
        return "\n".join("".join(row).rstrip() for row in rows).rstrip(), reply.row

    async def clear_bank(self, bank: int) -> None:
        """Erase one bank."""
        await self._command(Packet(self._address, Kind.CLEAR_BANK, bank))

    async def reset_banks(self) -> None:
        """Erase every bank; the screen stays."""
        await self._command(Packet(self._address, Kind.RESET))

    async def set_address(self, address: int) -> None:
        """Give the device another address, and use it from now on."""
        request = Packet(self._address, Kind.ADDRS, data=bytes([address]))
        try:
            await self._exchange(request, (Kind.ACK,), (self._address, address))
        except NoAnswerError:
            # If only the ACK was lost, the device has moved, and a resend would never reach it.
            await self._probe(address)
        self._address = address

    def _data(self, text: str, blink_seconds: int | None, show_seconds: int | None = None) -> bytes:
        codes = characters.encode(text)
        return frames.text_data(codes, self._effect_order, blink_seconds, show_seconds)

    async def _probe(self, address: int) -> None:
        await self._exchange(Packet(address, Kind.GET_BANK), (Kind.BANK, Kind.ACK), (address,))

    async def _command(self, request: Packet) -> None:
        await self._exchange(request, (Kind.ACK,), (self._address,))

    async def _exchange(
        self, request: Packet, kinds: Container[Kind], senders: Container[int]
    ) -> Packet:
        def find_reply(received: bytes) -> Packet | None:
            for reply in frames.find_packets(received):
                is_other_bank = reply.kind == Kind.BANK and reply.bank != request.bank
                if reply.kind in kinds and reply.address in senders and not is_other_bank:
                    return reply
            return None

        timeout = REPLY_TIMEOUT
        if Kind.BANK in kinds:
            timeout += self.channel.port.wire_seconds(frames.MAX_PACKET)
        packet = request.encode(self._length_form)
        return await self.channel.ask(packet, find_reply, timeout=timeout, pause=PAUSE)
