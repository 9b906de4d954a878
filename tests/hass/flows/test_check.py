"""The picture check's place in the flow; each type's variants have tests of their own."""

import asyncio
import re
from io import BytesIO

import pytest
from PIL import Image

from emulator import Bus, Combi, FokGyem, Itext, Mnum, Nd48
from emulator._rfc2217 import Rfc2217Port
from emulator.bus import LineSettings
from tests.support.flows import answer_check, go_on, start, starting_values, submit
from tests.support.rig import TYPES, RiggedSign, where

FACTORY = {"nd48": Nd48, "mnum": Mnum, "combi": Combi, "itext": Itext, "fokgyem": FokGyem}


async def add(rig, kind, *devices, **answers):
    port = await rig.port(*devices)
    port.bus.timed = False
    form = await start(rig.hass, kind)
    return port, await go_on(rig.hass, form, check=True, **where(kind, port), **answers)


async def recheck(sign, **answers):
    form = await sign.entry.start_reconfigure_flow(sign.hass)
    assert starting_values(form)["check"] is True
    return await go_on(sign.hass, form, check=True, **answers)


def is_lit(device):
    return "#" in device.text if isinstance(device, FokGyem) else bool(device.text)


def lit_or_nothing(device):
    return lambda answers, settings: "right" if is_lit(device) else "nothing"


@pytest.mark.parametrize("kind", TYPES)
async def test_the_picture_is_shown_before_anything_is_saved_and_taken_down(rig, hass, kind):
    _, result = await add(rig, kind, device := FACTORY[kind]())
    assert (result["step_id"], is_lit(device)) == ("check", True)
    assert hass.config_entries.async_entries("signs") == []
    result = await go_on(hass, result, next_step_id="seen_right")
    await asyncio.sleep(1)
    assert (result["type"], is_lit(device)) == ("create_entry", False)
    assert "check" not in result["data"]


@pytest.mark.real_time
async def test_the_link_to_the_picture_is_signed_and_ends_with_the_flow(rig, hass, hass_client):
    _, result = await add(rig, "nd48", Nd48())
    link, browser = result["description_placeholders"]["picture"], await hass_client(None)
    assert Image.open(BytesIO(await (await browser.get(link)).read())).width > 100
    assert (await browser.get(link.partition("?")[0])).status == 401
    hass.config_entries.flow.async_abort(result["flow_id"])
    assert (await browser.get(link)).status == 404
    # The picture is taken down meanwhile.
    await asyncio.sleep(3)


async def test_the_picture_can_be_sent_again(rig, hass):
    _, result = await add(rig, "nd48", display := Nd48())
    picture = display.text
    display.power_cycle()
    assert display.text != picture
    result = await go_on(hass, result, next_step_id="check_again")
    assert (display.text, result["description_placeholders"]["number"]) == (picture, "1")


async def test_a_reading_is_saved_as_an_option_and_a_setting_as_data(rig):
    sign = await rig.add("fokgyem", options={"align": "left"})
    sign.device.volan = True
    await sign.show("42")
    seen = iter(["shifted", "upside_down", "right"])
    await answer_check(sign.hass, await recheck(sign), lambda answers, settings: next(seen))
    assert (sign.entry.data["volan"], "upside_down" in sign.entry.data) == (True, False)
    assert (sign.entry.options["upside_down"], sign.entry.options["align"]) == (True, "left")


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("end", ["right", "closed", "forgotten", "given_up"])
async def test_a_running_sign_keeps_the_picture_and_then_shows_what_is_due(rig, hass, kind, end):
    sign = await rig.add(kind)
    await sign.show("12")
    before, stored = sign.device.lines, (sign.entry.data, sign.entry.options)
    result = await recheck(sign)
    picture = sign.device.lines
    await asyncio.sleep(60)
    assert sign.device.lines == picture != before
    if end == "closed":
        hass.config_entries.flow.async_abort(result["flow_id"])
    elif end != "forgotten":
        await go_on(hass, result, next_step_id="seen_right" if end == "right" else "check_failed")
    await sign.comes_to_show("12", 300 if end == "forgotten" else 10)
    assert (sign.entry.data, sign.entry.options) == stored


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("text", ["12", "34"])
async def test_a_call_ends_the_picture_and_the_check_says_so(rig, hass, kind, text):
    sign = await rig.add(kind)
    await sign.show("12")
    result = await recheck(sign)
    picture = sign.device.lines
    await sign.show(text)
    assert sign.text == text
    result = await go_on(hass, result, next_step_id="seen_nothing")
    assert (result["step_id"], sign.text) == ("check_covered", text)
    result = await go_on(hass, result, next_step_id="check_again")
    assert (result["step_id"], sign.device.lines) == ("check", picture)


async def test_a_call_during_the_upload_of_the_picture_is_shown(rig, hass):
    sign = await rig.add("fokgyem")
    form = await sign.entry.start_reconfigure_flow(hass)
    await submit(hass, hass.config_entries.flow, form, settle=False, check=True)
    await asyncio.sleep(0.5)
    await sign.show("34")
    await asyncio.sleep(5)
    result = await hass.config_entries.flow.async_configure(form["flow_id"])
    assert (result["step_id"], sign.text) == ("check_covered", "34")


async def test_a_sign_that_a_check_has_mended_shows_its_message(rig):
    sign = await rig.add("fokgyem")
    sign.device.volan = True
    await sign.show("42")
    seen = iter(["shifted", "right"])
    await answer_check(sign.hass, await recheck(sign), lambda answers, settings: next(seen))
    await sign.comes_to_show("42", 10)


async def test_the_neighbours_of_a_broadcast_are_restored(rig, hass):
    sign = await rig.add("combi")
    await sign.show("KEEP")
    result = await go_on(
        hass, await start(hass, "combi"), device=sign.port.device, address=0, check=True
    )
    assert sign.text != "KEEP"
    hass.config_entries.flow.async_abort(result["flow_id"])
    await sign.comes_to_show("KEEP", 5)


@pytest.mark.parametrize(("kind", "address"), [("nd48", "02"), ("itext", 0), ("fokgyem", 0)])
async def test_no_guess_writes_on_a_neighbour(rig, hass, kind, address):
    sign = await rig.add(kind)
    sign.bus.timed = False
    await sign.show("12")
    seen = set()
    sign.bus.on_traffic = lambda: seen.add(sign.text)
    answers = {"device": sign.port.device, "address": address, "check": True}
    if kind == "nd48":
        answers["config_byte"] = True
    result = await go_on(hass, await start(hass, kind), **answers)
    result, _ = await answer_check(hass, result, lambda answers, settings: "nothing")
    assert (result["step_id"], seen) == ("check_failed", {"12"})
    # What was meant for another sign may break this one's rules.
    sign.device.errors.clear()


async def test_silence_spares_the_owner_the_questions_about_the_line(rig, hass):
    rig.ports.append(port := await Rfc2217Port(Bus(panel := Combi(), timed=False)).start())
    port.bus.listens_at[panel] = LineSettings(2400, "even", 1, 8)
    port.parities.remove("odd")
    result = await go_on(hass, await start(hass, "combi"), device=port.device, check=True)
    result, given = await answer_check(hass, result, lit_or_nothing(panel))
    assert (result["data"]["baudrate"], result["data"]["parity"]) == (2400, "even")
    assert given == ["nothing", "right"]


async def test_another_address_is_told(rig, hass):
    _, result = await add(
        rig, "fokgyem", sign := FokGyem(address=27, answers_poll=False), alone=True
    )
    for step in ("check_start", "seen_nothing", "seen_right"):
        assert is_lit(sign) == (step == "seen_right")
        result = await go_on(hass, result, next_step_id=step)
    assert result["description_placeholders"] == {"address": "27"}
    assert (await go_on(hass, result))["title"] == "FOK-GYEM 27"


@pytest.mark.parametrize("kind", TYPES)
async def test_a_dead_sign_ends_in_a_report_without_secrets(rig, hass, kind):
    port, result = await add(rig, kind)
    result, given = await answer_check(hass, result, lambda answers, settings: "nothing")
    report = result["description_placeholders"]["report"]
    assert len(re.findall(r"saw\s+nothing", report)) == len(given) > 0
    assert not re.search(rf"127\.0\.0\.1|:{port.number}", report)
    again = await go_on(hass, result, next_step_id="check_start")
    assert again["description_placeholders"]["number"] == "1"
    result = await go_on(hass, again, next_step_id="check_failed")
    assert "1. as above" in result["description_placeholders"]["report"]
    assert (await go_on(hass, result, next_step_id="add_anyway"))["type"] == "create_entry"


async def test_a_port_that_fails_midway_keeps_the_form(rig, hass):
    port, result = await add(rig, "fokgyem", FokGyem(width=112), width=112)
    port.go_down()
    result = await go_on(hass, result, next_step_id="seen_shifted")
    assert (result["errors"], starting_values(result)["width"]) == ({"base": "port_failed"}, 112)
    assert starting_values(result)["volan"] is False


async def test_a_gateway_that_is_busy_after_the_probe_is_waited_for(rig, hass):
    port = await rig.port(panel := Combi())
    port.busy_seconds = 3
    result = await go_on(hass, await start(hass, "combi"), device=port.device, check=True)
    assert (result["step_id"], is_lit(panel)) == ("check", True)


@pytest.mark.parametrize("seconds", [0, 0.4, 30])
async def test_an_abandoned_check_finishes_its_upload_and_leaves_nothing(rig, hass, seconds):
    port = await rig.port(sign := FokGyem(), baudrate=19200, bits=12)
    form, flows = await start(hass, "fokgyem"), hass.config_entries.flow
    tasks = asyncio.all_tasks()
    result = await submit(hass, flows, form, settle=False, device=port.device, check=True)
    await asyncio.sleep(seconds)
    flows.async_abort(result["flow_id"])
    await asyncio.sleep(3)
    assert (is_lit(sign), sign.is_uploading, sign.flips) == (False, False, 2 if seconds else 0)
    assert (asyncio.all_tasks() - tasks, port.peers) == (set(), set())
    assert hass.config_entries.async_entries("signs") == []


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("end", ["closed", "given_up", "forgotten"])
async def test_a_new_sign_is_not_left_with_the_picture(rig, hass, kind, end):
    port, result = await add(rig, kind, device := FACTORY[kind]())
    await asyncio.sleep(1700)
    assert is_lit(device)
    if end == "closed":
        hass.config_entries.flow.async_abort(result["flow_id"])
    elif end == "given_up":
        await go_on(hass, result, next_step_id="check_failed")
    await asyncio.sleep(110 if end == "forgotten" else 3)
    assert (is_lit(device), port.peers) == (False, set())


async def test_the_picture_of_an_earlier_try_is_taken_down_too(rig, hass):
    _, result = await add(rig, "nd48", display := Nd48())
    # With a byte more, the display takes no frame, and keeps the first picture.
    result = await go_on(hass, result, next_step_id="seen_start_missing")
    assert display.text == "12345"
    hass.config_entries.flow.async_abort(result["flow_id"])
    await asyncio.sleep(1)
    assert display.text == ""
    display.errors.clear()


async def test_a_check_whose_port_has_gone_ends_quietly(rig, hass, caplog):
    port, result = await add(rig, "combi", Combi())
    port.go_down()
    tasks = asyncio.all_tasks()
    hass.config_entries.flow.async_abort(result["flow_id"])
    await asyncio.sleep(1)
    assert (asyncio.all_tasks() - tasks, "Traceback" in caplog.text) == (set(), False)


async def test_an_abandoned_check_spares_the_sign_that_another_flow_added(rig, hass):
    port, forgotten = await add(rig, "combi", panel := Combi())
    added = await go_on(hass, await start(hass, "combi"), device=port.device)
    await RiggedSign(hass, added["result"], panel, port).show("KEEP")
    hass.config_entries.flow.async_abort(forgotten["flow_id"])
    await asyncio.sleep(3)
    assert panel.text == "KEEP"


@pytest.mark.parametrize("kind", TYPES)
async def test_a_late_answer_does_not_blank_a_running_sign(rig, hass, kind):
    sign = await rig.add(kind)
    await sign.show("12")
    result = await recheck(sign)
    await asyncio.sleep(400)
    await go_on(hass, result, next_step_id="seen_right")
    await asyncio.sleep(10)
    assert sign.text == "12"


@pytest.mark.parametrize("kind", TYPES)
async def test_an_urgent_alert_comes_back_over_the_picture(rig, hass, kind):
    sign = await rig.add(kind)
    await sign.call("alert", message="99", priority="urgent", id="fire")
    await recheck(sign)
    await asyncio.sleep(10)
    assert sign.text == "99"


async def test_a_sign_that_is_deleted_during_its_check_says_so(rig, hass):
    sign = await rig.add("combi")
    result = await recheck(sign)
    await hass.config_entries.async_remove(sign.entry.entry_id)
    result = await go_on(hass, result, next_step_id="seen_right")
    assert (result["reason"], sign.device.text) == ("sign_removed", "")


async def test_a_list_is_checked_on_a_display_and_not_on_the_broadcast_address(rig, hass):
    first, other = Nd48(address=1), Nd48(address=2)
    await add(rig, "nd48", first, other, address="00-02")
    assert (first.text, other.text) == ("12345", "")


@pytest.mark.parametrize("kind", TYPES)
async def test_showing_claims_no_message_under_the_picture(rig, hass, kind):
    sign = await rig.add(kind)
    await sign.show("12")
    result = await recheck(sign)
    assert hass.states.get(sign.entity_id("sensor", "showing")).state == "unknown"
    hass.config_entries.flow.async_abort(result["flow_id"])
    await asyncio.sleep(10)
    assert (sign.text, hass.states.get(sign.entity_id("sensor", "showing")).state) == ("12", "12")


@pytest.mark.parametrize("kind", TYPES)
async def test_an_urgent_alert_during_a_check_ends_on_time(rig, kind):
    sign = await rig.add(kind)
    await sign.show("12")
    await recheck(sign)
    await sign.call("alert", message="99", priority="urgent", duration=10)
    assert sign.text == "99"
    await sign.comes_to_show("12", 15)


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("reloaded", [False, True])
@pytest.mark.parametrize("end", ["right", "closed", "forgotten"])
async def test_an_idle_sign_is_not_left_with_the_picture(rig, hass, kind, reloaded, end):
    sign = await rig.add(kind)
    result = await recheck(sign)
    assert is_lit(sign.device)
    if reloaded:
        await sign.reload()
    if end == "closed":
        hass.config_entries.flow.async_abort(result["flow_id"])
    elif end == "right":
        await go_on(hass, result, next_step_id="seen_right")
    await asyncio.sleep(310 if end == "forgotten" else 10)
    assert not is_lit(sign.device)


@pytest.mark.parametrize("kind", ["nd48", "combi", "fokgyem"])
async def test_a_check_ends_an_identify(rig, hass, kind):
    sign = await rig.add(kind)
    result = await recheck(sign)
    picture = sign.device.lines
    await sign.use("button.press", "identify")
    assert sign.device.lines != picture
    await go_on(hass, result, next_step_id="check_again")
    await asyncio.sleep(60)
    assert sign.device.lines == picture


@pytest.mark.parametrize("raised", ["before", "meanwhile"])
async def test_the_check_says_that_an_urgent_alert_covers_its_picture(rig, hass, raised):
    sign = await rig.add("nd48")
    alert = {"message": "99", "priority": "urgent", "id": "fire"}
    if raised == "before":
        await sign.call("alert", **alert)
    result = await recheck(sign)
    if raised == "meanwhile":
        await sign.call("alert", **alert)
        result = await go_on(hass, result, next_step_id="seen_nothing")
    assert result["step_id"] == "check_covered"
    await sign.call("dismiss", id="fire")
    result = await go_on(hass, result, next_step_id="check_again")
    assert (result["step_id"], result["description_placeholders"]["number"]) == ("check", "1")
