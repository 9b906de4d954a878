"""Bytes that overlap on the wire, and an ITEXT that trusts LEN."""

import asyncio

import pytest

from emulator import Bus, Combi, Itext

pytestmark = pytest.mark.usefixtures("clock")

CLEAR_1, CLEAR_2 = b"01\x02\x07\x03", b"02\x02\x07\x03"
ACK_1, ACK_2 = b"01\x02\x06\x03", b"02\x02\x06\x03"
# GET_BANK 0 of unit 1, with LEN as the manual's examples have it, and as its prose does.
SHORT = bytes.fromhex("EC 0005 01 04 00 00 00 000A")
LONG = bytes.fromhex("EC 0009 01 04 00 00 00 000E")


async def heard_after(gap, *panels):
    """Ask unit 1, and unit 2 that long after; a byte takes a millisecond."""
    bus, heard = Bus(*panels, baudrate=10_000, timed=False), bytearray()
    bus.has_collisions = True
    bus.receive(CLEAR_1, heard.extend)
    await asyncio.sleep(gap)
    bus.receive(CLEAR_2, heard.extend)
    await asyncio.sleep(1)
    return bytes(heard), bus.spoiled_bytes


async def test_bytes_that_take_turns_are_whole():
    assert await heard_after(0.1, Combi(), Combi(address=2)) == (ACK_1 + ACK_2, 0)


async def test_a_frame_over_an_answer_spoils_both():
    second = Combi(address=2)
    heard, _ = await heard_after(0.107, Combi(reply_delay=0.1), second)
    assert (heard[:2], len(heard), list(second.frames)) == (b"01", 5, [])
    assert heard != ACK_1


async def test_two_answers_at_once_spoil_each_other():
    heard, _ = await heard_after(0.1, Combi(reply_delay=0.2), Combi(address=2, reply_delay=0.1))
    assert (ACK_1 in heard, ACK_2 in heard, len(heard)) == (False, False, 10)


@pytest.mark.parametrize(("before", "answers"), [(b"", 1), (LONG, 0), (LONG + SHORT, 1)])
async def test_a_unit_that_trusts_len_loses_the_packet_after_a_long_one(before, answers):
    unit = Itext(trusts_length=True)
    unit.receive(before)
    assert len(unit.receive(SHORT)) == answers
