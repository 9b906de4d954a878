"""The picture check among signs that Home Assistant does not know yet."""

import asyncio
import os
import random
from contextlib import suppress

import pytest
from homeassistant.data_entry_flow import InvalidData, UnknownFlow

from emulator import Bus, Combi, FokGyem, Itext, LineSettings, Nd48, Rfc2217Port
from tests.support.flows import answer_check, go_on, placed, start, starting_values
from tests.support.owner import add_by_looking
from tests.support.rig import SERIAL, address

SEEDS = int(os.environ.get("CROWDED_BUS_SEEDS", "12"))


async def submit_as_shown(hass, form, **typed):
    """Submit as the browser does, with all that the form starts with."""
    return await go_on(hass, form, **starting_values(form) | typed)


async def add(hass, kind, port, **typed):
    return await submit_as_shown(hass, await start(hass, kind), device=port.device, **typed)


async def choose(hass, result, *steps):
    for step in steps:
        result = await go_on(hass, result, next_step_id=step)
    return result


def lit(kind, number, chance):
    """Return a sign that shows something of its own."""
    digits = b"%05d" % chance.randrange(20000, 99999)
    if kind == "nd48":
        sign = Nd48(address=number)
        sign.receive(b"\x02%02X%s\x03" % (number, digits))
    elif kind == "combi":
        sign = Combi(address=number, mute=chance.random() < 0.3)
        sign.receive(b"%02d\x0201%s\x03" % (number, digits))
    elif kind == "itext":
        sign = Itext(address=number, long_length=chance.random() < 0.3, mute=chance.random() < 0.3)
        sign.banks[0] = 0, digits + b"\0"
        sign.select(1)
    else:
        sign = FokGyem(address=number, answers_poll=chance.random() < 0.5)
        sign._lit = {(chance.randrange(96), chance.randrange(7)) for _ in range(40)}
    return sign


def watch(bus, signs):
    """Return a set that gets the address of each sign that changes, even for a moment."""
    changed, before = set(), [sign.lines for sign in signs]
    bus.on_traffic = lambda: changed.update(
        sign.address for sign, lines in zip(signs, before, strict=True) if sign.lines != lines
    )
    return changed


async def crowded_port(rig, kind, signs):
    """Return a port whose speed the check could change, with the factory's line settings."""
    line = LineSettings(19200, "space", 2) if kind == "fokgyem" else LineSettings()
    bus = Bus(*signs, baudrate=line.baudrate, bits=12 if kind == "fokgyem" else 10)
    bus.has_collisions = True
    rig.ports.append(port := await Rfc2217Port(bus).start())
    return port, line


async def click(hass, flow_id, user_input, delay):
    await asyncio.sleep(delay)
    # A late second click finds another step, or none.
    with suppress(InvalidData, UnknownFlow):
        await hass.config_entries.flow.async_configure(flow_id, user_input)


async def walk(hass, flow_id, typed, chance):
    """Answer at random, but never that the sign is alone; return the choices that were made."""
    flows, chosen = hass.config_entries.flow, []
    while (flow := flows._progress.get(flow_id)) and len(chosen) < 25:
        step = flow.cur_step
        if step["type"] in ("progress", "progress_done"):
            await click(hass, flow_id, None, 0.3)
            if chance.random() < 0.01:
                break
            continue
        if step["type"] == "menu":
            options = set(step["menu_options"]) - {"check_alone_yes", "other_sign_mine"}
            likely = [option for option in ("seen_nothing", "check_start") if option in options]
            answer = {"next_step_id": chance.choice(sorted(options) + likely * 6)}
        else:
            answer = placed(step, starting_values(step) | typed)
        chosen.append(answer.get("next_step_id"))
        delays = [0, chance.choice((0, 0.001, 0.2))] if chance.random() < 0.4 else [0]
        clicks = asyncio.gather(*(click(hass, flow_id, answer, delay) for delay in delays))
        if chance.random() < 0.04:
            await asyncio.sleep(chance.choice((0, 0.01, 1)))
            with suppress(UnknownFlow):
                flows.async_abort(flow_id)
        await clicks
    with suppress(UnknownFlow):
        flows.async_abort(flow_id)
    return chosen


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("kind", SERIAL)
async def test_no_sequence_of_answers_harms_a_neighbour(rig, hass, caplog, kind, seed):
    chance = random.Random(f"{kind} {seed}")
    # Besides any others, those that a guess is likeliest to reach.
    pool = {"nd48": [0x04, 0x06, 0x10, 0x12], "itext": [0, 1], "combi": [1], "fokgyem": [4, 27]}
    given, *numbers = chance.sample(sorted({*pool[kind], *chance.sample(range(1, 31), 5)}), 5)
    neighbours = [lit(kind, number, chance) for number in numbers]
    own = [lit(kind, given, chance)] * (chance.random() < 0.6)
    port, line = await crowded_port(rig, kind, neighbours + own)
    changed, speeds = watch(port.bus, neighbours), set()
    note_changes = port.bus.on_traffic
    port.bus.on_traffic = lambda: (note_changes(), speeds.add(port.bus.sent_at))
    before = [sign.lines for sign in own]

    form = await start(hass, kind)
    typed = {"device": port.device, "address": address(kind, given)}
    chosen = await walk(hass, form["flow_id"], typed, chance)
    await asyncio.sleep(60)

    entries = hass.config_entries.async_entries("signs")
    assert (changed, speeds - {line}, port.bus.spoiled_bytes) == (set(), set(), 0)
    assert [entry.data["address"] for entry in entries] in ([], [typed["address"]])
    assert "Traceback" not in caplog.text
    for sign, lines in zip(own, before, strict=True):
        # The picture is gone, unless one that the sign ignored was called right.
        assert sign.lines == lines or not sign.text.strip(".\n") or "seen_right" in chosen
        # Random answers lead to settings that break its own rules, but not the line's.
        sign.errors.clear()


async def test_nothing_twice_asks_before_it_broadcasts(rig, hass):
    displays = [lit("nd48", number, random.Random(number)) for number in (1, 2, 3, 6)]
    port = await rig.port(*displays)
    changed = watch(port.bus, displays)
    result = await choose(hass, await add(hass, "nd48", port), "seen_nothing")
    assert result["step_id"] == "check_alone"
    result = await choose(hass, result, "check_alone_no")
    assert (result["step_id"], changed) == ("check_failed", set())
    # The owner's own frames had no address.
    for display in displays:
        display.errors.clear()


async def test_a_display_that_is_alone_is_found_by_a_broadcast_and_that_is_told(rig, hass):
    port = await rig.port(display := Nd48(address=0x1F))
    steps = "seen_nothing", "check_alone_yes", "seen_nothing"
    result = await choose(hass, await add(hass, "nd48", port), *steps)
    assert display.text == "12345"
    result = await choose(hass, result, "seen_right")
    assert result["step_id"] == "check_broadcast"
    assert (await go_on(hass, result))["data"]["address"] == "00"


@pytest.mark.parametrize(
    ("kind", "given", "numbers"), [("nd48", "07", (0x06, 0x12)), ("fokgyem", 0, (1, 2, 4))]
)
async def test_a_program_that_does_not_know_the_question_gets_no_other_address(
    rig, hass, kind, given, numbers
):
    signs = [lit(kind, number, random.Random(number)) for number in numbers]
    port, _ = await crowded_port(rig, kind, signs)
    port.bus.timed, changed = False, watch(port.bus, signs)
    first = await go_on(
        hass, await start(hass, kind), device=port.device, address=given, check=True
    )
    result, _ = await answer_check(hass, first, lambda answers, settings: "nothing")
    assert (result["step_id"], changed) == ("check_failed", set())
    for sign in signs:
        sign.errors.clear()


async def test_a_sign_with_known_neighbours_is_never_taken_to_be_alone(rig, hass):
    known = await rig.add("nd48", config_byte=False)
    known.bus.devices.append(unknown := lit("nd48", 6, random.Random(0)))
    changed = watch(known.bus, [unknown])
    first = await add(hass, "nd48", known.port, address="07", alone=True)
    assert ((await choose(hass, first, "seen_nothing"))["step_id"], changed) == (
        "check_failed",
        set(),
    )


async def test_whatever_a_try_put_up_is_taken_down(rig, hass):
    port = await rig.port(display := Nd48(address=6))
    result = await add(hass, "nd48", port, address="07", alone=True)
    texts = set()
    for _ in range(4):
        result = await choose(hass, result, "seen_nothing")
        texts.add(display.text)
    hass.config_entries.flow.async_abort(result["flow_id"])
    await asyncio.sleep(30)
    assert ("12345" in texts, display.text) == (True, "")
    display.errors.clear()


@pytest.mark.parametrize(
    ("menu", "saved"), [({"address": 6}, ("06", False)), ({"config_byte": True}, ("none", True))]
)
async def test_a_second_picture_tells_address_06_from_the_configuration_byte(rig, menu, saved):
    sign, _ = await add_by_looking(rig, display := Nd48(**menu), await rig.port(display))
    assert (sign.entry.data["address"], sign.entry.data["config_byte"]) == saved
    assert "second_picture" not in sign.entry.data


async def test_a_unit_at_the_other_factory_address_is_not_written_on_unasked(rig, hass):
    port = await rig.port(unit := lit("itext", 0, random.Random(0)))
    changed = watch(port.bus, [unit])
    result = await add(hass, "itext", port)
    assert (result["step_id"], changed) == ("other_sign", set())
    form = await choose(hass, result, "edit")
    assert starting_values(form)["address"] == 1
    result = await choose(hass, await submit_as_shown(hass, form), "other_sign_mine", "seen_right")
    assert result["data"]["address"] == 0


@pytest.mark.parametrize("step", ["seen_right", "add_anyway"])
async def test_a_double_click_makes_one_entry_and_no_error(rig, hass, step):
    port, flows = await rig.port(FokGyem(answers_poll=False)), hass.config_entries.flow
    result = await add(hass, "fokgyem", port)
    if step == "seen_right":
        result = await choose(hass, result, "check_start")
    clicks = [flows.async_configure(result["flow_id"], {"next_step_id": step}) for _ in range(2)]
    results = await asyncio.gather(*clicks)
    if step == "seen_right":
        await hass.async_block_till_done()
        results = await asyncio.gather(*(flows.async_configure(result["flow_id"]) for _ in clicks))
    assert [(end["type"], end.get("reason")) for end in results] == [
        ("create_entry", None),
        ("abort", "saved"),
    ]
    assert len(hass.config_entries.async_entries("signs")) == 1


@pytest.mark.parametrize("tenths", range(0, 30, 2))
async def test_a_flow_that_is_closed_at_any_moment_frees_its_port(rig, hass, tenths):
    port, flows = await rig.port(FokGyem(), baudrate=19200, bits=12), hass.config_entries.flow
    form = await start(hass, "fokgyem")
    await flows.async_configure(form["flow_id"], {"device": port.device, "check": True})
    await asyncio.sleep(tenths / 10)
    flows.async_abort(form["flow_id"])
    await asyncio.sleep(10)
    assert port.peers == set()
