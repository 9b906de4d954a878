"""Changing all the signs on a port at once."""

import asyncio

import pytest
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component

from emulator import Nd48
from tests.support.checks import fails
from tests.support.flows import field_names, go_on, start, starting_values, submit
from tests.support.rig import RiggedSign


async def rewire(rig, old, **line):
    """Take the gateway away, and connect its signs to another."""
    old.go_down()
    devices, old.bus.devices = old.bus.devices, []
    for device in devices:
        device.power_cycle()
    return await rig.port(*devices, **line)


async def reconfigure(sign, **answers):
    return await go_on(sign.hass, await sign.entry.start_reconfigure_flow(sign.hass), **answers)


async def test_thirty_displays_move_to_a_new_gateway_in_one_form(rig, hass):
    displays = [Nd48(address=number) for number in range(1, 31)]
    old = await rig.port(*displays, baudrate=9600)
    await go_on(hass, await start(hass, "nd48"), device=old.device, address="01-1E")
    entries = hass.config_entries.async_entries("signs")
    signs = [RiggedSign(hass, *pair, old) for pair in zip(entries, displays, strict=True)]
    for number, sign in enumerate(signs[1:], 2):
        await sign.show(number)
    await signs[0].call("set_page", id="count", message="1")
    entities = set(er.async_get(hass).entities)
    new = await rewire(rig, old, baudrate=9600)

    context = {"source": "reconfigure", "entry_id": entries[0].entry_id}
    form = await hass.config_entries.flow.async_init("signs", context=context)
    names = form["description_placeholders"]["others"].replace("\\", "")
    assert names.split(", ") == [entry.title for entry in entries[1:]]
    assert starting_values(form)["all_on_port"] is False
    result = await go_on(hass, form, device=new.device, all_on_port=True)
    await asyncio.sleep(10)

    assert result["reason"] == "reconfigure_successful"
    assert [display.text for display in displays] == [str(number) for number in range(1, 31)]
    assert ({sign.connection for sign in signs}, len(new.peers)) == ({"on"}, 1)
    assert set(er.async_get(hass).entities) == entities
    assert not any("all_on_port" in entry.data for entry in entries)


async def test_signs_of_other_types_and_those_not_running_move_too(rig):
    first = await rig.add("combi")
    second = await rig.add("itext", beside=first, load=False)
    elsewhere = await rig.add("combi", address=3)
    first.bus.devices.remove(second.device)
    new = await rewire(rig, first.port, baudrate=19200)
    await reconfigure(first, device=new.device, baudrate=19200, all_on_port=True)
    assert (second.entry.data["device"], second.entry.data["baudrate"]) == (new.device, 19200)
    assert (second.entry.data["address"], elsewhere.entry.data["baudrate"]) == (1, 9600)


async def test_without_the_switch_only_one_sign_moves(rig):
    first = await rig.add("nd48")
    second, new = await rig.add("nd48", beside=first, address="02"), await rig.port()
    await reconfigure(first, device=new.device)
    assert (first.entry.data["device"], second.entry.data["device"]) == (
        new.device,
        first.port.device,
    )
    assert "all_on_port" not in field_names(await first.entry.start_reconfigure_flow(first.hass))


@pytest.mark.parametrize(
    ("there", "error"),
    [
        ({"address": "02"}, "moved_address_in_use"),
        ({"address": "01"}, "address_in_use"),
        ({"address": "09", "baudrate": 1200}, "line_clash"),
        (None, "port_failed"),
    ],
)
async def test_a_move_that_cannot_be_made_changes_nothing(rig, hass, there, error):
    first = await rig.add("nd48")
    await rig.add("nd48", beside=first, address="02")
    new = (await rig.add("nd48", **there)).port if there else await rig.port()
    if not there:
        new.go_down()
    before = [entry.data for entry in hass.config_entries.async_entries("signs")]
    form = await reconfigure(first, device=new.device, all_on_port=True)
    assert form["errors"] == {"base": error}
    assert starting_values(form).items() >= {"device": new.device, "all_on_port": True}.items()
    assert [entry.data for entry in hass.config_entries.async_entries("signs")] == before


async def test_changed_options_go_to_the_same_type_and_the_rest_stay(rig, hass):
    first = await rig.add("nd48", options={"decimals": 1, "page_seconds": 9})
    own = {"decimals": 2, "page_seconds": 3, "overflow": "cut"}
    second = await rig.add("nd48", beside=first, address="02", options=own)
    other_type = await rig.add("itext", beside=first, load=False)
    first.bus.devices.remove(other_type.device)
    elsewhere, options = await rig.add("nd48"), hass.config_entries.options
    untouched = other_type.entry.options, elsewhere.entry.options
    await second.show(7)

    form = await options.async_init(first.entry.entry_id)
    assert form["description_placeholders"] == {"others": "nd48 2"}
    await submit(hass, options, form, align="left", all_on_port=True)
    await asyncio.sleep(3)

    assert second.device.lines == ["7    "]
    assert [second.entry.options.get(key) for key in own] == [None, 3, "cut"]
    assert (other_type.entry.options, elsewhere.entry.options) == untouched
    assert "all_on_port" not in first.entry.options
    await submit(hass, options, await options.async_init(first.entry.entry_id), align="right")
    assert second.entry.options["align"] == "left"


async def test_the_repair_for_a_lost_port_leads_to_the_form(rig, hass, issue_registry):
    first = await rig.add("combi")
    second = await rig.add("combi", beside=first, address=2)
    await second.show("B")
    new = await rewire(rig, first.port, baudrate=9600)
    await asyncio.sleep(700)
    assert await async_setup_component(hass, "repairs", {})
    repairs = repairs_flow_manager(hass)

    ((_, issue_id),) = issue_registry.issues
    notice = await repairs.async_init("signs", context={"issue_id": issue_id})
    assert notice["description_placeholders"]["name"] == "combi 1, combi 2"
    _, flow_id = (await repairs.async_configure(notice["flow_id"], {}))["next_flow"]
    form = await hass.config_entries.flow.async_configure(flow_id)
    assert (starting_values(form)["all_on_port"], len(issue_registry.issues)) == (True, 1)
    await go_on(hass, form, device=new.device, all_on_port=True)
    await second.comes_to_show("B", 10)
    assert issue_registry.issues == {}


def notices(issue_registry):
    return sorted(
        (notice.translation_key, notice.translation_placeholders["name"])
        for notice in issue_registry.issues.values()
    )


async def test_thirty_displays_share_the_notice_of_their_port(rig, hass, issue_registry):
    port = await rig.port(*(Nd48(address=number) for number in range(1, 31)), baudrate=9600)
    await go_on(hass, await start(hass, "nd48"), device=port.device, address="01-1E")
    elsewhere = await rig.add("combi")
    await asyncio.sleep(10)
    port.go_down()
    elsewhere.port.go_down()
    await asyncio.sleep(700)
    other = ("port_failed", elsewhere.entry.title)
    five = ", ".join(f"ND48-RS 0{number}" for number in range(1, 6))
    assert notices(issue_registry) == [("port_failed", f"{five} (+25)"), other]

    events = []
    hass.bus.async_listen(ir.EVENT_REPAIRS_ISSUE_REGISTRY_UPDATED, events.append)
    await port.start()
    await asyncio.sleep(100)
    assert notices(issue_registry) == [other]
    assert [event.data["action"] for event in events] == ["remove"]


@pytest.mark.parametrize("removed", [0, 1])
async def test_a_ports_notice_outlasts_any_one_of_its_signs(rig, hass, issue_registry, removed):
    signs = [first := await rig.add("combi"), await rig.add("combi", beside=first, address=2)]
    first.port.go_down()
    await asyncio.sleep(700)
    await hass.config_entries.async_remove(signs.pop(removed).entry.entry_id)
    await asyncio.sleep(15)
    assert list(issue_registry.issues) == [("signs", signs[0].entry.entry_id)]
    assert notices(issue_registry) == [("port_failed", signs[0].entry.title)]


async def test_silent_signs_have_a_notice_each_while_their_port_opens(rig, issue_registry):
    signs = [first := await rig.add("combi"), await rig.add("combi", beside=first, address=2)]
    for sign in signs:
        sign.device.dead = True
        with fails("no_answer_kept"):
            await sign.show("A")
    await asyncio.sleep(700)
    each = [("no_answer", "combi 1"), ("no_answer", "combi 2")]
    assert notices(issue_registry) == each
    first.port.go_down()
    await asyncio.sleep(400)
    assert notices(issue_registry) == [("port_failed", "combi 1, combi 2")]
    await first.port.start()
    await asyncio.sleep(400)
    assert notices(issue_registry) == each
