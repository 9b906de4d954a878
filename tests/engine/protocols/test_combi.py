import asyncio

import pytest
import voluptuous as vol

from emulator import Fault
from tests.support.checks import fails


@pytest.mark.parametrize(
    ("option", "lines"),
    [
        ("1", ["GOOD MORNING".ljust(20)] + [" " * 20] * 3),
        ("2", ["GOOD      ", "MORNING   "]),
        ("3", ["GOOD "]),
        ("4", ["GOOD MORNING "]),
    ],
)
async def test_the_layout_follows_the_format(rig, option, lines):
    sign = await rig.add("combi")
    assert sign.state("select", "format").state == "1"
    await sign.show("GOOD MORNING")
    await sign.use("select.select_option", "format", option=option)
    assert sign.device.lines == lines


async def test_format_and_background_return_after_an_outage(rig):
    sign = await rig.add("combi")
    await sign.use("select.select_option", "format", option="2")
    await sign.use("select.select_option", "background", option="light")
    assert b"01\x02\x0f\x03" in sign.frames
    await sign.show("A\nB")
    sign.port.go_down()
    sign.device.power_cycle()
    await asyncio.sleep(10)
    await sign.port.start()
    await sign.comes_to_show("A\nB")
    assert (sign.device.format, sign.device.background) == (2, "light")
    await sign.use("select.select_option", "background", option="dark")
    assert b"01\x02\x0e\x03" in sign.frames


async def test_only_changed_rows_are_overwritten(rig):
    sign = await rig.add("combi")
    await sign.use("notify.send_message", "message", title="TITLE", message="LONG BODY")
    count = len(sign.frames)
    await sign.use("text.set_value", "line_2", value="X")
    assert sign.frames[count:] == [b"01\x0221" + b"X".ljust(20) + b"\x03"]
    assert sign.state("text", "line_1").state == "TITLE"
    assert sign.state("text", "message").state == "TITLE \nX"


async def test_a_title_is_dropped_on_one_row(rig):
    sign = await rig.add("combi")
    await sign.use("select.select_option", "format", option="4")
    await sign.use("notify.send_message", "message", title="TITLE", message="BODY")
    assert (sign.text, sign.state("text", "line_2").state) == ("BODY", "")
    await sign.show("ROW", line=1)
    assert sign.text == "ROW"


async def test_a_row_of_wrapped_text_can_be_replaced(rig):
    sign = await rig.add("combi")
    await sign.show("THE WASHING MACHINE IS DONE")
    await sign.show("AT 10:30", line=3, align="right")
    assert sign.text == "THE WASHING MACHINE\nIS DONE\nAT 10:30"


async def test_one_row_scrolls_while_the_others_stay(rig):
    sign = await rig.add("combi")
    await sign.show("TOP", line=1)
    await sign.show("0ABCDEFGHIJKLMNOPQRSTU", line=2, overflow="scroll")
    assert await sign.watch(3) == [
        "TOP\n0ABCDEFGHIJKLMNOPQRS",
        "TOP\nABCDEFGHIJKLMNOPQRST",
        "TOP\nBCDEFGHIJKLMNOPQRSTU",
    ]


async def test_blinking_parts(rig):
    sign = await rig.add("combi")
    await sign.show(["DOOR ", {"text": "OPEN", "blink": True}])
    assert b"01\x0201DOOR \x05OPEN\x05" + b" " * 11 + b"\x03" in sign.frames
    await sign.call("set_blink", blink=True)
    assert sign.device.blinking == "DOOR OPEN"


async def test_blink_marks_never_push_a_frame_past_90_bytes(rig):
    sign = await rig.add("combi", rows_1=1, columns_1=80)
    await sign.show([{"text": "AB"[n % 2], "blink": bool(n % 2)} for n in range(80)])
    assert (sign.text, sign.device.blinking) == ("AB" * 40, "B" * 40)


async def test_save_is_sent_once_and_only_on_request(rig):
    sign = await rig.add("combi")
    await sign.show("A")
    assert sign.device.saves == 0
    await sign.use("button.press", "save")
    assert sign.frames[-1] == b"01\x02\x0d\x03"
    sign.bus.faults.append(Fault.LOST)
    with fails("no_answer", "not kept"):
        await sign.use("button.press", "save")
    await asyncio.sleep(60)
    assert sign.device.saves == 2


async def test_functions_pass_data_through(rig):
    sign = await rig.add("combi")
    reply = await sign.call("send_function", function="outputs", data=[0x31, 0xFF], response=True)
    assert (sign.frames[-1], reply) == (b"01\x02\x091\xff\x03", {"reply": "\x06", "bytes": [6]})
    sign.device.function_reply = b"\x0b10"
    sign.bus.echo = True
    reply = await sign.call("send_function", function="keys", response=True)
    assert (sign.frames[-1], reply["reply"]) == (b"01\x02\x0b\x03", "\x0b10")
    for data in ("\x03", [2], "A" * 91):
        with fails("function_data", "90"):
            await sign.call("send_function", function="outputs", data=data)
    with pytest.raises(vol.Invalid):
        await sign.call("send_function", function="outputs", data="€")


async def test_commands_wait_in_a_bounded_line(rig):
    sign = await rig.add("combi")
    calls = [sign.call("send_function", function="outputs", data=n) for n in range(64)]
    waiting = asyncio.gather(*calls)
    await asyncio.sleep(0.001)
    with fails("too_many_commands", "64"):
        await sign.use("button.press", "save")
    await waiting
    assert [frame[4:-1] for frame in sign.frames[1:]] == [b"%d" % n for n in range(64)]
