"""The FOK-GYEM form."""

from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..._engine.link import Line
from ..._engine.model.bitmap import Bitmap
from ..._engine.model.screen import Screen
from ..._engine.protocols.check import (
    NOTHING,
    Check,
    Lead,
    Sent,
    alone_then_together,
    is_answered,
    news,
)
from ..._engine.protocols.client import Client, Config
from ..._engine.protocols.fokgyem import frames
from ..._engine.protocols.fokgyem.client import POLL_TIMEOUT, FokGyemClient
from ..._engine.protocols.fokgyem.frames import BLOCK_CUTS, BROADCAST
from ..._engine.protocols.search import Search
from . import style as styles
from .field import Dropdown, Field, NumberBox
from .form import DEVICE, Form, line_fields

_LINE = Line(19200, "space", 2)
_PAUSE = 0.25
_LONGER_PAUSES = (0.6, 1.5)


class _FokGyemCheck(Check):
    """One slope: a shift puts a step in it, a wrong cut a gap, and half a turn hangs it up."""

    @override
    def screen(self, client: Client) -> Screen:
        assert isinstance(client, FokGyemClient)
        width, height = client.surface(None).width, client.surface(None).height
        tops = (height - 1 - x * height // width for x in range(width))
        return Screen(picture=Bitmap(tuple((1 << height) - (1 << top) for top in tops), height))

    @override
    def answers(self, config: Config) -> Sequence[str]:
        return (NOTHING, "shifted", "jumbled", "upside_down")

    @override
    async def _send(self, client: Client, config: Config) -> Sent:
        asking = FokGyemClient({**config, "answers_poll": True}, client.channel)
        before = asking.capabilities.confirms and await is_answered(asking.probe())
        await FokGyemClient({**config, "answers_poll": False}, client.channel).show(
            self.screen(client)
        )
        after = asking.capabilities.confirms and await is_answered(asking.probe())
        found = {"answers_poll": before or after, "poll_first": before and not after}
        return Sent(before or after, news(found, config))

    @override
    def _leads(self, config: Config, answer: str) -> Iterator[Lead]:
        volan = [{"volan": not config["volan"]}]
        pauses = [{"pause": pause} for pause in _LONGER_PAUSES if pause > config["pause"]]
        if answer == "upside_down":
            yield Lead({"upside_down": not config["upside_down"]})
        elif answer == "shifted":
            yield from alone_then_together(volan, _other_blocks(config))
        elif answer == "jumbled":
            yield from alone_then_together(_other_blocks(config), volan, pauses)
        else:
            # Some firmware reads a switch that is on as 0.
            inverted = [{"address": BROADCAST - config["address"]}]
            is_certain = config["answers_poll"] or config["address"] == BROADCAST
            addresses = [] if is_certain else inverted
            yield from alone_then_together(addresses, _other_blocks(config), pauses)


def _other_blocks(config: Config) -> list[Config]:
    """Return the other ways to cut a picture that make a difference at this size."""

    def blocks(changes: Config) -> list[bytes]:
        settings = {**config, **changes}
        names = ("width", "height", "volan", "block_cut", "single_block")
        geometry = frames.Geometry(*(settings[name] for name in names))
        return list(geometry.blocks([0] * config["width"]))

    ways: list[Config] = [{"block_cut": cut} for cut in BLOCK_CUTS]
    ways.append({"single_block": not config["single_block"]})
    return [changes for changes in ways if blocks(changes) != blocks({})]


class FokGyemForm(Form):
    """Defaults are the manual's example, a bus's inside sign."""

    client = FokGyemClient
    fields = (
        DEVICE,
        Field("address", NumberBox(0, BROADCAST), 4),
        Field("width", NumberBox(8, 256), 96),
        Field("height", NumberBox(7, 32), 7),
        Field("volan", BooleanSelector(), False),
        *line_fields(_LINE, fixed=True),
    )
    page_style = ()
    pace = (styles.PAGE_SECONDS,)
    style = (styles.ALIGN, styles.DECIMALS, styles.STILL_OVERFLOW, styles.FONT)
    readings = (
        Field("pause", NumberBox(0.2, 2, 0.01, "s"), _PAUSE),
        Field("block_cut", Dropdown(BLOCK_CUTS, "block_cut"), BLOCK_CUTS[0]),
        Field("single_block", BooleanSelector(), True),
        Field("poll_first", BooleanSelector(), False),
    )
    unprobed = MappingProxyType({"answers_poll": False})
    fingerprinted_defaults = Form.fingerprinted_defaults.union(
        ("width", "height", "volan", "answers_poll", "pause", "block_cut", "single_block")
    )
    check = _FokGyemCheck()
    search = Search(
        addresses=range(BROADCAST),
        lines=(_LINE, _LINE._replace(parity="none"), _LINE._replace(baudrate=9600)),
        probes=lambda address: [frames.poll(address)],
        heard=lambda received, asked: {asked} if frames.find_poll_reply(received) else set(),
        gap_seconds=POLL_TIMEOUT,
        late_seconds=POLL_TIMEOUT,
        pause_seconds=_PAUSE,
        names_sender=False,
    )

    @property
    @override
    def options(self) -> list[Field]:
        return [Field("upside_down", BooleanSelector(), False), *super().options]

    @override
    def trials(self, data: Config) -> Iterator[Mapping[str, Any]]:
        yield {"answers_poll": data["address"] != BROADCAST}
