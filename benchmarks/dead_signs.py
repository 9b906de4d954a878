"""What dead signs cost the live ones on their bus."""

import asyncio
import time
from contextlib import closing, suppress
from statistics import median

from emulator import Bus, Combi, TcpPort

from .bench import Bench, Figure

SIGNS = 32
DEAD = 8
# The Combi client's wait for an answer, which starts after its frame: 32 ms, rounded up.
TIMEOUT = 1.0 + 0.04
CALLS = 120
SILENCES = 2
_SILENCE_SECONDS = 70


async def _add_line(bench: Bench, count: int) -> tuple[TcpPort, list[Combi], list[str]]:
    panels = [Combi(address=number + 1) for number in range(count)]
    port = await TcpPort(Bus(*panels, baudrate=9600, timed=False)).start()
    bench.stack.enter_context(closing(port))
    signs = [await bench.add("combi", device=port.device, address=each.address) for each in panels]
    await bench.call("signs.show", entity_id=signs, message="0")
    return port, panels, signs


async def _show_in_vain(bench: Bench, signs: list[str], message: object) -> None:
    # Each call ends in the error that a dead sign must give.
    with suppress(RuntimeError):
        await bench.call("signs.show", entity_id=signs, message=message)
        raise AssertionError("a call to a dead sign succeeded")


async def _call_seconds(bench: Bench, sign: str, calls: int) -> list[float]:
    seconds = []
    for value in range(calls):
        start = time.monotonic()
        await bench.call("signs.show", entity_id=sign, message=value + 1)
        seconds.append(time.monotonic() - start)
        await asyncio.sleep(0.2)
    return seconds


async def dead_signs_on_a_bus(bench: Bench) -> list[Figure]:
    """Call a live sign again and again while its dead neighbours are retried."""
    _, panels, signs = await _add_line(bench, SIGNS)
    usual = median(await _call_seconds(bench, signs[-1], 10))
    for panel in panels[:DEAD]:
        panel.dead = True
    await _show_in_vain(bench, signs[:DEAD], "X")
    wait = max(await _call_seconds(bench, signs[-1], CALLS)) - usual
    assert panels[-1].text == str(CALLS)
    label = f"Longest wait of a call while {DEAD} of {SIGNS} signs are dead, in time-outs"
    return [Figure(label, wait / TIMEOUT, "", 1, f"{wait:.2f} s")]


async def dead_sign_on_a_gateway(bench: Bench) -> list[Figure]:
    """Count connections while one of two signs is dead, and both are called."""
    port, (panel, _), (dead, live) = await _add_line(bench, 2)
    before = port.accepted
    for _ in range(SILENCES):
        panel.dead = True
        for second in range(0, _SILENCE_SECONDS, 10):
            await asyncio.sleep(8)
            await _show_in_vain(bench, [dead], second + 1)
            await bench.call("signs.show", entity_id=live, message=second)
        panel.dead = False
        async with asyncio.timeout(90):
            while panel.text != str(second + 1):  # noqa: ASYNC110
                await asyncio.sleep(0.5)
        await asyncio.sleep(1)
    reconnects = (port.accepted - before) / SILENCES
    return [Figure("Reconnects per silence of one sign on a shared gateway", reconnects, "", 1)]
