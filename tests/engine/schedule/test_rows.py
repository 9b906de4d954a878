"""Pages that live on a row, and the controls of the rotation."""

import asyncio
import copy
import json

import pytest
from homeassistant.config_entries import ConfigSubentry

from tests.support.checks import fails, our_log
from tests.support.dots import read_dots
from tests.support.files import STORED
from tests.support.live import our_timers, rows_of, set_wall_clock

SAMPLE = json.loads((STORED / "live_pages.json").read_text())


async def next_page(sign):
    await sign.use("button.press", "next_page")
    return sign.text


async def hold(sign, on):
    await sign.use(f"switch.turn_{'on' if on else 'off'}", "hold")


async def test_rows_follow_their_sensors_beside_a_title(rig, hass):
    sign = await rig.add("combi")
    await sign.show("Workshop")
    for line, name in enumerate(("In", "Out"), 2):
        hass.states.async_set(f"sensor.{name}", "20")
        await sign.call("set_page", id=name, source=f"sensor.{name}", caption=name, line=line)
    hass.states.async_set("sensor.out", "-3.5")
    assert await rows_of(sign) == ["Workshop", "In                20", "Out             -3.5"]
    assert (len(await sign.watch(20)), our_timers(hass)) == (1, [])
    await sign.call("alert", message="Bell", duration=5)
    assert await rows_of(sign) == ["Bell"]
    assert len(await rows_of(sign, 5)) == 3


async def test_the_lines_of_a_numeric_board_keep_their_places(rig, hass):
    sign = await rig.add("mnum", lines=2)
    hass.states.async_set("sensor.a", "21.449")
    await sign.call("set_page", id="a", source="sensor.a", decimals=1, line=2)
    assert [row.strip() for row in await rows_of(sign)] == ["", "21.4"]
    await sign.call("set_page", id="b", message=7, line=1)
    assert sign.text == "7\n21.4"


async def test_a_flip_dot_of_16_dots_has_two_rows(rig):
    sign = await rig.add("fokgyem", width=112, height=16)
    await sign.show("TOP", line=1)
    await sign.call("set_page", id="a", message="LOW", line=2)
    dots = sign.device.lines
    top, low = (next(y for y in half if "#" in dots[y]) for half in (range(8), range(8, 16)))
    assert (read_dots(dots[top : top + 7]), read_dots(dots[low : low + 7])) == ("TOP", "LOW")
    with fails("no_such_line", "3"):
        await sign.call("set_page", id="a", message="A", line=3)


async def test_pages_take_turns_on_their_row_and_the_rows_with_whole_pages(rig):
    sign = await rig.add("combi")
    await sign.show("Title\nOwn")
    await sign.call("set_page", id="a", message="A", line=2)
    assert await sign.watch(12) == ["Title\nA", "Title\nOwn", "Title\nA"]
    await sign.call("set_page", id="w", message="Whole")
    assert await sign.watch(17) == ["Whole", "Title\nOwn", "Title\nA", "Whole"]


async def test_a_long_row_moves_by_itself(rig):
    sign = await rig.add("combi")
    await sign.call("set_page", id="a", message="Still", line=1)
    await sign.call("set_page", id="b", message="A" * 20 + " " + "B" * 20, line=2)
    assert await sign.watch(5) == ["Still\n" + "A" * 20, "Still\n" + "B" * 20]


async def test_a_standing_message_that_needs_the_whole_screen_keeps_it(rig):
    sign = await rig.add("combi")
    await sign.show("1\n2\n3\n4\n5")
    await sign.call("set_page", id="a", message="A", line=2)
    assert set(await sign.watch(12)) >= {"A", "1\n2\n3\n4", "5"}


@pytest.mark.parametrize("held", [False, True])
async def test_a_title_that_outgrows_its_row_stays_in_view(rig, held):
    sign = await rig.add("combi")
    await sign.show("Title")
    await sign.call("set_page", id="a", message="A", line=2)
    await hold(sign, held)
    await sign.show("1\n2\n3\n4\n5")
    assert sign.text == "1\n2\n3\n4"
    assert ("A" in await sign.watch(12)) is not held
    await sign.reload()
    assert ("A" in await sign.watch(12)) is not held


async def test_hold_stops_the_rotation_but_not_values_or_alerts(rig, hass):
    sign = await rig.add("nd48")
    await sign.show("A")
    hass.states.async_set("sensor.a", "1")
    await sign.call("set_page", id="p", source="sensor.a")
    await hold(sign, True)
    assert (await sign.watch(20), our_timers(hass)) == (["1"], [])
    hass.states.async_set("sensor.a", "2")
    await sign.call("alert", message="BELL", duration=2)
    assert await sign.watch(10) == ["BELL", "2"]
    await sign.reload()
    assert await sign.watch(10) == ["2"]
    assert await next_page(sign) == "A"
    assert await sign.watch(10) == ["A"]
    await hold(sign, False)
    assert await sign.watch(7) == ["A", "2"]


async def test_next_page_goes_through_the_rows_and_then_the_screens(rig):
    sign = await rig.add("combi")
    assert await next_page(sign) == ""
    await sign.call("set_page", id="a", message="A", line=1)
    await sign.call("set_page", id="b", message="B", line=1)
    await sign.call("set_page", id="w", message="Whole")
    await asyncio.sleep(4)
    assert [await next_page(sign) for _ in range(4)] == ["A", "B", "Whole", "A"]
    assert await sign.watch(4.5) == ["A"]


async def test_stored_live_pages_open_whole(rig, hass, hass_storage, clock, caplog):
    await hass.config.async_set_time_zone("UTC")
    hass.states.async_set("weather.home", "sunny", {"temperature": 20, "temperature_unit": "°C"})
    hass.states.async_set("sensor.bus", "2027-01-15T08:07:00+00:00")
    hass.states.async_set("switch.shop", "on")
    sign = await rig.add("combi", load=False)
    for page in SAMPLE["entry"]["pages"]:
        subentry = ConfigSubentry(data=page, subentry_type="page", title="Page", unique_id=None)
        hass.config_entries.async_add_subentry(sign.entry, subentry)
    hass_storage[f"signs.{sign.entry.entry_id}"] = copy.deepcopy(SAMPLE["store"])
    set_wall_clock(clock, "2027-01-15T08:00:01+00:00")
    await sign.load()
    rows = [
        "Time           08:00",
        "Out              68F",
        "Bus            7 min",
        "Sky            sunny",
    ]
    assert await rows_of(sign, 2) == rows
    assert len(await sign.watch(20)) == 1
    await next_page(sign)
    assert await rows_of(sign) == [*rows[:3], "Tea                2"]
    assert our_log(caplog) == []


@pytest.mark.parametrize("line", [{}, {"line": 2}])
async def test_pages_that_are_not_due_are_not_laid_out(rig, hass, monkeypatch, line):
    """Laying out 64 long pages at once would stall the event loop."""
    sign = await rig.add("combi")
    for number in range(64):
        await sign.call(
            "set_page",
            id=number,
            template=f"{number} {{{{ (states('sensor.a') ~ ' ') * 800 }}}}",
            while_on="sensor.a",
            **line,
        )
    surface, laid_out = type(sign.entry.runtime_data.client.surface(None)), []
    lay_out = surface.lay_out
    monkeypatch.setattr(surface, "lay_out", lambda *args: laid_out.append(1) or lay_out(*args))
    hass.states.async_set("sensor.a", "open")
    await asyncio.sleep(1)
    assert ("open" in sign.text, len(laid_out) <= 4) == (True, True)


@pytest.mark.parametrize("lines", [(None, None), (1, 1), (1, None), (None, 1)])
@pytest.mark.parametrize("restarts", [False, True])
async def test_a_held_page_that_was_skipped_comes_back(rig, hass, lines, restarts):
    sign = await rig.add("combi")
    other, held = ({"line": line} if line else {} for line in lines)
    hass.states.async_set("binary_sensor.buses", "on")
    await sign.call("set_page", id="a", message="Other", **other)
    await sign.call("set_page", id="b", message="Buses", while_on="binary_sensor.buses", **held)
    await hold(sign, True)
    hass.states.async_remove("binary_sensor.buses")
    if restarts:
        await sign.reload()
    assert await rows_of(sign) == ["Other"]
    hass.states.async_set("binary_sensor.buses", "on")
    await asyncio.sleep(1)
    assert await sign.watch(12) == ["Buses"]
