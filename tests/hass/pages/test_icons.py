"""Icons beside text, on the emulated flip-dot."""

import asyncio
from functools import cache

import hass_frontend
import pytest
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component

from custom_components.signs._engine.fonts import icons, load_font
from custom_components.signs._engine.model.bitmap import Bitmap
from tests.support.checks import fails, our_log
from tests.support.dots import read_dots
from tests.support.flows import fill, open_form, starting_values
from tests.support.lists import Weather, provide

CLOSED = [".#####.", ".#####.", ".#####.", ".###.#.", ".#####.", ".#####.", "#######"]
OPEN = [".######.", ".###..#.", ".###..#.", ".#.#..#.", ".###..#.", ".###..#.", "####..##"]


@pytest.fixture(autouse=True)
def nothing_loaded(monkeypatch):
    monkeypatch.setattr(icons, "_paths", {})
    monkeypatch.setattr(icons, "_warn_once", cache(icons._warn_once.__wrapped__))
    icons._draw.cache_clear()
    yield
    icons._draw.cache_clear()


def parted(lines, height=7):
    """Return the picture up to its first dark column, and the text after that."""
    lit = ["#" in column for column in zip(*lines, strict=True)]
    start = lit.index(True)
    end = [*lit, False].index(False, start)
    return [row[start:end] for row in lines], read_dots([row[end:] for row in lines], height)


async def test_an_icon_is_left_of_the_text_and_survives_a_restart(rig):
    sign = await rig.add("fokgyem")
    await sign.show("Shut")
    assert icons._paths == {}
    await sign.show("Shut", icon="mdi:door-closed")
    assert parted(sign.device.lines) == (CLOSED, "Shut")
    assert sign.state("sensor", "showing").state == "Shut"

    await sign.call("alert", id="door", message="Open", icon="mdi:door-open")
    await sign.unload()
    icons._paths.clear()
    await sign.load()
    await asyncio.sleep(5)
    assert parted(sign.device.lines) == (OPEN, "Open")
    await sign.call("dismiss")
    assert parted(sign.device.lines) == (CLOSED, "Shut")


async def test_a_shape_comes_from_the_frontend(rig):
    sign = await rig.add("fokgyem", width=28, height=16)
    await sign.show("", icon="mdi:square-outline")
    square, _ = parted(sign.device.lines)
    rows = [row for row in square if "#" in row]
    assert 15 <= len(rows) <= 16
    assert set(rows[0][1:-1]) == set(rows[-1][1:-1]) == {"#"}
    assert rows[8] == "##" + "." * (len(rows[8]) - 4) + "##"


async def test_each_row_has_its_own(rig):
    sign = await rig.add("fokgyem", width=112, height=16)
    await sign.show("Hall", icon="mdi:door-open", line=1)
    await sign.call("set_page", id="a", message="Shed", icon="mdi:door-closed", line=2)
    assert parted(sign.device.lines[:7]) == (OPEN, "Hall")
    assert parted(sign.device.lines[9:]) == (CLOSED, "Shed")
    await sign.call("dismiss", id="a")
    await sign.show("Yard", line=2)
    assert parted(sign.device.lines[:7]) == (OPEN, "Hall")
    assert read_dots(sign.device.lines[9:]) == "Yard"


@pytest.mark.parametrize(("text", "shown"), [("1234", "1234"), ("Door", "Door"), ("12", "🔔 12")])
async def test_it_gives_way_to_a_number_or_a_word(rig, text, shown):
    sign = await rig.add("fokgyem", width=28)
    await sign.show(text, icon="mdi:bell")
    assert sign.text.replace(" ", "") == shown.replace(" ", "")


@pytest.mark.parametrize("action", ["show", "alert", "set_page", "preview"])
async def test_a_wrong_name_is_refused_and_a_text_sign_ignores_a_right_one(rig, action):
    sign = await rig.add("combi")
    data = {"message": "Hi", "response": action == "preview"}
    data |= {"id": "a"} if action == "set_page" else {}
    for name in ("mdi:dooor", "door", "hue:bulb", "mdi:", "mdi:../x"):
        with fails("unknown_icon", name):
            await sign.call(action, icon=name, **data)
    with fails("needs_source", "auto"):
        await sign.call(action, icon="auto", **data)
    response = await sign.call(action, icon="mdi:door", **data)
    assert (response["screens"][0]["text"] if response else sign.text) == "Hi"


async def test_a_missing_icon_set_costs_only_the_icon(rig, monkeypatch, tmp_path, caplog):
    monkeypatch.setattr(hass_frontend, "where", lambda: tmp_path)
    sign = await rig.add("fokgyem")
    for name in ("mdi:abacus", "mdi:anchor"):
        await sign.show(name[4:], icon=name)
        assert sign.text == name[4:]
    await sign.show("Shut", icon="mdi:door-closed")
    assert parted(sign.device.lines) == (CLOSED, "Shut")
    assert sum("icons cannot be read" in line for line in our_log(caplog)) == 1


async def test_auto_changes_with_the_value_in_one_flip(rig, hass):
    assert await async_setup_component(hass, "binary_sensor", {})
    sign, door = await rig.add("fokgyem"), {"device_class": "door"}
    hass.states.async_set("binary_sensor.hall", "off", door)
    await sign.call("set_page", id="a", source="binary_sensor.hall", icon="auto")
    assert parted(sign.device.lines) == (CLOSED, "Closed")

    seen = {sign.device.text}
    hass.states.async_set("binary_sensor.hall", "on", door)
    for _ in range(100):
        await asyncio.sleep(0.05)
        seen.add(sign.device.text)
    assert (parted(sign.device.lines), len(seen)) == ((OPEN, "Open"), 2)

    for own, drawn in (("mdi:door-closed", CLOSED), ("hue:bulb", OPEN), ("mdi:nothing", OPEN)):
        hass.states.async_set("binary_sensor.hall", "on", door | {"icon": own})
        await asyncio.sleep(5)
        assert parted(sign.device.lines) == (drawn, "Open")


async def test_auto_by_range_by_translation_key_and_without_a_table(rig, hass):
    sign = await rig.add("fokgyem")

    async def shown(source, value, **attributes):
        hass.states.async_set(source, value, attributes)
        await sign.call("set_page", id="a", source=source, icon="auto", align="left")
        await asyncio.sleep(5)
        return sign.device.lines

    levels = [await shown("sensor.phone", level, device_class="battery") for level in (15, 55, 100)]
    assert [lines[4][:10] for lines in levels] == ["##........", "######....", "##########"]
    er.async_get(hass).async_get_or_create(
        "sensor", "moon", "1", suggested_object_id="moon", translation_key="phase"
    )
    moon, _ = parted(await shown("sensor.moon", "full_moon"))
    assert [set(row) for row in moon[2:5]] == [{"#"}] * 3
    await shown("sun.sun", "below_horizon")
    assert sign.text.startswith("🌙")
    await shown("homemade.thing", "idle")
    assert sign.text == "idle"


async def test_emoji_are_drawn(rig):
    sign = await rig.add("fokgyem", width=128)
    await sign.show("🚪🗑🧺🔥📦📬🔌🛒📅👤♻")
    assert sign.text == "🚪🗑🧺🔥📦📬🔌🛒📅👤♻"


async def test_the_form_suggests_the_symbol_beside_the_temperature(rig, hass):
    sign = await rig.add("fokgyem")
    hass.states.async_set("weather.home", "rainy", {"temperature": 12, "temperature_unit": "°C"})
    form = await fill(sign, await open_form(sign), source="weather.home", details=True)
    await fill(sign, form, **starting_values(form))
    await asyncio.sleep(5)
    assert sign.text.replace(" ", "") == "🌧12°C"


@pytest.mark.parametrize(
    ("size", "screens"),
    [
        ({"width": 112, "height": 16}, ["Mon ☀ 22° Tue 🌧 9° Wed ❄ -3°"]),
        ({"width": 96}, ["Mon ☀ 22° Tue 🌧 9°", "Wed ❄ -3°"]),
    ],
)
async def test_a_forecast_is_a_row_of_days(rig, hass, size, screens):
    days = [("sunny", 21.6), ("rainy", 9), ("snowy", -3)]
    await provide(hass, Weather(*((f"2040-01-0{n}", *day, 0) for n, day in enumerate(days, 2))))
    sign = await rig.add("fokgyem", **size)
    page = {"source": "weather.garden", "items": 3, "time_format": "%a"}
    preview = await sign.call("preview", response=True, **page)
    assert [screen["text"] for screen in preview["screens"]] == screens
    await sign.call("set_page", id="a", **page)
    rows = 14 if sign.device.height == 16 else 7
    drawn = Bitmap.from_rows(sign.device.lines[rows // 14 :][:rows]).columns
    places = [str(drawn).index(str(load_font(rows).glyphs[char])[1:-1]) for char in "☀🌧"]
    assert places == sorted(places)
