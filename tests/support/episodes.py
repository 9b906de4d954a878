"""Faults that begin and end amid random calls, and what must hold after each."""

import asyncio
import copy
import logging
from contextlib import suppress
from functools import partial

from homeassistant.const import EVENT_HOMEASSISTANT_FINAL_WRITE, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CoreState
from homeassistant.exceptions import HomeAssistantError

from emulator import Fault, FokGyem

from .checks import our_log
from .rig import address

# The longest back-off, and time for a line of signs to catch up.
SETTLE_SECONDS = 90
# An upload that began just before its alert ended still arrives.
UPLOAD_SECONDS = 5
DAY = 24 * 3600


class Observer:
    """Looks at one sign as a passer-by would, and knows what was asked of it."""

    def __init__(self, sign, clock):
        self.sign, self.clock = sign, clock
        self.answers = sign.entry.runtime_data.client.capabilities.confirms
        self.wish = ""
        self.alert_ends = {}
        self.returned_alerts = []
        self.repeats = self.most_repeats = 0
        # After a crash, one upload only ends any that was cut short.
        self.has_spare_upload = False
        self._lines, self._flips = sign.device.lines, 0

    def look(self):
        device = self.sign.device
        if isinstance(device, FokGyem):
            if device.flips == self._flips:
                return
            self._flips = device.flips
            if device.lines != self._lines:
                self.repeats = 0
            elif self.has_spare_upload:
                self.has_spare_upload = False
            else:
                self.repeats += 1
            self.most_repeats = max(self.most_repeats, self.repeats)
        if (lines := device.lines) != self._lines:
            self._lines, text = lines, self.sign.text
            if self.clock.now > self.alert_ends.get(text, self.clock.now) + UPLOAD_SECONDS:
                self.returned_alerts.append(text)


class Workshop:
    """Six gateways, with no refresh to hide a lost message."""

    def __init__(self, rig, clock, disk, stored, caplog, pick):
        self.rig, self.hass, self.clock, self.pick = rig, rig.hass, clock, pick
        self.disk, self.stored, self.caplog = disk, stored, caplog
        self.lines = []
        self._number = 0
        self._calls = set()

    @property
    def everyone(self):
        return [each for line in self.lines for each in line]

    async def build(self):
        unpolled = {"answers_poll": False}
        for kind, settings in (
            ("fokgyem", [{}, unpolled]),
            ("fokgyem", [unpolled]),
            ("combi", [{}] * 6),
            ("nd48", [{}] * 2),
            ("itext", [{}] * 2),
            ("mnum", [{}]),
        ):
            signs = [await self.rig.add(kind, **settings[0])]
            for number, given in enumerate(settings[1:], 2):
                where = {"beside": signs[0], "address": address(kind, number)}
                signs.append(await self.rig.add(kind, **where, **given))
            self.lines.append(line := [Observer(sign, self.clock) for sign in signs])
            signs[0].bus.on_traffic = partial(self._look_at, line)
            self.show_on(line)
        await asyncio.sleep(10)

    def _look_at(self, line):
        for each in line:
            each.look()

    def _call(self, each, action, **data):
        async def run():
            with suppress(HomeAssistantError):
                await each.sign.call(action, **data)

        task = asyncio.Task(run(), loop=self.hass.loop, eager_start=True)
        self._calls.add(task)
        task.add_done_callback(self._calls.discard)

    def _new_text(self, prefix=""):
        self._number += 1
        return f"{prefix}{self._number % 10_000}"

    def show_on(self, signs):
        for each in signs:
            each.wish = self._new_text()
            self._call(each, "show", message=each.wish)

    def alert(self, each, seconds):
        text = self._new_text("A")
        each.alert_ends[text] = self.clock.now + seconds
        self._call(each, "alert", message=text, id=text, duration=seconds)
        return text

    def dismiss(self, each, text):
        each.alert_ends[text] = self.clock.now
        self._call(each, "dismiss", id=text)

    async def use(self, line, calls=5):
        for _ in range(calls):
            each = self.pick.choice(line)
            if self.pick.random() < 0.25:
                self.alert(each, self.pick.uniform(0.5, 8))
            else:
                self.show_on([each])
            await asyncio.sleep(self.pick.choice((0, 0.02, 0.3, 0.7, 2, 5)))

    async def crash(self, line, clock_behind=0):
        """Start again with only what is on disk, and perhaps an old clock that is then set."""
        on_disk = copy.deepcopy(self.stored)
        for each in line:
            await each.sign.unload()
            each.has_spare_upload = True
        self.stored.update(on_disk)
        self.clock.wall_offset -= clock_behind
        self.hass.set_state(CoreState.not_running)
        for each in line:
            await each.sign.load()
        self.hass.set_state(CoreState.running)
        await asyncio.sleep(15)
        self.clock.wall_offset += clock_behind

    def end_silence(self, line):
        """Allow one more resend: dead signs cannot be told from a gateway that lost the first."""
        for each in line:
            each.repeats = 0

    async def go_through(self, fault, line):
        """Run one fault on one line, and judge what it left."""
        port = line[0].sign.port
        accepted = port.accepted
        self.caplog.clear()
        for each in self.everyone:
            each.repeats = each.most_repeats = 0
        reconnects, log_lines = await fault(self, line, port)
        await asyncio.sleep(SETTLE_SECONDS)
        where = f"{fault.__name__} on {line[0].sign.entry.title}"
        for each in self.everyone:
            sign = each.sign
            who = f"{sign.entry.title} after {where}"
            assert sign.text == each.wish, f"a lost message: {who}"
            assert sign.state("sensor", "showing").state == each.wish, f"Showing is wrong: {who}"
            assert sign.connection == "on", f"not connected: {who}"
            assert each.most_repeats <= 1, f"a repeated picture: {who}"
            assert each.returned_alerts == [], f"an alert came back: {who}"
            assert sign.bus.errors == [], f"a broken rule: {who}"
        assert port.accepted - accepted <= reconnects, f"too many reconnects: {where}"
        log = our_log(self.caplog)
        assert len(log) <= log_lines, f"too many log lines: {where}: {log}"
        assert [each for each in self.caplog.records if each.levelno >= logging.ERROR] == []
        assert self._calls == set(), f"a call hangs: {where}"


# Each fault ends before it returns the reconnects and log lines that it may cost.


async def stall(shop, line, port):
    await shop.use(line, 2)
    port.stall()
    shop.show_on(each for each in line if not each.answers)
    await asyncio.sleep(2)
    await shop.use(line)
    await asyncio.sleep(10)
    if any(peer.stalled for peer in port.peers):
        port.hang_up(abruptly=shop.pick.random() < 0.5)
    return 2, 0


async def swallowed_bytes(shop, line, port):
    port.swallows = True
    shop.show_on(line)
    await shop.use(line)
    await asyncio.sleep(shop.pick.uniform(30, 100))
    port.swallows = False
    shop.end_silence(line)
    if not any(each.answers for each in line):
        # Nothing else could ever tell.
        port.hang_up()
    return len(line), 2 * len(line)


async def idle_resets(shop, line, port):
    port.idle_seconds = 30
    shop.show_on(line)
    await asyncio.sleep(600)
    port.idle_seconds = None
    return 22, 0


async def busy_gateway(shop, line, port):
    port.serves_one, port.busy_seconds = True, 3
    await shop.use(line)
    port.hang_up(abruptly=shop.pick.random() < 0.5)
    await asyncio.sleep(0.001)
    await shop.use(line)
    await asyncio.sleep(30)
    port.serves_one, port.busy_seconds = False, 0
    return 12, 2


async def outage(shop, line, port):
    await shop.use(line, 2)
    port.go_down()
    await shop.use(line)
    await asyncio.sleep(shop.pick.uniform(10, 200))
    for each in line:
        each.sign.device.power_cycle()
    await port.start()
    return 1, 2


async def dead_signs(shop, line, port):
    dead = [each for each in line if each.answers][:4]
    port.serves_one, port.busy_seconds = True, shop.pick.choice((0, 3))
    for each in dead:
        each.sign.device.dead = True
    shop.show_on(dead)
    await asyncio.sleep(400)
    await shop.use(line)
    await asyncio.sleep(200)
    for each in dead:
        each.sign.device.dead = False
    shop.end_silence(line)
    attempts = 6 if port.busy_seconds else 1
    port.serves_one, port.busy_seconds = False, 0
    return attempts * len(dead), 2 * len(dead)


async def spoilt_reply(shop, line, port):
    port.bus.faults.append(shop.pick.choice(list(Fault)))
    await shop.use(line)
    await asyncio.sleep(10)
    port.bus.faults.clear()
    return 1, 0


async def busy_loop(shop, line, port):
    look = port.bus.on_traffic

    def hold_the_loop():
        look()
        if shop.pick.random() < 0.5:
            shop.clock.block(shop.pick.uniform(0.5, 2.5))

    port.bus.on_traffic = hold_the_loop
    for each in line * 3:
        shop.show_on([each])
        await asyncio.sleep(2)
    await asyncio.sleep(20)
    port.bus.on_traffic = look
    return 0, 0


async def full_disk(shop, line, port):
    alert = shop.alert(line[0], DAY)
    await asyncio.sleep(5)
    shop.disk.is_full = True
    await shop.use(line)
    shop.dismiss(line[0], alert)
    await asyncio.sleep(shop.pick.uniform(10, 100))
    shop.disk.is_full = False
    await asyncio.sleep(35)
    await shop.crash(line)
    return 1, 2 * len(line)


async def clock_step(shop, line, port):
    shop.alert(line[0], 20)
    await shop.use(line)
    shop.clock.wall_offset += shop.pick.choice((-DAY, -30, 30, DAY))
    await shop.use(line)
    await asyncio.sleep(30)
    await shop.crash(line, clock_behind=shop.pick.choice((60, DAY)))
    return 1, 0


async def reload(shop, line, port):
    each = shop.pick.choice(line)
    shop.show_on(line)
    await asyncio.sleep(shop.pick.uniform(0, 1.5))
    await each.sign.reload()
    return 1, 0


async def stop(shop, line, port):
    hass = shop.hass
    alert = shop.alert(line[0], DAY)
    shop.show_on(line)
    await asyncio.sleep(shop.pick.uniform(0, 1.5))
    hass.set_state(CoreState.stopping)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    await asyncio.sleep(shop.pick.choice((0, 0.5, 5)))
    shop.dismiss(line[0], alert)
    await hass.async_block_till_done()
    hass.set_state(CoreState.final_write)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_FINAL_WRITE)
    await hass.async_block_till_done()
    assert not any(getattr(each.sign.device, "is_uploading", False) for each in shop.everyone)
    hass.set_state(CoreState.running)
    await asyncio.sleep(10)
    await shop.crash(shop.everyone)
    return 1, 0


FAULTS = (
    stall,
    swallowed_bytes,
    idle_resets,
    busy_gateway,
    outage,
    dead_signs,
    spoilt_reply,
    busy_loop,
    full_disk,
    clock_step,
    reload,
    stop,
)
