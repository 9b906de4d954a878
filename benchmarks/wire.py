"""How close deliveries come to the speed of the wire."""

import asyncio
import random
import time
from statistics import median

from emulator import FokGyem, Nd48

from .bench import Bench, Figure, TimedBus

ROUNDS = 9
_FLIP_DOT_PAUSE = 0.25
_POLL_BYTES = 4


async def full_bus(bench: Bench) -> list[Figure]:
    """Update 32 displays on one line with one call."""
    displays = [Nd48(address=address) for address in range(1, 33)]
    bus = TimedBus(*displays, baudrate=9600)
    device = await bench.port(bus)
    signs = [
        await bench.add("nd48", device=device, address=f"{each.address:02X}") for each in displays
    ]
    ratios, leads = [], []
    for value in range(ROUNDS):
        await asyncio.sleep(1.5)
        start = bus.restart()
        await bench.call("signs.show", entity_id=signs, message=value)
        await asyncio.sleep(0.1)
        assert {each.text for each in displays} == {str(value)}
        ratios.append((bus.free_at - start) / (bus.bytes_received * bus.byte_seconds))
        frame_bytes = bus.bytes_received // len(displays)
        # The wire time of all that came before a frame, against the time that had passed.
        leads += [
            (arrival.total_bytes - frame_bytes) * bus.byte_seconds / (arrival.time - start)
            for arrival in bus.arrivals
        ]
    return [
        Figure("32 ND48 on one bus, against the wire time", median(ratios), most=1.1),
        Figure("  the most that was sent, against what the wire could carry", max(leads), most=1),
    ]


async def flip_dot_picture(bench: Bench) -> list[Figure]:
    """Upload pictures of 112 by 16 dots."""
    sign, pick = FokGyem(width=112, height=16), random.Random(1)
    bus = TimedBus(sign, baudrate=19200, bits=12)
    entity_id = await bench.add("fokgyem", device=await bench.port(bus), width=112, height=16)
    ratios = []
    for _ in range(ROUNDS):
        rows = ["".join(pick.choices("#.", k=112)) for _ in range(16)]
        await asyncio.sleep(0.5)
        sign.frames.clear()
        start = bus.restart()
        await bench.call("signs.show_image", entity_id=entity_id, bitmap=rows)
        assert sign.lines == rows
        # The poll that goes ahead of the upload is a frame too.
        size = _POLL_BYTES + sum(map(len, sign.frames))
        last = next(each for each in bus.arrivals if each.total_bytes >= size)
        end = last.time + len(sign.frames[-1]) * bus.byte_seconds
        ideal = size * bus.byte_seconds + len(sign.frames) * _FLIP_DOT_PAUSE
        ratios.append((end - start) / ideal)
    return [Figure("A 112x16 picture, against wire time and pauses", median(ratios), most=1.05)]


async def flood(bench: Bench) -> list[Figure]:
    """Send 500 values in a second to a display at 1200 baud."""
    bus = TimedBus(display := Nd48(), baudrate=1200)
    sign = await bench.add("nd48", device=await bench.port(bus), baudrate=1200)
    frame_seconds, waits = 7 * bus.byte_seconds, []
    for turn in range(ROUNDS):
        await asyncio.sleep(0.5)
        # Each round is a little shorter, so that the last value meets another part of a frame.
        start, seconds = bus.restart(), 1 - frame_seconds * turn / ROUNDS
        for value in range(500):
            await asyncio.sleep(start + seconds * value / 500 - time.monotonic())
            last_call = time.monotonic()
            await bench.websocket.send("signs.show", entity_id=sign, message=value)
        for _ in range(500):
            await bench.websocket.result()
        await asyncio.sleep(0.3)
        assert (display.text, display.errors) == ("499", [])
        waits.append((bus.arrivals[-1].time - last_call) / frame_seconds)
    return [Figure("The last of 500 values is sent after, at worst", max(waits), "frames", 2)]
