"""Signs set up in Home Assistant, each wired to an emulator."""

import asyncio
from dataclasses import dataclass
from unittest.mock import patch

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er
from pytest_homeassistant.common import MockConfigEntry

from emulator import Bus, Combi, Device, FokGyem, Itext, Mnum, Nd48, PtyPort, TcpPort

from .dots import read_dots
from .flows import field_names, go_on, start

TYPES = ("nd48", "mnum", "combi", "itext", "fokgyem")
SERIAL = ("nd48", "combi", "itext", "fokgyem")
ANSWERING = ("mnum", "combi", "itext", "fokgyem")
LIT = ("nd48", "mnum", "combi", "itext")

_8N1 = {"baudrate": 9600, "parity": "none", "stopbits": 1}
SETTINGS = {
    "nd48": {**_8N1, "address": "01", "digits": 5, "config_byte": True},
    "mnum": {"host": "127.0.0.1", "lines": 1, "digits": 5},
    "combi": {**_8N1, "address": 1},
    "itext": {**_8N1, "address": 1},
    "fokgyem": {
        "baudrate": 19200,
        "parity": "space",
        "stopbits": 2,
        "address": 1,
        "answers_poll": True,
    },
}
TERMINATORS = {
    "cr": b"\x0d",
    "lf": b"\x0a",
    "cr_lf": b"\x0d\x0a",
    "lf_cr": b"\x0a\x0d",
    "dle": b"\x10",
    "etb": b"\x17",
    "dle_etb": b"\x10\x17",
    "etb_dle": b"\x17\x10",
}


def address(kind, number):
    return f"{number:02X}" if kind == "nd48" else number


def device_for(kind, config):
    """Return the sign that an owner with these settings has."""

    def same(*names):
        return {name: config[name] for name in names if name in config}

    if kind == "nd48":
        start, length = config.get("start_marker", "02"), config.get("data_length", 5)
        return Nd48(
            address=None if config["address"] == "none" else int(config["address"], 16),
            start=b"" if start == "none" else bytes.fromhex(start),
            end=bytes.fromhex(config.get("end_marker", "03")),
            data_length=None if length == "none" else length,
            **same(
                "digits",
                "config_byte",
                "dot_byte",
                "skip_before",
                "skip_after",
                "hide_zeros",
                "fixed_decimals",
            ),
        )
    if kind == "mnum":
        terminator = TERMINATORS[config.get("terminator", "cr")]
        return Mnum(rows=config["lines"], terminator=terminator, **same("digits", "reply"))
    if kind == "combi":
        first = config.get("rows_1", 4), config.get("columns_1", 20)
        return Combi(sizes=(first, (2, 10), (1, 5), (1, 13)), **same("address"))
    if kind == "itext":
        return Itext(
            long_length=config.get("length_form") == "prose",
            code_first=config.get("effect_order") == "code_first",
            **same("address", "rows", "columns"),
        )
    width, height = config.get("width", 96), config.get("height", 7)
    return FokGyem(
        small_buffer=width <= 32 and 8 < height <= 16 and config.get("single_block", True),
        block_width=-(-width // -(-width // 96)) if config.get("block_cut") == "half" else 96,
        **same("address", "width", "height", "volan", "answers_poll"),
    )


def where(kind, port):
    return {"host": "127.0.0.1", "port": port.number} if kind == "mnum" else {"device": port.device}


def text_on(device):
    return read_dots(device.lines) if isinstance(device, FokGyem) else device.text


async def until(condition, seconds=120):
    async with asyncio.timeout(seconds):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.05)


@dataclass
class RiggedSign:
    hass: HomeAssistant
    entry: MockConfigEntry
    device: Device
    port: TcpPort | PtyPort

    @property
    def bus(self):
        return self.port.bus

    @property
    def text(self):
        return text_on(self.device)

    @property
    def frames(self):
        return list(self.device.frames)

    @property
    def connection(self):
        return self.state("binary_sensor", "connection").state

    def entity_id(self, platform="notify", key="message"):
        unique_id = f"{self.entry.entry_id}_{key}"
        return er.async_get(self.hass).async_get_entity_id(platform, "signs", unique_id)

    def state(self, platform, key):
        return self.hass.states.get(self.entity_id(platform, key))

    async def use(self, action, key, /, *, context=None, response=False, **data):
        """Call an action of any domain on one of the sign's entities."""
        domain, name = action.split(".")
        entity_id = self.entity_id("notify" if domain == "signs" else domain, key)
        result = await self.hass.services.async_call(
            domain, name, {"entity_id": entity_id, **data}, True, context, return_response=response
        )
        # A frame that gets no answer has only been written so far.
        await asyncio.sleep(0.001)
        return result and result[entity_id]

    async def call(self, name, /, **data):
        return await self.use(f"signs.{name}", "message", **data)

    async def show(self, message, **data):
        await self.call("show", message=message, **data)

    async def quiet(self, on):
        await self.use(f"switch.turn_{'on' if on else 'off'}", "quiet")

    async def comes_to_show(self, text, seconds=120):
        await until(lambda: self.text == text, seconds)

    async def watch(self, seconds):
        """Return the texts that the sign shows from now on, each once per appearance."""
        seen = [self.text]
        for _ in range(round(seconds * 10)):
            await asyncio.sleep(0.1)
            if self.text != seen[-1]:
                seen.append(self.text)
        return seen

    async def unload(self):
        assert await self.hass.config_entries.async_unload(self.entry.entry_id)

    async def load(self):
        assert await self.hass.config_entries.async_setup(self.entry.entry_id)
        await self.hass.async_block_till_done()

    async def reload(self):
        await self.unload()
        await self.load()


class Rig:
    def __init__(self, hass, folder, timed):
        self.hass = hass
        self.ports = []
        self._folder = folder
        self._timed = timed
        self._adding = asyncio.Lock()

    async def port(self, *devices, pty=False, **line):
        bus = Bus(*devices, timed=self._timed, **line)
        port = PtyPort(bus, self._folder / f"tty{len(self.ports)}") if pty else TcpPort(bus)
        self.ports.append(await port.start())
        return port

    async def add(
        self,
        kind,
        *,
        beside=None,
        pty=False,
        load=True,
        device=None,
        options=None,
        url=None,
        flow=True,
        **given,
    ):
        """Add a sign through the set-up flow; `flow=False` stores the settings just as given."""
        data = {"type": kind, **SETTINGS[kind], **given}
        may_be_silent = device is not None or not data.get("answers_poll", True)
        device = device or device_for(kind, data | (options or {}))
        bits = (
            1
            + data.get("databits", 8)
            + (data.get("parity", "none") != "none")
            + data.get("stopbits", 1)
        )
        port = (
            beside.port
            if beside
            else await self.port(pty=pty, baudrate=data.get("baudrate"), bits=bits)
        )
        if flow:
            made = await self._set_up_on_a_bench(device, data, may_be_silent)
            data, options = made["data"] | data, made["options"] | (options or {})
        port.bus.devices.append(device)
        data |= {"port": port.number} if kind == "mnum" else {"device": url or port.device}
        title = f"{kind} {len(self.hass.config_entries.async_entries('signs')) + 1}"
        entry = MockConfigEntry(domain="signs", title=title, data=data, options=options or {})
        entry.add_to_hass(self.hass)
        sign = RiggedSign(self.hass, entry, device, port)
        if load:
            await sign.load()
            await until(lambda: sign.connection != "unknown")
            if self._timed:
                await asyncio.sleep(1)
        return sign

    async def _set_up_on_a_bench(self, device, data, may_be_silent):
        """Return what the flow would store, run on a spare port to keep the test's wire clean."""
        bench = await TcpPort(Bus(device, timed=False)).start()
        frames = list(device.frames)
        try:
            async with self._adding:
                with patch.object(self.hass.config_entries, "async_add"):
                    result = await start(self.hass, data["type"], settle=False)
                    given = data | where(data["type"], bench)
                    answers = {name: given[name] for name in field_names(result) & set(given)}
                    result = await go_on(self.hass, result, settle=False, **answers)
                    told = []
                    while result["type"] != "create_entry":
                        # A doubt is told once, and a fault every time.
                        if errors := result.get("errors"):
                            assert errors not in told, errors
                            told.append(errors)
                        if is_silent := result["step_id"] == "silent":
                            assert may_be_silent, "the probe did not find the sign"
                        if not errors:
                            answers = {"next_step_id": "add_anyway"} if is_silent else {}
                        result = await go_on(self.hass, result, settle=False, **answers)
        finally:
            bench.close()
        assert bench.bus.errors == []
        device.frames.clear()
        device.frames.extend(frames)
        return result

    async def close(self):
        for entry in self.hass.config_entries.async_entries("signs"):
            # A sign shows its text before a retried set-up or a reload has ended.
            async with entry.setup_lock:
                is_loaded = entry.state is ConfigEntryState.LOADED
            if is_loaded:
                assert await self.hass.config_entries.async_unload(entry.entry_id)
        await asyncio.sleep(0.01)
        left_open = [port.device for port in self.ports if getattr(port, "peers", None)]
        for port in self.ports:
            port.close()
        await asyncio.sleep(0)
        assert [error for port in self.ports for error in port.bus.errors] == []
        assert left_open == []
