"""Each other reading of a manual, alone and in mixes, ends with the right text on the sign."""

import asyncio
import random
from contextlib import suppress

import pytest
from homeassistant.exceptions import HomeAssistantError

from emulator import Bus, Combi, FokGyem, Itext, LineSettings, Mnum, Nd48, Rfc2217Port
from tests.support.dots import read_dots
from tests.support.flows import go_on, start
from tests.support.owner import add_by_looking

WIDE = {"width": 112, "height": 16}
SMALL = {"width": 28, "height": 14}
OPTIONAL = ("background", "save", "format")
# By type, groups of switches of which a sign has one at most; `line` is what it listens at.
VARIANTS = {
    Nd48: [
        [{"blank_minutes": 1}, {"blank_minutes": 5}],
        [{"config_byte": True}, {"address": 0x1F}],
        [{"fixed_decimals": 1}, {"fixed_decimals": 2}, {"digits": 4}],
    ],
    Mnum: [
        [{"dot_takes_digit": True}],
        [{"ignores_empty": True}],
        [{"color_token": each} for each in ("skipped", "shown", "drops_script")],
        [{"long_colors": True}],
        [{"needs_line_token": True}],
        [{"reply": "ack_terminator"}, {"reply": "none"}],
    ],
    Combi: [
        [
            {"line": LineSettings(19200)},
            {"line": LineSettings(1200)},
            {"line": LineSettings(9600, "odd")},
            {"line": LineSettings(9600, "even", 1, 7)},
            {"line": LineSettings(9600, "none", 1, 7)},
            {"line": LineSettings(4800, "odd", 1, 7)},
        ],
        [{how: (each,)} for how in ("refuses", "ignores") for each in OPTIONAL]
        + [{"refuses": OPTIONAL}, {"ignores": OPTIONAL}],
        [{"past_end": "ignored"}, {"past_end": "shown"}],
        [{"reply_delay": 1.2}, {"reply_delay": 2.5}],
    ],
    Itext: [
        [{"ack": "short"}, {"ack": "none"}, {"mute": True}],
        [{"erases_other_rows": True}],
        [{"closing_zero": "drops_packet"}, {"closing_zero": "shown"}],
        [{"pins": 1}],
        [{"long_length": True}],
        [{"address": 0}],
    ],
    FokGyem: [
        [WIDE | {"block_width": 56}, SMALL, SMALL | {"small_buffer": True}, WIDE],
        [{"volan": True}],
        [{"needs_pause": 0.5}, {"needs_pause": 1.2}],
        [{"inverted_switches": True}],
        [{"answers_poll": False}, {"flip_seconds": 1.5}],
        [{"upside_down": True}],
    ],
}
# What only another model or a wrong entry in the form would cause.
OTHERS = [
    (Nd48, {"line": LineSettings(19200)}),
    (Nd48, {"fixed_decimals": 4}),
    (Nd48, {"dot_byte": True}),
    (Nd48, {"dot_byte": True, "data_length": None}),
    (Mnum, {"terminator": b"\n"}),
    (Mnum, {"terminator": b"\x10\x17"}),
    (Mnum, {"digits": 3}),
    (Combi, {"mute": True}),
    (Combi, {"sizes": ((2, 20), (2, 10), (1, 5), (1, 13))}),
    (Itext, {"mute": True, "long_length": True}),
]
SINGLES = [(make, each) for make, groups in VARIANTS.items() for group in groups for each in group]


def mix(make, seed):
    chance = random.Random(f"{make.__name__} {seed}")
    groups = chance.sample(VARIANTS[make], chance.randint(2, len(VARIANTS[make])))
    return {key: value for group in groups for key, value in chance.choice(group).items()}


MIXES = [(make, mix(make, seed)) for make in VARIANTS for seed in range(6)]


def named(value):
    if isinstance(value, type):
        return value.__name__
    return ",".join(f"{key}={each}" for key, each in value.items()).replace(" ", "")


async def add(rig, make, switches):
    switches = dict(switches)
    line, pins = switches.pop("line", None), switches.pop("pins", None)
    device = make(**switches)
    if pins:
        device.banks[pins - 1] = 4, b"FROM A BANK\0"
        device.select(pins)
    if line:
        rig.ports.append(port := await Rfc2217Port(Bus(device, baudrate=line.baudrate)).start())
        port.bus.listens_at[device] = line
    else:
        speed = {Mnum: {}, FokGyem: {"baudrate": 19200, "bits": 12}}.get(make, {"baudrate": 9600})
        port = await rig.port(device, **speed)
    # The owner can count the dots, and has seen the display go dark.
    typed = {key: switches[key] for key in ("width", "height") if key in switches}
    complaint = "goes_blank" if "blank_minutes" in switches else None
    return await add_by_looking(rig, device, port, complaint, **typed)


def reading(device):
    if not isinstance(device, FokGyem):
        return device.text
    top = next(number for number, row in enumerate(device.lines) if "#" in row)
    return read_dots(device.lines[top : top + 7])


async def use(sign):
    """Use the sign as its owner would, and check its face after each step."""
    device = sign.device
    message, style = {
        Nd48: ("1.5", {}),
        Mnum: ("1.5", {"color": "green"}),
        FokGyem: ("Eger", {"font": "7"}),
    }.get(type(device), ("GATE 4\nOPEN", {}))
    padding = "0" * (getattr(device, "fixed_decimals", 0) - 1)
    await sign.show(message, **style)
    assert reading(device) == message + padding
    await asyncio.sleep(400)
    assert reading(device) == message + padding
    if isinstance(device, Nd48) and sign.entry.data["config_byte"]:
        await sign.call("set_brightness", brightness=50)
        assert (device.brightness, reading(device)) == (50, message + padding)
    if isinstance(device, Combi):
        with suppress(HomeAssistantError):
            await sign.use("select.select_option", "background", option="light")
        with suppress(HomeAssistantError):
            await sign.use("button.press", "save")
    await sign.call("alert", message="9", priority="urgent", id="fire", **style)
    assert reading(device).rstrip("0").rstrip(".") == "9"
    await sign.reload()
    await asyncio.sleep(30)
    assert reading(device).rstrip("0").rstrip(".") == "9"
    await sign.call("dismiss")
    assert reading(device) == message + padding
    assert sign.connection == "on"


@pytest.mark.parametrize(("make", "switches"), SINGLES + OTHERS, ids=named)
async def test_one_variant_takes_five_answers_at_most(rig, make, switches):
    sign, answers = await add(rig, make, switches)
    assert len(answers) <= 5
    await use(sign)


@pytest.mark.parametrize(("make", "switches"), MIXES, ids=named)
async def test_a_mix_of_variants(rig, make, switches):
    sign, _ = await add(rig, make, switches)
    await use(sign)


@pytest.mark.parametrize(
    "switches",
    [
        {"line": LineSettings(9600, "even")},
        {"line": LineSettings(4800), "address": 3},
        {"start": b"", "end": b"\r"},
    ],
    ids=named,
)
async def test_an_nd48_whose_menu_was_not_read_is_found_in_the_end(rig, switches):
    sign, _ = await add(rig, Nd48, switches)
    await use(sign)


async def test_an_nd48_whose_data_length_is_its_number_of_digits(rig):
    port = await rig.port(display := Nd48(digits=6, data_length=6))
    sign, answers = await add_by_looking(rig, display, port, digits=6)
    await sign.show(987654)
    assert (display.text, len(answers)) == ("987654", 5)


@pytest.mark.parametrize("typed", ["config_byte", "dot_byte"])
async def test_no_other_byte_of_an_nd48_passes_for_its_address(rig, typed):
    port = await rig.port(display := Nd48(address=0x17))
    flow = await start(rig.hass, "nd48")
    await go_on(rig.hass, flow, device=port.device, check=True, **{typed: True})
    assert display.text == ""


@pytest.mark.parametrize("make", VARIANTS, ids=named)
async def test_a_sign_that_is_as_we_read_it_takes_one_answer_and_no_switch(rig, make):
    sign, answers = await add(rig, make, {})
    assert answers == ["right"]
    assert set(sign.entry.options) == {"decimal_mark"}
    await use(sign)
