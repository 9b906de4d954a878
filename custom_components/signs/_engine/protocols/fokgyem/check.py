"""The FOK-GYEM's picture check."""

from collections.abc import Iterator
from types import MappingProxyType
from typing import override

from ...model.bitmap import Bitmap
from ...model.screen import Screen
from ..check import NOTHING, Check, Remedy, Sent, alone_then_together, is_answered
from ..client import Client, Config
from . import frames
from .client import FokGyemClient
from .frames import BLOCK_CUTS, BROADCAST

_LONGER_PAUSES = (0.6, 1.5)


class FokGyemCheck(Check):
    """One slope: a shift puts a step in it, a wrong cut a gap, and half a turn hangs it up."""

    symptoms = (NOTHING, "shifted", "jumbled", "upside_down")
    unanswered = MappingProxyType({"answers_poll": False})

    @override
    def screen(self, client: Client, config: Config) -> Screen:
        assert isinstance(client, FokGyemClient)
        width, height = client.surface(None).width, client.surface(None).height
        tops = (height - 1 - x * height // width for x in range(width))
        return Screen(picture=Bitmap(tuple((1 << height) - (1 << top) for top in tops), height))

    @override
    async def _send(self, client: Client, config: Config) -> Sent:
        asking = FokGyemClient({**config, "answers_poll": True}, client.channel)
        before = asking.capabilities.confirms and await is_answered(asking.probe())
        await FokGyemClient({**config, "answers_poll": False}, client.channel).show(
            self.screen(client, config)
        )
        after = asking.capabilities.confirms and await is_answered(asking.probe())
        found = {"answers_poll": before or after, "poll_first": before and not after}
        return Sent(before or after, found)

    @override
    def _remedies(self, config: Config, answer: str) -> Iterator[Remedy]:
        volan = [{"volan": not config["volan"]}]
        pauses = [{"pause": pause} for pause in _LONGER_PAUSES if pause > config["pause"]]
        if answer == "upside_down":
            yield Remedy({"upside_down": not config["upside_down"]})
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
