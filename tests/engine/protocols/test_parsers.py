"""Reply parsers: each case whole, byte by byte, with bytes around it, and on any bytes at all."""

from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from custom_components.signs._engine.protocols.combi import frames as combi
from custom_components.signs._engine.protocols.fokgyem import frames as fokgyem
from custom_components.signs._engine.protocols.itext import frames as itext
from custom_components.signs._engine.protocols.mnum import frames as mnum


def first_packet(received):
    return next(itext.find_packets(received), None)


HOLA = b"HOLA MUNDO\0"
CASES = [
    (partial(combi.find_verdict, address=1), "30 31 02 06 03", b"\x06"),
    (partial(combi.find_verdict, address=1), "30 31 02 15 03", b"\x15"),
    (partial(combi.find_verdict, address=2), "30 32 02 06 03", b"\x06"),
    (partial(combi.find_reply, address=2), "30 32 02 0B 31 03", b"\x0b1"),
    (partial(mnum.find_ack, reply="ack", terminator="cr"), "06", True),
    (partial(mnum.find_ack, reply="ack_terminator", terminator="etb_dle"), "06 17 10", True),
    (fokgyem.find_poll_reply, "03 06", True),
    # The manual's BANK example, with its LEN and checksum corrected; then both forms of ACK.
    (first_packet, f"EC 000F 01 11 01 00 {HOLA.hex()} 02E9", (1, 0x11, 1, 0, HOLA)),
    (first_packet, "EC 0005 01 10 00 00 00 0016", (1, 0x10, 0, 0, b"\0")),
    (first_packet, "EC 0009 01 10 00 00 00 001A", (1, 0x10, 0, 0, b"\0")),
    (first_packet, "EC 0004 01 10 00 00 0015", (1, 0x10, 0, 0, b"")),
]
MARKERS = st.sampled_from([b"\xec", b"\xec\x00\x05", b"\xec\xff\xff", b"01\x02", b"\x03", b"\x00"])
NOISE = st.lists(st.one_of(st.binary(max_size=8), MARKERS), max_size=40).map(b"".join)


@pytest.mark.parametrize(("find", "reply", "expected"), CASES)
def test_a_reply_is_found_once_it_is_whole(find, reply, expected):
    reply = bytes.fromhex(reply)
    assert [find(reply[:end]) for end in range(len(reply))] == [None] * len(reply)
    assert find(reply) == find(b"\xec\x00\x02\xff" + reply + b"\x02\xec0") == expected


@given(NOISE)
def test_any_bytes_leave_the_parsers_sound(noise):
    for find, reply, _ in CASES:
        find(noise)
        assert find(noise + bytes.fromhex(reply)) is not None
    for packet in itext.find_packets(noise):
        assert packet.encode("examples") in noise or packet.encode("prose") in noise
    if verdict := combi.find_verdict(noise, 1):
        assert b"01\x02" + verdict + b"\x03" in noise


def test_a_wrong_checksum_or_address_is_no_reply():
    assert first_packet(bytes.fromhex("EC 0005 01 10 00 00 00 0017")) is None
    assert combi.find_verdict(bytes.fromhex("30 32 02 06 03"), 1) is None
