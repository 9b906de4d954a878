"""The client for MNUM boards, which speak TCP themselves."""

from functools import partial
from itertools import groupby
from typing import override

from ...layout.grids import SegmentGrid
from ...link import Channel, Port
from ...model.capabilities import Blinking, Capabilities, Look
from ...model.message import COLORS, Message
from ...model.screen import Row, Screen, text_of
from ...text.charset import PRINTABLE_ASCII, Charset
from ..client import Client, Config
from ..guesses import Guesses
from . import frames

REPLY_TIMEOUT = 2.0
# With no reply and no baud rate, nothing else would keep a flood from the board.
UNANSWERED_PAUSE = 0.05


class MnumClient(Client):
    """Sends the whole board in one script."""

    model = "MNUM"

    def __init__(self, config: Config, channel: Channel) -> None:
        super().__init__(config, channel)
        self._terminator: str = config["terminator"]
        charset = Charset(set(PRINTABLE_ASCII) - {","}, {",": "."})
        self._dot_takes_digit: bool = config.get("dot_takes_digit", False)
        self._surface = SegmentGrid(
            config["lines"], config["digits"], charset, dots_take_digits=self._dot_takes_digit
        )
        has_colors: bool = config.get("colors", True)
        self.capabilities = Capabilities(
            Look.SEGMENTS,
            blinking=Blinking.PARTS,
            brightness_steps=range(101),
            choices={"color": COLORS} if has_colors else {},
            initial={"color": COLORS[0]} if has_colors else {},
            confirms=config["reply"] != "none",
        )
        self._has_used_color = False
        self._guesses = Guesses()
        # What the board shows is the safest probe, once there is such a script.
        self._probe_script = b"" if config.get("answers_empty", True) else frames.line(1)

    @staticmethod
    @override
    def port(config: Config) -> Port:
        host = f"[{config['host']}]" if ":" in config["host"] else config["host"]
        return Port(f"socket://{host}:{config['port']}", None)

    @override
    def surface(self, sign_format: str | None) -> SegmentGrid:
        return self._surface

    @override
    def delivery_seconds(self, rows: int) -> float:
        return UNANSWERED_PAUSE

    @override
    def identity(self) -> Message:
        return Message.plain("\n".join(["8" * self._surface.columns] * self._surface.rows))

    @override
    def choose(self, setting: str, option: str | None) -> None:
        self.refused.clear()
        self._has_used_color = False

    @override
    async def probe(self) -> None:
        if self.capabilities.confirms:
            await self._exchange(self._probe_script)

    @override
    async def show(self, screen: Screen) -> None:
        # Boards of one colour may not know the token, so it is sent only once it is asked for.
        self._has_used_color |= any(cell.color for row in screen.rows for cell in row)
        show_plain = partial(self._write, screen, colored=False)
        if self.refused or screen.is_blank or not self._has_used_color:
            await show_plain()
            return
        show_colored = partial(self._write, screen, colored=True)
        if not await self._guesses.is_answered("color", show_colored, show_plain):
            self.refused = {("color", color) for color in COLORS}

    async def _write(self, screen: Screen, *, colored: bool) -> None:
        script = b"" if screen.brightness is None else frames.brightness(screen.brightness)
        for number, row in enumerate(screen.rows, 1):
            script += frames.line(number) + self._encode(row, colored)
        await self._exchange(script)
        self._probe_script = script

    def _encode(self, row: Row, colored: bool) -> bytes:
        script, current = b"", None
        for (blink, color), run in groupby(row, lambda cell: (cell.blink, cell.color)):
            text = text_of(run).encode("ascii")
            if self._dot_takes_digit:
                text = text.replace(b" .", b".")
            if colored and text.strip() and (color or COLORS[0]) != current:
                current = color or COLORS[0]
                script += frames.color(COLORS.index(current) + 1)
                if text[:1].isdigit() and not blink:
                    # An empty blink keeps a board from reading the number as part of the colour.
                    script += frames.BLINK * 2
            script += frames.BLINK + text + frames.BLINK if blink else text
        return script

    async def _exchange(self, script: bytes) -> None:
        frame = frames.frame(script, self._terminator)
        if self.capabilities.confirms:
            # The ACK is enough, whether or not a terminator follows it.
            find_ack = partial(frames.find_ack, reply="ack", terminator=self._terminator)
            await self.channel.ask(frame, find_ack, timeout=REPLY_TIMEOUT)
        else:
            await self.channel.send(frame, pause=UNANSWERED_PAUSE)
