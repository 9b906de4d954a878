"""Alerts and previews with a page's fields."""

import asyncio

from tests.support.lists import Todo, provide
from tests.support.live import rows_of

CELSIUS = {"unit_of_measurement": "°C"}
HOT = {"condition": "numeric_state", "entity_id": "sensor.oven", "above": 200}


async def test_an_alarm_on_one_row_is_live_and_its_events_follow_the_calls(rig, hass):
    sign, events = await rig.add("combi"), []

    def note(event):
        if (state := event.data["new_state"]).entity_id == sign.entity_id("event", "alert"):
            events.append((state.attributes["event_type"], state.attributes["message"]))

    await sign.show("Bakery\nOpen\nCakes")
    hass.states.async_set("sensor.oven", "230", CELSIUS)
    stop = hass.bus.async_listen("state_changed", note)
    await sign.call("alert", id="hot", source="sensor.oven", caption="Oven", line=2, when=HOT)
    assert await rows_of(sign, 0) == ["Bakery", "Oven            230C", "Cakes"]
    hass.states.async_set("sensor.oven", "245", CELSIUS)
    assert (await rows_of(sign))[1] == "Oven            245C"
    hass.states.async_set("sensor.oven", "180", CELSIUS)
    assert (await rows_of(sign))[1] == "Open"
    hass.states.async_set("sensor.oven", "210", CELSIUS)
    assert (await rows_of(sign))[1] == "Oven            210C"
    await sign.call("renew_alert", id="hot", duration=30)
    await asyncio.sleep(31)
    stop()
    assert events == [("raised", "230 °C"), ("expired", "230 °C")]


async def test_a_live_alert_lasts_a_restart(rig, hass):
    sign = await rig.add("combi")
    await sign.call(
        "alert", id="hot", source="sensor.oven", line=1, column="15-20", priority="urgent"
    )
    await sign.quiet(True)
    await sign.reload()
    hass.states.async_set("sensor.oven", "245", CELSIUS)
    assert await rows_of(sign) == ["                245C"]


async def test_a_passing_alert_of_a_list_stays_until_it_has_been_read(rig, hass):
    sign = await rig.add("nd48")
    await provide(hass, Todo(*"ABCDEF"))
    await sign.call("alert", source="todo.shopping", items=6)
    assert await sign.watch(19) == [*"ABCDEF", ""]


async def test_a_preview_shows_a_page_in_its_place_and_sends_nothing(rig, hass):
    sign = await rig.add("combi")
    await sign.show("Bakery")
    await sign.call("set_page", id="left", message="In", line=2, column="1-10")
    await asyncio.sleep(15)
    hass.states.async_set("sensor.oven", "180", CELSIUS)
    page, frames = {"source": "sensor.oven", "line": 2, "column": "11-20", "when": HOT}, sign.frames
    preview = await sign.call("preview", response=True, **page)
    assert ([screen["text"] for screen in preview["screens"]], preview["skipped"]) == (
        ["Bakery\nIn 180C"],
        True,
    )
    assert sign.frames == frames
    hass.states.async_set("sensor.oven", "201", CELSIUS)
    preview = await sign.call("preview", response=True, **page)
    await sign.call("set_page", id="right", **page)
    assert (
        preview["screens"][0]["text"] == sign.state("sensor", "showing").state == "Bakery\nIn 201C"
    )
