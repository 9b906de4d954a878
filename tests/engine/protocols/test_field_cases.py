"""What owners of particular signs run into."""

import asyncio

import pytest

from custom_components.signs._hass.device_types import FORMS
from emulator import FokGyem, Nd48
from tests.support.checks import fails
from tests.support.flows import go_on, start
from tests.support.owner import turned
from tests.support.rig import device_for


async def test_clear_takes_down_a_bank_that_the_pins_put_up(rig):
    sign = await rig.add("itext")
    await sign.call("save_bank", bank=0, message="DRILL", line=6)
    for _ in range(2):
        sign.device.select(1)
        assert sign.text == "DRILL"
        await sign.call("clear")
        assert sign.text == ""


async def test_reconfiguring_an_itext_that_is_off_keeps_its_len_form(rig, hass):
    sign = await rig.add("itext", length_form="prose")
    sign.device.dead = True
    result = await sign.entry.start_reconfigure_flow(hass)
    result = await go_on(hass, result, address=1)
    assert result["step_id"] == "silent"
    await go_on(hass, result, next_step_id="add_anyway")
    sign.device.dead = False
    assert sign.entry.data["length_form"] == "prose"


async def test_effects_count_in_a_bank(rig):
    sign = await rig.add("itext")
    effects = {"blink_seconds": 1, "show_seconds": 30}
    with fails("bank_effects_too_long", "by 4"):
        await sign.call("save_bank", bank=1, message="A" * 308, **effects)
    await sign.call("save_bank", bank=1, message="A" * 304, **effects)
    assert len(sign.device.banks[1][1]) == 309


async def test_glyphs_come_back_from_a_bank(rig):
    sign = await rig.add("itext")
    await sign.call("save_bank", bank=1, message=[{"glyph": "71", "text": "A"}, {"glyph": "7F"}])
    await sign.show((await sign.call("read_bank", bank=1, response=True))["message"])
    assert sign.text == "\x71A\x7f"


async def broadcast_beside(rig, sign, **settings):
    kind = sign.entry.data["type"]
    address = "00" if kind == "nd48" else 0
    everyone = await rig.add(kind, beside=sign, address=address, **settings)
    sign.bus.devices.remove(everyone.device)
    return everyone


async def test_settings_on_a_broadcast_address_leave_each_displays_text(rig):
    sign = await rig.add("nd48")
    everyone = await broadcast_beside(rig, sign)
    await sign.show("123")
    await everyone.call("set_brightness", brightness=50)
    assert (sign.frames[-1], sign.text) == (b"\x020004\x03", "123")
    await everyone.use("switch.turn_on", "blink")
    assert (sign.device.blink, sign.text) == (True, "123")
    await everyone.quiet(True)
    assert sign.text == ""
    await everyone.quiet(False)
    assert sign.text == "123"
    await everyone.call("clear")
    assert sign.text == ""
    await sign.show("45")
    await everyone.call("set_brightness", brightness=25)
    assert (sign.device.brightness, sign.text) == (25, "45")


async def test_a_broadcast_brightness_does_not_move_a_decimal_point(rig):
    sign = await rig.add("nd48", dot_byte=True)
    everyone = await broadcast_beside(rig, sign, dot_byte=True)
    await sign.show("12.5")
    await everyone.call("set_brightness", brightness=50)
    await asyncio.sleep(1)
    assert (sign.device.brightness, sign.text) == (50, "12.5")


async def test_a_broadcast_background_leaves_each_panels_text(rig):
    sign = await rig.add("combi")
    everyone = await broadcast_beside(rig, sign)
    await sign.show("Own text")
    await everyone.use("select.select_option", "background", option="light")
    assert (sign.device.background, sign.text) == ("light", "Own text")


@pytest.mark.parametrize("address", ["01", "00"])
async def test_an_idle_display_with_a_fixed_dot_is_left_as_found(rig, address):
    sign = await rig.add("nd48", address=address, fixed_decimals=1)
    await sign.reload()
    await asyncio.sleep(5)
    assert sign.frames == []


async def test_a_power_cut_while_quiet_is_made_good(rig):
    sign = await rig.add("nd48")
    await sign.show("123")
    await sign.quiet(True)
    sign.device.power_cycle()
    await sign.quiet(False)
    assert sign.text == "123"


async def test_a_display_blanks_itself_unless_its_minutes_are_known(rig):
    sign = await rig.add("nd48", device=Nd48(address=1, config_byte=True, blank_minutes=2))
    await sign.show("123")
    assert await sign.watch(125) == ["123", ""]


async def test_the_set_up_names_the_neighbour_that_a_display_would_overhear(rig, hass):
    other = await rig.add("nd48")
    result = await go_on(hass, await start(hass, "nd48"), device=other.port.device)
    assert result["errors"] == {"base": "overhears"}
    assert result["description_placeholders"]["other"] == other.entry.title


BARE = {"start_marker": "none", "end_marker": "0D"}


@pytest.mark.parametrize(
    ("own", "kind", "other", "overhears"),
    [
        ({}, "nd48", {"address": "01"}, True),
        ({"address": "01"}, "nd48", {}, True),
        ({"address": "01"}, "nd48", {"address": "02"}, False),
        ({"address": "01"}, "nd48", {"address": "00"}, False),
        ({"address": "00"}, "nd48", {}, False),
        ({}, "nd48", {"start_marker": "1B", "end_marker": "0D"}, False),
        (BARE | {"address": "01"}, "nd48", BARE | {"address": "02"}, False),
        (BARE | {"address": "01"}, "nd48", {"address": "02"}, True),
        ({}, "combi", {}, True),
        # A Combi's second row starts with STX 2 1.
        ({"address": "21"}, "combi", {}, True),
        ({"address": "22"}, "combi", {}, False),
        ({"address": "90"}, "fokgyem", {"address": 4}, True),
        ({"address": "01"}, "fokgyem", {"address": 4}, False),
        ({}, "itext", {}, True),
        ({"address": "01"}, "itext", {}, False),
    ],
)
def test_whose_frames_a_display_takes(own, kind, other, overhears):
    form, other = FORMS["nd48"], {"type": kind, **FORMS[kind].defaults, **other}
    assert form.overhears(form.defaults | own, other) is overhears


@pytest.mark.parametrize(
    ("kind", "typed", "error"),
    [
        ("combi", {"columns_1": 24}, "format_beyond_manual"),
        ("nd48", {"baudrate": 38400}, "baudrate_beyond_manual"),
    ],
)
async def test_a_value_that_the_manual_lacks_is_questioned_once(rig, hass, kind, typed, error):
    port = await rig.port(device_for(kind, {"address": 1 if kind == "combi" else "none", **typed}))
    result = await go_on(hass, await start(hass, kind), device=port.device, **typed)
    assert result["errors"] == {"base": error}
    result = await go_on(hass, result, device=port.device, **typed)
    assert result["type"] == "create_entry"


@pytest.mark.parametrize(
    ("kind", "settings", "text"),
    [
        ("nd48", {"address": "1F"}, "Ad 1F"),
        (
            "nd48",
            {"address": "1C", "digits": 3, "data_length": 3, "options": {"decimals": 2}},
            "1C",
        ),
        ("nd48", {"address": "01", "digits": 4, "data_length": 4}, "Ad01"),
        ("nd48", {"address": "0A", "fixed_decimals": 2}, "Ad .0A"),
        ("nd48", {"address": "none"}, "88888"),
        ("mnum", {"lines": 2}, "88888\n88888"),
        ("combi", {"address": 7}, "No 7"),
        ("itext", {"address": 7}, "ITEXT 7"),
        ("fokgyem", {"address": 7}, "7"),
    ],
)
async def test_identify_shows_the_address(rig, kind, settings, text):
    sign = await rig.add(kind, **settings)
    await sign.use("button.press", "identify")
    assert sign.text == text


@pytest.mark.parametrize(
    "sign_as",
    [
        {},
        {"width": 112, "height": 16, "volan": True},
        {"width": 112, "height": 14, "block_cut": "half"},
        {"width": 28, "height": 14},
        {"width": 27, "height": 13},
    ],
    ids=str,
)
async def test_upside_down_turns_text_and_pictures_but_not_the_preview(rig, hass, sign_as):
    sign = await rig.add("fokgyem", **sign_as)
    device: FokGyem = sign.device

    async def faces():
        await sign.call("show_image", bitmap="###\n#..\n#.#\n##.")
        picture = device.lines
        await sign.show("Pécs")
        preview = hass.data["image"].get_entity(sign.entity_id("image", "preview"))
        return picture, device.lines, await preview.async_image()

    picture, text, preview = await faces()
    hass.config_entries.async_update_entry(
        sign.entry, options={**sign.entry.options, "upside_down": True}
    )
    await asyncio.sleep(10)
    assert device.lines == turned(text) != text
    assert await faces() == (turned(picture), turned(text), preview)
