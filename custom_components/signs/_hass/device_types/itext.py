"""The ITEXT form."""

from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, override

from homeassistant.helpers.selector import BooleanSelector

from ..._engine.link import Line
from ..._engine.model.screen import SPACE, Screen
from ..._engine.protocols.check import (
    NOTHING,
    Check,
    Lead,
    Sent,
    alone_then_together,
    is_answered,
    news,
    ruled_screen,
)
from ..._engine.protocols.client import Client, Config
from ..._engine.protocols.itext.characters import CHARSETS
from ..._engine.protocols.itext.client import ANSWERS, PAUSE, REPLY_TIMEOUT, ItextClient
from ..._engine.protocols.itext.frames import (
    EFFECT_ORDERS,
    LENGTH_FORMS,
    Kind,
    Packet,
    find_packets,
)
from ..._engine.protocols.search import Search
from .field import Dropdown, Field, NumberBox
from .form import DEVICE, Form, line_fields

# The manual gives both as the factory's.
_FACTORY_ADDRESSES = {0, 1}
# The likeliest to be empty, and so to make a short answer.
_LAST_BANK = 14


class _ItextCheck(Check):
    """Every row has text, and the top one is written last, to show what it does to the others."""

    @override
    def screen(self, client: Client) -> Screen:
        assert isinstance(client, ItextClient)
        grid = client.surface(None)
        return ruled_screen(grid.rows, grid.columns)

    @override
    def answers(self, config: Config) -> Sequence[str]:
        return (NOTHING, "one_row", "extra_characters")

    @override
    async def _send(self, client: Client, config: Config) -> Sent:
        unit = ItextClient({**config, "answers": "all"}, client.channel)
        if not (answered := await is_answered(unit.probe())):
            unit = ItextClient({**config, "answers": "none"}, client.channel)
        screen = self.screen(client)
        all_but_top = screen._replace(rows=((SPACE,) * len(screen.rows[0]), *screen.rows[1:]))
        # A client tells silence from an ignored packet only at its second attempt.
        if not await is_answered(unit.show(all_but_top)):
            await unit.show(all_but_top)
        await unit.show(screen)
        found = {"answers": unit.answers, "closing_zero": unit.closing_zero}
        return Sent(answered, news(found, config))

    @override
    def _leads(self, config: Config, answer: str) -> Iterator[Lead]:
        closing = [{"closing_zero": not config["closing_zero"]}]
        if answer == "one_row":
            yield Lead({"one_packet": not config["one_packet"]})
        elif answer == "extra_characters":
            yield from alone_then_together(closing)
        else:
            forms = [
                {"length_form": form} for form in LENGTH_FORMS.keys() - {config["length_form"]}
            ]
            addresses = [{"address": address} for address in _other_addresses(config["address"])]
            yield from alone_then_together(closing, forms, addresses)


def _other_addresses(given: int) -> set[int]:
    return _FACTORY_ADDRESSES - {given} if given in _FACTORY_ADDRESSES else set()


def _probes(address: int) -> list[bytes]:
    return [Packet(address, Kind.GET_BANK, _LAST_BANK).encode(form) for form in LENGTH_FORMS]


def _senders(received: bytes, asked: int) -> set[int]:
    return {each.address for each in find_packets(received) if each.kind in (Kind.BANK, Kind.ACK)}


class ItextForm(Form):
    """The probe settles what the manual says in two ways."""

    client = ItextClient
    fields = (
        DEVICE,
        Field("address", NumberBox(0, 255), 1),
        Field("rows", NumberBox(1, 24), 11, "screen"),
        Field("columns", NumberBox(1, 64), 28, "screen"),
        *line_fields(Line(9600), fixed=True),
    )
    readings = (
        Field("charset", Dropdown(tuple(CHARSETS), "charset"), "capitals"),
        Field("effect_order", Dropdown(EFFECT_ORDERS, "effect_order"), EFFECT_ORDERS[0]),
        Field("blink_seconds", NumberBox(1, 255, unit="s"), 1),
        Field("one_packet", BooleanSelector(), False),
        Field("closing_zero", BooleanSelector(), True),
        Field("answers", Dropdown(ANSWERS, "answers"), ANSWERS[0]),
    )
    unprobed = MappingProxyType({"length_form": "examples"})
    check = _ItextCheck()
    search = Search(
        addresses=range(256),
        lines=tuple(map(Line, (9600, 19200, 4800))),
        probes=_probes,
        heard=_senders,
        gap_seconds=0.08,
        late_seconds=REPLY_TIMEOUT,
        pause_seconds=PAUSE,
    )

    @override
    def trials(self, data: Config) -> Iterator[Mapping[str, Any]]:
        # A probe that the options switch off would pass for one that is answered.
        asking = {"answers": "reads"} if data.get("answers") == "none" else {}
        for address in (data["address"], *_other_addresses(data["address"])):
            for length_form in LENGTH_FORMS:
                yield {"address": address, "length_form": length_form, **asking}
