"""The manuals' examples, sent by an action and compared byte for byte."""

import pytest

from emulator import Combi, Nd48
from tests.support.checks import fails

hex_ = bytes.fromhex
PLAIN = {"address": "none", "config_byte": False}


@pytest.mark.parametrize(
    ("settings", "call", "frame"),
    [
        (PLAIN, {"message": 12345}, b"\x0212345\x03"),
        (PLAIN | {"start_marker": "none", "end_marker": "0D"}, {"message": 12000}, b"12000\r"),
        ({"address": "08"}, {"message": 1234}, b"\x020800 1234\x03"),
        ({"address": "1F"}, {"message": 8745, "align": "left"}, b"\x021F008745 \x03"),
        ({"address": "27"}, {"message": 12345}, b"\x02270012345\x03"),
        (PLAIN | {"dot_byte": True}, {"message": "123.45."}, b"\x021412345\x03"),
        # The manual skips `0803`; any bytes will do.
        (
            PLAIN | {"start_marker": "1B", "end_marker": "0D", "skip_before": 4},
            {"message": 12345},
            b"\x1b000012345\r",
        ),
    ],
)
async def test_nd48_data(rig, settings, call, frame):
    sign = await rig.add("nd48", **settings)
    await sign.call("show", **call)
    assert sign.frames == [frame]
    assert sign.text == str(call["message"])


async def test_nd48_blink_is_01_where_the_manual_prints_00(rig):
    sign = await rig.add("nd48", address="1F")
    await sign.show(8745)
    await sign.call("set_blink", blink=True)
    assert sign.frames[-1] == b"\x021F01\x03"


async def test_nd48_blanks_every_addressed_display(rig):
    sign = await rig.add("nd48", address="00", device=Nd48(address=7, config_byte=True))
    await sign.show(1)
    await sign.quiet(True)
    assert sign.frames[-1] == b"\x020040\x03"
    assert sign.text == ""


async def test_mnum_line(rig):
    sign = await rig.add("mnum", digits=4)
    await sign.show(1234)
    assert sign.frames[-1] == hex_("03 C7 31 31 32 33 34 0D")
    await sign.call("set_brightness", brightness=100)
    assert sign.frames[-1] == hex_("03 D0 31 30 30 03 C7 31 31 32 33 34 0D")


async def test_mnum_two_lines(rig):
    sign = await rig.add("mnum", digits=4, lines=2)
    await sign.show("A123\nC456")
    assert sign.frames[-1] == hex_("03 C7 31 41 31 32 33 03 C7 32 43 34 35 36 0D")


async def test_mnum_colours_and_blink(rig):
    sign = await rig.add("mnum", digits=4)
    await sign.show(
        [
            {"text": "A", "color": 1},
            {"text": 1, "color": 2, "blink": True},
            {"text": 23, "color": 2},
        ]
    )
    # We always name the line, which the example leaves to the default.
    example = "03 A1 31 41 03 A1 32 03 A0 31 03 A0 32 33 0D"
    assert sign.frames[-1] == hex_("03 C7 31 " + example)


async def test_combi_text(rig):
    sign = await rig.add("combi")
    await sign.show("DEFAUT CLIMATISEUR 2\n\nPREVENIR TECHNICIEN.")
    first = "30 31 02 30 31 44 45 46 41 55 54 20 43 4C 49 4D 41 54 49 53 45 55 52 20 32 03"
    third = "30 31 02 34 31 50 52 45 56 45 4E 49 52 20 54 45 43 48 4E 49 43 49 45 4E 2E 03"
    assert (sign.frames[-4], sign.frames[-2]) == (hex_(first), hex_(third))


async def test_combi_position_81_is_refused_and_not_repeated(rig):
    sign = await rig.add("combi", rows_1=9, columns_1=10, device=Combi())
    with fails("refused_kept", "combi 1", "NAK"):
        await sign.show("PREVENIR", line=9)
    await sign.watch(30)
    assert [frame for frame in sign.frames if frame[3:5] == b"81"] == [b"01\x0281PREVENIR  \x03"]
    assert sign.connection == "on"


async def test_combi_clear_and_format(rig):
    sign = await rig.add("combi", address=2)
    await sign.call("clear")
    assert sign.frames[-1] == hex_("30 32 02 07 03")
    await sign.use("select.select_option", "format", option="2")
    assert hex_("30 32 02 12 03") in sign.frames


HOLA = b"HOLA MUNDO".hex()


@pytest.mark.parametrize(
    ("action", "data", "packet"),
    [
        ("reset_banks", {}, "EC 0005 01 01 00 00 00 0007"),
        ("save_bank", {"bank": 1, "message": "HOLA MUNDO"}, f"EC 000F 01 03 01 00 {HOLA} 00 02DB"),
        ("read_bank", {"bank": 1, "response": True}, "EC 0005 01 04 01 00 00 000B"),
        ("clear_bank", {"bank": 1}, "EC 0005 01 06 01 00 00 000D"),
        ("show", {"message": "HOLA MUNDO", "line": 6}, f"EC 000F 01 05 00 05 {HOLA} 00 02E1"),
    ],
)
async def test_itext(rig, action, data, packet):
    sign = await rig.add("itext", rows=6, columns=10)
    await sign.call(action, **data)
    assert sign.frames[-1] == hex_(packet)


async def test_itext_address(rig):
    sign = await rig.add("itext", address=0)
    await sign.call("set_address", address=1)
    assert hex_("EC 0005 00 02 00 00 01 0008") in sign.frames
    await rig.hass.async_block_till_done()


async def test_itext_length_as_the_prose_has_it(rig):
    sign = await rig.add("itext", length_form="prose")
    await sign.call("reset_banks")
    assert sign.frames[-1] == hex_("EC 0009 01 01 00 00 00 000B")


async def test_fokgyem_clear(rig):
    sign = await rig.add("fokgyem", address=31)
    await sign.call("clear")
    assert sign.frames == [hex_("02 46 43 30 30 30 32 30 42 42 44 03")]


async def test_fokgyem_upload_of_the_letter_a(rig):
    sign = await rig.add("fokgyem", address=31)
    await sign.show("A", align="left")
    block = b"FC01C0" + b"7C1211127C".ljust(192, b"0")
    assert sign.frames == [
        hex_("02 46 43 30 30 30 32 30 43 42 45 03"),
        b"\x02%s%02X\x03" % (block, sum(block) % 256),
        hex_("02 46 43 30 30 30 32 31 34 42 30 03"),
    ]


@pytest.mark.parametrize(
    ("button", "command"),
    [("self_test", "30 30 30 34 31 46 30 31"), ("picture_test", "30 30 30 34 31 46 30 32")],
)
async def test_fokgyem_tests_at_address_4(rig, button, command):
    sign = await rig.add("fokgyem", address=4)
    await sign.use("button.press", button)
    assert sign.frames[-1][:-3] == hex_("02 39 30" + command)
    assert sign.device.tests == [button.removesuffix("_test")]
