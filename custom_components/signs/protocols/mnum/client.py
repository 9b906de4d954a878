"""The client for MNUM boards, which speak TCP themselves."""

from functools import partial
from itertools import groupby
from typing import override

from ...content.capabilities import Blinking, Capabilities, Look
from ...content.charset import PRINTABLE_ASCII, Charset
from ...content.grids import SegmentGrid
from ...content.message import COLORS
from ...content.screen import Row, Screen, text_of
from ...link import Channel, Port
from ..client import Client, Config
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
        self._reply: str = config["reply"]
        charset = Charset(set(PRINTABLE_ASCII) - {","}, {",": "."})
        self._surface = SegmentGrid(config["lines"], config["digits"], charset)
        self.capabilities = Capabilities(
            Look.SEGMENTS,
            blinking=Blinking.PARTS,
            brightness_steps=range(101),
            choices={"color": COLORS},
            initial={"color": COLORS[0]},
            confirms=self._reply != "none",
        )
        self._has_used_color = False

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
    def forget(self, *, overwritten: bool = False) -> None:
        """Do nothing: every script holds the whole board."""

    @override
    async def probe(self) -> None:
        if self.capabilities.confirms:
            await self._exchange(b"")

    @override
    async def _show(self, screen: Screen) -> None:
        # Boards of one colour may not know the token, so it is sent only once it is asked for.
        self._has_used_color |= any(cell.color for row in screen.rows for cell in row)
        script = b"" if screen.brightness is None else frames.brightness(screen.brightness)
        for number, row in enumerate(screen.rows, 1):
            script += frames.line(number) + self._encode(row)
        await self._exchange(script)

    def _encode(self, row: Row) -> bytes:
        script, current = b"", None
        for (blink, color), run in groupby(row, lambda cell: (cell.blink, cell.color)):
            text = text_of(run).encode("ascii")
            if self._has_used_color and text.strip() and (color or COLORS[0]) != current:
                current = color or COLORS[0]
                script += frames.color(COLORS.index(current) + 1)
            script += frames.BLINK + text + frames.BLINK if blink else text
        return script

    async def _exchange(self, script: bytes) -> None:
        frame = frames.frame(script, self._terminator)
        if self.capabilities.confirms:
            find_ack = partial(frames.find_ack, reply=self._reply, terminator=self._terminator)
            await self.channel.ask(frame, find_ack, timeout=REPLY_TIMEOUT)
        else:
            await self.channel.send(frame, pause=UNANSWERED_PAUSE)
