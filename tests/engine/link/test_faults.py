"""Faults of cables, gateways and signs."""

import asyncio
import socket
import termios
from itertools import pairwise

import psutil
import pytest
from homeassistant.helpers import issue_registry as ir

from emulator import Fault
from tests.support.checks import fails, our_log, our_tasks
from tests.support.rig import ANSWERING, LIT, SERIAL, TYPES, address, until

every_sign = pytest.mark.parametrize("kind", TYPES)
answering = pytest.mark.parametrize("kind", ANSWERING)


def connection_changes(sign):
    changes = []

    def note(event):
        if event.data["entity_id"] == sign.entity_id("binary_sensor", "connection"):
            changes.append(event.data["new_state"])

    sign.hass.bus.async_listen("state_changed", note)
    return changes


@every_sign
@pytest.mark.parametrize("from_the_start", [False, True])
async def test_gateway_down(rig, caplog, kind, from_the_start):
    sign = await rig.add(kind, load=not from_the_start)
    sign.port.go_down()
    if from_the_start:
        await sign.load()
    await asyncio.sleep(0.1)
    for message in "BC":
        with fails("port_failed_kept", f"{kind} 1", sign.port.device, "kept"):
            await sign.show(message)
    await asyncio.sleep(100)
    assert (sign.connection, sign.state("text", "message").state) == ("off", "C")
    await sign.port.start()
    assert await sign.watch(35) == ["", "C"]
    assert sign.connection == "on"
    down, up = our_log(caplog)
    assert ("Cannot reach" in down, "is back" in up) == (True, True)


@answering
async def test_a_peer_that_stops_answering_is_reconnected(rig, caplog, kind):
    sign = await rig.add(kind)
    sign.port.stall()
    await sign.show("A")
    assert (sign.text, sign.port.accepted, our_log(caplog)) == ("A", 2, [])


async def test_one_way_signs_have_tcp_keepalive(rig):
    sign = await rig.add("nd48")
    (ours,) = (c for c in psutil.Process().net_connections() if c.raddr[1:] == (sign.port.number,))
    with socket.fromfd(ours.fd, socket.AF_INET, socket.SOCK_STREAM) as sock:
        assert sock.getsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE)
        assert sock.getsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT) == 30_000


@every_sign
@pytest.mark.parametrize("abruptly", [False, True])
async def test_an_idle_link_is_hung_up(rig, caplog, kind, abruptly):
    sign = await rig.add(kind)
    changes = connection_changes(sign)
    for number, wait in enumerate((0, 0.001, 0.1, 30, 30)):
        await asyncio.sleep(5)
        sign.port.hang_up(abruptly=abruptly)
        await asyncio.sleep(wait)
        await sign.show(number)
        await sign.comes_to_show(str(number), seconds=3)
    assert (changes, our_log(caplog)) == ([], [])


@every_sign
async def test_a_gateway_that_accepts_and_closes_meets_a_growing_back_off(rig, caplog, kind):
    sign = await rig.add(kind)
    await sign.show("A")
    sign.port.closes_at_once = True
    sign.port.hang_up()
    await asyncio.sleep(300)
    accepted = sign.port.accepted
    await asyncio.sleep(300)
    assert (accepted < 25, sign.port.accepted - accepted <= 10) == (True, True)
    assert (sign.connection, len(our_log(caplog))) == ("off", 1)
    sign.port.closes_at_once = False
    await until(lambda: sign.connection == "on")
    assert sign.text == "A"


async def test_a_gateway_that_hangs_up_after_each_frame_is_not_flooded(rig):
    sign = await rig.add("nd48")
    sign.bus.on_traffic = sign.port.hang_up
    await sign.show("A")
    await asyncio.sleep(600)
    assert (sign.text, len(sign.frames) < 40) == ("A", True)


@pytest.mark.parametrize("kind", SERIAL)
async def test_echo_is_neither_an_answer_nor_an_error(rig, kind):
    sign = await rig.add(kind)
    sign.bus.echo = True
    for value in range(20):
        await sign.show(value)
    assert (sign.text, sign.port.accepted) == ("19", 1)
    if kind != "nd48":
        sign.device.dead = True
        with fails("no_answer_kept", f"{kind} 1", "kept"):
            await sign.show("A")


@answering
@pytest.mark.parametrize("fault", [Fault.SPLIT, Fault.NOISY])
async def test_a_split_or_noisy_reply_counts(rig, kind, fault):
    sign = await rig.add(kind)
    sign.bus.faults.extend([fault] * 20)
    await sign.show("A")
    assert (sign.text, sign.port.accepted) == ("A", 1)


@answering
@pytest.mark.parametrize("fault", [Fault.LOST, Fault.LATE, Fault.CORRUPTED, Fault.FOREIGN])
async def test_a_wrong_reply_does_not_count(rig, kind, fault):
    sign = await rig.add(kind)
    sign.bus.faults.append(fault)
    await sign.show("A")
    assert sign.text == "A"
    sign.bus.faults.extend([fault] * 2)
    with fails("no_answer_kept"):
        await sign.show("B")
    assert sign.connection == "off"
    await until(lambda: sign.connection == "on")
    assert sign.text == "B"


@pytest.mark.parametrize("kind", SERIAL)
async def test_signs_on_one_port_share_one_handle(rig, kind):
    first = await rig.add(kind)
    signs = [first] + [await rig.add(kind, beside=first, address=address(kind, n)) for n in (2, 3)]
    for turn in range(3):
        await asyncio.gather(*(sign.show(f"{turn}-{n}") for n, sign in enumerate(signs)))
    assert [sign.text for sign in signs] == ["2-0", "2-1", "2-2"]
    await first.unload()
    await signs[1].show("STILL")
    assert (signs[1].text, first.port.accepted) == ("STILL", 1)


@pytest.mark.parametrize(("kind", "timeout"), [("combi", 1.1), ("itext", 1.7), ("fokgyem", 1.8)])
async def test_a_dead_sign_costs_the_others_one_time_out(rig, clock, caplog, kind, timeout):
    dead = await rig.add(kind)
    live = await rig.add(kind, beside=dead, address=2)
    await live.show("A")
    start = clock.now
    await live.show("B")
    usual = clock.now - start
    dead.device.dead = True
    failing = asyncio.create_task(dead.show("X"))
    for value in range(300):
        start = clock.now
        await live.show(value)
        assert clock.now - start < usual + timeout
        await asyncio.sleep(0.3)
    with fails("no_answer_kept"):
        await failing
    recent = dead.entry.runtime_data.client.channel.recent
    tries = [each.timestamp for each in recent if each.outcome == "no_answer"]
    gaps = [later - earlier for earlier, later in pairwise(tries)]
    assert gaps[-1] > 4 * gaps[1]
    dead.device.dead = False
    await dead.comes_to_show("X")
    await asyncio.sleep(2)
    assert [line.split(" on ")[0] for line in our_log(caplog)] == [
        f"{kind} 1 does not answer",
        f"{kind} 1 answers again",
    ]


async def test_calls_to_a_dead_sign_do_not_take_over_the_bus(rig):
    dead = await rig.add("combi")
    await rig.add("combi", beside=dead, address=2)
    dead.device.dead = True
    for value in range(200):
        with fails("no_answer_kept"):
            await dead.show(value)
        await asyncio.sleep(0.5)
    assert dead.entry.runtime_data.client.channel.counters["no_answer"] < 20
    dead.device.dead = False
    await dead.comes_to_show("199", seconds=12)


@pytest.mark.real_time
@pytest.mark.parametrize("kind", SERIAL)
async def test_a_pulled_adapter_returns_behind_the_same_name(rig, kind):
    sign = await rig.add(kind, pty=True)
    await sign.show("A")
    await sign.comes_to_show("A")
    assert sign.port.speed == (termios.B19200 if kind == "fokgyem" else termios.B9600)
    sign.port.close()
    await until(lambda: sign.connection == "off")
    with fails("port_failed_kept"):
        await sign.show("B")
    await sign.port.start()
    await sign.comes_to_show("B")


@pytest.mark.real_time
async def test_two_names_for_one_port_share_it(rig):
    first = await rig.add("combi", pty=True)
    second = await rig.add("combi", beside=first, address=2, url=str(first.port.link.resolve()))
    await asyncio.gather(first.show("A"), second.show("B"))
    assert (first.text, second.text) == ("A", "B")


@answering
async def test_a_stalled_link_delays_no_other_and_unloads(rig, clock, kind):
    stalled, other = await rig.add(kind), await rig.add("nd48")
    stalled.device.dead = True
    call = asyncio.create_task(stalled.show("A"))
    await asyncio.sleep(0.1)
    start = clock.now
    await other.show("B")
    assert (other.text, clock.now - start < 0.01) == ("B", True)
    await stalled.unload()
    assert clock.now - start < 4
    with fails("stopped_kept", "kept"):
        await call
    stalled.device.dead = False
    await stalled.load()
    await stalled.comes_to_show("A")


async def test_a_peer_that_stops_reading_meets_the_write_time_out(rig):
    sign = await rig.add("nd48", baudrate=115200, skip_before=255, skip_after=255)
    (ours,) = (c for c in psutil.Process().net_connections() if c.raddr[1:] == (sign.port.number,))
    with socket.fromfd(ours.fd, socket.AF_INET, socket.SOCK_STREAM) as sock:
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1024)
    (peer,) = sign.port.peers
    peer.transport.pause_reading()
    for value in range(2000):
        await sign.show(value)
        if sign.port.accepted > 1:
            break
    assert (sign.port.accepted, sign.text) == (2, str(value))
    peer.close(abruptly=True)


@pytest.mark.parametrize("delay", [0.01, 0.3, 0.7, 1.2])
@pytest.mark.parametrize("how", ["cancel", "unload", "stop"])
async def test_an_upload_is_never_cut_short(rig, hass, delay, how):
    sign = await rig.add("fokgyem", width=256, height=32)
    call = asyncio.create_task(sign.show("A"))
    await until(lambda: sign.device.is_uploading)
    await asyncio.sleep(delay)
    if how == "cancel":
        call.cancel()
    elif how == "unload":
        await sign.unload()
    else:
        hass.bus.async_fire("homeassistant_stop")
    await asyncio.gather(call, asyncio.sleep(10), return_exceptions=True)
    assert (sign.device.is_uploading, sign.device.flips) == (False, 1)


@pytest.mark.parametrize("kind", LIT)
async def test_refresh_repairs_a_power_cut(rig, kind):
    sign = await rig.add(kind, options={"refresh_seconds": 60})
    await sign.show("A")
    for _ in range(2):
        sign.device.power_cycle()
        await sign.comes_to_show("A", seconds=62)


@pytest.mark.parametrize("kind", LIT)
async def test_saying_it_again_repairs_a_power_cut(rig, kind):
    sign = await rig.add(kind)
    await sign.show("A")
    sign.device.power_cycle()
    await sign.show("A")
    assert sign.text == "A"


@every_sign
async def test_an_idle_sign_has_no_timer_no_task_and_no_traffic(rig, hass, kind):
    sign = await rig.add(kind)
    await sign.call("alert", message="A", duration=2)
    await sign.show("B")
    await asyncio.sleep(10)
    received = sign.bus.bytes_received
    timers = [each for each in hass.loop._scheduled if not each.cancelled()]
    owners = [type(getattr(each._callback, "__self__", None)).__module__ for each in timers]
    assert [owner for owner in owners if "signs" in owner] == []
    assert our_tasks() == []
    await asyncio.sleep(3600)
    assert sign.bus.bytes_received == received


@every_sign
async def test_a_new_sign_is_left_as_it_was_found(rig, kind):
    sign = await rig.add(kind)
    await sign.reload()
    await asyncio.sleep(5)
    probes = {b"\r", b"01\x0299  \x03", bytes.fromhex("EC 0005 01 04 00 00 00 000A")}
    assert set(sign.frames) <= probes


async def test_a_repair_notice_follows_a_long_outage(rig, hass):
    def notice():
        return ir.async_get(hass).async_get_issue("signs", sign.entry.entry_id)

    sign = await rig.add("combi")
    sign.device.dead = True
    with fails("no_answer_kept"):
        await sign.show("A")
    await asyncio.sleep(590)
    assert notice() is None
    await asyncio.sleep(20)
    assert notice().translation_key == "no_answer"
    sign.port.go_down()
    await asyncio.sleep(70)
    assert notice().translation_key == "port_failed"
    sign.device.dead = False
    await sign.port.start()
    await until(lambda: notice() is None)
    assert sign.text == "A"
