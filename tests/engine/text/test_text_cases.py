"""Text and numbers that have troubled users of other displays, on every sign."""

import asyncio

import pytest
import voluptuous as vol
from homeassistant.helpers.template import Template

from tests.support.checks import fails
from tests.support.rig import TYPES

every_sign = pytest.mark.parametrize("kind", TYPES)
ROOMY = {"nd48": {"digits": 16, "data_length": "none"}, "mnum": {"digits": 16}}
FOUR_WIDE = {
    "nd48": {"digits": 4, "data_length": "none"},
    "mnum": {"digits": 4},
    "combi": {"rows_1": 1, "columns_1": 4},
    "itext": {"rows": 1, "columns": 4},
    "fokgyem": {"width": 23},
}


@every_sign
async def test_characters_become_the_nearest_that_the_sign_has(rig, kind):
    sign = await rig.add(kind, **ROOMY.get(kind, {}))
    cases = {
        "21°C": {"fokgyem": "21°C"}.get(kind, "21C"),
        "Tür 5€": {"fokgyem": "Tür 5€", "itext": "TUR 5EUR"}.get(kind, "Tur 5EUR"),
        "‘A’ – B": "'A' - B",
        "GO 🚀👍🏽🇭🇺": "GO",
        "A\x02\x03\x05\x07\x10\x1bB\x00": "AB",
        "\ud800A": "A",
    }
    for given, expected in cases.items():
        await sign.show(given)
        assert sign.text == expected


@every_sign
async def test_numbers(rig, kind):
    sign = await rig.add(kind)
    for number, expected in ((5000, "5000"), (0, "0"), (-3.5, "-3.5"), (float("nan"), "----")):
        await sign.show(number)
        assert sign.text == expected
    await sign.show(21.5, decimals=2)
    assert sign.text == "21.50"
    await sign.use("notify.send_message", "message", message=0)
    assert sign.text == "0"
    await sign.show("0007")
    assert (sign.device.data.strip() if kind == "nd48" else sign.text) == "0007"


@every_sign
async def test_a_number_is_never_cut(rig, kind):
    sign = await rig.add(kind, **FOUR_WIDE[kind])
    # Only on segment displays does a dot take no room.
    tight = "-10.5" if kind in ("nd48", "mnum") else "-11"
    for number, expected in ((22.1, "22.1"), (-10.5, tight), (12345, "----"), (9999.7, "----")):
        await sign.show(number)
        assert await sign.watch(8) == [expected]


async def test_what_a_template_printed_is_shown(rig, hass):
    sign = await rig.add("combi")
    for source, expected in (("21,5", "21,5"), ("0.00001", "0.00001"), ("[1, 2]", "[1, 2]")):
        await sign.show(Template("{{ value }}", hass).async_render({"value": source}))
        assert sign.text == expected
    await sign.show("{{ 1 + 1 }}")
    assert sign.text == "{{ 1 + 1 }}"


@every_sign
@pytest.mark.parametrize("line_break", ["\n", "\r\n"])
async def test_line_break(rig, kind, line_break):
    sign = await rig.add(kind)
    await sign.show(f"A{line_break}B")
    assert sign.text == ("A\nB" if kind in ("combi", "itext") else "A B")


async def test_a_printable_marker_stays_out_of_the_frame(rig):
    sign = await rig.add("nd48", start_marker="3C", end_marker="3E")
    await sign.show("<A>B")
    assert sign.frames == [b"<0100A B  >"]


@pytest.mark.parametrize(
    ("kind", "size"),
    [
        ("mnum", {"lines": 2, "digits": 16}),
        ("combi", {"rows_1": 2, "columns_1": 16}),
        ("itext", {"rows": 2, "columns": 16}),
    ],
)
async def test_text_wraps_and_then_pages(rig, kind, size):
    sign = await rig.add(kind, **size)
    await sign.show("WASHING MACHINE DONE")
    assert await sign.watch(10) == ["WASHING MACHINE\nDONE"]
    await sign.show("WASHING MACHINE DONE PLEASE EMPTY IT")
    for page in ("WASHING MACHINE\nDONE PLEASE", "EMPTY IT", "WASHING MACHINE\nDONE PLEASE"):
        await asyncio.sleep(1)
        assert sign.text == sign.state("sensor", "showing").state == page
        await asyncio.sleep(2)


async def test_long_text_scrolls_or_is_cut(rig):
    sign = await rig.add("nd48")
    await sign.show("ABCDEFG", overflow="scroll")
    assert await sign.watch(4) == ["ABCDE", "BCDEF", "CDEFG", "ABCDE"]
    assert sign.state("sensor", "showing").state == "ABCDEFG"
    await sign.show("ABCDEFG", overflow="cut")
    assert await sign.watch(10) == ["ABCDE"]


async def test_flip_dots_page_when_asked_to_scroll(rig):
    sign = await rig.add("fokgyem", width=40)
    await sign.show("MAIN STREET", overflow="scroll")
    assert await sign.watch(9) == ["MAIN", "STREET", "MAIN"]


@every_sign
async def test_340_characters_break_no_state(rig, kind):
    sign = await rig.add(kind)
    await sign.use("notify.send_message", "message", message="WORD " * 68)
    assert sign.text.startswith("WORD")
    assert len(sign.state("text", "message").state) == 255
    assert sign.state("sensor", "showing").state.startswith("WORD")


@every_sign
async def test_limits_leave_the_sign_untouched(rig, kind):
    sign = await rig.add(kind)
    await sign.call("alert", message="TOP", id="top", priority="urgent")
    for number in range(64):
        await sign.call("set_page", id=number, message=number)
        if number:
            await sign.call("alert", id=number, message=number)
    frames = sign.frames
    with fails("message_too_long", "4096", "4097"):
        await sign.show("A" * 4097)
    with fails("message_too_long", "4096"):
        await sign.use("notify.send_message", "message", message="A" * 4097)
    with fails("too_many_alerts", "64"):
        await sign.call("alert", message="MORE")
    with fails("too_many_pages", "64"):
        await sign.call("set_page", id="more", message="MORE")
    assert sign.frames == frames
    await sign.call("alert", message="NEW", id="top", priority="urgent")
    assert sign.text == "NEW"


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("show", {"message": None}),
        ("show", {"message": {"text": "A"}}),
        ("show", {"message": [{"colour": "red"}]}),
        ("show", {"message": "A", "color": "pink"}),
        ("show", {"message": "A", "line": 1.5}),
        ("alert", {"message": "A", "duration": 0}),
        ("alert", {"message": "A", "duration": 1e300}),
        ("set_brightness", {"brightness": "nan"}),
    ],
)
async def test_malformed_fields_are_refused(rig, action, data):
    sign = await rig.add("nd48")
    with pytest.raises(vol.Invalid):
        await sign.call(action, **data)
    assert sign.frames == []


async def test_options_are_the_default_style(rig):
    sign = await rig.add("combi", options={"align": "center", "decimals": 1})
    await sign.use("text.set_value", "message", value="21")
    assert sign.device.lines[0] == "21.0".center(20)
    await sign.show(21, align="left", decimals=0, color="green", font="16")
    assert sign.device.lines[0] == "21".ljust(20)
