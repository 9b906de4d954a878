"""Pages with `when`, `max_age` and warning limits."""

import asyncio

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import issue_registry as ir
from pytest_homeassistant.common import MockUser

from tests.support.checks import fails, our_log
from tests.support.live import our_timers, set_wall_clock
from tests.support.rig import TYPES

RUNNING = {"condition": "state", "entity_id": "sensor.washer", "state": "running"}
CELSIUS = {"unit_of_measurement": "°C"}


async def test_a_state_condition_is_tracked_without_a_timer_and_lasts_a_restart(rig, hass):
    sign = await rig.add("nd48")
    hass.states.async_set("sensor.washer", "idle")
    await sign.show("A")
    await sign.call("set_page", id="p", message="B", when=RUNNING, priority="high")
    await sign.reload()
    assert (await sign.watch(15), our_timers(hass)) == (["A"], [])
    hass.states.async_set("sensor.washer", "running")
    await sign.comes_to_show("B", 1)
    assert (await sign.watch(75), our_timers(hass)) == (["B"], [])


async def test_a_time_and_a_template_are_looked_at_each_second(rig, hass, clock):
    await hass.config.async_set_time_zone("UTC")
    set_wall_clock(clock, "2026-12-24 06:59:50+00:00")
    sign = await rig.add("nd48")
    when = [
        {"condition": "time", "after": "07:00:00"},
        "{{ not is_state('sensor.washer', 'off') }}",
    ]
    await sign.call("set_page", id="p", message="B", when=when)
    assert sign.text == ""
    await sign.comes_to_show("B", 11)
    hass.states.async_set("sensor.washer", "off")
    await sign.comes_to_show("", 1.1)
    await sign.call("dismiss", id="p")
    await asyncio.sleep(75)
    assert our_timers(hass) == []


async def test_a_condition_follows_a_rename_and_names_a_missing_entity(rig, hass, caplog):
    sign, registry = await rig.add("nd48"), er.async_get(hass)
    registry.async_get_or_create("sensor", "test", "washer", suggested_object_id="washer")
    hass.states.async_set("sensor.washer", "running")
    await sign.call("set_page", id="p", message="B", when={"or": [RUNNING]})
    registry.async_update_entity("sensor.washer", new_entity_id="sensor.laundry")
    await asyncio.sleep(0.1)
    hass.states.async_remove("sensor.washer")
    hass.states.async_set("sensor.laundry", "running")
    assert await sign.watch(10) == ["B"]
    registry.async_remove("sensor.laundry")
    hass.states.async_remove("sensor.laundry")
    await sign.comes_to_show("", 1)
    assert [
        issue.translation_placeholders["entity_id"].replace("\\", "")
        for issue in ir.async_get(hass).issues.values()
    ] == ["sensor.laundry"]
    assert len(our_log(caplog)) == 1


@pytest.mark.parametrize(
    ("when", "error", "word"),
    [
        ({"condition": "state", "entity_id": "sensor.washer"}, "invalid_condition", "state"),
        ({"condition": "moon_is_blue"}, "invalid_condition", "moon_is_blue"),
        ("raining", "invalid_condition", "when"),
        (True, "condition_rendered", "raw"),
        ({"condition": "template", "value_template": False}, "condition_rendered", "raw"),
        ("{{ 1 +", "invalid_template", "unexpected"),
        ([RUNNING] * 300, "condition_too_long", "16384"),
    ],
)
async def test_a_bad_condition_is_refused(rig, when, error, word):
    sign = await rig.add("nd48")
    with fails(error, word):
        await sign.call("set_page", id="p", message="B", when=when)


@pytest.mark.parametrize("action", ["set_page", "alert", "preview"])
@pytest.mark.parametrize(
    ("page", "is_allowed"),
    [
        ({"message": "B", "when": RUNNING}, True),
        ({"message": "B", "when": RUNNING | {"entity_id": "lock.safe"}}, False),
        ({"message": "B", "when": RUNNING | {"state": "input_text.code"}}, False),
        ({"message": "B", "when": "{{ is_state('sensor.washer', 'on') }}"}, False),
        ({"source": "lock.safe", "items": 3}, False),
    ],
)
async def test_a_caller_must_be_allowed_to_read_it(rig, hass, action, page, is_allowed):
    sign, user = await rig.add("nd48"), MockUser().add_to_hass(hass)
    hass.states.async_set("sensor.washer", "running")
    hass.states.async_set("input_text.code", "running")
    user.mock_policy({"entities": {"entity_ids": {sign.entity_id(): True, "sensor.washer": True}}})
    call = sign.call(
        action, id="p", context=Context(user_id=user.id), response=action == "preview", **page
    )
    if is_allowed:
        await call
    else:
        with pytest.raises(Unauthorized):
            await call


async def test_dashes_when_a_counter_stops_reporting(rig, hass):
    sign = await rig.add("nd48")
    hass.states.async_set("sensor.count", "17")
    await sign.call("set_page", id="p", source="sensor.count", max_age=30, interval=600)
    for _ in range(3):
        assert await sign.watch(25) == ["17"]
        hass.states.async_set("sensor.count", "17")
    assert await sign.watch(29.5) == ["17"]
    await sign.comes_to_show("-----", 0.7)
    hass.states.async_set("sensor.count", "17")
    await sign.comes_to_show("17", 0.2)
    await sign.comes_to_show("-----", 31)
    hass.states.async_set("sensor.count", "18")
    await sign.comes_to_show("18", 0.2)


def warns(sign):
    device = sign.device
    match sign.entry.data["type"]:
        case "nd48":
            return device.blink
        case "mnum":
            return {(one.blink, one.color) for one in device.written[0] if one.char != " "} == {
                (True, 1)
            }
        case "combi":
            return bool(device.blinking)
        case "itext":
            return bool(device.effects[0])
    return "".join(device.lines).count("#") > "".join(device.lines).count(".")


@pytest.mark.parametrize("kind", TYPES)
async def test_a_value_warns_past_its_limits_in_the_unit_shown(rig, hass, kind):
    sign, seen = await rig.add(kind), []
    await sign.call(
        "set_page", id="p", source="sensor.oven", unit="°F", warn_below=32, warn_above=392
    )
    for celsius in ("200", "201", "20", "-1", "unavailable"):
        hass.states.async_set("sensor.oven", celsius, CELSIUS)
        await asyncio.sleep(3)
        seen.append(warns(sign))
    assert seen == [False, True, False, True, False]


async def test_a_warning_beside_another_page_blinks_the_row_of_a_sign_that_blinks_rows(rig, hass):
    sign = await rig.add("nd48")
    hass.states.async_set("sensor.count", "12")
    await sign.call("set_page", id="a", message="A", column=1)
    await sign.call("set_page", id="b", source="sensor.count", column="3-5", warn_above=10)
    assert (sign.text, sign.device.blink) == ("A  12", True)


@pytest.mark.parametrize(
    ("settings", "page", "error", "word"),
    [
        ({"config_byte": False}, {"source": "sensor.oven", "warn_above": 1}, "cannot_warn", "Fc08"),
        ({}, {"source": "sensor.washer", "warn_above": 1}, "needs_number", "sensor.washer"),
        ({}, {"clock": "time", "warn_below": 1}, "needs_source", "warn_below"),
        ({}, {"clock": "time", "max_age": 1}, "needs_source", "max_age"),
        ({}, {"source": "sensor.oven", "warn_above": 1, "warn_below": 2}, "limits_crossed", "Swap"),
    ],
)
async def test_a_limit_that_cannot_work_is_refused(rig, hass, settings, page, error, word):
    sign = await rig.add("nd48", **settings)
    hass.states.async_set("sensor.oven", "20", CELSIUS)
    hass.states.async_set("sensor.washer", "running")
    with fails(error, word):
        await sign.call("set_page", id="p", **page)
