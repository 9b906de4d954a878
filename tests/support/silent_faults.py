"""Faults that the link cannot notice, amid random use, and how soon each must heal.

After each fault, every sign on the line is held against its Showing sensor and its preview: 70 s
later if it has a refresh or a ticking value, and otherwise 10 s after a call. The only faults that
are let off are the rows of the table in docs/edge-cases.md, which `is_excused` looks up.
"""

import asyncio
import re
import time
from contextlib import suppress
from pprint import pformat

from homeassistant.const import EVENT_HOMEASSISTANT_FINAL_WRITE, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CoreState
from homeassistant.exceptions import HomeAssistantError

from custom_components.signs._engine.model.screen import text_of
from emulator import FokGyem

from .files import ROOT
from .rig import address

AFTER_CALL_SECONDS = 10
UNATTENDED_SECONDS = 70
SUGGESTED_REFRESH = 60
TICKING = "sensor.ticking"
BROADCAST = {"nd48": "00", "combi": 0, "fokgyem": 31}


def documented_exceptions():
    """Return the name of each fault that the docs say cannot be healed in time."""
    page = (ROOT / "docs/edge-cases.md").read_text()
    section = page.partition("## What Signs cannot heal")[2].partition("\n#")[0]
    return re.findall(r"^\| \*\*(.+?)\*\*", section, re.MULTILINE)


def is_excused(name):
    return name in documented_exceptions()


def words(text):
    return (text or "?").split()


def disagreement(sign, wanted=None):
    """Return how a sign differs from its Showing sensor or its preview, or lacks a word."""
    if wanted and wanted not in words(sign.text):
        return f"{sign.entry.title} has {sign.text!r}, without {wanted}"
    showing = sign.state("sensor", "showing").state
    screen = sign.entry.runtime_data.state.screen
    drawn = screen.picture.to_rows() if screen.picture else list(map(text_of, screen.rows))
    if showing.split() == (sign.text.split() if sign.text is not None else None):
        if list(drawn) == sign.device.lines:
            return None
        # A display that was never written has no cells.
        if not (showing or "".join(sign.device.lines).strip()):
            return None
    return f"{sign.entry.title} has {sign.text!r}, Showing {showing!r}, the preview {drawn}"


async def stop_home_assistant(hass):
    hass.set_state(CoreState.stopping)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await hass.async_block_till_done()
    hass.set_state(CoreState.final_write)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_FINAL_WRITE)
    await hass.async_block_till_done()
    # Frames that get no answer have only been written so far.
    await asyncio.sleep(0.01)
    hass.set_state(CoreState.running)


class Line:
    """Signs of one type on one gateway, with their broadcast address where the type has one."""

    def __init__(self, rig, kind, pick):
        self.rig, self.hass, self.kind, self.pick = rig, rig.hass, kind, pick
        self.signs, self.broadcast = [], None
        self.ticking = set()
        self.history = []
        self._number = 0
        self._tasks = set()

    @property
    def port(self):
        return self.signs[0].port

    @property
    def entries(self):
        return [*self.signs, *filter(None, [self.broadcast])]

    @property
    def is_lit(self):
        return self.kind != "fokgyem"

    async def build(self):
        self.signs.append(first := await self.rig.add(self.kind))
        if self.kind != "mnum":
            where = {"beside": first, "address": address(self.kind, 2)}
            self.signs.append(await self.rig.add(self.kind, **where))
        if self.kind in BROADCAST:
            where = {"beside": first, "address": BROADCAST[self.kind]}
            self.broadcast = await self.rig.add(self.kind, **where)
            first.bus.devices.remove(self.broadcast.device)
        self.hass.states.async_set(TICKING, "P0")
        self._ticker = asyncio.create_task(self._tick())
        for sign in self.signs:
            await self.show(sign)

    async def close(self):
        self._ticker.cancel()
        await asyncio.wait([self._ticker, *self._tasks])

    async def _tick(self):
        for value in range(1, 10**9):
            await asyncio.sleep(7)
            self.hass.states.async_set(TICKING, f"P{value % 1000}")

    def note(self, *what):
        self.history.append(f"{self.hass.loop.time() % 10_000:.2f} {' '.join(map(str, what))}")

    def start(self, call):
        """Run a call in the background; under a fault it may fail."""

        async def run():
            with suppress(HomeAssistantError):
                await call

        self._tasks.add(task := asyncio.Task(run(), loop=self.hass.loop, eager_start=True))
        task.add_done_callback(self._tasks.discard)
        return task

    def show(self, sign):
        """Change the last row only, as most messages do."""
        self._number = self._number % 9999 + 1
        title = "GATE\n" if self.kind in ("combi", "itext") else ""
        self.note("show", self._number, "on", sign.entry.title)
        return self.start(sign.show(f"{title}{self._number}"))

    async def use(self, most=4):
        for _ in range(self.pick.randint(1, most)):
            await self._use_once(self.pick.choice(self.signs))
            await asyncio.sleep(self.pick.choice((0, 0.02, 0.3, 2, 12)))

    async def _use_once(self, sign):
        pick, kind = self.pick, self.kind
        what = pick.choice(
            ("show", "show", "row", "page", "setting", "alert", "broadcast", "reload", "option")
        )
        self.note(what, sign.entry.title)
        if what == "row" and kind in ("combi", "itext"):
            self.start(sign.show(f"R{pick.randrange(99)}", line=pick.choice((1, 2))))
        elif what == "page" and self.is_lit:
            self._toggle_page(sign)
        elif what == "setting" and kind == "combi":
            self.start(sign.use("select.select_option", "format", option=pick.choice("12")))
        elif what == "setting" and kind in ("nd48", "mnum"):
            target = pick.choice(self.entries)
            self.start(target.call("set_brightness", brightness=pick.choice((25, 50, 100))))
        elif what == "alert":
            self.start(sign.call("alert", message="AL", duration=pick.uniform(0.5, 4)))
        elif what == "broadcast" and self.broadcast:
            self.show(self.broadcast)
        elif what == "reload":
            await pick.choice(self.entries).reload()
        elif what == "option" and self.is_lit:
            await self._toggle_refresh(pick.choice(self.entries))
        else:
            self.show(sign)

    def _toggle_page(self, sign):
        self.ticking ^= {sign.entry.entry_id}
        if sign.entry.entry_id not in self.ticking:
            self.start(sign.call("dismiss", id="ticking"))
            return
        place = {"line": 2} if self.kind in ("combi", "itext") else {}
        self.start(sign.call("set_page", id="ticking", source=TICKING, **place))

    async def _toggle_refresh(self, sign):
        seconds = 0 if sign.entry.options.get("refresh_seconds") else SUGGESTED_REFRESH
        options = {**sign.entry.options, "refresh_seconds": seconds}
        self.hass.config_entries.async_update_entry(sign.entry, options=options)
        await self.hass.async_block_till_done()

    def heals_by_itself(self, sign):
        return sign.entry.entry_id in self.ticking or sign.entry.options.get("refresh_seconds")

    def report(self, sign, problem):
        data = sign.entry.runtime_data
        ago = [(round(time.time() - at, 2), how) for at, _, how, _ in data.client.channel.recent]
        state = (vars(data.worker.states), vars(data.worker.health), ago[-6:])
        return "\n".join([problem, *map(pformat, state), *self.history[-20:]])

    async def comes_right(self, sign, deadline, wanted=None):
        while problem := disagreement(sign, wanted):
            assert self.hass.loop.time() < deadline, self.report(sign, problem)
            await asyncio.sleep(0.02)

    async def go_through(self, fault):
        """Run one fault amid random use, and judge what it left."""
        now = self.hass.loop.time
        await self.use()
        self.note("FAULT", fault.__name__)
        await fault(self)
        self.note("it is over")
        unattended = [sign for sign in self.signs if self.heals_by_itself(sign)]
        if unattended and self.pick.random() < 0.5:
            deadline = now() + UNATTENDED_SECONDS
            await asyncio.gather(*(self.comes_right(sign, deadline) for sign in unattended))
        for sign in self.signs:
            if sign not in unattended:
                assert is_excused("An idle sign loses power or misses a frame")
            deadline = now() + AFTER_CALL_SECONDS
            await self.show(sign)
            # With a page, the message may have to wait for its turn.
            wanted = None if sign.entry.entry_id in self.ticking else str(self._number)
            await self.comes_right(sign, deadline, wanted)
        # Nothing that is still on its way may spoil them.
        await asyncio.sleep(15)
        for sign in self.signs:
            await self.comes_right(sign, now() + 2)
            assert sign.connection == "on", self.history[-25:]
            # A sign that comes back in the middle of an exchange sees rules broken.
            sign.device.errors.clear()
        assert self.port.bus.errors == []


async def power_cut(line):
    """One sign is off for a moment or a while, perhaps in the middle of an exchange."""
    sign, pick = line.pick.choice(line.signs), line.pick
    if pick.random() < 0.5:
        line.show(pick.choice(line.entries))
        await asyncio.sleep(pick.uniform(0, 0.3))
    if seconds := pick.choice((0, 0, 0.05, 1, 30)):
        sign.device.dead = True
        await asyncio.sleep(seconds)
    sign.device.dead = False
    sign.device.power_cycle()
    if pick.random() < 0.5:
        await line.use(2)
    await excuse_missed_upload(line, sign)


async def missed_part(line):
    """One sign hears nothing of the start, the middle or the end of what it is sent."""
    sign, pick = line.pick.choice(line.signs), line.pick
    await asyncio.sleep(5)
    sign.device.dead = is_start = pick.random() < 0.5
    call = line.show(sign)
    await asyncio.sleep(0 if is_start else pick.uniform(0, 1.2))
    sign.device.dead = True
    await asyncio.sleep(0.1)
    sign.device.dead = False
    await call
    if is_start and not line.is_lit:
        await line.comes_right(sign, line.hass.loop.time() + AFTER_CALL_SECONDS)
    await excuse_missed_upload(line, sign)


async def excuse_missed_upload(line, sign):
    if isinstance(sign.device, FokGyem) and disagreement(sign):
        assert is_excused("A flip-dot misses the middle of an upload")


async def deaf_connection(line):
    """The present connection, or the first after a reload or an outage, passes nothing on."""
    port, pick = line.port, line.pick
    when = pick.choice(("now", "reload", "outage"))
    line.note(when)
    if when == "now":
        line.show(pick.choice(line.entries))
        await asyncio.sleep(pick.uniform(0, 1))
        port.stall()
    elif when == "reload":
        for sign in line.entries:
            await sign.unload()
        port.deaf_connections = 1
        for sign in line.entries:
            await sign.load()
    else:
        port.go_down()
        await asyncio.sleep(pick.uniform(1, 100))
        port.deaf_connections = 1
        await port.start()
    await asyncio.sleep(pick.choice((0, 2, 40)))
    if line.kind == "nd48":
        assert is_excused("A connection is deaf, and no sign that answers is written to")
        port.deaf_connections = 0
        port.hang_up()


async def stop(line):
    """Home Assistant stops; no live value may stay, and nothing else may change."""
    await asyncio.sleep(20)
    before = [(sign.text, getattr(sign.device, "flips", 0)) for sign in line.signs]
    started = line.hass.loop.time()
    await stop_home_assistant(line.hass)
    assert line.hass.loop.time() - started < 11
    for sign, (text, flips) in zip(line.signs, before, strict=True):
        where = "\n".join(
            [f"{sign.entry.title}: {text!r}, then {sign.text!r}", *line.history[-25:]]
        )
        assert getattr(sign.device, "flips", 0) == flips, where
        assert "P" not in sign.text, where
        assert sign.text == text or sign.entry.entry_id in line.ticking, where
    for sign in line.entries:
        await sign.reload()


SILENT_FAULTS = (power_cut, missed_part, deaf_connection, stop)
