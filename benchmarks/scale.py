"""CPU and memory as signs and updates multiply, and what idle signs cost."""

import asyncio
from itertools import count, cycle, islice

from emulator import Bus

from .bench import Bench, Figure

PORTS = 25
MANY = 250
UPDATES = 100_000
_PACED_UPDATES = 1500
_FLAT_OUT_UPDATES = 10_000
_MEGABYTE = 2**20
_values = count()


async def many_signs(bench: Bench) -> list[Figure]:
    """Grow from one display on each of 25 ports to ten on each."""
    buses = [Bus(timed=False) for _ in range(PORTS)]
    devices, signs = [await bench.port(bus) for bus in buses], list[str]()

    async def grow_to(total: int) -> tuple[float, float, int]:
        for number in range(len(signs), total):
            where = {"device": devices[number % PORTS], "address": f"{number + 1:02X}"}
            signs.append(await bench.add("nd48", baudrate=115200, **where))
        await _update(bench, signs, 1000)
        paced = await _cpu_per_update(bench, signs, _PACED_UPDATES, 1 / total)
        flat_out = await _cpu_per_update(bench, signs, _FLAT_OUT_UPDATES, 0)
        return paced, flat_out, (await bench.census())["resident"]

    few, many = await grow_to(PORTS), await grow_to(MANY)
    before = await bench.census()
    await _update(bench, signs, UPDATES)
    await asyncio.sleep(3)
    after = await bench.census()
    received = sum(bus.bytes_received for bus in buses)
    await asyncio.sleep(30)
    sent_idle = sum(bus.bytes_received for bus in buses) - received
    await bench.call("signs.alert", entity_id=signs[0], message=1, duration=60)
    assert (await bench.census())["timers_and_tasks"], "the census misses an alert's timer"

    def cpu(name: str, index: int) -> Figure:
        detail = f"{many[index] * 1000:.2f} ms against {few[index] * 1000:.2f} ms"
        return Figure(
            f"CPU per update, 250 signs against 25, {name}",
            many[index] / few[index],
            most=1.5,
            detail=detail,
        )

    return [
        cpu("each once a second", 0),
        cpu("flat out", 1),
        Figure(
            "Resident memory per sign", (many[2] - few[2]) / (MANY - PORTS) / _MEGABYTE, "MB", 1
        ),
        Figure(
            "Resident memory after 100,000 updates",
            after["resident"] / before["resident"],
            most=1.02,
        ),
        Figure(
            "Python's allocated blocks after them", after["blocks"] / before["blocks"], most=1.02
        ),
        Figure("Timers and tasks of idle signs", after["timers_and_tasks"], "", 0),
        Figure("Sent by idle signs in 30 s", sent_idle, "bytes", 0),
    ]


async def _update(bench: Bench, signs: list[str], updates: int, rest: float = 0) -> None:
    for sign in islice(cycle(signs), updates):
        await bench.call("signs.show", entity_id=sign, message=next(_values) % 100_000)
        await asyncio.sleep(rest)


async def _cpu_per_update(bench: Bench, signs: list[str], updates: int, rest: float) -> float:
    # The rests keep earlier saves out of the figure, and this run's saves in it.
    await asyncio.sleep(2)
    before = sum(bench.process.cpu_times()[:2])
    await _update(bench, signs, updates, rest)
    await asyncio.sleep(1.5)
    return (sum(bench.process.cpu_times()[:2]) - before) / updates
