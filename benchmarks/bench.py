"""The Home Assistant under test, and ports that note when bytes arrive."""

import asyncio
import os
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import psutil

from demo.api import Api, Websocket
from demo.instance import Instance
from emulator import Bus, PtyPort, TcpPort

_CORES = sorted(os.sched_getaffinity(0))
_WRITES_A_SENSOR = {
    "triggers": [{"trigger": "state", "entity_id": "sensor.for_the_automation"}],
    "actions": [
        {"action": "yardstick.write", "data": {"message": "{{ trigger.to_state.state }} W"}}
    ],
}


class Figure(NamedTuple):
    """One result, with the target that it must not pass."""

    name: str
    value: float
    unit: str = "x"
    most: float | None = None
    detail: str = ""


class Arrival(NamedTuple):
    """When a bus got bytes, and how many it had by then."""

    time: float
    total_bytes: int


class TimedBus(Bus):
    """Keeps the times at which bytes arrived."""

    def __init__(self, *devices: Any, **line: Any) -> None:
        super().__init__(*devices, timed=False, **line)
        self.arrivals: list[Arrival] = []
        self.on_traffic = lambda: self.arrivals.append(
            Arrival(time.monotonic(), self.bytes_received)
        )

    def restart(self) -> float:
        """Forget earlier arrivals, and return the time."""
        self.arrivals.clear()
        self.bytes_received = 0
        return time.monotonic()


@dataclass
class Bench:
    """What a measurement works with."""

    api: Api
    websocket: Websocket
    process: psutil.Process
    bare: TimedBus
    shell: TimedBus
    stack: AsyncExitStack
    notifiers: set[str] = field(default_factory=set)

    async def port(self, bus: Bus) -> str:
        """Serve a bus on TCP, and return its URL."""
        return self.stack.enter_context(closing(await TcpPort(bus).start())).device

    async def add(self, sign_type: str, **answers: object) -> str:
        """Add a sign, and return its notify entity."""
        await self.api.add_sign(sign_type, **answers)
        template = "{{ states.notify | map(attribute='entity_id') | list | to_json }}"
        (new,) = set(await self.api.post("/api/template", {"template": template})) - self.notifiers
        self.notifiers.add(new)
        return str(new)

    async def call(self, action: str, **data: object) -> None:
        """Run an action over the WebSocket, and wait for it."""
        await self.websocket.send(action, **data)
        await self.websocket.result()

    async def census(self) -> dict[str, int]:
        """Return the memory in use after a collection, and our timers and tasks."""
        answer = await self.api.post("/api/services/yardstick/census?return_response", {})
        return dict(answer["service_response"], resident=self.process.memory_info().rss)


@asynccontextmanager
async def open_bench() -> AsyncIterator[Bench]:
    """Start a Home Assistant with the yardsticks and no signs."""
    bare, shell = TimedBus(), TimedBus()
    async with AsyncExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="signs-benchmark-")))
        port = stack.enter_context(closing(await TcpPort(bare).start()))
        terminal = stack.enter_context(closing(await PtyPort(shell, folder / "tty").start()))
        configuration = (
            f"yardstick: {{port: {port.number}}}\n"
            f"shell_command: {{write: printf 12345 > {terminal.device}}}\n"
            f"automation: {_WRITES_A_SENSOR}\n"
        )
        instance = Instance(folder / "config", configuration)
        instance.use_checkout()
        (instance.folder / "custom_components/yardstick").symlink_to(
            Path(__file__).with_name("yardstick")
        )
        api = await stack.enter_async_context(instance.running())
        websocket = await stack.enter_async_context(api.websocket())
        # Home Assistant is busy for some seconds after it has started.
        await asyncio.sleep(5)
        process = psutil.Process(instance.process.pid)
        stack.enter_context(_on_separate_cores(process))
        yield Bench(api, websocket, process, bare, shell, stack)


@contextmanager
def _on_separate_cores(home_assistant: psutil.Process) -> Iterator[None]:
    """Keep the signs from waiting for Home Assistant's core, as real ones would not."""
    os.sched_setaffinity(0, _CORES[-1:])
    home_assistant.cpu_affinity(_CORES[:-1] or _CORES)
    try:
        yield
    finally:
        os.sched_setaffinity(0, _CORES)
