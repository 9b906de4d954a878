"""Runs the benchmarks, and fails if a target is missed."""

import argparse
import asyncio
import time

from .bench import open_bench
from .clocks import clocks
from .dead_signs import dead_sign_on_a_gateway, dead_signs_on_a_bus
from .latency import first_byte
from .limits import hard_input, loop_stall, picture_memory
from .pages import idle_pages, many_pages, sensor_to_first_byte
from .pictures import icons_and_charts
from .recorder import recorder_rows
from .refresh import refresh_on_a_bus, refresh_on_the_disk
from .scale import cpu_per_update, many_signs
from .wire import flip_dot_picture, flood, full_bus

MEASURES = {
    each.__name__: each
    for each in (
        first_byte,
        full_bus,
        flip_dot_picture,
        flood,
        cpu_per_update,
        many_signs,
        dead_signs_on_a_bus,
        dead_sign_on_a_gateway,
        loop_stall,
        hard_input,
        picture_memory,
        icons_and_charts,
        clocks,
        sensor_to_first_byte,
        many_pages,
        idle_pages,
        recorder_rows,
        refresh_on_a_bus,
        refresh_on_the_disk,
    )
}
# The figures that the README and the top of docs/performance.md give.
QUICK = ("first_byte", "sensor_to_first_byte", "full_bus", "flip_dot_picture", "idle_pages")


async def run(names: list[str]) -> int:
    """Print each figure, and return how many missed their targets."""
    misses = 0
    for name in names:
        started = time.monotonic()
        async with open_bench() as bench:
            figures = await MEASURES[name](bench)
        print(f"{name}, in {time.monotonic() - started:.0f} s")
        for label, value, unit, most, detail in figures:
            missed = most is not None and value > most
            misses += missed
            target = "" if most is None else f"{'MISSED' if missed else 'within'} {most:g}"
            print(f"{label:<62} {value:7.3f} {unit:<6} {target:<12} {detail}".rstrip(), flush=True)
    return misses


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", choices=MEASURES)
    parser.add_argument("--quick", action="store_true", help="only the headline figures")
    asked = parser.parse_args()
    names = [*(QUICK if asked.quick else ()), *asked.names]
    raise SystemExit(asyncio.run(run(names or list(MEASURES))))
