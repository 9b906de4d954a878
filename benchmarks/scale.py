"""CPU and memory as signs and updates multiply, and what idle signs cost."""

import asyncio
from itertools import count, cycle, islice
from statistics import mean

from emulator import Bus

from .bench import Bench, Figure, open_bench

PORTS = 25
MANY = 250
UPDATES = 100_000
ROUNDS = 8
# Home Assistant's thread pool and caches take this many updates to reach their size.
_WARM_UP = 12_000
_MEGABYTE = 2**20
_values = count()


class Workshop:
    """ND48 displays, spread evenly over 25 ports."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._buses = [Bus(timed=False) for _ in range(PORTS)]
        self._devices: list[str] = []
        self.signs: list[str] = []

    @property
    def bytes_received(self) -> int:
        """Return all that the displays have been sent."""
        return sum(bus.bytes_received for bus in self._buses)

    async def grow_to(self, total: int) -> None:
        """Add displays, and warm them up."""
        self._devices = self._devices or [await self._bench.port(bus) for bus in self._buses]
        for number in range(len(self.signs), total):
            where = {"device": self._devices[number % PORTS], "address": f"{number + 1:02X}"}
            self.signs.append(await self._bench.add("nd48", baudrate=115200, **where))
        await self.update(_WARM_UP)

    async def update(self, updates: int, rest: float = 0) -> None:
        """Give the displays new values in turn, and wait until those are saved."""
        for sign in islice(cycle(self.signs), updates):
            await self._bench.call("signs.show", entity_id=sign, message=next(_values) % 100_000)
            await asyncio.sleep(rest)
        await asyncio.sleep(1.5)

    async def cpu_seconds(self, updates: int, *, paced: bool) -> float:
        """Return Home Assistant's CPU time per update."""
        before = sum(self._bench.process.cpu_times()[:2])
        await self.update(updates, 1 / len(self.signs) if paced else 0)
        return (sum(self._bench.process.cpu_times()[:2]) - before) / updates


async def cpu_per_update(bench: Bench) -> list[Figure]:
    """Take turns between two Home Assistants, since a machine's speed drifts."""
    figures = []
    async with open_bench() as other:
        few, many = Workshop(other), Workshop(bench)
        await few.grow_to(PORTS)
        await many.grow_to(MANY)
        for name, updates, paced in (("each once a second", MANY, True), ("flat out", 3000, False)):
            rounds = [
                [await each.cpu_seconds(updates, paced=paced) for each in (few, many)]
                for _ in range(ROUNDS)
            ]
            small, large = map(mean, zip(*rounds, strict=True))
            label = f"CPU per update, 250 signs against 25, {name}"
            detail = f"{large * 1000:.2f} ms against {small * 1000:.2f} ms"
            figures.append(Figure(label, large / small, most=1.5, detail=detail))
    return figures


async def many_signs(bench: Bench) -> list[Figure]:
    """Grow from 25 displays to 250, update them for long, and let them rest."""
    workshop = Workshop(bench)
    await workshop.grow_to(PORTS)
    few = await bench.census()
    await workshop.grow_to(MANY)
    many = await bench.census()
    await workshop.update(UPDATES)
    after, received = await bench.census(), workshop.bytes_received
    await asyncio.sleep(30)
    sent_idle = workshop.bytes_received - received
    await bench.call("signs.alert", entity_id=workshop.signs[0], message=1, duration=60)
    assert (await bench.census())["timers_and_tasks"], "the census misses an alert's timer"
    per_sign = (many["resident"] - few["resident"]) / (MANY - PORTS) / _MEGABYTE
    resident, blocks = (after[name] / many[name] for name in ("resident", "blocks"))
    return [
        Figure("Resident memory per sign", per_sign, "MB", 1),
        Figure("Resident memory after 100,000 updates", resident, most=1.02),
        Figure("Python's allocated blocks after them", blocks, most=1.02),
        Figure("Timers and tasks of idle signs", after["timers_and_tasks"], "", 0),
        Figure("Sent by idle signs in 30 s", sent_idle, "bytes", 0),
    ]
