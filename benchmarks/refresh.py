"""What the suggested refresh costs a full line, and Home Assistant's disk."""

import asyncio
from itertools import pairwise
from statistics import median

from emulator import Nd48

from .bench import Bench, Figure, TimedBus
from .recorder import counts_of

SIGNS = 32
REFRESH_SECONDS = 60


async def refresh_on_a_bus(bench: Bench) -> list[Figure]:
    """Watch 32 displays for one interval, and call one as each refresh of the next begins."""
    displays = [Nd48(address=address) for address in range(1, SIGNS + 1)]
    bus = TimedBus(*displays, baudrate=9600)
    answers = {"device": await bench.port(bus), "refresh_seconds": REFRESH_SECONDS}
    signs = [
        await bench.add("nd48", address=f"{display.address:02X}", **answers) for display in displays
    ]
    await bench.call("signs.show", entity_id=signs, message=12345)
    await asyncio.sleep(1)
    for display in displays:
        display.power_cycle()
    bus.restart()
    await asyncio.sleep(REFRESH_SECONDS)
    assert {display.text for display in displays} == {"12345"}
    wire_seconds = bus.bytes_received * bus.byte_seconds
    frame_seconds = wire_seconds / len(bus.arrivals)
    closest = min(later.time - earlier.time for earlier, later in pairwise(bus.arrivals))

    async def call(value: int) -> float:
        start = bus.restart()
        await bench.call("signs.show", entity_id=signs[0], message=value)
        await asyncio.sleep(0.1)
        assert displays[0].text == str(value)
        return bus.arrivals[-1].time - start

    behind, alone, heard = [], [], asyncio.Event()
    note_arrival = bus.on_traffic

    def note_and_tell() -> None:
        note_arrival()
        heard.set()

    bus.on_traffic = note_and_tell
    for value in range(SIGNS):
        heard.clear()
        await heard.wait()
        behind.append(await call(value))
        alone.append(await call(value + SIGNS))
    wait = (median(behind) - median(alone)) / frame_seconds
    share = 100 * wire_seconds / REFRESH_SECONDS
    return [
        Figure("32 ND48 with the suggested refresh, of the wire", share, "%", 2),
        Figure("  a frame, against the least time between two", frame_seconds / closest, most=0.1),
        Figure("  the wait of a call that meets a refresh", wait, "frames", 1),
    ]


async def refresh_on_the_disk(bench: Bench | None = None) -> list[Figure]:
    """Count the rows and the saves that a day of refreshes causes."""
    counts = await counts_of("test_a_refresh_writes_nothing")
    detail = f"{counts['frames']} frames"
    return [
        Figure("A day of refreshes in the recorder", counts["rows"], "rows", 0, detail),
        Figure("  and in the signs' stores", counts["saves"], "saves", 0),
    ]
