"""The ITEXT's picture check."""

from collections.abc import Iterator
from types import MappingProxyType
from typing import override

from ...model.screen import SPACE
from ..check import NOTHING, Check, Remedy, Sent, alone_then_together, is_answered
from ..client import Client, Config
from .client import ItextClient
from .frames import LENGTH_FORMS

# The manual gives both as the factory's.
_FACTORY_ADDRESSES = {0, 1}


class ItextCheck(Check):
    """Every row has text, and the top one is written last, to show what it does to the others."""

    symptoms = (NOTHING, "one_row", "extra_characters")
    unanswered = MappingProxyType({"answers": "none"})
    frame_shape = ("length_form",)

    @override
    async def _send(self, client: Client, config: Config) -> Sent:
        unit = ItextClient({**config, "answers": "all"}, client.channel)
        if not (answered := await is_answered(unit.probe())):
            unit = ItextClient({**config, "answers": "none"}, client.channel)
        screen = self.screen(client, config)
        all_but_top = screen._replace(rows=((SPACE,) * len(screen.rows[0]), *screen.rows[1:]))
        # A client tells silence from an ignored packet only at its second attempt.
        if not await is_answered(unit.show(all_but_top)):
            await unit.show(all_but_top)
        await unit.show(screen)
        return Sent(answered, {"answers": unit.answers, "closing_zero": unit.closing_zero})

    @override
    def _remedies(self, config: Config, answer: str) -> Iterator[Remedy]:
        closing = [{"closing_zero": not config["closing_zero"]}]
        if answer == "one_row":
            yield Remedy({"one_packet": not config["one_packet"]})
        elif answer == "extra_characters":
            yield from alone_then_together(closing)
        else:
            forms = [
                {"length_form": form} for form in LENGTH_FORMS.keys() - {config["length_form"]}
            ]
            addresses = [{"address": address} for address in other_addresses(config["address"])]
            yield from alone_then_together(closing, forms, addresses)


def other_addresses(given: int) -> set[int]:
    return _FACTORY_ADDRESSES - {given} if given in _FACTORY_ADDRESSES else set()
