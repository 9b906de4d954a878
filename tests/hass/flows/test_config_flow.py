"""Adding and reconfiguring signs."""

import asyncio
import termios

import pytest
from homeassistant.data_entry_flow import InvalidData

from emulator import Combi, FokGyem, Itext, Mnum, Nd48
from tests.support.flows import starting_values, submit
from tests.support.rig import SERIAL, address, text_on, until

FACTORY = {"nd48": Nd48, "mnum": Mnum, "combi": Combi, "itext": Itext, "fokgyem": FokGyem}


async def go_on(hass, result, **answers):
    return await submit(hass, hass.config_entries.flow, result, **answers)


async def add(hass, kind, **answers):
    menu = await hass.config_entries.flow.async_init("signs", context={"source": "user"})
    assert menu["menu_options"] == [*FACTORY, "search"]
    return await go_on(hass, await go_on(hass, menu, next_step_id=kind), **answers)


async def reconfigure(sign, **answers):
    return await go_on(sign.hass, await sign.entry.start_reconfigure_flow(sign.hass), **answers)


async def port_with(rig, *devices):
    port = await rig.port(*devices)
    # The rig cannot know the line settings before the flow has chosen them.
    port.bus.timed = False
    return port


def where(kind, port):
    return {"host": "127.0.0.1", "port": port.number} if kind == "mnum" else {"device": port.device}


@pytest.mark.parametrize(
    ("kind", "title"),
    [
        ("nd48", "ND48-RS"),
        ("mnum", "MNUM 127.0.0.1"),
        ("combi", "Combi Simplex 1"),
        ("itext", "ITEXT 1"),
        ("fokgyem", "FOK-GYEM 4"),
    ],
)
async def test_the_defaults_suit_a_factory_sign(rig, hass, kind, title):
    port = await port_with(rig, device := FACTORY[kind]())
    result = await add(hass, kind, **where(kind, port))
    assert (result["type"], result["title"], result["version"]) == ("create_entry", title, 1)
    (entity_id,) = hass.states.async_entity_ids("notify")
    await hass.services.async_call(
        "notify", "send_message", {"entity_id": entity_id, "message": "42"}, True
    )
    await until(lambda: text_on(device) == "42")


@pytest.mark.parametrize("kind", FACTORY)
async def test_the_probe_changes_nothing(rig, kind):
    sign = await rig.add(kind)
    await sign.show("KEEP")
    seen = []
    sign.bus.on_traffic = lambda: seen.append(sign.text)
    result = await reconfigure(sign, **where(kind, sign.port))
    await asyncio.sleep(3)
    assert result["reason"] == "reconfigure_successful"
    assert {sign.text, *seen} == {"KEEP"}


@pytest.mark.parametrize("kind", FACTORY)
async def test_a_port_that_will_not_open_keeps_the_form(rig, hass, kind):
    port = await port_with(rig, FACTORY[kind]())
    port.go_down()
    result = await add(hass, kind, **where(kind, port))
    assert result["errors"] == {"base": "port_failed"}
    assert result["description_placeholders"]["port"] == port.device
    await port.start()
    assert (await go_on(hass, result))["type"] == "create_entry"


@pytest.mark.parametrize("kind", ["mnum", "combi", "itext", "fokgyem"])
async def test_a_silent_sign_may_be_added_anyway(rig, hass, kind):
    port = await port_with(rig)
    silent = await add(hass, kind, **where(kind, port))
    assert (silent["type"], silent["step_id"]) == ("menu", "silent")
    form = await go_on(hass, silent, next_step_id="edit")
    assert (form["step_id"], form["errors"]) == (kind, None)
    result = await go_on(hass, await go_on(hass, form), next_step_id="add_anyway")
    assert result["type"] == "create_entry"
    assert not result["data"].get("answers_poll")


@pytest.mark.parametrize(("kind", "broadcast"), [("combi", 0), ("fokgyem", 31)])
async def test_a_broadcast_address_is_not_asked(rig, hass, kind, broadcast):
    port = await port_with(rig)
    result = await add(hass, kind, device=port.device, address=broadcast)
    assert (result["type"], port.bus.bytes_received) == ("create_entry", 0)


async def test_itext_is_found_in_the_other_length_form_and_at_the_other_address(rig, hass):
    port = await port_with(rig, Itext(address=0, long_length=True))
    result = await add(hass, "itext", device=port.device)
    assert (result["step_id"], result["description_placeholders"]) == (
        "other_address",
        {"address": "0"},
    )
    data = (await go_on(hass, result))["data"]
    assert (data["address"], data["length_form"]) == (0, "prose")


async def test_itext_does_not_mistake_its_neighbour_for_itself(rig, hass):
    sign = await rig.add("itext", address=0)
    assert (await add(hass, "itext", device=sign.port.device))["step_id"] == "silent"


@pytest.mark.parametrize("kind", FACTORY)
async def test_duplicates_are_refused(rig, hass, kind):
    sign = await rig.add(kind)
    same = {} if kind == "mnum" else {"address": address(kind, 1)}
    result = await add(hass, kind, **where(kind, sign.port), **same)
    assert (result["reason"], result["description_placeholders"]) == (
        "already_configured",
        {"other": f"{kind} 1"},
    )


async def test_a_duplicate_that_arrives_meanwhile_is_refused(rig, hass):
    port = await port_with(rig)
    flows = [await add(hass, "combi", device=port.device) for _ in range(2)]
    results = [await go_on(hass, flow, next_step_id="add_anyway") for flow in flows]
    assert [result["type"] for result in results] == ["create_entry", "abort"]


@pytest.mark.parametrize("kind", SERIAL)
@pytest.mark.parametrize("line", [{"baudrate": 1200}, {"parity": "odd"}])
async def test_other_line_settings_are_refused_naming_the_other_sign(rig, hass, kind, line):
    sign = await rig.add(kind)
    result = await add(hass, kind, device=sign.port.device, address=address(kind, 2), **line)
    assert result["errors"] == {"base": "line_clash"}
    assert result["description_placeholders"] == {"other": f"{kind} 1"}


async def test_moving_onto_a_bus_does_not_change_it(rig):
    bus, mover = await rig.add("combi"), await rig.add("combi", baudrate=1200, address=2)
    result = await reconfigure(mover, device=bus.port.device)
    assert result["errors"] == {"base": "line_clash"}


@pytest.mark.real_time
async def test_the_baud_rate_of_a_shared_bus_can_be_changed(rig, hass):
    first = await rig.add("combi", pty=True)
    second = await rig.add("combi", beside=first, address=2)
    result = await reconfigure(first, baudrate="19200")
    assert (result["step_id"], result["description_placeholders"]) == (
        "change_bus",
        {"others": "combi 2"},
    )
    assert (await go_on(hass, result))["reason"] == "reconfigure_successful"
    await asyncio.gather(first.show("A"), second.show("B"))
    assert (first.text, second.text, first.port.speed) == ("A", "B", termios.B19200)
    assert second.entry.data["baudrate"] == 19200


async def test_reconfiguring_keeps_entities_wishes_and_untouched_sections(rig):
    sign = await rig.add("nd48", end_marker="0D0A")
    await sign.show(7)
    entity_id = sign.entity_id()
    form = await sign.entry.start_reconfigure_flow(sign.hass)
    assert starting_values(form)["end_marker"] == "0D0A"
    sign.device.address = 0x1F
    sign.device.power_cycle()
    await go_on(sign.hass, form, address="1f")
    await sign.comes_to_show("7")
    assert (sign.entity_id(), sign.entry.title) == (entity_id, "nd48 1")


async def test_nd48_takes_the_spellings_of_the_manual(rig, hass):
    port = await port_with(rig)
    typed = {
        "address": " 8h",
        "start_marker": "--",
        "end_marker": "0Dh, 0Ah",
        "data_length": "None",
    }
    data = (await add(hass, "nd48", device=f" {port.device} ", **typed))["data"]
    assert [data[name] for name in typed] == ["08", "none", "0D0A", "none"]
    assert (data["baudrate"], data["stopbits"], data["digits"]) == (9600, 1, 5)


@pytest.mark.parametrize(
    ("kind", "answers", "error"),
    [
        ("nd48", {"address": "100"}, "invalid_address"),
        ("nd48", {"start_marker": "STX"}, "invalid_start_marker"),
        ("nd48", {"end_marker": "none"}, "invalid_end_marker"),
        ("nd48", {"data_length": 33}, "invalid_data_length"),
        ("nd48", {"start_marker": "0D", "end_marker": "0D0A"}, "same_markers"),
        ("nd48", {"end_marker": "46", "config_byte": True}, "marker_clash"),
        ("nd48", {"start_marker": "2D"}, "marker_clash"),
        ("nd48", {"digits": 9, "dot_byte": True}, "dot_byte_digits"),
        ("nd48", {"digits": 4, "fixed_decimals": 4}, "fixed_decimals"),
        ("combi", {"rows_1": 5}, "format_too_large"),
        ("combi", {"device": "ttyUSB0"}, "invalid_device"),
        ("itext", {"device": "socket://127.0.0.1"}, "invalid_device"),
        ("itext", {"device": "socket://127.0.0.1:99999"}, "invalid_device"),
        ("itext", {"device": "/dev/\0"}, "invalid_device"),
        ("fokgyem", {"device": "ftp://127.0.0.1:1"}, "invalid_device"),
        ("mnum", {"host": "http://127.0.0.1"}, "invalid_host"),
        ("mnum", {"port": 502}, "reserved_port"),
        ("mnum", {"port": 53}, "reserved_port"),
    ],
)
async def test_bad_answers_are_named_and_nothing_typed_is_lost(rig, hass, kind, answers, error):
    port = await port_with(rig)
    result = await add(hass, kind, **(where(kind, port) | answers))
    assert list(result["errors"].values()) == [error]
    assert all(str(starting_values(result)[name]) == str(value) for name, value in answers.items())
    assert port.accepted == 0


async def test_a_fraction_is_not_an_address(rig, hass):
    with pytest.raises(InvalidData):
        await add(hass, "combi", device=(await port_with(rig)).device, address=1.5)


async def test_an_esphome_key_stays_out_of_errors_and_logs(rig, hass, caplog):
    port = await port_with(rig)
    port.go_down()
    url = f"esphome://127.0.0.1:{port.number}/?port_name=bus&key=c2VjcmV0"
    result = await add(hass, "combi", device=url)
    assert result["errors"] == {"base": "port_failed"}
    sign = await rig.add("combi", url=url)
    assert sign.connection == "off"
    assert "Cannot reach" in caplog.text
    assert "c2VjcmV0" not in str(result["description_placeholders"]) + caplog.text


async def test_options(rig, hass):
    sign, options = await rig.add("itext"), hass.config_entries.options
    await sign.show("abc")
    form = await options.async_init(sign.entry.entry_id)
    await submit(hass, options, form, align="right", charset="latin_1")
    await until(lambda: sign.device.lines[0] == "abc".rjust(28))
    form = await options.async_init(sign.entry.entry_id)
    assert starting_values(form)["align"] == "right"
    await submit(hass, options, form)
    await until(lambda: sign.device.lines[0] == "abc".ljust(28))


@pytest.mark.parametrize(
    ("language", "mark"), [("en-GB", "point"), ("hu", "comma"), ("pt-BR", "comma")]
)
async def test_a_new_sign_takes_its_decimal_mark_from_the_language(rig, hass, language, mark):
    hass.config.language = language
    result = await add(hass, "nd48", device=(await port_with(rig)).device)
    assert result["options"] == {"decimal_mark": mark}
