"""What clocks cost, and whether they keep up."""

import asyncio
import time
from itertools import pairwise

from emulator import Bus, Nd48

from .bench import Bench, Figure

SECONDS = 30
MINUTES = 2


class Clocks:
    """Six-digit displays on one bus, and the times at which each shows a new text."""

    def __init__(self, bench: Bench, count: int, baudrate: int) -> None:
        self._bench = bench
        self._baudrate = baudrate
        self._displays = [Nd48(address=n + 1, digits=6, data_length=None) for n in range(count)]
        self._bus = Bus(*self._displays, baudrate=baudrate, timed=False)
        self._bus.on_traffic = self._look
        self.signs: list[str] = []
        self.seen: list[list[tuple[str, float]]] = [[] for _ in self._displays]

    async def start(self, clock: str) -> None:
        """Add the displays, give each a clock, and wait until that is saved."""
        device = await self._bench.port(self._bus)
        for each in self._displays:
            where = {"device": device, "address": f"{each.address:02X}", "baudrate": self._baudrate}
            sign = await self._bench.add("nd48", digits=6, frame={"data_length": "none"}, **where)
            self.signs.append(sign)
        await self._bench.api.call("signs.set_page", self.signs, id="clock", clock=clock)
        await asyncio.sleep(3)
        for seen in self.seen:
            del seen[:-1]

    async def stop(self) -> None:
        """Take the clocks down."""
        self._bus.on_traffic = lambda: None
        await self._bench.api.call("signs.dismiss", self.signs, id="clock")
        await asyncio.sleep(3)

    @property
    def lateness(self) -> float:
        """Return the most seconds by which a time had passed once it was through the wire."""
        return max((wall - int(text[-2:])) % 60 for seen in self.seen for text, wall in seen)

    def _look(self) -> None:
        wall = time.time() + max(0, self._bus.free_at - time.monotonic())
        for display, seen in zip(self._displays, self.seen, strict=True):
            if not seen or seen[-1][0] != display.text:
                seen.append((display.text, wall))


async def clocks(bench: Bench) -> list[Figure]:
    """Tick on a full bus, on one that is too slow, and by the minute; then rest."""
    full, slow, single = Clocks(bench, 32, 9600), Clocks(bench, 32, 1200), Clocks(bench, 1, 9600)
    for each in (full, slow):
        await each.start("time_seconds")
        await asyncio.sleep(SECONDS)
        await each.stop()
    shown = [[int(text[-2:]) for text, _ in seen] for seen in full.seen]
    assert min(map(len, shown)) > SECONDS / 2, "a clock stood still"
    missed = sum((b - a) % 60 - 1 for seconds in shown for a, b in pairwise(seconds))

    await single.start("time")
    path = "/api/services/yardstick/count_wakeups?return_response"
    answer = await bench.api.post(path, {"seconds": 60 * MINUTES})
    wakeups, changes = answer["service_response"]["wakeups"], len(single.seen[0]) - 1
    assert wakeups, "the count misses the clock's timer"
    await single.stop()
    timers = (await bench.census())["timers_and_tasks"]
    steps = f"{len(slow.seen[0]) - 1} of {SECONDS} seconds shown"
    return [
        Figure("Seconds missed by 32 clocks on one 9600-baud bus", missed, "", 0),
        Figure("  the latest that a second arrived", full.lateness, "s", 1),
        Figure("The oldest time that 32 clocks got at 1200 baud", slow.lateness, "s", 1.5, steps),
        Figure("Wake-ups of a clock, per change of its text", wakeups / changes, most=1),
        Figure("Timers and tasks once the clocks are gone", timers, "", 0),
    ]
