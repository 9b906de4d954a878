"""Address lists, and the mistakes that the set-up form notices."""

import asyncio

import pytest
from homeassistant.config_entries import ConfigEntryState
from pytest_homeassistant.common import MockConfigEntry, MockModule, mock_integration

from emulator import Combi, Nd48
from tests.support.flows import answer_check, go_on, start, starting_values


async def add(hass, kind, port, **answers):
    return await go_on(hass, await start(hass, kind), **({"device": port.device} | answers))


async def reconfigure(sign, **answers):
    return await go_on(sign.hass, await sign.entry.start_reconfigure_flow(sign.hass), **answers)


def addresses(hass):
    return [entry.data["address"] for entry in hass.config_entries.async_entries("signs")]


async def test_thirty_displays_take_one_form(rig, hass):
    displays = [Nd48(address=number) for number in range(1, 31)]
    port = await rig.port(*displays)
    hass.config.language = "hu"
    result = await add(hass, "nd48", port, address="01-1E")
    assert (result["description"], result["description_placeholders"]["count"]) == ("several", "30")
    entries = hass.config_entries.async_loaded_entries("signs")
    assert [entry.title for entry in entries] == [f"ND48-RS {each:02X}" for each in range(1, 31)]
    assert {entry.options["decimal_mark"] for entry in entries} == {"comma"}
    for number, entity_id in enumerate(hass.states.async_entity_ids("notify"), 1):
        call = {"entity_id": entity_id, "message": str(number)}
        await hass.services.async_call("notify", "send_message", call, True)
    await asyncio.sleep(1)
    assert [display.text for display in displays] == [str(each) for each in range(1, 31)]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("1,3", "01 03"),
        ("0Fh - 11h; 0xFF", "0F 10 11 FF"),
        ("a b a,", "0A 0B"),
        ("5..6", "05 06"),
        ("5\N{EN DASH}5", "05"),
        ("--", "none"),
    ],
)
async def test_the_spellings_of_a_list(rig, hass, typed, meant):
    await add(hass, "nd48", await rig.port(), address=typed)
    assert addresses(hass) == meant.split()


@pytest.mark.parametrize("typed", ["20-01", "01-", "01-100", "1-2-3", "01, none", "1," * 1001])
async def test_a_bad_list_is_kept_and_adds_nothing(rig, hass, typed):
    result = await add(hass, "nd48", await rig.port(), address=typed)
    assert result["errors"] == {"address": "invalid_address_list"}
    assert (starting_values(result)["address"], addresses(hass)) == (typed, [])


async def test_existing_displays_are_skipped_and_named(rig, hass):
    first = await rig.add("nd48")
    await rig.add("nd48", beside=first, address="03")
    result = await add(hass, "nd48", first.port, address="01-04", config_byte=True)
    assert result["description_placeholders"] == {"count": "2", "skipped": "nd48 1, nd48 2"}
    assert addresses(hass) == ["01", "03", "02", "04"]
    result = await add(hass, "nd48", first.port, address="03-04", config_byte=True)
    assert result["reason"] == "all_configured"
    assert result["description_placeholders"] == {"other": "nd48 2, ND48-RS 04"}


async def test_a_list_survives_another_fault_and_a_check_that_fails(rig, hass):
    port = await rig.port()
    result = await add(hass, "nd48", port, address="01-03", end_marker="none")
    assert starting_values(result)["address"] == "01-03"
    tried = set()

    def look(answers, settings):
        tried.add(settings["address"])
        return "nothing"

    result = await go_on(hass, result, end_marker="03", check=True)
    result, _ = await answer_check(hass, result, look)
    result = await go_on(hass, result, next_step_id="edit")
    assert (starting_values(result)["address"], tried, addresses(hass)) == ("01-03", {"01"}, [])


async def test_reconfiguring_takes_one_address(rig):
    result = await reconfigure(await rig.add("nd48"), address="01-03")
    assert result["errors"] == {"address": "invalid_address"}


@pytest.mark.parametrize(("first", "second"), [("none", "02"), ("02", "none")])
async def test_a_display_that_would_overhear_is_warned_of(rig, hass, first, second):
    frame = {"config_byte": False, "data_length": "none"}
    sign = await rig.add("nd48", address=first, **frame)
    result = await add(hass, "nd48", sign.port, address=second, **frame)
    assert result["errors"] == {"base": "overhears"}
    assert result["description_placeholders"] == {"other": "nd48 1"}
    assert (await go_on(hass, result))["type"] == "create_entry"


@pytest.mark.parametrize(
    ("kind", "answers", "doubt"),
    [
        ("combi", {"columns_1": 22}, "format_beyond_manual"),
        ("nd48", {"baudrate": 115200}, "baudrate_beyond_manual"),
    ],
)
async def test_a_value_that_the_manual_lacks_is_told_once(rig, hass, kind, answers, doubt):
    port = await rig.port(Combi())
    result = await add(hass, kind, port, **answers)
    assert (list(result["errors"].values()), port.accepted) == ([doubt], 0)
    assert (await go_on(hass, result))["data"].items() >= answers.items()


def other_integration(hass, device, state=ConfigEntryState.LOADED):
    mock_integration(hass, MockModule("meter", dependencies=["usb"]))
    entry = MockConfigEntry(domain="meter", title="Heat meter", data={"device": device})
    entry.add_to_hass(hass)
    entry.mock_state(hass, state)


@pytest.mark.parametrize("step", ["combi", "search"])
async def test_a_port_that_another_integration_holds_is_not_opened_unasked(rig, hass, step):
    port = await rig.port(Combi())
    other_integration(hass, port.device.replace("socket", "tcp"))
    result = await add(hass, step, port, **({"type": "combi"} if step == "search" else {}))
    assert (result["errors"], port.accepted) == ({"base": "port_in_use"}, 0)
    assert result["description_placeholders"]["other"] == "Heat meter"
    assert not (await go_on(hass, result)).get("errors")


@pytest.mark.real_time
async def test_a_held_adapter_is_noticed_under_its_other_name(rig, hass):
    port = await rig.port(Combi(), pty=True)
    other_integration(hass, str(port.link.resolve()))
    speed = port.speed
    assert (await add(hass, "combi", port))["errors"] == {"base": "port_in_use"}
    assert port.speed == speed


async def test_an_integration_that_is_not_running_holds_nothing(rig, hass):
    port = await rig.port(Combi())
    other_integration(hass, port.device, ConfigEntryState.NOT_LOADED)
    assert (await add(hass, "combi", port))["type"] == "create_entry"


async def test_localhost_is_the_same_gateway(rig, hass):
    sign = await rig.add("combi")
    alias = sign.port.device.replace("127.0.0.1", "localhost")
    assert (await add(hass, "combi", sign.port, device=alias))["reason"] == "already_configured"
    result = await add(hass, "combi", sign.port, device=alias, address=2, baudrate=1200)
    assert result["errors"] == {"base": "line_clash"}


async def test_reconfiguring_to_a_wrong_scheme_probes_the_new_one(rig):
    sign = await rig.add("combi")
    result = await reconfigure(sign, device=sign.port.device.replace("socket", "rfc2217"))
    assert result["errors"] == {"base": "port_failed"}
    # The panel was sent a Telnet greeting.
    sign.device.line_broke()
    sign.device.errors.clear()
    await asyncio.sleep(5)
    await sign.show("ON")
    assert sign.text == "ON"


@pytest.mark.parametrize(
    ("kind", "learnt", "kept"),
    [
        ("itext", {"length_form": "prose"}, {"length_form": "prose"}),
        ("fokgyem", {"answers_poll": True}, {"answers_poll": True}),
    ],
)
async def test_reconfiguring_a_sign_that_is_switched_off(rig, hass, kind, learnt, kept):
    sign = await rig.add(kind, **learnt)
    sign.device.dead = True
    await go_on(hass, await reconfigure(sign), next_step_id="add_anyway")
    assert sign.entry.data.items() >= kept.items()


async def test_a_warning_names_only_the_first_few_of_many_signs(rig, hass):
    port = await rig.port()
    await go_on(hass, await start(hass, "nd48"), device=port.device, address="01-08")
    result = await go_on(hass, await start(hass, "nd48"), device=port.device)
    assert result["description_placeholders"]["other"].endswith("ND48-RS 04, ND48-RS 05 (+3)")
