"""What owners have met while adding or changing a sign."""

import asyncio

import pytest
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.selector import SerialPortSelector, TextSelector

from emulator import Combi, Mnum, Nd48
from tests.support.flows import answer_check, go_on, start, starting_values, submit
from tests.support.owner import add_by_looking

KEY = "a+" + "B" * 41 + "="


async def first_menu(hass):
    return await hass.config_entries.flow.async_init("signs", context={"source": "user"})


async def reconfigure(sign, **answers):
    return await go_on(sign.hass, await sign.entry.start_reconfigure_flow(sign.hass), **answers)


def stored(hass, key):
    return [entry.data[key] for entry in hass.config_entries.async_entries("signs")]


@pytest.mark.parametrize("past_end", ["refused", "ignored"])
@pytest.mark.parametrize("size", [(1, 16), (4, 10), (3, 20), (2, 24)])
async def test_the_size_of_a_combi_is_found(rig, size, past_end):
    panel = Combi(sizes=(size, (2, 8), (1, 5), (1, 13)), past_end=past_end)
    port = await rig.port(panel)
    sign, answers = await add_by_looking(rig, panel, port)
    assert (sign.entry.data["rows_1"], sign.entry.data["columns_1"]) == size
    assert (len(answers) <= 4, "cells" in sign.entry.data) == (True, False)


async def test_a_sign_that_answers_gets_no_wiring_advice(rig, hass):
    port = await rig.port(Combi(past_end="shown"))
    first = await go_on(hass, await start(hass, "combi"), device=port.device, check=True)
    result, _ = await answer_check(hass, first, lambda answers, settings: "wrong_size")
    assert result["step_id"] == "check_failed_answered"


@pytest.mark.parametrize("choice", ["unfinished_resume", "unfinished_end"])
async def test_a_check_outlives_its_browser_tab(rig, hass, choice):
    port = await rig.port(display := Nd48())
    lost = await go_on(hass, await start(hass, "nd48"), device=port.device, check=True)
    result = await go_on(hass, await first_menu(hass), next_step_id=choice)
    await asyncio.sleep(3)
    if choice == "unfinished_resume":
        assert (result["next_flow"][1], display.text) == (lost["flow_id"], "12345")
    else:
        assert (result["menu_options"][0], display.text) == ("nd48", "")


async def test_a_search_that_lost_its_tab_is_ended_and_keeps_its_finds(rig, hass):
    port, flows = await rig.port(Combi(address=2)), hass.config_entries.flow
    notice = await go_on(hass, await start(hass, "search"), device=port.device, type="combi")
    await submit(hass, flows, notice, settle=False)
    await asyncio.sleep(3)
    menu = await submit(
        hass, flows, await first_menu(hass), settle=False, next_step_id="unfinished_end"
    )
    await asyncio.sleep(1)
    assert (menu["menu_options"][0], port.peers) == ("search_resume", set())


async def test_reconfiguring_again_ends_the_check_that_lost_its_tab(rig):
    sign = await rig.add("combi")
    await sign.show("KEEP")
    await reconfigure(sign, check=True)
    await sign.entry.start_reconfigure_flow(sign.hass)
    await sign.comes_to_show("KEEP", 3)


async def test_all_ticked_signs_outlast_a_change_of_the_settings(rig, hass):
    port = await rig.port(*(Combi(address=number) for number in (1, 2, 3, 4)))
    notice = await go_on(hass, await start(hass, "search"), device=port.device, type="combi")
    result = await go_on(hass, await go_on(hass, notice), signs=["1", "2", "4"], check=True)
    for step in ("check_failed", "edit"):
        result = await go_on(hass, result, next_step_id=step)
    result = await go_on(hass, result, rows_1=2, alone=False)
    assert result["description_placeholders"] == {"count": "3", "addresses": "1, 2, 4"}
    await go_on(hass, result, next_step_id="several_add")
    assert (stored(hass, "address"), stored(hass, "rows_1")) == ([1, 2, 4], [2, 2, 2])


@pytest.mark.parametrize("browser", [{}, {"alone": False}])
async def test_a_list_and_its_count_are_shown_before_saving(rig, hass, browser):
    port = await rig.port()
    form = await start(hass, "nd48")
    result = await go_on(hass, form, device=port.device, address="1-12", **browser)
    shown = result["description_placeholders"]
    assert (shown["count"], "09, 0A" in shown["addresses"]) == ("18", True)
    form = await go_on(hass, result, next_step_id="edit")
    assert (starting_values(form)["address"], stored(hass, "address")) == ("1-12", [])


async def test_an_address_in_use_is_an_error_in_the_form(rig):
    first = await rig.add("combi")
    second = await rig.add("combi", beside=first, address=2)
    form = await reconfigure(second, address=1, rows_1=2)
    assert (form["errors"], starting_values(form)["rows_1"]) == ({"base": "address_in_use"}, 2)
    assert (await go_on(rig.hass, form, address=2))["reason"] == "reconfigure_successful"


async def test_a_url_can_be_edited_and_its_key_stays_hidden(rig, hass):
    old, new = await rig.port(), await rig.port()
    old.go_down()
    url = f"esphome://127.0.0.1:{old.number}/?key={KEY}&port_name=bus"
    sign = await rig.add("nd48", url=url, load=False)
    form = await sign.entry.start_reconfigure_flow(hass)
    fields, shown = form["data_schema"].schema, starting_values(form)["device"]
    assert isinstance(fields["device"], TextSelector)
    assert isinstance(fields["listed_port"], SerialPortSelector)
    assert shown == url.replace(KEY, "REDACTED")

    form = await go_on(hass, form, device=shown.replace("=bus", "=hall"))
    draft = hass.config_entries.flow._progress[form["flow_id"]]._draft
    assert draft.settings["device"] == url.replace("=bus", "=hall")
    assert KEY not in str(starting_values(form)) + str(form["description_placeholders"])
    await go_on(hass, form, listed_port=new.device)
    assert sign.entry.data["device"] == new.device


@pytest.mark.parametrize(
    ("kind", "before", "after", "gone"),
    [
        ("combi", {}, {"rows_1": 2}, {"line_3", "line_4"}),
        ("itext", {}, {"rows": 9}, {"line_10", "line_11"}),
        ("nd48", {"config_byte": True}, {"config_byte": False}, {"brightness", "blink"}),
    ],
)
async def test_entities_that_a_sign_no_longer_has_are_removed(rig, kind, before, after, gone):
    def keys():
        entities = er.async_get(rig.hass).entities.values()
        return {entity.unique_id.partition("_")[2] for entity in entities}

    sign = await rig.add(kind, **before)
    had = keys()
    await reconfigure(sign, **after)
    await asyncio.sleep(3)
    assert had - keys() == gone


async def test_the_same_address_on_two_ports_gets_two_names(rig, hass):
    one, two, three = [await rig.port(Combi()) for _ in range(3)]
    for port in (one, two):
        second = await go_on(hass, await start(hass, "combi"), device=port.device)
    assert second["title"] == f"Combi Simplex 1 (127.0.0.1:{two.number})"
    context = {"source": "reconfigure", "entry_id": second["result"].entry_id}
    form = await hass.config_entries.flow.async_init("signs", context=context)
    await go_on(hass, form, device=three.device)
    assert [entry.title for entry in hass.config_entries.async_entries("signs")] == [
        "Combi Simplex 1",
        f"Combi Simplex 1 (127.0.0.1:{three.number})",
    ]


async def test_the_search_needs_a_port_only_for_a_type_that_answers_on_one(rig, hass):
    result = await go_on(hass, await start(hass, "search"), type="combi")
    assert result["errors"] == {"device": "invalid_device"}
    assert (await go_on(hass, result, type="mnum"))["step_id"] == "search_network"


async def test_why_a_port_failed_is_translated(rig, hass):
    hass.config.language = "fr"
    port = await rig.port(Mnum())
    port.go_down()
    result = await go_on(hass, await start(hass, "mnum"), host="127.0.0.1", port=port.number)
    assert result["description_placeholders"]["reason"] == "connexion refusée"


async def test_the_picture_is_taken_down_through_a_busy_gateway(rig, hass):
    port = await rig.port(display := Nd48())
    port.busy_seconds = 3
    result = await go_on(hass, await start(hass, "nd48"), device=port.device, check=True)
    assert display.text == "12345"
    hass.config_entries.flow.async_abort(result["flow_id"])
    await asyncio.sleep(10)
    assert display.text == ""
