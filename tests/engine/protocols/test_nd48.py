import asyncio

import pytest

from emulator import Nd48
from tests.support.checks import fails


async def test_new_text_keeps_brightness_and_blink(rig):
    sign = await rig.add("nd48")
    await sign.show(1)
    for percent, bits in (
        (25, b"06"),
        (50, b"04"),
        (75, b"02"),
        (100, b"00"),
        (0, b"06"),
        (60, b"04"),
    ):
        await sign.call("set_brightness", brightness=percent)
        assert sign.frames[-1] == b"\x0201" + bits + b"\x03"
    await sign.use("switch.turn_on", "blink")
    await sign.show(2)
    assert sign.frames[-1] == b"\x020105    2\x03"
    assert sign.state("number", "brightness").state == "50"
    await sign.use("number.set_value", "brightness", value=75)
    await sign.use("switch.turn_off", "blink")
    assert (sign.device.brightness, sign.device.blink, sign.text) == (75, False, "2")


async def test_the_blink_switch_is_for_the_standing_message_alone(rig):
    sign = await rig.add("nd48")
    await sign.show(1, blink=True)
    assert (sign.device.blink, sign.state("switch", "blink").state) == (True, "on")
    await sign.use("switch.turn_off", "blink")
    assert not sign.device.blink
    await sign.use("switch.turn_on", "blink")
    await sign.call("alert", message=2)
    assert not sign.device.blink


async def test_a_configuration_frame_keeps_dots_and_skipped_bytes(rig):
    sign = await rig.add("nd48", dot_byte=True, skip_before=1, skip_after=2, end_marker="0D0A")
    await sign.show("123.45")
    await sign.call("set_brightness", brightness=25)
    assert sign.frames == [b"\x0201040001234500\r\n", b"\x02010406000\r\n"]
    assert sign.text == "123.45"


@pytest.mark.parametrize(
    ("settings", "number", "data", "shown"),
    [
        ({}, 123.45, "123.5", "123.5"),
        ({"data_length": 6}, 123.45, "123.45", "123.45"),
        ({"data_length": "none"}, 1.5, "   1.5", "1.5"),
        ({"fixed_decimals": 2}, 1.5, "  150", "1.50"),
        ({"fixed_decimals": 2}, -0.056, " -006", "-0.06"),
        ({"fixed_decimals": 2}, 1000, "-----", "---.--"),
    ],
)
async def test_dots(rig, settings, number, data, shown):
    sign = await rig.add("nd48", **settings)
    await sign.show(number)
    assert (sign.device.data, sign.text) == (data, shown)


async def test_without_the_configuration_byte(rig):
    sign = await rig.add("nd48", config_byte=False)
    assert sign.entity_id("number", "brightness") is sign.entity_id("switch", "blink") is None
    with fails("needs_config_byte", "Fc08"):
        await sign.call("set_brightness", brightness=50)
    with fails("needs_config_byte", "Fc08"):
        await sign.call("set_blink", blink=True)
    await sign.show(1, blink=True)
    await sign.quiet(True)
    assert sign.frames == [b"\x0201    1\x03", b"\x0201     \x03"]


async def test_a_refresh_outlasts_fc15(rig):
    sign = await rig.add("nd48", blank_minutes=1)
    await sign.show(1)
    for _ in range(5):
        count = len(sign.frames)
        await asyncio.sleep(59)
        assert 1 <= len(sign.frames) - count <= 3


async def test_nothing_is_taken_for_another_display(rig):
    sign = await rig.add("nd48", address="A0")
    sign.bus.devices.append(other := Nd48(address=0x0A, config_byte=True))
    await sign.show(1)
    assert (sign.text, other.text) == ("1", "")


@pytest.mark.parametrize("settings", [{}, {"hide_zeros": False}, {"flow": False}])
@pytest.mark.parametrize(
    ("typed", "data", "without_zeros"),
    [
        ("0042", " 0042", "42"),
        ("08:30", "08.30", "8.30"),
        ("-007", " -007", "-7"),
        ("0.5", "  0.5", "0.5"),
    ],
)
async def test_showing_and_the_preview_follow_fd03(rig, settings, typed, data, without_zeros):
    sign, plain = await rig.add("nd48", **settings), await rig.add("nd48", hide_zeros=False)
    await sign.show(typed)
    await asyncio.sleep(2)
    expected = without_zeros if settings.get("hide_zeros", True) else data.strip()
    assert sign.device.data == data
    assert sign.text == sign.state("sensor", "showing").state == expected
    preview = await sign.call("preview", message=typed, response=True)
    like = await plain.call("preview", message=expected, response=True)
    assert preview["screens"] == like["screens"]
    hidden = {"typed": data.strip(), "shown": without_zeros}
    assert (hidden in preview["replaced"]) is (expected != data.strip())
