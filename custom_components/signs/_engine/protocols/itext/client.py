"""The client for ITEXT video text inserters."""

import logging
from collections.abc import Container, Sequence
from functools import partial
from itertools import batched
from typing import override

from ...layout.grids import TextGrid
from ...link import Channel, ExchangeError, NoAnswerError
from ...model.capabilities import Blinking, Capabilities, Look
from ...model.errors import InputError
from ...model.message import Message, Style
from ...model.screen import Row, Screen, blinks_wholly, text_of
from ..client import Client, Config, Step, leaves_out, rows_to_write
from ..guesses import Guesses
from . import characters, frames
from .frames import Kind, Packet

_LOGGER = logging.getLogger(__name__)

# The manual allows a second; the rest is for the answer's bytes and a gateway.
REPLY_TIMEOUT = 1.25
PAUSE = 0.016
# What a unit answers: every packet, only GET_BANK, or nothing.
ANSWERS = ("all", "reads", "none")
# With no ACK, nothing says when the unit is ready again.
_UNANSWERED_PAUSE = 0.2
_TEXT_KINDS = (Kind.WRITE_TEXT, Kind.SAVE_BANK)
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
        self._in_one_packet: bool = config.get("one_packet", False)
        # Both change when the unit proves them wrong.
        self.answers: str = config.get("answers", ANSWERS[0])
        self.closing_zero: bool = config.get("closing_zero", True)
        self.capabilities = Capabilities(
            Look.VIDEO, blinking=Blinking.ROWS, confirms=self.answers != "none"
        )
        self._rows: dict[int, Row] = {}
        self._guesses = Guesses()
        self._may_ack_after_all = False

    @override
    def surface(self, sign_format: str | None) -> TextGrid:
        return self._surface

    @override
    def delivery_seconds(self, rows: int) -> float:
        packets, cells = rows, self._surface.columns
        if self._in_one_packet:
            packets, cells = 1, cells * self._surface.rows
        wait = _TYPICAL_REPLY_SECONDS + PAUSE if self.answers == "all" else _UNANSWERED_PAUSE
        return packets * (self.channel.port.wire_seconds(cells + _PACKET_AND_ACK_BYTES) + wait)

    @override
    def forget(self, *, overwritten: bool = False) -> None:
        self._rows.clear()

    @override
    def rewrite_steps(self, screen: Screen, *, thorough: bool) -> list[Step]:
        if thorough or self._in_one_packet or not self.capabilities.confirms:
            return [self.forget]
        with_text = [number for number, row in enumerate(screen.rows) if text_of(row).strip()]
        return [partial(self._rows.pop, number, None) for number in with_text]

    @override
    def identity(self) -> Message:
        return Message.plain(f"ITEXT {self._address}")

    @override
    async def probe(self) -> None:
        await self._probe(self._address)

    @override
    async def show(self, screen: Screen) -> None:
        if self._in_one_packet:
            await self._write(0, tuple(cell for row in screen.rows for cell in row))
        else:
            due = self._rows_due(screen.rows)
            confirmed = self.capabilities.confirms
            self.relied_on_memory = leaves_out(screen.rows, due, confirmed=confirmed)
            for number in due:
                await self._write(number, screen.rows[number])
                self._rows[number] = screen.rows[number]
        await self._confirm()

    def _rows_due(self, rows: Sequence[Row]) -> list[int]:
        """Return the rows to write, with text last, since a write may erase the other rows."""
        with_text = [number for number, row in enumerate(rows) if text_of(row).strip()]
        if not with_text:
            # The selector's pins may have put a bank on any row.
            return list(range(len(rows)))
        due = set(rows_to_write(self._rows, rows))
        if len(with_text) == 1:
            due.update(with_text)
        return sorted(due, key=lambda number: (number in with_text, number))

    async def _write(self, number: int, cells: Row) -> None:
        data = self._data(text_of(cells), self._blink_seconds if blinks_wholly(cells) else None)
        await self._command(Packet(self._address, Kind.WRITE_TEXT, 0, number, data))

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
        if (excess := len(data) - len(frames.END_OF_DATA) - frames.BANK_CHARACTERS) > 0:
            raise InputError("bank_effects_too_long", excess=excess)
        await self._command(Packet(self._address, Kind.SAVE_BANK, bank, row, data))
        await self._confirm()

    async def read_bank(self, bank: int) -> tuple[str, int]:
        """Return a bank's text and its first row."""
        request = Packet(self._address, Kind.GET_BANK, bank)
        reply = await self._exchange(request, (Kind.BANK,), (self._address,))
        codes = frames.data_text(reply.data, self._effect_order)
        text = characters.decode(codes, self._surface.charset)
        rows = batched(text, self._surface.columns, strict=False)
        return "\n".join("".join(row).rstrip() for row in rows).rstrip(), reply.row

    async def clear_bank(self, bank: int) -> None:
        await self._command(Packet(self._address, Kind.CLEAR_BANK, bank))
        await self._confirm()

    async def reset_banks(self) -> None:
        """Erase every bank; the screen stays."""
        await self._command(Packet(self._address, Kind.RESET))
        await self._confirm()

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
        if self.capabilities.confirms:
            await self._exchange(Packet(address, Kind.GET_BANK), (Kind.BANK, Kind.ACK), (address,))

    async def _confirm(self) -> None:
        """Make sure that a unit which sends no ACK was there."""
        if self.answers == "reads":
            await self.probe()

    async def _command(self, request: Packet) -> None:
        if self.answers == "all":
            if await self._is_acknowledged(request):
                return
            if self._guesses.answered:
                raise NoAnswerError("no ACK for this kind of packet")
            _LOGGER.warning("ITEXT %s sends no ACK, so its text goes unconfirmed", self._address)
            self.answers, self._may_ack_after_all = "reads", True
        received = bytearray()
        with self.channel.overhearing(received.extend):
            await self.channel.send(self._encode(request), pause=_UNANSWERED_PAUSE)
            if self._may_ack_after_all:
                await self.channel.listen(_UNANSWERED_PAUSE)
        replies = frames.find_packets(bytes(received))
        if any((reply.address, reply.kind) == (self._address, Kind.ACK) for reply in replies):
            # It was noise that took the earlier ones.
            self.answers, self._may_ack_after_all = "all", False
            self._guesses.answered.add(request.kind)

    async def _is_acknowledged(self, request: Packet) -> bool:
        send = partial(self._exchange, request, (Kind.ACK,), (self._address,))
        if await self._guesses.is_answered(request.kind, send, self.probe):
            return True
        if request.kind not in _TEXT_KINDS:
            return False
        # The unit is there, so it may want its text closed in the other way.
        self.closing_zero = not self.closing_zero
        try:
            await send()
        except ExchangeError as error:
            self.closing_zero = not self.closing_zero
            if isinstance(error, NoAnswerError):
                return False
            raise
        self._guesses.answered.add(request.kind)
        return True

    def _encode(self, request: Packet) -> bytes:
        if request.kind in _TEXT_KINDS and not self.closing_zero and len(request.data) > 1:
            request = request._replace(data=request.data.removesuffix(frames.END_OF_DATA))
        return request.encode(self._length_form)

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
        packet = self._encode(request)
        return await self.channel.ask(packet, find_reply, timeout=timeout, pause=PAUSE)
