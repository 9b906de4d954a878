"""Finding the signs on a port, always on a wire where bytes that overlap are spoiled."""

import asyncio
import random

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.data_entry_flow import (
    EVENT_DATA_ENTRY_FLOW_PROGRESS_UPDATE,
    EVENT_DATA_ENTRY_FLOW_PROGRESSED,
)
from pytest_homeassistant.common import async_capture_events

from emulator import Bus, Combi, FokGyem, Itext
from emulator._rfc2217 import Rfc2217Port
from emulator.bus import Fault, LineSettings
from tests.support.flows import answer_check, go_on, start, starting_values, submit
from tests.support.rig import text_on, until


async def prepare(hass, kind, port):
    port.bus.has_collisions = True
    port.bus.byte_seconds = port.bus.byte_seconds or 10 / 9600
    return await go_on(hass, await start(hass, "search"), device=port.device, type=kind)


async def search(hass, kind, port):
    result = await go_on(hass, await prepare(hass, kind, port))
    if port.bus.spoiled_bytes:
        # A probe that met a slow answer was no frame to those who heard it.
        for device in port.bus.devices:
            device.errors.clear()
    return result


async def begin(hass, kind, port):
    """Return as soon as the search runs."""
    result = await prepare(hass, kind, port)
    return await submit(hass, hass.config_entries.flow, result, settle=False)


async def adjustable_port(rig, device, line):
    rig.ports.append(port := await Rfc2217Port(Bus(device, timed=False)).start())
    port.bus.listens_at[device] = line
    return port


def added(hass, key="address"):
    return [entry.data[key] for entry in hass.config_entries.async_entries("signs")]


async def test_a_pass_over_99_panels_takes_under_a_minute_and_changes_nothing(rig, hass, clock):
    panels = [Combi(address=address) for address in (1, 42, 99)]
    for panel in panels:
        panel.receive(b"%02d\x0201KEEP\x03" % panel.address)
    port = await rig.port(*panels, baudrate=9600)
    updates = async_capture_events(hass, EVENT_DATA_ENTRY_FLOW_PROGRESS_UPDATE)
    notice = await prepare(hass, "combi", port)
    assert (notice["step_id"], port.accepted) == ("search_confirm", 0)
    began = clock.now
    found = await go_on(hass, notice)
    promised = notice["description_placeholders"]
    assert clock.now - began == pytest.approx(int(promised["seconds"]), abs=3)
    assert clock.now - began < 60
    assert bytes.fromhex(promised["probe"]) == panels[0].frames[1]
    progress = [event.data["progress"] for event in updates]
    assert progress == sorted(progress)
    assert progress[0] < 0.02 < 0.98 < progress[-1]
    result = await go_on(hass, found)
    assert (added(hass), result["description_placeholders"]["count"]) == ([1, 42, 99], "3")
    assert [panel.text for panel in panels] == ["KEEP"] * 3
    assert len(hass.config_entries.async_loaded_entries("signs")) == 3


@pytest.mark.parametrize(
    ("kind", "device"),
    [("combi", Combi), ("itext", Itext), ("fokgyem", FokGyem)],
)
@pytest.mark.parametrize("is_last", [False, True])
async def test_a_late_answer_counts_for_the_sign_that_gave_it(rig, hass, kind, device, is_last):
    address = {"combi": 99, "itext": 255, "fokgyem": 30}[kind] if is_last else 7
    port = await rig.port(device(address=address))
    port.bus.timed = False
    port.bus.faults.append(Fault.LATE)
    await go_on(hass, await search(hass, kind, port))
    assert added(hass) == [address]


async def test_a_late_flip_dot_is_not_hidden_by_prompt_ones(rig, hass):
    port = await rig.port(*(FokGyem(address=address) for address in (7, 9, 10)))
    port.bus.timed = False
    port.bus.faults.append(Fault.LATE)
    await go_on(hass, await search(hass, "fokgyem", port))
    assert added(hass) == [7, 9, 10]


async def test_only_the_chosen_are_added_each_in_its_own_length_form(rig, hass):
    port = await rig.port(Itext(address=0, long_length=True), Itext(address=1), Itext(address=9))
    port.bus.timed, port.bus.echo = False, True
    found = await search(hass, "itext", port)
    assert starting_values(found)["signs"] == ["0", "1", "9"]
    found = await go_on(hass, found, signs=[])
    assert found["errors"] == {"signs": "none_chosen"}
    await go_on(hass, found, signs=["0", "9"])
    assert (added(hass), added(hass, "length_form")) == ([0, 9], ["prose", "examples"])


async def test_a_found_flip_dot_gets_its_size_and_the_picture_check(rig, hass):
    port = await rig.port(sign := FokGyem(address=9, width=112, height=16), baudrate=19200, bits=12)
    result = await go_on(
        hass, await search(hass, "fokgyem", port), width=112, height=16, check=True
    )
    assert sign.lines[-1] == "#" * 112
    result, _ = await answer_check(hass, result, lambda answers, settings: "right")
    assert [result["data"][key] for key in ("address", "width", "answers_poll")] == [9, 112, True]


@pytest.mark.parametrize("kind", ["combi", "fokgyem"])
async def test_working_signs_go_on_working_and_are_not_offered_again(rig, hass, clock, kind):
    working = await rig.add(kind)
    hass.config_entries.async_update_entry(working.entry, title="Gate *A*")
    working.bus.devices.append(type(working.device)(address=20))
    running = await begin(hass, kind, working.port)
    for text in ("ONE", "TWO", "SIX"):
        await asyncio.sleep(2)
        asked = clock.now
        await working.show(text)
        assert (working.text, clock.now - asked < 3) == (text, True)
    await hass.async_block_till_done()
    found = await go_on(hass, running)
    assert starting_values(found)["signs"] == ["20"]
    assert found["description_placeholders"]["known"] == r"Gate \*A\*"
    assert (working.connection, working.port.accepted) == ("on", 1)


async def test_a_display_that_takes_probes_for_text_is_named_and_restored(rig, hass):
    display = await rig.add("nd48", address="none", config_byte=False, data_length="none")
    await display.show(12)
    warning = await prepare(hass, "combi", display.port)
    assert warning["errors"] == {"base": "overhears"}
    await go_on(hass, await go_on(hass, warning))
    await display.comes_to_show("12", 2)
    # To the display, the probes were broken frames.
    display.device.errors.clear()


@pytest.mark.parametrize(
    ("address", "line"), [(1, LineSettings(4800, "even", 1, 7)), (50, LineSettings(19200))]
)
async def test_other_speeds_and_framings_are_tried(rig, hass, address, line):
    port = await adjustable_port(rig, panel := Combi(address=address), line)
    # An adapter that lacks some settings is no reason to stop.
    port.parities.remove("odd")
    notice = await prepare(hass, "combi", port)
    assert notice["step_id"] == "search_confirm_lines"
    data = (await go_on(hass, await go_on(hass, notice)))["data"]
    assert [data[key] for key in ("address", *line._fields)] == [address, *line]
    (entity_id,) = hass.states.async_entity_ids("notify")
    await hass.services.async_call(
        "notify", "send_message", {"entity_id": entity_id, "message": "HI"}, True
    )
    assert text_on(panel) == "HI"


async def test_the_line_of_working_signs_is_kept(rig, hass):
    port = await adjustable_port(rig, Combi(), LineSettings(2400))
    await go_on(hass, await start(hass, "combi"), device=port.device, baudrate=2400)
    lines = set()
    port.bus.on_traffic = lambda: lines.add(port.bus.sent_at)
    assert (await search(hass, "combi", port))["step_id"] == "search_nothing"
    assert lines == {LineSettings(2400)}


async def test_finding_nothing_leads_to_the_form_and_the_check(rig, hass):
    port = await rig.port()
    nothing = await search(hass, "combi", port)
    form = await go_on(hass, nothing, next_step_id="edit")
    assert (nothing["step_id"], form["step_id"]) == ("search_nothing", "combi")
    assert (starting_values(form)["device"], starting_values(form)["check"]) == (port.device, True)


@pytest.mark.parametrize(("kind", "step"), [("nd48", "search_mute"), ("mnum", "search_network")])
async def test_a_type_that_cannot_be_found_says_so_and_sends_nothing(rig, hass, kind, step):
    port = await rig.port()
    notice = await prepare(hass, kind, port)
    form = await go_on(hass, notice)
    assert (notice["step_id"], form["step_id"], port.accepted) == (step, kind, 0)
    assert starting_values(form)["check"]


async def test_a_bad_port_keeps_the_form(rig, hass):
    port = await rig.port(Combi())
    result = await go_on(hass, await start(hass, "search"), device="ttyUSB0", type="combi")
    assert result["errors"] == {"device": "invalid_device"}
    port.go_down()
    result = await go_on(hass, await go_on(hass, result, device=port.device, type="combi"))
    assert (result["step_id"], result["errors"]) == ("search", {"base": "port_failed"})
    await port.start()
    assert (await go_on(hass, await go_on(hass, result)))["step_id"] == "search_found"


async def test_a_gateway_that_vanishes_at_another_speed_is_not_taken_for_silence(rig, hass):
    port = await adjustable_port(rig, Combi(), LineSettings(50))
    running = await begin(hass, "combi", port)
    await until(lambda: port.bus.sent_at != LineSettings())
    port.go_down()
    await hass.async_block_till_done()
    assert (await go_on(hass, running))["errors"] == {"base": "port_failed"}


@pytest.mark.parametrize("seconds", [0, 5, 40])
@pytest.mark.parametrize("how", ["closed", "home_assistant_stops"])
async def test_a_stopped_search_leaves_nothing(rig, hass, seconds, how):
    port = await adjustable_port(rig, Combi(), LineSettings(50))
    notice = await prepare(hass, "combi", port)
    tasks = asyncio.all_tasks()
    running = await submit(hass, hass.config_entries.flow, notice, settle=False)
    await asyncio.sleep(seconds)
    if how == "closed":
        hass.config_entries.flow.async_abort(running["flow_id"])
    else:
        hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await asyncio.sleep(1)
    sent = port.bus.bytes_received
    assert (asyncio.all_tasks() - tasks, port.peers, added(hass)) == (set(), set(), [])
    await asyncio.sleep(60)
    assert (port.bus.bytes_received, hass.config_entries.flow.async_progress()) == (sent, [])


async def stop_after(hass, running, seconds):
    """Return the count of answers that the progress showed last."""
    await asyncio.sleep(seconds)
    flows = hass.config_entries.flow
    shown = await flows.async_configure(running["flow_id"])
    flows.async_abort(running["flow_id"])
    await asyncio.sleep(1)
    return shown["description_placeholders"]["answers"]


async def first_choice(hass):
    menu = await hass.config_entries.flow.async_init("signs", context={"source": "user"})
    return menu["menu_options"][0]


@pytest.mark.parametrize(
    ("kind", "device"), [("combi", Combi), ("itext", Itext), ("fokgyem", FokGyem)]
)
async def test_a_stopped_search_keeps_what_it_has_found(rig, hass, clock, kind, device):
    port = await rig.port(*(device(address=address) for address in (2, 5, 30)))
    port.bus.timed = False
    refreshes = async_capture_events(hass, EVENT_DATA_ENTRY_FLOW_PROGRESSED)
    assert await stop_after(hass, await begin(hass, kind, port), 4) == "2"
    assert len(refreshes) >= 2
    assert (port.peers, added(hass), await first_choice(hass)) == (set(), [], "search_resume")
    began = clock.now
    found = await start(hass, "search_resume")
    assert clock.now - began < 10
    await go_on(hass, found)
    assert (added(hass), await first_choice(hass)) == ([2, 5], "nd48")


async def test_a_stopped_search_keeps_the_line_settings_that_were_answered(rig, hass):
    port = await adjustable_port(rig, Combi(address=2), LineSettings(19200))
    assert await stop_after(hass, await begin(hass, "combi", port), 40) == "1"
    found = await start(hass, "search_resume")
    assert found["description_placeholders"]["line"].split() == ["19200", "8N1"]
    assert (await go_on(hass, found))["data"]["baudrate"] == 19200


async def test_a_search_that_loses_its_port_keeps_what_it_has_found(rig, hass):
    port = await rig.port(Combi(address=2))
    running = await begin(hass, "combi", port)
    await asyncio.sleep(3)
    port.go_down()
    await hass.async_block_till_done()
    assert (await go_on(hass, running))["errors"] == {"base": "port_failed"}
    await port.start()
    assert starting_values(await start(hass, "search_resume"))["signs"] == ["2"]


@pytest.mark.parametrize("why", ["old", "gone", "added"])
async def test_finds_that_no_longer_hold_are_not_added(rig, hass, why):
    port = await rig.port(panel := Combi(address=2), Combi(address=90))
    await stop_after(hass, await begin(hass, "combi", port), 3)
    menu = await hass.config_entries.flow.async_init("signs", context={"source": "user"})
    if why == "old":
        await asyncio.sleep(3600)
    elif why == "gone":
        panel.dead = True
    else:
        await go_on(hass, await start(hass, "combi"), device=port.device, address=2)
    result = await go_on(hass, menu, next_step_id="search_resume")
    assert result["step_id"] == ("search_nothing" if why == "gone" else "search")
    assert await first_choice(hass) == "nd48"


async def test_signs_that_differ_are_added_in_turn_after_one_search(rig, hass):
    port = await rig.port(FokGyem(address=1, width=112, height=16), FokGyem(address=2, width=28))
    port.bus.timed = False
    await go_on(hass, await search(hass, "fokgyem", port), signs=["1"], width=112, height=16)
    rest = await start(hass, "search_resume")
    assert starting_values(rest)["signs"] == ["2"]
    await go_on(hass, rest, width=28)
    assert (added(hass, "width"), await first_choice(hass)) == ([112, 28], "nd48")


def offered(found):
    assert found["step_id"] == "search_found"
    return [int(address) for address in starting_values(found)["signs"]]


async def test_a_long_answer_is_heard_to_its_end_and_followed_by_silence(rig, hass):
    full = Itext(address=7, banks={14: (0, b"A" * 300 + b"\0")})
    port = await rig.port(full, Itext(address=8), baudrate=9600)
    assert (offered(await search(hass, "itext", port)), port.bus.spoiled_bytes) == ([7, 8], 0)


@pytest.mark.parametrize(
    ("kind", "device", "delay"),
    [("itext", Itext, 0.078), ("itext", Itext, 0.17), ("combi", Combi, 0.252)],
)
async def test_addresses_near_garbage_are_asked_again(rig, hass, kind, device, delay):
    slow = device(address=7, reply_delay=delay)
    port = await rig.port(slow, device(address=8), baudrate=9600)
    port.bus.timed = False
    assert offered(await search(hass, kind, port)) == [7, 8]
    assert port.bus.spoiled_bytes


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("kind", "device"), [("itext", Itext), ("combi", Combi), ("fokgyem", FokGyem)]
)
async def test_a_crowd_that_answers_at_its_own_pace(rig, hass, kind, device, seed):
    chance = random.Random(seed)
    addresses = sorted(chance.sample(range(1, 30), 12))
    signs = [device(address=at, reply_delay=chance.uniform(0.016, 1)) for at in addresses]
    for unit in signs if kind == "itext" else ():
        unit.long_length, unit.trusts_length = chance.random() < 0.5, chance.random() < 0.5
        unit.banks[14] = 0, b"A" * chance.choice((0, 300)) + b"\0"
    port = await rig.port(*signs, baudrate=9600)
    port.bus.timed = False
    assert offered(await search(hass, kind, port)) == addresses


@pytest.mark.parametrize("long_length", [False, True])
async def test_units_that_trust_len_are_found_and_left_ready(rig, hass, long_length):
    # Around these addresses, a probe's checksum or its address is a SYN.
    addresses = [1, 2, 209, 210, 213, 214, 236, 237]
    units = [Itext(address=at, trusts_length=True, long_length=long_length) for at in addresses]
    port = await rig.port(*units, baudrate=9600)
    assert offered(await search(hass, "itext", port)) == addresses
    assert {unit.buffer for unit in units} == {b""}


async def test_a_unit_that_trusts_len_is_found_at_the_other_factory_address(rig, hass):
    port = await rig.port(Itext(address=0, trusts_length=True))
    result = await go_on(hass, await start(hass, "itext"), device=port.device)
    assert result["description_placeholders"] == {"address": "0"}


async def test_an_adapter_without_space_parity_finds_flip_dots_at_8n2(rig, hass):
    port = await adjustable_port(rig, FokGyem(address=9), LineSettings(19200, "none", 2))
    port.parities.remove("space")
    data = (await go_on(hass, await search(hass, "fokgyem", port)))["data"]
    assert [data[key] for key in ("address", "parity", "stopbits")] == [9, "none", 2]
