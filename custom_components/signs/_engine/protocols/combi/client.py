"""The client for Combi Simplex panels."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import groupby
from typing import override

from ...layout.grids import TextGrid
from ...link import Channel, RefusedError
from ...model.capabilities import Blinking, Capabilities, Look
from ...model.errors import InputError
from ...model.message import Message
from ...model.screen import SPACE, Row, Screen, text_of
from ...text.charset import PRINTABLE_ASCII, Charset
from ..client import Client, Config, Step, leaves_out, rows_to_write
from ..guesses import Guesses
from . import frames

REPLY_TIMEOUT = 1.0
POWER_ON_FORMAT = "1"
_POWER_ON_BACKGROUND = "dark"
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
        self._takes_formats: bool = config.get("takes_formats", True)
        formats = {"format": tuple(frames.FORMATS)} if self._takes_formats else {}
        self.capabilities = Capabilities(
            Look.PANEL,
            blinking=Blinking.PARTS,
            choices=formats | {"background": tuple(frames.BACKGROUNDS)},
            initial={"format": POWER_ON_FORMAT, "background": _POWER_ON_BACKGROUND},
            buttons=("save",),
            confirms=config.get("replies", True) and not self.is_broadcast,
        )
        self._format: str | None = None
        self._background: str | None = None
        self._rows: dict[int, Row] = {}
        self._reply_seconds: float = config.get("reply_seconds", REPLY_TIMEOUT)
        self._late_seconds = self._reply_seconds - REPLY_TIMEOUT
        self._answers_probe: bool = config.get("answers_probe", True)
        self._guesses = Guesses()
        self._format_was_chosen = False
        # The format that we last set, which a broadcast in the same format leaves as it is.
        self._last_format: str | None = None
        self._must_check_format = False
        # Whether text past the end gets a NAK, as the manual says.
        self._refuses_overflow = self.capabilities.confirms and self._answers_probe
        self._overflow_guess = Guesses()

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
    def rewrite_steps(self, screen: Screen, *, thorough: bool) -> list[Step]:
        def forget_settings() -> None:
            wanted = screen.format or POWER_ON_FORMAT
            if self._format is None and wanted == self._last_format:
                self._format = wanted
            if thorough and not self._can_check_format():
                self.forget()
            self._must_check_format, self._background = True, None
            self._rows.pop(0, None)

        # Each of these is written in one go.
        if screen.is_blank or screen.background or not self._rows:
            return [forget_settings]
        others = range(1, len(screen.rows))
        return [forget_settings, *(partial(self._rows.pop, number, None) for number in others)]

    @override
    def drawing(self, screen: Screen) -> Hashable:
        name = screen.format or POWER_ON_FORMAT
        grid = self.surface(name)
        return grid.rows, grid.columns, self._takes_formats or name == POWER_ON_FORMAT

    @override
    def erases_text(self, screen: Screen) -> bool:
        return self._format_was_chosen or super().erases_text(screen)

    @override
    def identity(self) -> Message:
        return Message.plain(f"No {self._address}")

    @override
    def choose(self, setting: str, option: str | None) -> None:
        super().choose(setting, option)
        self._format_was_chosen |= setting == "format"

    @override
    async def probe(self) -> None:
        if not self.capabilities.confirms:
            return
        if row := self._rows.get(0):
            # A panel may ignore the probe or show it, but none minds its own first row again.
            await self._exchange(next(_bodies(1, row)))
        elif self._answers_probe:
            # Answers carry no number, so a late one to a hastier probe would put each one behind.
            if self._late_seconds > 0:
                await self.channel.listen(self._late_seconds)
                self._late_seconds = 0
            await self._exchange(frames.PROBE)

    @override
    async def show(self, screen: Screen) -> None:
        format_was_remembered = self._format not in (None, POWER_ON_FORMAT)
        try:
            await self._show_changes(screen)
        except RefusedError:
            self.forget(overwritten=True)
            if not format_was_remembered:
                raise
            # A power cut may have brought back a format that is too small for the text.
            await self.show(screen)

    async def _show_changes(self, screen: Screen) -> None:
        keeps_text = screen.keeps_text and not screen.dark
        wanted = screen.format or POWER_ON_FORMAT
        self.relied_on_memory = not keeps_text and (
            self._format == wanted != POWER_ON_FORMAT
            or (self._background == screen.background not in (None, _POWER_ON_BACKGROUND))
        )
        if self._must_check_format and self._format == wanted and not keeps_text:
            await self._check_format(wanted)
        self._must_check_format = False
        if self._format_was_chosen or not keeps_text:
            await self._set_format(wanted)
        self._format_was_chosen = False
        await self._set_background(screen.background)
        if keeps_text:
            return
        rows = screen.rows
        if self._format != wanted:
            rows = _refitted(rows, self.surface(self._format))
        if screen.is_blank:
            await self._command(frames.CLEAR)
            self._rows = dict(enumerate(rows))
            return
        due = rows_to_write(self._rows, rows)
        self.relied_on_memory |= leaves_out(rows, due, confirmed=self.capabilities.confirms)
        for number in due:
            row = rows[number]
            for body in _bodies(number * len(row) + 1, row):
                await self._command(body)
            self._rows[number] = row

    def _cells(self, sign_format: str | None) -> int:
        grid = self.surface(sign_format)
        return grid.rows * grid.columns

    def _can_check_format(self) -> bool:
        """Return whether a return to format 1 would show in the panel's answers."""
        spare_cells = self._cells(POWER_ON_FORMAT) - self._cells(self._format)
        if spare_cells < 0:
            # The last row would be refused.
            return self.capabilities.confirms
        return self._format == POWER_ON_FORMAT or (spare_cells > 0 and self._refuses_overflow)

    async def _check_format(self, wanted: str) -> None:
        """Set the format again only if it is lost, since setting it blanks the panel."""
        if self._cells(wanted) >= self._cells(POWER_ON_FORMAT) or not self._refuses_overflow:
            return
        if await self._takes_overflow(wanted):
            self.forget(overwritten=True)
            await self._set_format(wanted)
            if self._format == wanted and await self._takes_overflow(wanted):
                # This panel takes such text in any format.
                self._refuses_overflow = False

    async def _takes_overflow(self, sign_format: str) -> bool:
        """Return whether the panel takes a space just past the end of that format."""
        verdicts = []

        async def send() -> None:
            body = frames.text_body(self._cells(sign_format) + 1, b" ")
            verdicts.append(await self._exchange(body))

        if not await self._overflow_guess.is_answered("overflow", send, self.clear):
            self._refuses_overflow = False
        return frames.ACK in verdicts

    async def _set_format(self, wanted: str) -> None:
        """Bring the panel to a format, or else to the one that it starts in."""
        if not self._takes_formats:
            self._format = POWER_ON_FORMAT
            return
        if ("format", wanted) in self.refused:
            wanted = POWER_ON_FORMAT
        if wanted == self._format:
            return
        self.forget(overwritten=True)
        if await self._set("format", wanted, frames.FORMATS[wanted]) or wanted == POWER_ON_FORMAT:
            self._format = self._last_format = wanted
        else:
            await self._set_format(POWER_ON_FORMAT)

    async def _set_background(self, wanted: str | None) -> None:
        if wanted is None:
            self._background = None
        elif wanted != self._background and await self._set(
            "background", wanted, frames.BACKGROUNDS[wanted]
        ):
            # Like a format, it may have cleared the screen.
            self._rows.clear()
            self._background = wanted

    async def _set(self, setting: str, option: str, body: bytes) -> bool:
        """Send a frame that text can do without, and return whether the panel took it."""
        if (setting, option) not in self.refused:
            with suppress(RefusedError):
                if await self._guesses.is_answered(body, partial(self._command, body), self.clear):
                    return True
            self.refused.add((setting, option))
        return False

    async def clear(self) -> None:
        """Prove that the panel is there, with the one short frame that the manual prints."""
        self._rows.clear()
        await self._exchange(frames.CLEAR)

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
        if not self.capabilities.confirms:
            await self.channel.send(frame)
            return None
        find_reply = partial(frames.find_reply, address=self._address)
        return await self.channel.ask(frame, find_reply, timeout=self._reply_seconds)

    async def _command(self, body: bytes) -> None:
        if not self.capabilities.confirms:
            # No answer says when the units are ready again, so leave the time one would take.
            frame = frames.frame(self._address, body)
            await self.channel.send(frame, pause=_TYPICAL_REPLY_SECONDS)
        elif await self._exchange(body) == frames.NAK:
            raise RefusedError("NAK")

    async def _exchange(self, body: bytes) -> bytes:
        frame = frames.frame(self._address, body)
        find_verdict = partial(frames.find_verdict, address=self._address)
        return await self.channel.ask(frame, find_verdict, timeout=self._reply_seconds)


def _refitted(rows: Sequence[Row], grid: TextGrid) -> tuple[Row, ...]:
    """Return another format's rows on this grid; one that is cut could mislead, so it is blank."""
    kept = [row if len(row) <= grid.columns else () for row in rows] + [()] * grid.rows
    return tuple(row + (SPACE,) * (grid.columns - len(row)) for row in kept[: grid.rows])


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
