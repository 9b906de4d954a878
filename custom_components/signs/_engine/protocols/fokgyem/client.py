"""The client for FOK-GYEM flip-dot signs."""

from collections.abc import Hashable
from typing import override
from weakref import WeakKeyDictionary

from ...layout.dots import DotGrid
from ...link import Channel, Link, PortError
from ...model.bitmap import Bitmap
from ...model.capabilities import Capabilities, Look
from ...model.message import Message
from ...model.screen import Screen
from ..client import Client, Config
from . import frames

# A sign answers within 0.3 s; the rest is for a gateway.
POLL_TIMEOUT = 0.5
# A sign that misses the poll after this many uploads in a row is deaf while it flips.
_DEAF_UPLOADS = 2
_TESTS = {"self_test": frames.SELF_TEST, "picture_test": frames.PICTURE_TEST}
# The addresses on each link at which a sign may wait for the rest of an upload.
_CUT_SHORT: WeakKeyDictionary[Link, set[int]] = WeakKeyDictionary()


class FokGyemClient(Client):
    """Uploads whole pictures, slowly: a short pause or a missing block can freeze a sign."""

    model = "FOK-GYEM"
    manufacturer = "FOK-GYEM"
    pattern_buttons = tuple(_TESTS)

    def __init__(self, config: Config, channel: Channel) -> None:
        super().__init__(config, channel)
        self._address: int = config["address"]
        self.is_broadcast = self._address == frames.BROADCAST
        self._pause: float = config["pause"]
        width, height = config["width"], config["height"]
        self._geometry = frames.Geometry(
            width, height, config["volan"], config["block_cut"], config["single_block"]
        )
        self._surface = DotGrid(width, height)
        self.capabilities = Capabilities(
            Look.DISCS,
            buttons=tuple(_TESTS),
            confirms=config["answers_poll"] and not self.is_broadcast,
            retains=True,
        )
        upload = frames.upload(self._address, self._geometry, [0] * width)
        self._upload_seconds = sum(
            channel.port.wire_seconds(len(frame)) + self._pause for frame in upload
        )
        self._picture: Bitmap | None = None
        self._was_left_mid_upload = False
        self._missed_last_confirmation = False
        self._unconfirmed_uploads = 0
        self._polls_first: bool = config.get("poll_first", False)
        self._is_upside_down: bool = config.get("upside_down", False)

    @override
    def surface(self, sign_format: str | None) -> DotGrid:
        return self._surface

    @override
    def delivery_seconds(self, rows: int) -> float:
        return self._upload_seconds + (2 * self._pause if self.capabilities.confirms else 0)

    @override
    def forget(self, *, overwritten: bool = False) -> None:
        self._picture = None

    @override
    def assume(self, screen: Screen) -> None:
        self._picture = screen.picture

    @property
    @override
    def may_be_mid_upload(self) -> bool:
        return self._was_left_mid_upload or self._address in _CUT_SHORT.get(self.channel.link, ())

    @override
    def assume_cut_upload(self) -> None:
        self._was_left_mid_upload = True

    @override
    def drawing(self, screen: Screen) -> Hashable:
        return self._geometry, self._is_upside_down, self._pause

    @override
    def identity(self) -> Message:
        return Message.plain(str(self._address))

    @override
    async def probe(self) -> None:
        if self.capabilities.confirms:
            poll = frames.poll(self._address)
            await self.channel.ask(
                poll, frames.find_poll_reply, timeout=POLL_TIMEOUT, pause=self._pause
            )

    @override
    def shows(self, screen: Screen) -> bool:
        return screen.picture == self._picture

    @override
    async def show(self, screen: Screen) -> None:
        picture = screen.picture
        assert picture is not None
        if not self.may_be_mid_upload:
            await self._show_picture(picture)
            return
        # A sign that waits for blocks may reject a start frame, a clear or a poll, and an end frame
        # alone may freeze it. A whole upload ends the wait, whether or not the sign shows it.
        self._picture = None
        try:
            await self._upload(picture)
            await self._show_picture(picture)
        except PortError:
            self._was_left_mid_upload = True
            raise

    async def _show_picture(self, picture: Bitmap) -> None:
        # A sign that missed the start of an upload would still answer the poll after it.
        await self.probe()
        # One that is merely too busy flipping to answer must not be sent its picture for ever.
        is_deaf = self._polls_first or self._unconfirmed_uploads >= _DEAF_UPLOADS
        confirms = not (is_deaf or self._missed_last_confirmation)
        self._picture = None
        if picture.is_empty:
            clear = frames.frame(self._address, frames.CLEAR)
            await self.channel.send_all([clear], pause=self._pause)
        else:
            await self._upload(picture)
        self._missed_last_confirmation = confirms
        if confirms:
            self._unconfirmed_uploads += 1
            await self.probe()
            self._unconfirmed_uploads, self._missed_last_confirmation = 0, False
        self._picture = picture

    async def _upload(self, picture: Bitmap) -> None:
        columns = _turned(picture) if self._is_upside_down else picture.columns
        upload = frames.upload(self._address, self._geometry, columns)
        before = self.channel.counters["written"]
        try:
            await self.channel.send_all(upload, pause=self._pause)
        finally:
            # Counted, since an upload that is cancelled still runs to its end.
            written = self.channel.counters["written"] - before
            reached = range(frames.BROADCAST + 1) if self.is_broadcast else (self._address,)
            cut_short = _CUT_SHORT.setdefault(self.channel.link, set())
            if written == len(upload):
                self._was_left_mid_upload = False
                cut_short.difference_update(reached)
            elif written:
                cut_short.update(reached, (frames.BROADCAST,))

    @override
    async def press(self, button: str) -> None:
        self._picture = None
        await self.channel.send(frames.frame(self._address, _TESTS[button]), pause=self._pause)


def _turned(picture: Bitmap) -> tuple[int, ...]:
    """Return a picture's columns after half a turn."""
    return tuple(
        int(f"{column:0{picture.height}b}"[::-1], 2) for column in reversed(picture.columns)
    )
