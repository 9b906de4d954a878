"""The five emulated signs in a Home Assistant with a dashboard."""

import shutil
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, closing
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from emulator import Bus, Combi, Device, FokGyem, Itext, Mnum, Nd48, PtyPort, TcpPort

from .api import Api
from .instance import HOST, ROOT, Instance

DASHBOARD = "/signs-demo"
_CONFIG = Path(__file__).with_name("config")


@dataclass(frozen=True)
class Showroom:
    """A running demo; its buses are keyed by device type."""

    instance: Instance
    api: Api
    buses: dict[str, Bus]

    def device(self, sign_type: str) -> Device:
        """Return the emulated sign of a type."""
        return self.buses[sign_type].devices[0]

    async def show_live_boards(self) -> None:
        """Put up a clock, a timer, labelled rows and departures."""
        await self.api.post("/api/services/script/live_boards", {})

    async def show_pictures(self) -> None:
        """Put a chart, the weather and a bar on the flip-dot."""
        await self.api.post("/api/services/script/pictures", {})


async def _add_calendar(api: Api, name: str, summaries: tuple[str, ...]) -> None:
    await api.add_integration("local_calendar", calendar_name=name)
    tomorrow = datetime.now(UTC).replace(hour=9, minute=0, second=0, microsecond=0) + timedelta(1)
    for days, summary in enumerate(summaries):
        start = tomorrow + timedelta(days, hours=2 * days)
        times = {"start_date_time": str(start), "end_date_time": str(start + timedelta(hours=1))}
        await api.call(
            "calendar.create_event", f"calendar.{name.lower()}", summary=summary, **times
        )


def emulated_buses() -> dict[str, Bus]:
    """Return a bus for each type; pauses go unchecked, since a busy machine distorts them."""
    return {
        "nd48": Bus(Nd48(address=1, config_byte=True, data_length=None), timed=False),
        "mnum": Bus(Mnum(rows=2, digits=6), timed=False),
        "combi": Bus(Combi(), baudrate=9600, timed=False),
        "itext": Bus(Itext(), baudrate=9600, timed=False),
        "fokgyem": Bus(FokGyem(width=112, height=16), baudrate=19200, bits=12, timed=False),
    }


def prepare(folder: Path, port: int = 0) -> Instance:
    """Write the demo's configuration."""
    instance = Instance(folder, port=port)
    instance.use_checkout()
    shutil.copytree(_CONFIG, folder, dirs_exist_ok=True)
    shutil.copytree(ROOT / "blueprints", folder / "blueprints")
    return instance


@asynccontextmanager
async def open_showroom(instance: Instance, buses: dict[str, Bus]) -> AsyncIterator[Showroom]:
    """Start everything, and add each sign through its config flow."""
    terminal = PtyPort(buses["combi"], instance.folder / "ttyCombi")
    tcp = {name: TcpPort(bus) for name, bus in buses.items() if bus is not terminal.bus}
    async with AsyncExitStack() as stack:
        stack.enter_context(closing(await terminal.start()))
        for port in tcp.values():
            stack.enter_context(closing(await port.start()))
        api = await stack.enter_async_context(instance.running())
        nd48 = await api.add_sign(
            "nd48",
            device=tcp["nd48"].device,
            address="01",
            config_byte=True,
            frame={"data_length": "none"},
        )
        await api.add_sign("mnum", host=HOST, port=tcp["mnum"].number, lines=2, digits=6)
        await api.add_sign("combi", device=terminal.device)
        await api.add_sign("itext", device=tcp["itext"].device)
        await api.add_sign("fokgyem", device=tcp["fokgyem"].device, width=112, height=16)
        await api.add_page(nd48, source="sensor.outdoor_temperature")
        await _add_calendar(api, "Workshop", ("Delivery", "Audit", "Open day"))
        await _add_calendar(api, "Family", ("Dentist", "Football", "Party"))
        await api.call("automation.turn_on", "all")
        await api.post("/api/services/script/welcome", {})
        yield Showroom(instance, api, buses)
