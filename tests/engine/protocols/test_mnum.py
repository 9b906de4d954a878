import pytest

from tests.support.checks import fails
from tests.support.rig import TERMINATORS


@pytest.mark.parametrize("terminator", TERMINATORS)
@pytest.mark.parametrize("reply", ["ack", "ack_terminator", "none"])
async def test_terminators_and_replies(rig, terminator, reply):
    sign = await rig.add("mnum", terminator=terminator, reply=reply)
    await sign.show(1)
    await sign.show(12345)
    assert sign.frames[-1] == b"\x03\xc7112345" + TERMINATORS[terminator]


async def test_eight_lines_one_by_one(rig, entity_registry):
    sign = await rig.add("mnum", lines=8)
    for line in range(1, 9):
        await sign.show(line * 1.5, line=line)
    await sign.use("text.set_value", "line_2", value="")
    assert sign.text == "1.5\n\n4.5\n6.0\n7.5\n9.0\n10.5\n12.0"
    entries = [entity_registry.async_get(sign.entity_id("text", f"line_{n}")) for n in range(1, 9)]
    assert [entry.disabled for entry in entries] == [False] * 4 + [True] * 4
    with fails("no_such_line", "9", "8"):
        await sign.show(1, line=9)


async def test_automatic_brightness(rig):
    sign = await rig.add("mnum")
    await sign.show(1)
    assert (sign.device.brightness, sign.state("number", "brightness").state) == (None, "unknown")
    for percent, sent in ((0, 0), (0.3, 1), (7, 7)):
        await sign.call("set_brightness", brightness=percent)
        assert (sign.device.brightness, sign.text) == (sent, "1")


async def test_the_colour_select_is_the_default(rig):
    sign = await rig.add("mnum", digits=2)
    await sign.use("select.select_option", "color", option="amber")
    await sign.show(["A", {"text": "B", "color": "white", "blink": True}])
    assert sign.device.written == [[("A", False, 3), ("B", True, 7)]]
