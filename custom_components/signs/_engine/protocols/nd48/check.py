"""The ND48's picture check."""

from collections.abc import Iterator, Sequence
from typing import override

from ...model.screen import SPACE, Cell, Screen
from ..check import NOTHING, Check, Lead, Sent, alone_then_together
from ..client import Client, Config
from .client import NONE, Nd48Client

# Fc02's choices, the likeliest first.
MENU_RATES = (9600, 19200, 4800, 2400, 1200, 14400)
# A byte of 00 would pass for an address, a dot byte and a configuration alike. This one is 06.
_TELLING_BRIGHTNESS = 25


class Nd48Check(Check):
    """The digits count up from 1, so a field too many or too few moves them."""

    @override
    def screen(self, client: Client) -> Screen:
        assert isinstance(client, Nd48Client)
        grid = client.surface(None)
        used = min(grid.columns, grid.digit_limit or grid.columns)
        dot_at = grid.columns - 1 - grid.fixed_decimals if grid.fixed_decimals else None
        # With one dot lit, a dot byte cannot pass for the broadcast address.
        dots = (dot_at, used - 1 if client.has_dot_byte else None)
        cells = (Cell(str((at + 1) % 10), dot=at in dots) for at in range(used))
        return Screen(((*cells, *[SPACE] * (grid.columns - used)),))

    @override
    def answers(self, config: Config) -> Sequence[str]:
        seen = [NOTHING, "extra_characters", "start_missing", "digit_short", "stray_dot"]
        if config["config_byte"] and not config["dot_byte"]:
            seen.append("two_dots")
        return seen if config["blank_minutes"] == 1 else (*seen, "goes_blank")

    @override
    async def _send(self, client: Client, config: Config) -> Sent:
        # With no start marker, what earlier tries left in the display spoils the first frame.
        for _ in range(2 if config["start_marker"] == NONE else 1):
            client.forget()
            await client.show(self.screen(client)._replace(brightness=_TELLING_BRIGHTNESS))
        return Sent(False, {})

    @override
    def _leads(self, config: Config, answer: str) -> Iterator[Lead]:
        # Each of these puts two characters before the data.
        fields: list[tuple[bool, Config]] = [
            *((config[key], {key: not config[key]}) for key in ("config_byte", "dot_byte")),
            # Every display that has an address obeys 00.
            (has := config["address"] != NONE, {"address": NONE if has else "00"}),
        ]
        config_byte, dot_byte, address = (change for _, change in fields)
        swapped = Lead({"config_byte": config["dot_byte"], "dot_byte": config["config_byte"]})
        if answer == "two_dots":
            yield swapped
        elif answer == "extra_characters":
            yield from alone_then_together(*([change] for sent, change in fields if sent))
            # A display that takes the first two digits for its dot byte lights stray dots.
            yield Lead(dot_byte)
        elif answer == "start_missing":
            yield from alone_then_together(*([change] for sent, change in fields if not sent))
        elif answer == "digit_short":
            yield from (Lead({"digits": count}) for count in range(config["digits"] - 1, 0, -1))
        elif answer == "stray_dot":
            yield from (Lead({"fixed_decimals": count}) for count in (1, 2, 3, 4, 0))
            yield from (swapped, Lead(dot_byte))
        elif answer == "goes_blank":
            # Keeping up with Fc15's shortest time suits every other.
            yield Lead({"blank_minutes": 1})
        else:
            rates = [{"baudrate": rate} for rate in MENU_RATES if rate != config["baudrate"]]
            # The second is the manual's simplest example.
            shapes = [dot_byte, {"start_marker": NONE, "end_marker": "0D"}]
            parities = [{"parity": parity} for parity in ("none", "even", "odd")]
            yield from alone_then_together([config_byte], [address])
            if config["data_length"] != NONE:
                yield Lead({"data_length": config["digits"]})
            yield from map(Lead, (*rates, *shapes, *parities))
            # A display that has been on a bus is likely to differ in both.
            yield from (Lead({**rate, **address}) for rate in rates)
