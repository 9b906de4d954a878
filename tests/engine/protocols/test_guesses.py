"""A frame that rests on our reading costs only itself when a sign refuses or ignores it."""

import asyncio
import logging

import pytest

from emulator import Combi, Fault, FokGyem, Itext, Mnum
from tests.support.checks import fails, our_log

HOW = pytest.mark.parametrize("how", ["refuses", "ignores"])


async def choose(sign, setting, option):
    await sign.use("select.select_option", setting, option=option)


@HOW
@pytest.mark.parametrize(
    ("setting", "option", "unset"), [("background", "light", "unset"), ("format", "2", "1")]
)
async def test_a_combi_setting_is_dropped_with_one_error(rig, caplog, how, setting, option, unset):
    sign = await rig.add("combi", device=Combi(**{how: (setting,)}))
    await sign.show("The washing is done")
    with fails("setting_refused", "dropped"):
        await choose(sign, setting, option)
    await asyncio.sleep(2)
    assert (sign.text, sign.state("select", setting).state) == ("The washing is done", unset)
    assert sign.state("sensor", "showing").state == "The washing is done"
    await sign.reload()
    await sign.show("Again")
    assert (sign.text, sign.connection) == ("Again", "on")
    assert len(our_log(caplog, logging.WARNING)) == 1


@HOW
@pytest.mark.parametrize("frames", [("background",), ("format",), ("background", "format")])
async def test_an_urgent_alert_gets_past_stored_settings(rig, how, frames):
    sign = await rig.add("combi")
    await choose(sign, "background", "light")
    await choose(sign, "format", "2")
    await sign.unload()
    sign.device.power_cycle()
    setattr(sign.device, how, frames)
    await sign.load()
    await sign.call("alert", message="FIRE", priority="urgent", id="fire")
    assert sign.text == "FIRE"


async def test_a_frame_that_was_answered_once_cannot_hold_text_back_for_good(rig):
    sign = await rig.add("combi")
    await choose(sign, "background", "light")
    await choose(sign, "background", "dark")
    await sign.show("Text")
    sign.device.ignores = ("background",)
    with fails("no_answer_kept"):
        await choose(sign, "background", "light")
    await asyncio.sleep(30)
    await sign.show("More")
    assert (sign.text, sign.state("select", "background").state) == ("More", "unset")


@HOW
async def test_a_failed_save_leaves_the_text(rig, how):
    sign = await rig.add("combi", device=Combi(**{how: ("save",)}))
    await sign.show("Text")
    with fails("refused" if how == "refuses" else "no_answer"):
        await sign.use("button.press", "save")
    assert await sign.watch(10) == ["Text"]
    assert sign.connection == "on"


async def test_a_lost_answer_or_an_outage_drops_no_setting(rig):
    sign = await rig.add("combi")
    await sign.show("Text")
    sign.bus.faults.extend([Fault.LOST])
    await choose(sign, "format", "2")
    sign.device.dead = True
    with fails("no_answer_kept"):
        await choose(sign, "background", "light")
    await asyncio.sleep(300)
    sign.device.dead = False
    await asyncio.sleep(90)
    assert (sign.text, sign.device.format, sign.device.background) == ("Text", 2, "light")


async def test_a_background_can_be_unset(rig):
    sign = await rig.add("combi")
    await choose(sign, "background", "light")
    await choose(sign, "background", "unset")
    sign.device.frames.clear()
    await sign.reload()
    await sign.show("Text")
    assert {b"01\x02\x0e\x03", b"01\x02\x0f\x03"}.isdisjoint(sign.frames)
    assert sign.state("select", "background").state == "unset"


async def test_a_color_can_be_unset(rig):
    sign = await rig.add("mnum")
    await sign.show("12")
    await choose(sign, "color", "green")
    assert b"\x03\xa12" in sign.frames[-1]
    await choose(sign, "color", "unset")
    assert sign.frames[-1] == b"\x03\xc71   12\r"


async def test_a_board_that_drops_colored_scripts_shows_them_plain(rig):
    sign = await rig.add("mnum", device=Mnum(digits=5, color_token="drops_script"))
    await sign.call("alert", message="911", color="red", priority="urgent", duration=60)
    assert sign.text == "911"
    with fails("setting_refused"):
        await choose(sign, "color", "green")
    assert (sign.text, sign.connection) == ("911", "on")


async def test_digits_do_not_run_on_from_a_color(rig):
    sign = await rig.add("mnum", device=Mnum(digits=5, long_colors=True))
    await sign.show("12345", color="green")
    assert sign.device.written[0] == [(digit, False, 2) for digit in "12345"]


async def test_an_mnum_that_ends_its_ack_with_a_terminator_is_found(rig):
    sign = await rig.add("mnum", reply="ack_terminator")
    assert sign.connection == "on"


async def test_a_short_ack_counts(rig):
    sign = await rig.add("itext", device=Itext(ack="short"))
    sign.device.frames.clear()
    await sign.show("ONE")
    await asyncio.sleep(60)
    assert (sign.text, len(sign.frames), sign.connection) == ("ONE", 11, "on")


@pytest.mark.parametrize(
    "switch", [{"ack": "none"}, {"closing_zero": "drops_packet"}, {"erases_other_rows": True}]
)
async def test_an_itext_shows_one_row_without_any_check(rig, switch):
    sign = await rig.add("itext", device=Itext(**switch))
    await sign.call("alert", message="FIRE", priority="urgent", id="fire")
    await asyncio.sleep(10)
    assert (sign.text, sign.connection) == ("FIRE", "on")
    # Before a unit is taken to send no ACK, one packet goes without its 00.
    assert len(sign.device.errors) == ("ack" in switch)
    sign.device.errors.clear()


async def test_an_itext_whose_acks_come_back_is_held_to_them_again(rig):
    sign = await rig.add("itext", device=Itext(ack="none"))
    await sign.show("ONE")
    sign.device.errors.clear()
    sign.device.ack = "full"
    await sign.show("TWO")
    sign.device.frames.clear()
    sign.bus.faults.append(Fault.LOST)
    await sign.show("THREE")
    assert sum(b"THREE" in frame for frame in sign.frames) == 2


async def test_an_itext_without_acks_is_still_missed(rig):
    sign = await rig.add("itext", device=Itext(ack="none"), options={"answers": "reads"})
    sign.device.dead = True
    with fails("no_answer_kept"):
        await sign.show("LOST")


async def test_one_packet_holds_every_row(rig):
    sign = await rig.add(
        "itext", device=Itext(erases_other_rows=True), options={"one_packet": True}
    )
    sign.device.frames.clear()
    await sign.show("ONE\nTWO")
    assert (sign.text, len(sign.frames)) == ("ONE\nTWO", 1)


async def test_a_flip_dot_that_is_deaf_while_it_flips_is_soon_polled_first(rig):
    sign = await rig.add("fokgyem", device=FokGyem(address=1, flip_seconds=1.5))
    for text in ("A", "B", "C", "D"):
        flips = sign.device.flips
        await sign.show(text)
        await asyncio.sleep(20)
        assert (sign.text, sign.connection) == (text, "on")
    assert sign.device.flips == flips + 1
