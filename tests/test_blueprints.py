"""Each blueprint, loaded by Home Assistant and run against the emulator."""

import asyncio
import shutil
from datetime import timedelta
from pathlib import Path

import pytest
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

BLUEPRINTS = Path(__file__).parent.parent / "blueprints"


@pytest.fixture
async def automate(hass, rig, clock, tmp_path):
    # Noon in the tests' time zone, far from a change of daylight saving.
    clock.wall_offset = 1_800_043_200 - clock.now
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(BLUEPRINTS, tmp_path / "blueprints")

    async def automate(name, **inputs):
        config = {"use_blueprint": {"path": f"signs/{name}.yaml", "input": inputs}}
        assert await async_setup_component(hass, "automation", {"automation": config})
        assert [state.state for state in hass.states.async_all("automation")] == ["on"]

    yield automate
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)


async def test_alert_while_on(hass, rig, automate):
    sign = await rig.add("combi")
    await sign.show("Hello")
    hass.states.async_set("binary_sensor.door", "off")
    await automate(
        "alert_while_on",
        sensor="binary_sensor.door",
        signs={"entity_id": sign.entity_id()},
        message="Door {{ states('binary_sensor.door') }}",
    )
    for state, text in (("on", "Door on"), ("unavailable", "Door on"), ("off", "Hello")):
        hass.states.async_set("binary_sensor.door", state)
        await asyncio.sleep(60)
        assert sign.text == text


@pytest.mark.parametrize("hours", [2, 23], ids=["short", "over_midnight"])
async def test_quiet_hours(hass, rig, automate, hours):
    sign = await rig.add("nd48")
    await sign.show("12")
    start = dt_util.now() + timedelta(minutes=10)
    await automate(
        "quiet_hours",
        switches=[sign.entity_id("switch", "quiet")],
        start=f"{start:%H:%M:%S}",
        end=f"{start + timedelta(hours=hours):%H:%M:%S}",
    )
    for seconds, text in ((590, "12"), (20, ""), (hours * 3600 - 20, ""), (20, "12")):
        await asyncio.sleep(seconds)
        assert sign.text == text


@pytest.fixture
async def timer(hass, rig, clock):
    assert await async_setup_component(hass, "timer", {"timer": {"tea": {}}})

    async def call(action, **data):
        # A timer counts from the whole second before it was started.
        await asyncio.sleep(1.01 - clock.wall() % 1)
        await hass.services.async_call("timer", action, {"entity_id": "timer.tea", **data}, True)

    yield call
    await call("cancel")


async def test_countdown(rig, automate, timer):
    sign = await rig.add("combi")
    await sign.show("Hello")
    await automate("countdown", timer="timer.tea", signs={"entity_id": sign.entity_id()})
    await timer("start", duration=4)
    assert await sign.watch(6) == ["Hello", "0:04", "0:03", "0:02", "0:01", "Hello"]

    await timer("start", duration=3900)
    await sign.comes_to_show("1h05", 2)
    await sign.comes_to_show("59:58", 310)
    await timer("pause")
    await asyncio.sleep(1)
    (held,) = await sign.watch(30)
    assert held.startswith("59:5")
    await timer("cancel")
    await sign.comes_to_show("Hello", 2)


async def test_countdown_goes_on_past_a_dead_sign(rig, automate, timer, caplog):
    sign, dead = await rig.add("combi"), await rig.add("combi")
    dead.port.go_down()
    await automate(
        "countdown", timer="timer.tea", signs={"entity_id": [sign.entity_id(), dead.entity_id()]}
    )
    await timer("start", duration=4)
    assert (await sign.watch(6))[-3:] == ["0:02", "0:01", ""]
    assert "combi 2 cannot be reached" in caplog.text
    caplog.clear()
