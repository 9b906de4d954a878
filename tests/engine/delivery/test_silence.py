"""A silent sign may be dead, or its whole line deaf; neither may leave a neighbour wrong."""

import asyncio

import pytest

from tests.support.lines import HOUR, combi_line, flip_dots, try_to_show


async def mixed_line(rig, polled):
    first, one_way = await flip_dots(rig)
    others = [await rig.add("fokgyem", beside=first, address=n + 3) for n in range(polled - 1)]
    return one_way, first, *others


@pytest.mark.parametrize("hangs_up", [False, True])
async def test_a_deaf_line_loses_nothing_though_another_sign_answers_first(rig, hangs_up):
    one_way, silent, other = await mixed_line(rig, 2)
    silent.port.swallows = True
    await try_to_show(silent, "A")
    await asyncio.sleep(200)
    await one_way.show("B")
    silent.port.swallows = False
    await other.show("C")
    if hangs_up:
        silent.port.hang_up()
    await asyncio.sleep(90)
    assert (silent.text, one_way.text, one_way.device.flips) == ("A", "B", 1)


async def test_many_signs_that_return_together_buy_one_resend(rig):
    one_way, *dead = await mixed_line(rig, 4)
    for sign in dead:
        sign.device.dead = True
    await asyncio.gather(*(try_to_show(sign, "A") for sign in dead))
    await asyncio.sleep(200)
    await one_way.show("B")
    for sign in dead:
        sign.device.dead = False
    await asyncio.sleep(200)
    assert ([sign.text for sign in dead], one_way.device.flips) == (["A"] * 4, 2)


async def test_a_sign_that_stays_silent_while_another_answers_buys_no_resend(rig):
    one_way, dead, live = await mixed_line(rig, 2)
    dead.device.dead = True
    await try_to_show(dead, "A")
    await one_way.show("B")
    await live.show("C")
    await asyncio.sleep(200)
    dead.device.dead = False
    await asyncio.sleep(200)
    assert (dead.text, one_way.device.flips) == ("A", 1)


@pytest.mark.parametrize("polled", [1, 2])
async def test_a_stall_behind_a_dead_sign_ends_whoever_shares_the_line(rig, polled):
    one_way, dead, *idle = await mixed_line(rig, polled)
    dead.device.dead = True
    await try_to_show(dead, "A")
    dead.port.stall()
    dead.device.dead = False
    await one_way.show("B")
    await asyncio.sleep(HOUR + 200)
    assert (dead.text, one_way.text, dead.port.accepted) == ("A", "B", 3)
    assert {sign.connection for sign in (dead, *idle)} == {"on"}


async def test_one_idle_sign_that_answers_spares_the_connection(rig):
    dead, *idle = await combi_line(rig, 4)
    await idle[0].show("B")
    dead.device.dead = True
    await try_to_show(dead, "A")
    before = sum(len(sign.frames) for sign in idle)
    await asyncio.sleep(3 * HOUR)
    assert (dead.port.accepted, idle[0].text) == (2, "B")
    assert sum(len(sign.frames) for sign in idle) - before == 3


async def test_a_probe_does_not_blame_a_connection_for_its_age(rig):
    dead, other = await combi_line(rig, 2)
    await asyncio.sleep(2 * HOUR)
    for sign in (dead, other):
        sign.device.dead = True
        await sign.reload()
    await asyncio.sleep(HOUR / 2)
    assert (dead.connection, dead.port.accepted) == ("off", 1)


async def test_probing_an_idle_sign_leaves_a_broadcast_on_it(rig):
    dead, idle = await combi_line(rig, 2)
    everyone = await rig.add("combi", beside=dead, address=0)
    await idle.show("OWN")
    await everyone.show("ALL")
    dead.device.dead = True
    await try_to_show(dead, "A")
    await asyncio.sleep(2 * HOUR)
    assert (idle.text, dead.port.accepted) == ("ALL", 2)
