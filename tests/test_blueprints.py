"""Each blueprint, loaded by Home Assistant and run against the emulator."""

import asyncio
import shutil
from datetime import timedelta

import pytest
import yaml
from homeassistant.core import CoreState
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util

from tests.support.files import ROOT
from tests.support.rig import until

BLUEPRINTS = ROOT / "blueprints"


@pytest.fixture
async def automate(hass, rig, clock, tmp_path, monkeypatch):
    # Where an automation's `last_triggered` comes from.
    monkeypatch.setattr("homeassistant.helpers.script.utcnow", clock.utcnow)
    # Noon in the tests' time zone, far from a change of daylight saving.
    clock.wall_offset = 1_800_043_200 - clock.now
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(BLUEPRINTS, tmp_path / "blueprints")
    assert await async_setup_component(hass, "automation", {})

    async def automate(name, **inputs):
        """Save an automation as the editor does."""
        blueprint = {"path": f"signs/{name}.yaml", "input": inputs}
        config = {"id": "1700000000000", "alias": "Test", "use_blueprint": blueprint}
        (tmp_path / "configuration.yaml").write_text(yaml.safe_dump({"automation": config}))
        await hass.services.async_call("automation", "reload", blocking=True)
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
        await asyncio.sleep(600)
        assert sign.text == text


async def turn(hass, state):
    await hass.services.async_call("automation", f"turn_{state}", {"entity_id": "all"}, True)


@pytest.fixture
def open_door(hass, automate):
    async def open_door(*signs):
        hass.states.async_set("binary_sensor.door", "on")
        target = {"entity_id": [each.entity_id() for each in signs]}
        await automate("alert_while_on", sensor="binary_sensor.door", signs=target, message="OPEN")
        await asyncio.sleep(1)
        assert {each.text for each in signs} == {"OPEN"}

    return open_door


async def test_an_alert_outlasts_a_rename_and_an_outage_of_its_sensor(hass, rig, open_door):
    await open_door(sign := await rig.add("combi"))
    raised_at = sign.state("event", "alert").state
    er.async_get(hass).async_update_entity("automation.test", new_entity_id="automation.other")
    for state in ("on", "unavailable"):
        hass.states.async_set("binary_sensor.door", state)
        await asyncio.sleep(900)
        assert (sign.text, sign.state("event", "alert").state) == ("OPEN", raised_at)
    hass.states.async_set("binary_sensor.door", "off")
    await sign.comes_to_show("", 1)
    hass.states.async_set("binary_sensor.door", "unavailable")
    await asyncio.sleep(300)
    assert sign.text == ""


async def test_an_alert_ends_and_returns_with_its_automation(hass, rig, open_door):
    await open_door(sign := await rig.add("combi"))
    await turn(hass, "off")
    await asyncio.sleep(301)
    assert sign.text == ""
    await turn(hass, "on")
    await sign.comes_to_show("OPEN", 1)


async def test_a_dismissed_alert_stays_away(hass, rig, open_door):
    await open_door(sign := await rig.add("combi"), other := await rig.add("combi"))
    await sign.call("dismiss")
    await hass.services.async_call("automation", "reload", blocking=True)
    await asyncio.sleep(900)
    assert (sign.text, other.text) == ("", "OPEN")


async def test_an_alert_of_the_released_blueprint_is_taken_over(hass, rig, open_door):
    sign = await rig.add("combi")
    await sign.call("alert", id="automation.test", message="OLD")
    await open_door(sign)
    hass.states.async_set("binary_sensor.door", "off")
    await sign.comes_to_show("", 1)


async def test_quiet_hours_catch_up_but_leave_a_choice_alone(hass, rig, automate):
    sign = await rig.add("nd48")
    await sign.show("12")
    await automate(
        "quiet_hours", switches=[sign.entity_id("switch", "quiet")], start="11:00", end="13:00"
    )
    await sign.comes_to_show("", 1)
    await sign.quiet(False)
    await hass.services.async_call("automation", "reload", blocking=True)
    assert await sign.watch(2) == ["12"]
    await turn(hass, "off")
    await turn(hass, "on")
    await sign.comes_to_show("", 1)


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


@pytest.mark.parametrize(("paused", "seconds"), [(False, 17), (True, 301)])
async def test_a_countdown_ends_and_returns_with_its_automation(
    hass, rig, automate, timer, paused, seconds
):
    sign = await rig.add("combi")
    await timer("start", duration=1800)
    await automate("countdown", timer="timer.tea", signs={"entity_id": sign.entity_id()})
    if paused:
        await timer("pause")
        await asyncio.sleep(900)
    await until(lambda: sign.text.startswith("29:5"), 2)
    await turn(hass, "off")
    await asyncio.sleep(seconds)
    assert sign.text == ""
    await turn(hass, "on")
    await until(lambda: sign.text.startswith("29:"), 1)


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


async def test_each_sign_counts_down_at_its_own_pace(rig, automate, timer):
    lit, dots = await rig.add("combi"), await rig.add("fokgyem")
    await automate(
        "countdown", timer="timer.tea", signs={"entity_id": [lit.entity_id(), dots.entity_id()]}
    )
    await timer("start", duration=180)
    await asyncio.sleep(10)
    raised_at = lit.state("event", "alert").state
    seconds, minutes = await asyncio.gather(lit.watch(120), dots.watch(120))
    assert len(seconds) >= 120
    assert minutes == ["3 min", "2 min", "1 min"]
    assert lit.state("event", "alert").state == raised_at


async def test_a_countdown_by_the_minute_shows_no_seconds(rig, automate, timer):
    sign = await rig.add("combi")
    await automate(
        "countdown", timer="timer.tea", signs={"entity_id": sign.entity_id()}, interval=60
    )
    await timer("start", duration=120)
    assert await sign.watch(125) == ["", "2 min", "1 min", ""]


async def test_a_deleted_countdown_ends_without_a_notice(
    hass, rig, automate, timer, tmp_path, issue_registry
):
    sign = await rig.add("combi")
    await timer("start", duration=1800)
    await automate("countdown", timer="timer.tea", signs={"entity_id": sign.entity_id()})
    await until(lambda: sign.text.startswith("29:5"), 3)
    (tmp_path / "configuration.yaml").write_text("automation: []")
    await hass.services.async_call("automation", "reload", blocking=True)
    await asyncio.sleep(60)
    assert (sign.text, issue_registry.issues) == ("", {})
    await asyncio.sleep(241)
    assert sign.state("sensor", "showing").attributes["alerts"] == []


@pytest.fixture
def restart(hass, tmp_path):
    async def restart(sign, seconds=30, meanwhile=lambda: None):
        """Stop the sign and the automation, and start both as Home Assistant does."""
        path = tmp_path / "configuration.yaml"
        saved = path.read_text()
        path.write_text("automation: []")
        await hass.services.async_call("automation", "reload", blocking=True)
        await sign.unload()
        hass.set_state(CoreState.not_running)
        meanwhile()
        await asyncio.sleep(seconds)
        await sign.load()
        path.write_text(saved)
        await hass.services.async_call("automation", "reload", blocking=True)
        await hass.async_start()
        await asyncio.sleep(2)

    return restart


@pytest.mark.parametrize("seconds", [30, 3600])
async def test_a_dismissed_alert_stays_away_over_a_restart(hass, rig, open_door, restart, seconds):
    await open_door(sign := await rig.add("combi"))
    await sign.call("dismiss")
    await restart(sign, seconds)
    for state in ("unavailable", "on"):
        hass.states.async_set("binary_sensor.door", state)
        assert await sign.watch(130) == [""]
    for state in ("off", "on"):
        hass.states.async_set("binary_sensor.door", state)
        await asyncio.sleep(1)
    assert sign.text == "OPEN"


async def test_an_alert_catches_up_after_a_restart(hass, rig, open_door, restart):
    await open_door(sign := await rig.add("combi"))
    await restart(sign, 3600)
    assert sign.text == "OPEN"
    hass.states.async_set("binary_sensor.door", "off")
    await sign.comes_to_show("", 1)
    await restart(sign, meanwhile=lambda: hass.states.async_set("binary_sensor.door", "on"))
    assert sign.text == "OPEN"


async def test_an_alert_ends_when_its_sensor_is_renamed(hass, rig, open_door):
    await open_door(sign := await rig.add("combi"))
    hass.states.async_remove("binary_sensor.door")
    await sign.comes_to_show("", 301)


async def test_a_message_is_read_again_at_each_renewal(hass, rig, automate):
    sign = await rig.add("combi")
    hass.states.async_set("binary_sensor.door", "off", {"friendly_name": "Gate"})
    hass.states.async_set("sensor.cars", "1")
    await automate(
        "alert_while_on",
        sensor="binary_sensor.door",
        signs={"entity_id": sign.entity_id()},
        message="{{ trigger.to_state.name }} {{ states('sensor.cars') }}",
    )
    hass.states.async_set("binary_sensor.door", "on", {"friendly_name": "Gate"})
    await sign.comes_to_show("Gate 1", 1)
    hass.states.async_set("sensor.cars", "2")
    assert await sign.watch(125) == ["Gate 1", "Gate 2"]


async def test_quiet_set_by_hand_outlasts_a_restart(rig, automate, restart):
    sign = await rig.add("nd48")
    await automate(
        "quiet_hours", switches=[sign.entity_id("switch", "quiet")], start="13:00", end="14:00"
    )
    await asyncio.sleep(1)
    await sign.quiet(True)
    await restart(sign)
    assert sign.state("switch", "quiet").state == "on"
    await restart(sign, 3 * 3600)
    assert sign.state("switch", "quiet").state == "off"


async def test_quiet_hours_offer_only_quiet(hass, rig):
    sign = await rig.add("combi")
    text = (BLUEPRINTS / "automation/signs/quiet_hours.yaml").read_text()
    inputs = yaml.load(text, yaml.BaseLoader)["blueprint"]["input"]
    wanted = inputs["switches"]["selector"]["entity"]["filter"]["device_class"]
    switches = hass.states.async_all("switch")
    offered = [each.entity_id for each in switches if each.attributes.get("device_class") == wanted]
    assert (len(switches), offered) == (3, [sign.entity_id("switch", "quiet")])


async def test_a_timed_alert_on_any_trigger(hass, rig, automate):
    sign = await rig.add("combi")
    await sign.show("Hello")
    await automate(
        "timed_alert",
        triggers=[{"trigger": "event", "event_type": "ring"}],
        signs={"entity_id": sign.entity_id()},
        message="{{ trigger.event.data.door }} door",
    )
    for _ in range(2):
        hass.bus.async_fire("ring", {"door": "Front"})
        await asyncio.sleep(20)
        assert sign.text == "Front door"
    await sign.comes_to_show("Hello", 11)


async def test_a_message_by_voice(hass, rig, automate, caplog):
    async def say(text):
        answer = await hass.services.async_call(
            "conversation", "process", {"text": text}, True, return_response=True
        )
        return answer["response"]["speech"]["plain"]["speech"]

    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "conversation", {})
    kitchen, gate, devices = await rig.add("combi"), await rig.add("combi"), dr.async_get(hass)
    area = ar.async_get(hass).async_create("Kitchen")
    for sign, change in ((kitchen, {"area_id": area.id}), (gate, {"name_by_user": "Gate sign"})):
        (device,) = dr.async_entries_for_config_entry(devices, sign.entry.entry_id)
        devices.async_update_device(device.id, **change)
    await automate("voice")
    assert await say("Tell the kitchen sign that dinner is ready") == "Sent to the sign."
    assert (kitchen.text, gate.text) == ("Dinner is ready", "")
    assert await say("tell the attic sign that it rains") == "I don't know that sign."
    for said, shown in (("1.50", "1.50"), ("none", "None"), ("it's {{ 2 }}", "It's {{ 2 }}")):
        assert await say(f"tell the kitchen sign {said}") == "Sent to the sign."
        assert kitchen.text == shown
    await say("tell the signs that a sign is off")
    assert (kitchen.text, gate.text) == ("A sign is off", "A sign is off")
    await say("tell the gate sign the signs work")
    assert (kitchen.text, gate.text) == ("A sign is off", "The signs work")
    await say("tell all the signs that it rains")
    assert (kitchen.text, gate.text) == ("It rains", "It rains")
    await kitchen.comes_to_show("", 301)
    gate.port.go_down()
    assert await say("tell the gate sign hello") == "A sign cannot be reached right now."
    caplog.clear()
