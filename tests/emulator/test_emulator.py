"""The emulator takes the manuals' frames and rejects broken ones, or it would prove nothing."""

import asyncio
import signal
import sys

import pytest

from emulator import Bus, Combi, FokGyem, Itext, Mnum, Nd48

hex_ = bytes.fromhex
START = hex_("02 46 43 30 30 30 32 30 43 42 45 03")
END = hex_("02 46 43 30 30 30 32 31 34 42 30 03")
HOLA = b"HOLA MUNDO".hex()


def fokgyem_frame(summed):
    return b"\x02%s%02X\x03" % (summed, sum(summed) % 256)


@pytest.mark.parametrize(
    ("device", "frames", "replies", "text"),
    [
        (Nd48(start=b"\x1b", end=b"\r", skip_before=4), b"\x1b080312345\r", "", "12345"),
        (Nd48(), b"\x02-0007\x03", "", "-7"),
        (Mnum(), hex_("31 32 33 34 0D"), "06", "1234"),
        (Mnum(), hex_("03 A1 31 41 03 A1 32 03 A0 31 03 A0 32 33 0D"), "06", "A123"),
        (Combi(), b"01\x0241PREVENIR TECHNICIEN.\x03", "30 31 02 06 03", "PREVENIR TECHNICIEN."),
        (Combi(), b"01\x0281PREVENIR TECHNICIEN.\x03", "30 31 02 15 03", ""),
        (Combi(address=2), hex_("30 32 02 07 03"), "30 32 02 06 03", ""),
        (Combi(), b"00\x0201A\x03", "", "A"),
        (
            Itext(banks={1: (0, b"HOLA MUNDO\0")}),
            hex_("EC 0005 01 04 01 00 00 000B"),
            f"EC 000F 01 11 01 00 {HOLA} 00 02E9",
            "",
        ),
        (Itext(long_length=True), hex_("EC 0005 01 04 01 00 00 000B"), "", ""),
    ],
)
def test_examples_byte_by_byte(device, frames, replies, text):
    answered = [reply for byte in frames for reply in device.receive(bytes([byte]))]
    assert (b"".join(answered), device.text, device.errors) == (hex_(replies), text, [])


def test_the_manuals_letter_a():
    device = FokGyem(width=5)
    device.receive(START + fokgyem_frame(b"FC010A7C1211127C") + END)
    assert device.lines == ["..#..", ".#.#.", "#...#", "#...#", "#####", "#...#", "#...#"]


@pytest.mark.parametrize(
    ("device", "frames", "rule"),
    [
        (Nd48(), b"12345\x03", "no start marker"),
        (Nd48(), b"\x0212\x0212345\x03", "a marker inside"),
        (Nd48(), b"\x021234\x03", "not Fc12 long"),
        (Nd48(), "\x0221°C\x03".encode(), "cannot be shown"),
        (Nd48(digits=4), b"\x0212345\x03", "beyond the last digit"),
        (Mnum(), b"\x03\xd0101\x03\xc711\r", "over 100"),
        (Mnum(), b"\x03\xd0501234\r", "over 100"),
        (Mnum(), b"\x03\xa01\r", "not closed"),
        (Mnum(), b"12345\r", "more characters"),
        (Combi(), b"01\x0201" + b"A" * 91 + b"\x03", "not a position"),
        (Combi(), b"01\x0201A01\x0201B\x03", "not a frame"),
        (Itext(), hex_("EC 0005 01 06 01 00 00 000C"), "wrong checksum"),
        (Itext(), hex_("EC 0006 01 05 00 00 25 00 0031"), "not in the ROM"),
        (FokGyem(), START[:-3] + b"00\x03", "wrong checksum"),
        (FokGyem(), START + END, "missing"),
        (FokGyem(), START + START, "not the next block"),
        (FokGyem(), START + fokgyem_frame(b"8400020B"), "inside an upload"),
        (FokGyem(), fokgyem_frame(b"FC010200"), "outside an upload"),
        (FokGyem(width=1), START + fokgyem_frame(b"FC010280") + END, "phantom"),
    ],
)
def test_broken_frames(device, frames, rule):
    device.receive(frames)
    assert rule in device.errors[0]


@pytest.mark.parametrize(
    ("make", "frame", "too_soon", "late_enough"),
    [
        (Nd48, b"\x0212345\x03", 0.003, 0.008),
        (Itext, hex_("EC 0005 01 01 00 00 00 0007"), 0.04, 0.055),
        (FokGyem, fokgyem_frame(b"FC00020B"), 0.205, 0.215),
    ],
)
async def test_short_pauses(clock, make, frame, too_soon, late_enough):
    bus = Bus(make(), baudrate=9600)
    for wait, errors in ((0, 0), (late_enough, 0), (too_soon, 1)):
        await asyncio.sleep(wait)
        bus.receive(frame, lambda reply: None)
        assert len(bus.errors) == errors
    bus.break_line()


async def test_the_command_line_prints_what_a_sign_shows():
    command = sys.executable, "-m", "emulator", "combi", "--address", "7"
    process = await asyncio.create_subprocess_exec(*command, stdout=asyncio.subprocess.PIPE)
    try:
        port = int((await process.stdout.readline()).split(b":")[-1])
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(b"07\x0201HELLO\x03")
        assert await reader.readexactly(5) == b"07\x02\x06\x03"
        writer.close()
    finally:
        process.send_signal(signal.SIGTERM)
    assert b"|HELLO               |" in (await process.communicate())[0]


@pytest.mark.parametrize(
    ("switch", "script", "text"),
    [
        ({"dot_takes_digit": True}, b"1.234", "1.23"),
        ({"color_token": "skipped"}, b"\x03\xa1212", "12"),
        ({"color_token": "shown"}, b"\x03\xa1212", "212"),
        ({"color_token": "drops_script"}, b"\x03\xa1212", ""),
        ({"long_colors": True}, b"\x03\xa1212A", "A"),
        ({"needs_line_token": True}, b"\x03\xa012\x03\xa0", ""),
        ({"needs_line_token": True}, b"\x03\xc71\x03\xa012\x03\xa0", "12"),
    ],
)
def test_an_mnum_that_reads_its_manual_otherwise(switch, script, text):
    board = Mnum(**switch)
    board.receive(script + b"\r")
    assert board.text == text


def test_a_combi_may_ignore_the_probe_or_show_it():
    ignoring, showing = Combi(past_end="ignored"), Combi(past_end="shown")
    assert ignoring.receive(b"01\x0299AB\x03") == []
    assert showing.receive(b"01\x0299AB\x03") == [b"01\x02\x06\x03"]
    assert (ignoring.text, showing.text) == ("", "AB")


async def test_the_command_line_names_a_switch_that_the_sign_lacks():
    command = (sys.executable, "-m", "emulator", "itext", "--set=ack=short", "--set=volan=True")
    process = await asyncio.create_subprocess_exec(*command, stderr=asyncio.subprocess.PIPE)
    assert b"'volan'" in (await process.communicate())[1]
    assert process.returncode == 2


async def test_the_command_line_runs_a_line_of_displays_and_names_them_in_hex():
    command = sys.executable, "-m", "emulator", "nd48", "--address", "9", "--count", "3"
    process = await asyncio.create_subprocess_exec(*command, stdout=asyncio.subprocess.PIPE)
    try:
        port = int((await process.stdout.readline()).split(b":")[-1])
        _, writer = await asyncio.open_connection("127.0.0.1", port)
        writer.write(b"\x020C22222\x03\x020B11111\x03")
        printed = await process.stdout.readuntil(b"|11111|")
        writer.close()
    finally:
        process.send_signal(signal.SIGTERM)
    assert printed.split()[:2] == [b"nd48", b"0B"]
    assert b"22222" not in (await process.communicate())[0]
