"""What input at the stated limits costs: stalls of the event loop, and memory for a picture."""

import asyncio
import random
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import asynccontextmanager, closing
from pathlib import Path

from PIL import Image

from custom_components.signs._engine.model.bitmap import MAX_BITMAP_SIDE
from custom_components.signs._engine.model.errors import (
    MAX_ALERTS,
    MAX_CHARACTERS,
    MAX_IMAGE_MEGAPIXELS,
    MAX_PAGES,
    MAX_PARTS,
)
from custom_components.signs._hass.card.feed import MAX_CARDS
from emulator import Bus, Combi, FokGyem, Itext, Mnum, Nd48, TcpPort

from .bench import Bench, Figure

type _Span = tuple[float, float]

_MEGABYTE = 10**6
_PICTURE_SIZE = 10_000, MAX_IMAGE_MEGAPIXELS * 100
_WORDS = ("Hall", "21.5 °C", "-1,234.56 kWh", "9:59", "Αθήνα", "Київ", "£1.45", "No.12", "\t", "\n")
_STYLES: tuple[dict[str, object], ...] = ({}, {"overflow": "scroll"}, {"table": True})


async def picture_memory(bench: Bench) -> list[Figure]:
    """Send each kind of largest picture to ten flip-dots, and watch the resident memory."""
    signs = [
        await bench.add("fokgyem", device=await bench.port(Bus(FokGyem(), timed=False)))
        for _ in range(10)
    ]
    figures = []
    for name, mode in (("a.png", "RGBA"), ("a.jpg", "RGB")):
        image = await _largest_picture(bench, name, mode)
        before = bench.process.memory_info().rss

        async def resident() -> float:
            return float(bench.process.memory_info().rss)

        async with _sampling(resident) as readings:
            await bench.call("signs.show_image", entity_id=signs, image=image)
        label = f"Extra peak memory, a 50-megapixel {Path(name).suffix} to ten flip-dots"
        figures.append(Figure(label, (max(readings) - before) / _MEGABYTE, "MB", 300))
    return figures


async def loop_stall(bench: Bench) -> list[Figure]:
    """Fill the largest sign of each type to every limit, while timing the least action."""
    signs = await _largest_signs(bench)
    image = await _largest_picture(bench, "a.png", "RGBA")
    bitmap = ["#." * (MAX_BITMAP_SIDE // 2)] * MAX_BITMAP_SIDE
    seeded, call = random.Random(1), bench.api.call

    async def fill(action: str, count: int) -> None:
        # A call returns only after the flip-dot's upload, which takes seconds.
        async with asyncio.TaskGroup() as calls:
            for number in range(count):
                text = " ".join(seeded.choices(_WORDS, k=MAX_CHARACTERS))[:MAX_CHARACTERS]
                named = {} if action == "show" else {"id": f"{action}{number}"}
                style = _STYLES[number % len(_STYLES)]
                calls.create_task(call(f"signs.{action}", signs, message=text, **named, **style))
                await asyncio.sleep(0.4)

    async def reload() -> None:
        await asyncio.sleep(2)
        await call("homeassistant.reload_config_entry", signs)

    stages: dict[str, Callable[[], Awaitable[object]]] = {
        "messages": lambda: fill("show", len(_STYLES)),
        "alerts": lambda: fill("alert", MAX_ALERTS),
        "covered pages": lambda: fill("set_page", MAX_PAGES),
        "a reload": reload,
        "pages coming into view": lambda: call("signs.dismiss", signs),
        "rotation": lambda: asyncio.sleep(20),
        "a bitmap": lambda: call("signs.show_image", signs[-1], bitmap=bitmap),
        "a picture": lambda: call("signs.show_image", signs[-1], image=image),
    }
    longest, collections = await longest_stalls(bench, stages)
    detail = ", ".join(f"{stage} {seconds:.3f}" for stage, seconds in longest.items())
    label = "The longest stall of the event loop, with every limit reached"
    collected = max((end - start for start, end in collections), default=0)
    counted = f"{len(collections)} of them"
    return [
        Figure(label, max(longest.values()), "s", 0.1, detail),
        Figure("  not counted: the longest full garbage collection", collected, "s", None, counted),
    ]


async def hard_input(bench: Bench) -> list[Figure]:
    """Give a sign slow templates, too many parts and too many cards, while timing an action."""
    port = await bench.port(Bus(FokGyem(width=112, height=16), timed=False))
    sign = await bench.add("fokgyem", device=port, width=112, height=16)
    loops = "{% set r = range(COUNT) %}{% for a in r %}{% for b in r %}{% endfor %}{% endfor %}A"

    async def refused(action: str, **data: object) -> None:
        await bench.websocket.send(f"signs.{action}", entity_id=sign, id="a", **data)
        assert not await bench.websocket.succeeded(), f"accepted: {data}"

    async def follow(template: str) -> None:
        await bench.call("signs.set_page", entity_id=sign, id="a", template=template)

    async def change(*values: int) -> None:
        for value in values:
            await bench.api.post("/api/states/sensor.n", {"state": value})
            await asyncio.sleep(0.5)

    async def turn_slow() -> None:
        await change(1)
        await follow(loops.replace("COUNT", "states('sensor.n') | int"))
        await change(99_999)

    async def most_parts() -> None:
        parts = [{"text": "Platform number ", "blink": True}] * MAX_PARTS
        for number in range(MAX_ALERTS):
            await bench.call("signs.alert", entity_id=sign, id=number, message=parts)

    async def cards() -> None:
        async with bench.api.websocket() as tab:
            for _ in range(200):
                await tab.command("signs/subscribe", entity_id=sign)
            assert sum([await tab.succeeded() for _ in range(200)]) == MAX_CARDS
            await follow("{{ states('sensor.n') }}")
            await change(1, 2, 3, 4)

    nested = "{% for a in [1] %}" * 30 + "{% endfor %}" * 30
    stages: dict[str, Callable[[], Awaitable[object]]] = {
        "a huge power": lambda: refused("set_page", template="{{ (9**3000000) > 1 }}"),
        "a long number": lambda: refused("set_page", template="{{ 10**5000 }}"),
        "nested blocks": lambda: refused("set_page", template=nested),
        "a slow template": lambda: refused("set_page", template=loops.replace("COUNT", "99999")),
        "the longest template": lambda: follow("{{1+1}}" * (MAX_CHARACTERS // 7)),
        "turning slow": turn_slow,
        "changes after that": lambda: change(99_998, 99_997),
        "200 cards": cards,
        "4,096 parts": lambda: refused("alert", message=[{"text": "A"}] * 4096),
        "the most parts": most_parts,
    }
    longest, _ = await longest_stalls(bench, stages)
    once = longest.pop("turning slow")
    detail = ", ".join(f"{stage} {seconds:.3f}" for stage, seconds in longest.items())
    return [
        Figure("The longest stall from hard input", max(longest.values()), "s", 0.1, detail),
        Figure("The one stall of a template that turns slow", once, "s", 0.75),
    ]


async def longest_stalls(
    bench: Bench, stages: Mapping[str, Callable[[], Awaitable[object]]]
) -> tuple[dict[str, float], list[_Span]]:
    """Return each stage's longest stall, and the garbage collections that were left out of them."""
    trips = {}
    # A collection that the start has made due is not ours.
    await bench.census()
    await _full_collections(bench)
    async with bench.api.websocket() as other:

        async def round_trip() -> _Span:
            start = time.monotonic()
            await other.send("yardstick.write", message="")
            await other.result()
            return start, time.monotonic()

        for stage, run in stages.items():
            async with _sampling(round_trip) as readings:
                await run()
                await asyncio.sleep(1.5)
            trips[stage] = readings
    collections = await _full_collections(bench)
    longest = {
        stage: max(_length_without(collections, trip) for trip in each)
        for stage, each in trips.items()
    }
    return longest, collections


async def _full_collections(bench: Bench) -> list[_Span]:
    answer = await bench.api.post("/api/services/yardstick/collections?return_response", {})
    times = answer["service_response"]["starts_and_ends"]
    return list(zip(times[::2], times[1::2], strict=False))


def _length_without(pauses: list[_Span], span: _Span) -> float:
    start, end = span
    return end - start - sum(max(0, min(end, to) - max(start, since)) for since, to in pauses)


async def _largest_signs(bench: Bench) -> list[str]:
    board = await TcpPort(Bus(Mnum(rows=8, digits=32), timed=False)).start()
    bench.stack.enter_context(closing(board))
    signs = [await bench.add("mnum", host="127.0.0.1", port=board.number, lines=8, digits=32)]
    for kind, device, answers in (
        ("nd48", Nd48(digits=16), {"digits": 16}),
        ("combi", Combi(), {}),
        ("itext", Itext(rows=24, columns=64), {"screen": {"rows": 24, "columns": 64}}),
        ("fokgyem", FokGyem(width=256, height=32), {"width": 256, "height": 32}),
    ):
        port = await bench.port(Bus(device, timed=False))
        signs.append(await bench.add(kind, device=port, **answers))
    return signs


async def _largest_picture(bench: Bench, name: str, mode: str) -> str:
    def save(folder: Path) -> None:
        folder.mkdir(exist_ok=True)
        small = Image.radial_gradient("L").convert(mode)
        small.resize(_PICTURE_SIZE, Image.Resampling.NEAREST).save(folder / name)

    # This folder is always among the allowed ones.
    await asyncio.to_thread(save, folder := Path(bench.process.cwd(), "www"))
    return str(folder / name)


@asynccontextmanager
async def _sampling[T](read: Callable[[], Awaitable[T]]) -> AsyncIterator[list[T]]:
    readings: list[T] = []
    ended = asyncio.Event()

    async def sample() -> None:
        while not ended.is_set():
            readings.append(await read())
            await asyncio.sleep(0.002)

    async with asyncio.TaskGroup() as group:
        group.create_task(sample())
        yield readings
        ended.set()
