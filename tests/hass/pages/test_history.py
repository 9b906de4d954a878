"""Charts of an entity's history, with the real recorder and without one."""

import asyncio
import time

import pytest
from homeassistant.components.recorder import history

from tests.support.checks import our_tasks
from tests.support.flows import fill, open_form, starting_values
from tests.support.live import rows_of
from tests.support.rig import until

WATTS = {"unit_of_measurement": "W", "device_class": "power"}
HOUR = 3600


def heights(sign):
    return [column.count("#") for column in zip(*sign.device.lines, strict=True)]


@pytest.mark.real_time
async def test_the_recorder_is_read_once_and_then_kept_up(recorder_mock, hass, rig, monkeypatch):
    reads, read = [], history.get_significant_states
    monkeypatch.setattr(
        history, "get_significant_states", lambda *a, **k: reads.append(a) or read(*a, **k)
    )
    kilowatts = WATTS | {"unit_of_measurement": "kW"}
    for hours, value, attributes in (
        (30, 100, WATTS),
        (18, 0.7, kilowatts),
        (12, "unavailable", {}),
        (6, 400, WATTS),
    ):
        hass.states.async_set(
            "sensor.power", value, attributes, timestamp=time.time() - hours * HOUR
        )
    sign = await rig.add("fokgyem", width=28)
    await sign.call("set_page", id="a", source="sensor.power", history={"hours": 24})
    await until(lambda: heights(sign)[3::7] == [1, 7, 0, 4], 10)
    count = len(reads)
    hass.states.async_set("sensor.power", 1300, WATTS)
    await until(lambda: heights(sign)[3::7] + heights(sign)[-1:] == [1, 4, 0, 3, 7], 10)
    assert len(reads) == count > 0


async def test_without_the_recorder_history_starts_now(rig, hass):
    sign, panel = await rig.add("fokgyem", width=28), await rig.add("combi")
    hass.states.async_set("sensor.power", 100, WATTS)
    for one in (sign, panel):
        await one.call("set_page", id="a", source="sensor.power", history=HOUR, caption="Use")
    assert heights(sign) == [0] * 27 + [4]
    for value in (700, 400):
        await asyncio.sleep(HOUR / 4)
        hass.states.async_set("sensor.power", value, WATTS)
    await asyncio.sleep(HOUR / 4)
    assert heights(sign)[3::7] == [0, 1, 7, 4]
    words = ["".join(row.split()) for row in await rows_of(panel)]
    assert words == ["Use400W", "Min100W", "Max700W"]

    await asyncio.sleep(HOUR)
    flips = sign.device.flips
    await asyncio.sleep(HOUR)
    assert (heights(sign), sign.device.flips) == ([4] * 28, flips)
    await sign.unload()
    await panel.unload()
    assert our_tasks() == []


async def test_the_form_keeps_a_duration(rig, hass):
    sign, day = await rig.add("fokgyem"), {"days": 1, "hours": 2, "minutes": 0, "seconds": 0}
    hass.states.async_set("sensor.power", 100, WATTS)
    form = await fill(sign, await open_form(sign), source="sensor.power", details=True)
    assert (await fill(sign, form, history=day))["data"]["history"] == 26 * HOUR
    (page_id,) = sign.entry.subentries
    form = await fill(sign, await open_form(sign, page_id), source="sensor.power", details=True)
    assert starting_values(form)["history"] == day
    await fill(sign, form, history=dict.fromkeys(day, 0))
    await sign.comes_to_show("100 W")
