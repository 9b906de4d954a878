"""From a WebSocket call to the first byte."""

import asyncio
from statistics import median

from .bench import Bench, Figure, TimedBus

ROUNDS = 400
_WARM_UP = 50
# Longer than a frame, so that the sign is idle again.
_REST = 0.015


async def first_byte(bench: Bench) -> list[Figure]:
    """Take turns between a sign and the yardsticks, so that all meet the same machine."""
    bus = TimedBus()
    sign = await bench.add("nd48", device=await bench.port(bus))
    contenders: dict[str, tuple[TimedBus, dict[str, str]]] = {
        "signs.show": (bus, {"entity_id": sign}),
        "notify.send_message": (bus, {"entity_id": sign}),
        "yardstick.write": (bench.bare, {}),
        "yardstick.write_entity": (bench.bare, {"entity_id": "yardstick.socket"}),
        "shell_command.write": (bench.shell, {}),
    }
    seconds: dict[str, list[float]] = {action: [] for action in contenders}
    order, value = list(contenders), 0
    for turn in range(_WARM_UP + ROUNDS):
        # Whoever follows the shell finds cold caches, so the order changes.
        for action in order if turn % 2 else order[-2::-1] + order[-1:]:
            listener, target = contenders[action]
            await asyncio.sleep(_REST)
            value += 1
            start = listener.restart()
            await bench.websocket.send(action, message=str(value), **target)
            # Spinning keeps the time that this process takes to wake out of the figure.
            while not listener.arrivals:  # noqa: ASYNC110
                await asyncio.sleep(0)
            await bench.websocket.result()
            seconds[action].append(listener.arrivals[0].time - start)
    show, notify, bare, entity, shell = (median(times[_WARM_UP:]) for times in seconds.values())

    def figure(name: str, ours: float, theirs: float, most: float | None) -> Figure:
        detail = f"{ours * 1000:.2f} ms against {theirs * 1000:.2f} ms"
        return Figure(name, ours / theirs, most=most, detail=detail)

    return [
        figure("signs.show to first byte, against a bare write", show, bare, 2.5),
        figure("notify.send_message to first byte, against a bare write", notify, bare, 2.5),
        figure("The bare write as an entity's action, against itself", entity, bare, None),
        figure("signs.show to first byte, against shell_command", show, shell, 0.65),
    ]
