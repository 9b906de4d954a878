"""What a page takes from its entity, and how it copes as entities come and go."""

import asyncio
from datetime import timedelta

import pytest
from homeassistant.components.weather import const as weather
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED
from homeassistant.core import Context, CoreState
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import device_registry as dr
from pytest_homeassistant.common import MockUser

from tests.support.checks import fails
from tests.support.flows import fill, open_form
from tests.support.live import our_timers, rows_of

HOME = {
    "temperature": 21.5,
    "temperature_unit": "°C",
    "humidity": 60,
    "wind_gust_speed": 36.0,
    "wind_speed_unit": "km/h",
}


def of(unit, device_class=None):
    return {"unit_of_measurement": unit, "device_class": device_class}


@pytest.mark.parametrize(
    ("entity", "page", "text"),
    [
        (("sensor.a", "1.2345E-7", {}), {"decimals": 3}, "0.000"),
        (("sensor.a", "007", {}), {}, "007"),
        (("input_number.a", "21.0", {"step": 1.0}), {}, "21"),
        (("input_number.a", "21.0", {"step": 0.05}), {}, "21.00"),
        (("input_number.a", "21.5", {"step": 1}), {}, "21.5"),
        (("sensor.a", "21.456789", of("°C")), {"route": "Out", "decimals": 1}, "Out 21.5C"),
        (("sensor.a", "1850", of("W", "power")), {"unit": "kW"}, "1.850 kW"),
        (("sensor.a", "1.85", of("kW")), {"unit": "W"}, "1850 W"),
        (("sensor.a", "21.5", of("°C", "temperature")), {"unit": "°F"}, "70.7F"),
        (("sensor.a", "10", of("°C", "temperature_delta")), {"unit": "°F"}, "18.0F"),
        (("sensor.a", "21.5", of("°C")), {"unit": "none"}, "21.5"),
        (("sensor.a", "-1", of("Beaufort", "wind_speed")), {"unit": "m/s"}, "----"),
        (("weather.a", "sunny", HOME), {"attribute": "temperature"}, "21.5C"),
        (("weather.a", "sunny", HOME), {"attribute": "humidity"}, "60%"),
        (("weather.a", "sunny", HOME), {"attribute": "wind_gust_speed", "unit": "m/s"}, "10.0 m/s"),
        (("weather.a", "sunny", HOME), {"attribute": "ozone"}, "----"),
        (("weather.a", "sunny", HOME), {"symbol": True}, "sunny"),
        (("climate.a", "heat", {"temperature": 20}), {"attribute": "temperature"}, "20C"),
        (("sensor.a", "on", {"sum": 0.1 + 0.2}), {"attribute": "sum"}, "0.3"),
        (("sensor.a", "on", {"rooms": ["Hall", "Loft"]}), {"attribute": "rooms"}, "Hall, Loft"),
        (("sensor.a", "on", {"lag": timedelta(minutes=2)}), {"attribute": "lag"}, "120 s"),
        (("sensor.a", "unavailable", {"sum": 1}), {"attribute": "sum"}, "----"),
        (("sensor.a", "21.5", of("°C")), {"caption": "Out"}, "Out            21.5C"),
        (("sensor.a", "unknown", {}), {"caption": "Out"}, "Out             ----"),
    ],
)
async def test_an_entity_yields_its_value(rig, hass, entity, page, text):
    sign = await rig.add("combi")
    hass.states.async_set(*entity)
    await sign.call("set_page", id="p", source=entity[0], **page)
    assert sign.text == text


async def test_a_unit_that_cannot_be_reached(rig, hass):
    sign = await rig.add("combi")
    hass.states.async_set("sensor.a", "21.5", of("°C"))
    with fails("wrong_unit", "sensor.a", "kW", "K, °C, °F, none"):
        await sign.call("set_page", id="p", source="sensor.a", unit="kW")
    with fails("needs_weather"):
        await sign.call("set_page", id="p", source="sensor.a", symbol=True)
    await sign.call("set_page", id="p", source="sensor.a", unit="°F")
    hass.states.async_set("sensor.a", "21.5", of("W"))
    await sign.comes_to_show("----", 1)


async def test_each_weather_condition_has_its_own_symbol(rig, hass):
    sign, pictures = await rig.add("fokgyem"), set()
    conditions = [value for name, value in vars(weather).items() if "_CONDITION_" in name]
    conditions.remove("condition_class")
    await sign.call("set_page", id="p", source="weather.a", symbol=True)
    for condition in conditions:
        hass.states.async_set("weather.a", condition)
        await asyncio.sleep(2)
        assert len(sign.state("sensor", "showing").state) == 1, condition
        pictures.add(tuple(sign.device.lines))
    assert len(pictures) == len(conditions) > 10


@pytest.mark.parametrize(
    ("template", "text"),
    [
        ("{{ none }}", "----"),
        ("{{ state_attr('sensor.a', 'gone') }}", "----"),
        ("Out {{ state_attr('sensor.a', 'gone') }}C", "Out --C"),
        ("Faults: None", "Faults: None"),
    ],
)
async def test_a_template_that_renders_none(rig, template, text):
    sign = await rig.add("combi")
    await sign.call("set_page", id="p", template=template)
    assert sign.text == text


@pytest.mark.real_time
async def test_a_slow_template_is_refused(rig):
    sign = await rig.add("nd48")
    slow = "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}"
    with fails("slow_template", "0.5"):
        await sign.call("set_page", id="p", template=slow)
    assert sign.state("sensor", "showing").attributes["pages"] == []


@pytest.mark.parametrize("state", ["on", "open", "home", "playing", "active"])
async def test_a_page_waits_for_its_condition(rig, hass, state):
    sign = await rig.add("nd48")
    await sign.show("A")
    await sign.call("set_page", id="p", message="B", while_on="sensor.when")
    assert (await sign.watch(12), our_timers(hass)) == (["A"], [])
    hass.states.async_set("sensor.when", state)
    await sign.comes_to_show("B", 6)
    hass.states.async_set("sensor.when", "off")
    await sign.comes_to_show("A", 0.2)


async def test_a_condition_tells_nothing_that_the_caller_may_not_read(rig, hass):
    sign, user = await rig.add("nd48"), MockUser().add_to_hass(hass)
    user.mock_policy({"entities": {"entity_ids": {sign.entity_id(): True}}})
    context = Context(user_id=user.id)
    with pytest.raises(Unauthorized):
        await sign.call("set_page", id="p", message="A", while_on="lock.door", context=context)


@pytest.mark.parametrize("page", [{"source": "sensor.a"}, {"template": "{{ states('sensor.a') }}"}])
async def test_an_interval_spaces_the_changes_and_the_last_value_arrives(rig, hass, page):
    sign = await rig.add("nd48")
    hass.states.async_set("sensor.a", "0")
    await sign.call("set_page", id="p", interval=10, **page)
    watching = asyncio.create_task(sign.watch(40))
    await asyncio.sleep(0.5)
    for value in range(1, 25):
        hass.states.async_set("sensor.a", value)
        await asyncio.sleep(1)
    assert (await watching, our_timers(hass)) == (["0", "10", "20", "24"], [])


def register(hass, entity_registry, name, state):
    entry = entity_registry.async_get_or_create("sensor", "test", name, suggested_object_id=name)
    hass.states.async_set(entry.entity_id, state)


async def test_pages_follow_a_renamed_entity(rig, hass, entity_registry, issue_registry):
    sign = await rig.add("combi")
    register(hass, entity_registry, "old", "on")
    await fill(sign, await open_form(sign), source="sensor.old", line=1)
    await sign.call("set_page", id="p", message="B", while_on="sensor.old", line=2)
    watching = asyncio.create_task(sign.watch(3))
    entity_registry.async_update_entity("sensor.old", new_entity_id="sensor.new")
    hass.states.async_remove("sensor.old")
    await asyncio.sleep(1)
    hass.states.async_set("sensor.new", "on")
    assert await watching == ["On\nB"]
    await sign.reload()
    hass.states.async_set("sensor.new", "open")
    assert (await rows_of(sign, 3), issue_registry.issues) == (["open", "B"], {})


async def test_a_template_that_names_a_renamed_entity_raises_a_notice(
    rig, hass, entity_registry, issue_registry
):
    sign = await rig.add("nd48")
    register(hass, entity_registry, "old", "1")
    await sign.call("set_page", id="p", template="{{ states('sensor.old') }}")
    entity_registry.async_update_entity("sensor.old", new_entity_id="sensor.new")
    hass.states.async_remove("sensor.old")
    await sign.comes_to_show("-----", 1)
    (notice,) = issue_registry.issues.values()
    assert notice.translation_placeholders["entity_id"] == "sensor.old"


async def test_a_notice_uses_the_name_that_the_owner_gave(rig, device_registry, issue_registry):
    sign = await rig.add("nd48")
    (device,) = dr.async_entries_for_config_entry(device_registry, sign.entry.entry_id)
    device_registry.async_update_device(device.id, name_by_user="Gate")
    await sign.call("set_page", id="p", source="sensor.gone")
    (notice,) = issue_registry.issues.values()
    assert notice.translation_placeholders["name"] == "Gate"


@pytest.mark.parametrize(
    ("state", "own", "unit", "text"),
    [
        ("0.04", "mg/m³", "\u00b5g/m³", "40 "),
        ("1850", "W", " kW ", "1.850 kW"),
        ("30", "km/h", "Beaufort", "5 Beaufort"),
    ],
)
async def test_units_as_people_type_and_read_them(rig, hass, state, own, unit, text):
    sign = await rig.add("combi")
    hass.states.async_set("sensor.a", state, {"unit_of_measurement": own})
    await sign.call("set_page", id="p", source="sensor.a", unit=unit)
    assert sign.text.startswith(text)


async def test_a_table_from_a_template_keeps_an_empty_first_cell(rig):
    sign = await rig.add("combi")
    template = "\n{{ '' }}\tTo\tMin\n7\tKeleti\t{{ 4 }}"
    await sign.call("set_page", id="p", template=template, table=True)
    assert await rows_of(sign) == ["  To             Min", "7 Keleti           4"]


async def test_a_removed_entity_raises_a_notice(rig, hass, entity_registry, issue_registry):
    def notices():
        return [each.translation_placeholders for each in issue_registry.issues.values()]

    sign = await rig.add("nd48")
    register(hass, entity_registry, "a", "1")
    await sign.call("set_page", id="p", source="sensor.a")
    # Its integration reloads.
    hass.states.async_remove("sensor.a")
    await sign.comes_to_show("-----", 1)
    assert notices() == []
    entity_registry.async_remove("sensor.a")
    await asyncio.sleep(1)
    assert notices() == [{"name": "nd48 1", "plain_name": "nd48 1", "entity_id": "sensor.a"}]
    hass.states.async_set("sensor.a", "2")
    await sign.comes_to_show("2", 1)
    assert notices() == []
    hass.states.async_remove("sensor.a")
    await asyncio.sleep(1)
    assert len(notices()) == 1
    await sign.call("dismiss", id="p")
    assert notices() == []


@pytest.mark.parametrize(("late", "texts"), [("7", ["7"]), (None, ["7", "----"])])
@pytest.mark.parametrize("page", [{"source": "sensor.a"}, {"template": "{{ states('sensor.a') }}"}])
async def test_a_flip_dot_waits_for_the_start_to_end(rig, hass, page, late, texts):
    sign = await rig.add("fokgyem")
    hass.states.async_set("sensor.a", "7")
    await sign.call("set_page", id="p", **page)
    await sign.unload()
    hass.states.async_remove("sensor.a")
    hass.set_state(CoreState.not_running)
    await sign.load()
    assert await sign.watch(20) == ["7"]
    if late:
        hass.states.async_set("sensor.a", late)
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    assert await sign.watch(5) == texts


async def test_a_page_cannot_feed_on_its_own_sign(rig):
    sign = await rig.add("combi")
    showing = sign.entity_id("sensor", "showing")
    for entity_id in (showing, sign.entity_id("image", "preview")):
        with fails("follows_itself", entity_id):
            await sign.call("set_page", id="p", source=entity_id)
    await sign.call("set_page", id="p", template=f"{{{{ states('{showing}') | int(0) + 1 }}}}")
    assert await sign.watch(25) == ["1", "2", "3"]


async def test_two_signs_that_follow_each_other_are_bounded(rig):
    signs = [await rig.add("nd48"), await rig.add("nd48")]
    for sign, other in zip(signs, reversed(signs), strict=True):
        showing = other.entity_id("sensor", "showing")
        await sign.call("set_page", id="p", template=f"{{{{ states('{showing}') | int(0) + 1 }}}}")
    await asyncio.sleep(10)
    assert len(signs[0].frames) < 15
