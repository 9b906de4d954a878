"""What a stalled, resetting or busy gateway and a dead sign may cost."""

import asyncio

import pytest

from tests.support.checks import fails, our_log
from tests.support.lines import HOUR, combi_line, flip_dots, try_to_show
from tests.support.rig import ANSWERING, address, until


@pytest.mark.parametrize("later", [2, HOUR])
async def test_a_message_lost_in_a_stall_arrives_after_the_reconnect(rig, later):
    polled, one_way = await flip_dots(rig)
    polled.port.stall()
    await one_way.show("A")
    await asyncio.sleep(later)
    await polled.show("B")
    await asyncio.sleep(30)
    assert (one_way.text, one_way.device.flips, polled.text) == ("A", 1, "B")


async def test_a_message_lost_in_a_stall_arrives_after_a_reload(rig):
    sign = await rig.add("fokgyem", answers_poll=False)
    sign.port.stall()
    await sign.show("A")
    for _ in range(3):
        await sign.reload()
        await asyncio.sleep(5)
    assert (sign.text, sign.device.flips) == ("A", 1)


async def test_a_later_answer_ends_the_doubt(rig):
    polled, one_way = await flip_dots(rig)
    await one_way.show("A")
    await polled.show("B")
    polled.port.hang_up(abruptly=True)
    await asyncio.sleep(30)
    assert (one_way.device.flips, polled.device.flips) == (1, 1)


@pytest.mark.parametrize("kind", ["nd48", "fokgyem"])
@pytest.mark.parametrize("last", ["OWN", "ALL"])
async def test_idle_resets_buy_one_resend_and_keep_the_later_wish_on_top(rig, kind, last):
    unpolled = {"answers_poll": False} if kind == "fokgyem" else {}
    own = await rig.add(kind, **unpolled)
    broadcast = address(kind, 31 if unpolled else 0)
    everyone = await rig.add(kind, beside=own, address=broadcast, **unpolled)
    own.port.idle_seconds = 30
    wishes = [(own, "OWN"), (everyone, "ALL")]
    for sign, text in sorted(wishes, key=lambda wish: wish[1] == last):
        await sign.show(text)
    await asyncio.sleep(5)
    frames = len(own.frames)
    await asyncio.sleep(HOUR)
    assert own.text == last
    assert len(own.frames) <= 2 * frames
    assert own.port.accepted <= HOUR / 30


async def test_a_lit_sign_is_sent_its_text_after_each_power_cut_of_its_gateway(rig):
    sign = await rig.add("nd48")
    await sign.show("A")
    for later in (100, 700, 24 * HOUR, 24 * HOUR):
        await asyncio.sleep(later)
        sign.device.power_cycle()
        sign.port.hang_up(abruptly=True)
        await sign.comes_to_show("A", 2)


@pytest.mark.parametrize(("busy_seconds", "attempts"), [(0, 1), (3, 5)])
async def test_a_dead_sign_blames_the_gateway_once_per_silence(rig, caplog, busy_seconds, attempts):
    dead, live = await combi_line(rig, 2)
    dead.port.serves_one, dead.port.busy_seconds = True, busy_seconds
    for silence in (1, 2):
        dead.device.dead = True
        for minute in range(60):
            await asyncio.gather(try_to_show(dead, minute), live.show(minute))
            await asyncio.sleep(60)
        assert 1 + silence <= dead.port.accepted <= 1 + silence * attempts
        dead.device.dead = False
        await until(lambda: dead.connection == "on")
    assert len(our_log(caplog)) == 4


@pytest.mark.parametrize("cause", ["a dead neighbour", "a hang-up", "a reload"])
async def test_no_upload_begins_on_a_connection_that_a_busy_gateway_drops(rig, cause):
    polled, one_way = await flip_dots(rig)
    await one_way.show("A")
    await asyncio.sleep(10)
    polled.port.serves_one, polled.port.busy_seconds = True, 3
    if cause == "a dead neighbour":
        polled.device.dead = True
        await try_to_show(polled, "B")
    elif cause == "a hang-up":
        polled.port.hang_up()
    else:
        await polled.unload()
        await one_way.reload()
    await asyncio.sleep(60)
    # It is in doubt, so it is sent once more; an upload that was cut short would cost two.
    assert (one_way.text, one_way.device.flips) == ("A", 2)


async def test_a_probe_never_blames_the_gateway(rig):
    dead, _ = await combi_line(rig, 2)
    dead.device.dead = True
    await dead.reload()
    await asyncio.sleep(2 * HOUR)
    assert (dead.connection, dead.port.accepted) == ("off", 1)


async def test_a_stall_behind_a_dead_sign_does_not_last_for_ever(rig):
    sign = await rig.add("combi")
    sign.device.dead = True
    await try_to_show(sign, "A")
    sign.port.stall()
    sign.device.dead = False
    await asyncio.sleep(HOUR + 150)
    assert (sign.text, sign.port.accepted) == ("A", 3)


async def test_the_back_off_survives_a_change_of_cause(rig):
    sign = await rig.add("combi")
    sign.device.dead = True
    await try_to_show(sign, "A")
    await asyncio.sleep(200)
    sign.port.go_down()
    await asyncio.sleep(70)
    counters = sign.entry.runtime_data.client.channel.counters
    before = counters["no_answer"]
    await sign.port.start()
    await asyncio.sleep(80)
    assert 1 <= counters["no_answer"] - before <= 2


async def test_retries_give_way_to_calls(rig, clock):
    signs = await combi_line(rig, 10)
    dead, live = signs[:8], signs[8]
    await live.show("A")
    for sign in dead:
        sign.device.dead = True
    calls = asyncio.gather(*(try_to_show(sign, "X") for sign in dead))
    # Nothing says that a sign is dead before its first time-out.
    await asyncio.sleep(9)
    for value in range(100):
        start = clock.now
        await live.show(value)
        assert clock.now - start < 1.2
        await asyncio.sleep(0.3)
    await calls
    assert live.port.accepted == 2


async def test_a_flood_of_calls_does_not_starve_a_retry(rig):
    returning, *busy = await combi_line(rig, 4)
    returning.device.dead = True
    with fails("no_answer_kept"):
        await returning.show("A")

    async def flood(sign):
        for value in range(100_000):
            await sign.show(value)

    floods = [asyncio.create_task(flood(sign)) for sign in busy]
    await asyncio.sleep(0.1)
    returning.device.dead = False
    await returning.comes_to_show("A", 10)
    for task in floods:
        task.cancel()


@pytest.mark.parametrize("kind", ANSWERING)
@pytest.mark.parametrize("seconds", [1, 5])
async def test_an_answer_counts_though_the_loop_was_busy(rig, clock, kind, seconds):
    sign = await rig.add(kind)
    sign.bus.on_traffic = lambda: clock.block(seconds)
    await sign.show("A")
    counters = sign.entry.runtime_data.client.channel.counters
    assert (sign.text, counters["no_answer"], sign.port.accepted) == ("A", 0, 1)


async def test_a_late_answer_is_overheard_between_turns(rig):
    sign = await rig.add("combi")
    channel, heard = sign.entry.runtime_data.client.channel, []
    sign.device.reply_delay = 0.8
    with channel.overhearing(heard.append):
        async with channel:
            await channel.send(b"01\x02\x07\x03")
            await channel.listen(0.1)
        assert heard == []
        await asyncio.sleep(1)
    await sign.show("A")
    assert heard == [b"01\x02\x06\x03"]


async def test_a_fault_of_ours_reaches_the_caller_once_and_the_sign_goes_on(rig, caplog):
    sign = await rig.add("combi")

    async def faulty():
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        await sign.entry.runtime_data.async_command(faulty, repeatable=True)
    await asyncio.sleep(HOUR)
    assert our_log(caplog) == ["Unexpected error while talking to combi 1"]
    caplog.clear()
    await sign.show("A")
    assert sign.text == "A"


async def test_power_cuts_that_look_like_an_idle_timer_lose_no_new_message(rig):
    sign = await rig.add("combi")
    for text in "ABC":
        await sign.show(text)
        await asyncio.sleep(30)
        sign.device.power_cycle()
        sign.port.hang_up(abruptly=True)
        await sign.comes_to_show(text, 2)
