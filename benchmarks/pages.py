"""What a page costs: its delay, its share among many, and its timers."""

import asyncio
from statistics import median

from emulator import Bus, Combi

from .bench import Bench, Figure, TimedBus

ROUNDS = 300
_WARM_UP = 50
# Longer than a frame, so that the sign is idle again.
_REST = 0.015


async def sensor_to_first_byte(bench: Bench) -> list[Figure]:
    """Take turns between a page and an automation that writes a sensor to an open socket."""
    bus = TimedBus()
    sign = await bench.add("nd48", device=await bench.port(bus))
    await bench.call("signs.set_page", entity_id=sign, id="page", source="sensor.for_the_page")
    listeners = {"sensor.for_the_page": bus, "sensor.for_the_automation": bench.bare}
    seconds: dict[str, list[float]] = {sensor: [] for sensor in listeners}
    for turn in range(_WARM_UP + ROUNDS):
        for sensor, listener in listeners.items():
            await asyncio.sleep(_REST)
            start = listener.restart()
            await bench.websocket.send("yardstick.set_state", sensor=sensor, state=str(turn))
            # Spinning keeps the time that this process takes to wake out of the figure.
            while not listener.arrivals:  # noqa: ASYNC110
                await asyncio.sleep(0)
            await bench.websocket.result()
            seconds[sensor].append(listener.arrivals[0].time - start)
    page, automation = (median(times[_WARM_UP:]) for times in seconds.values())
    detail = f"{page * 1000:.2f} ms against {automation * 1000:.2f} ms"
    name = "A sensor's change to first byte, against an automation"
    return [Figure(name, page / automation, most=1.3, detail=detail)]


async def many_pages(bench: Bench) -> list[Figure]:
    """Change the page in view, in turns, on a sign with 64 pages and on a sign with one."""
    buses, costs = {1: TimedBus(), 64: TimedBus()}, {1: list[float](), 64: list[float]()}
    for count, bus in buses.items():
        sign = await bench.add("nd48", device=await bench.port(bus))
        for number in range(count):
            sensor = f"sensor.page_{number + 1}_of_{count}"
            await bench.call("yardstick.set_state", sensor=sensor, state="1")
            await bench.call("signs.set_page", entity_id=sign, id=number, source=sensor, dwell=3600)
    await asyncio.sleep(2)
    for _ in range(9):
        for count, bus in buses.items():
            bus.restart()
            changes = {"sensor": f"sensor.page_{count}_of_{count}", "count": 100, "rest": _REST}
            answer = await bench.api.post(
                "/api/services/yardstick/change_often?return_response", changes
            )
            assert len(bus.arrivals) > 90, "the page was not in view"
            costs[count].append(answer["service_response"]["seconds"] / 100)
    one, many = map(median, costs.values())
    detail = f"{many * 1000:.2f} ms against {one * 1000:.2f} ms"
    return [
        Figure("CPU for one change, 64 pages against one", many / one, most=1.25, detail=detail)
    ]


async def idle_pages(bench: Bench) -> list[Figure]:
    """Leave a sign alone whose rows have a condition, a to-do list and a warning limit."""
    panel = Combi()
    sign = await bench.add("combi", device=await bench.port(Bus(panel, timed=False)))
    await bench.api.add_integration("local_todo", todo_list_name="Jobs")
    await bench.call("todo.add_item", entity_id="todo.jobs", item="Sweep")
    await bench.call("yardstick.set_state", sensor="sensor.load", state="5")
    pages: list[dict[str, object]] = [
        {
            "message": "Busy",
            "when": {"condition": "state", "entity_id": "sensor.load", "state": "5"},
        },
        {
            "message": "Idle",
            "when": {"condition": "state", "entity_id": "sensor.load", "state": "0"},
        },
        {"source": "todo.jobs", "items": 1},
        {"source": "sensor.load", "warn_above": 3},
    ]
    for line, page in enumerate(pages, 1):
        await bench.call("signs.set_page", entity_id=sign, id=line, line=line, **page)
    # The rows that did not change are written again after a call.
    await asyncio.sleep(15)
    assert panel.text.split() == ["Busy", "Sweep", "5", "W"], panel.text
    timers = (await bench.census())["timers_and_tasks"]
    return [Figure("Timers of a sign with conditions, a list and a limit", timers, "", 0)]
