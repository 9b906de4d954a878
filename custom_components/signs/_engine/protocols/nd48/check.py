"""The ND48's picture check."""

from collections.abc import Iterator, Sequence
from typing import override

from ...model.screen import SPACE, Cell, Screen
from ..check import NOTHING, Check, Remedy, Sent, alone_then_together, emptied
from ..client import Client, Config
from .client import NONE, Nd48Client
from .frames import BRIGHTNESS_BITS

# Fc02's choices, the likeliest first.
MENU_RATES = (9600, 19200, 4800, 2400, 1200, 14400)
# A byte of 00 would pass for an address, a dot byte and a configuration alike. This one is 06.
_TEST_BRIGHTNESS = 25
_TEST_BYTE = f"{BRIGHTNESS_BITS[_TEST_BRIGHTNESS]:02X}"
# A display at that address takes the byte for its own, so a second picture is sent with another.
_SECOND = "second_picture"
_SECOND_BRIGHTNESS = 50
# Each of these puts two characters before the data.
_FIELDS = ("config_byte", "dot_byte", "address")


class Nd48Check(Check):
    """The digits count up from 1, so a field too many or too few moves them."""

    symptoms = (
        NOTHING,
        "extra_characters",
        "start_missing",
        "digit_short",
        "stray_dot",
        "two_dots",
        "goes_blank",
    )
    frame_shape = ("config_byte", "dot_byte", "start_marker", "end_marker", "data_length")

    @override
    def screen(self, client: Client, config: Config) -> Screen:
        assert isinstance(client, Nd48Client)
        grid = client.surface(None)
        used = min(grid.columns, grid.digit_limit or grid.columns)
        dot_at = grid.columns - 1 - grid.fixed_decimals if grid.fixed_decimals else None
        # With one dot lit, a dot byte cannot pass for the broadcast address.
        dots = (dot_at, used - 1 if client.has_dot_byte else None)
        digits = [(9 - at if config.get(_SECOND) else at + 1) % 10 for at in range(used)]
        cells = (Cell(str(digit), dot=at in dots) for at, digit in enumerate(digits))
        return Screen(((*cells, *[SPACE] * (grid.columns - used)),))

    @override
    def possible_symptoms(self, config: Config) -> Sequence[str]:
        possible = list(self.symptoms)
        if config["dot_byte"] or not config["config_byte"]:
            possible.remove("two_dots")
        if config["blank_minutes"] == 1:
            possible.remove("goes_blank")
        return possible

    @override
    async def _send(self, client: Client, config: Config) -> Sent:
        if config.get(_SECOND):
            await self.take_down(client, {**config, _SECOND: False})
        await _show(client, config, self.screen(client, config))
        return Sent(False, {})

    @override
    async def take_down(self, client: Client, config: Config) -> None:
        await _show(client, config, emptied(self.screen(client, config)))

    @override
    def second_picture(self, given: Config, config: Config) -> Remedy | None:
        is_guess = config["config_byte"] and (not given["config_byte"] or given["address"] != NONE)
        comes_first = config["address"] == NONE and not config["dot_byte"]
        is_due = is_guess and comes_first and not config.get(_SECOND)
        return Remedy({_SECOND: True}) if is_due else None

    @override
    def _remedies(self, config: Config, answer: str) -> Iterator[Remedy]:
        swapped = Remedy({"config_byte": config["dot_byte"], "dot_byte": config["config_byte"]})
        dot_byte = Remedy(_toggled(config, "dot_byte"))
        match answer:
            case "two_dots":
                yield swapped
            case "extra_characters":
                yield from _toggle_fields(config, sent=True)
                # A display that takes the first two digits for its dot byte lights stray dots.
                yield dot_byte
            case "start_missing":
                yield from _toggle_fields(config, sent=False)
            case "digit_short":
                yield from (Remedy({"digits": less}) for less in range(config["digits"] - 1, 0, -1))
            case "stray_dot":
                yield from (Remedy({"fixed_decimals": count}) for count in (1, 2, 3, 4, 0))
                yield from (swapped, dot_byte)
            case "goes_blank":
                # Keeping up with Fc15's shortest time suits every other.
                yield Remedy({"blank_minutes": 1})
            case _:
                if config.get(_SECOND):
                    addressed = {"address": _TEST_BYTE, "config_byte": False, _SECOND: False}
                    yield Remedy(addressed, is_repeat=True)
                yield from _remedies_for_nothing(config)


async def _show(client: Client, config: Config, screen: Screen) -> None:
    brightness = _SECOND_BRIGHTNESS if config.get(_SECOND) else _TEST_BRIGHTNESS
    # With no start marker, what earlier tries left in the display spoils the first frame.
    for _ in range(2 if config["start_marker"] == NONE else 1):
        client.forget()
        await client.show(screen._replace(brightness=brightness))


def _is_sent(config: Config, field: str) -> bool:
    return config[field] not in (False, NONE)


def _toggled(config: Config, field: str) -> Config:
    if field == "address":
        # Every display that has an address obeys 00.
        return {field: NONE if _is_sent(config, field) else "00"}
    return {field: not config[field]}


def _toggle_fields(config: Config, *, sent: bool) -> Iterator[Remedy]:
    """Leave out the fields that are sent, or add those that are not."""
    fields = (field for field in _FIELDS if _is_sent(config, field) == sent)
    return alone_then_together(*([_toggled(config, field)] for field in fields))


def _remedies_for_nothing(config: Config) -> Iterator[Remedy]:
    address = _toggled(config, "address")
    rates = [{"baudrate": rate} for rate in MENU_RATES if rate != config["baudrate"]]
    yield from alone_then_together([_toggled(config, "config_byte")], [address])
    if config["data_length"] != NONE:
        yield Remedy({"data_length": config["digits"]})
    yield from map(Remedy, rates)
    yield Remedy(_toggled(config, "dot_byte"))
    # The manual's simplest example.
    yield Remedy({"start_marker": NONE, "end_marker": "0D"})
    yield from (Remedy({"parity": parity}) for parity in ("none", "even", "odd"))
    # A display that has been on a bus is likely to differ in both.
    yield from (Remedy({**rate, **address}) for rate in rates)
