"""Pages that follow an entity or a template."""

import asyncio

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.setup import async_setup_component
from pytest_homeassistant.common import MockUser

from tests.support.checks import fails, our_log
from tests.support.rig import TYPES


async def shown_for(sign, *states, **attributes):
    shown = []
    for state in states:
        sign.hass.states.async_set("sensor.out", state, attributes)
        await asyncio.sleep(2)
        shown.append(sign.text)
    return shown


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize(
    "page", [{"source": "sensor.out"}, {"template": "{{ states('sensor.out') }}"}]
)
async def test_dashes_stand_for_a_missing_value(rig, kind, page):
    sign = await rig.add(kind)
    await sign.call("set_page", id="out", **page)
    dashes = "-----" if kind in ("nd48", "mnum") else "----"
    assert sign.text == dashes
    shown = await shown_for(sign, "21.5", "unavailable", "22.0", "unknown", "0", "nan")
    assert shown == ["21.5", dashes, "22.0", dashes, "0", dashes]


async def test_a_missing_value_inside_a_template_is_dashes_too(rig):
    sign = await rig.add("combi")
    await sign.call("set_page", id="out", template="OUT {{ states('sensor.out') }}C")
    assert await shown_for(sign, "21.50", "unavailable") == ["OUT 21.50C", "OUT --C"]


async def test_precision_and_the_unit_where_it_fits(rig, entity_registry):
    entity_registry.async_get_or_create("sensor", "test", "1", suggested_object_id="out")
    entity_registry.async_update_entity_options(
        "sensor.out", "sensor", {"suggested_display_precision": 1}
    )
    sign = await rig.add("nd48", data_length="none")
    await sign.call("set_page", id="out", source="sensor.out")
    assert await shown_for(sign, "21.44", "-123.44", unit_of_measurement="°C") == [
        "21.4C",
        "-123.4",
    ]
    entity_registry.async_update_entity_options("sensor.out", "sensor", {"display_precision": 0})
    await asyncio.sleep(1)
    assert sign.text == "-123C"
    assert await shown_for(sign, "5", "500", unit_of_measurement="kW") == ["5 kW", "500kW"]
    await sign.call("set_page", id="out", source="sensor.out", decimals=1)
    assert sign.text == "500.0"


async def test_states_are_shown_in_words(rig, hass):
    await async_setup_component(hass, "binary_sensor", {})
    await hass.config.async_set_time_zone("UTC")
    sign = await rig.add("combi")
    hass.states.async_set("binary_sensor.door", "on", {"device_class": "door"})
    await sign.call("set_page", id="p", source="binary_sensor.door")
    assert sign.text == "Open"
    await sign.call("set_page", id="p", source="sensor.out")
    shown = await shown_for(sign, "2026-12-24T18:00:00+01:00", device_class="timestamp")
    assert shown == ["2026-12-24 17:00"]


async def test_an_empty_page_is_skipped(rig, hass):
    sign = await rig.add("nd48")
    await sign.show("A")
    await sign.call("set_page", id="p", template="{{ 'WET' if is_state('sensor.out', 'on') }}")
    assert await sign.watch(20) == ["A"]
    hass.states.async_set("sensor.out", "on")
    assert set(await sign.watch(12)) == {"A", "WET"}


async def test_new_long_text_starts_at_its_beginning(rig, hass):
    sign = await rig.add("nd48")
    await sign.call("set_page", id="p", source="sensor.out")
    await asyncio.sleep(4)
    hass.states.async_set("sensor.out", "AAAAA BBBBB CCCCC")
    assert await sign.watch(8) == ["-----", "AAAAA", "BBBBB", "CCCCC"]


async def test_a_bad_template_is_refused(rig):
    sign = await rig.add("nd48")
    with fails("invalid_template", "unexpected"):
        await sign.call("set_page", id="p", template="{{ 1 +")
    with fails("one_of", "message, source, template"):
        await sign.call("set_page", id="p", message="A", source="sensor.out")
    assert sign.frames == []


@pytest.mark.parametrize(
    "template",
    ["{{ states('sensor.out') | int / 0 }}", "{{ states('sensor.out') * 5000 }}"],
)
async def test_a_failing_template_is_logged_once_and_not_blamed_on_the_link(rig, caplog, template):
    sign = await rig.add("nd48")
    await sign.call("set_page", id="p", template=template)
    assert await shown_for(sign, "1", "2", "3") == ["-----"] * 3
    (line,) = our_log(caplog)
    assert ("template on nd48 1" in line, sign.connection) == (True, "on")


async def test_a_dismissed_page_is_no_longer_followed(rig):
    sign = await rig.add("nd48")
    await sign.call("set_page", id="p", source="sensor.out")
    await sign.call("dismiss")
    assert await shown_for(sign, "1") == ["1"]
    await sign.call("dismiss", id="p")
    assert await shown_for(sign, "2") == [""]


@pytest.mark.parametrize("page", [{"source": "sensor.secret"}, {"template": "{{ 1 }}"}])
async def test_a_page_shows_nothing_that_the_caller_may_not_read(rig, hass, page):
    sign = await rig.add("nd48")
    user = MockUser().add_to_hass(hass)
    user.mock_policy({"entities": {"entity_ids": {sign.entity_id(): True}}})
    with pytest.raises(Unauthorized):
        await sign.call("set_page", id="p", context=Context(user_id=user.id), **page)


async def test_scrolling_slows_to_what_a_crowded_bus_can_bear(rig, clock):
    first = await rig.add("nd48", baudrate=1200)
    signs = [first] + [
        await rig.add("nd48", beside=first, baudrate=1200, address=f"0{n}") for n in range(2, 9)
    ]
    await asyncio.gather(*(sign.show("ABCDEFGHIJKLMNOP", overflow="scroll") for sign in signs))
    received = first.bus.bytes_received
    seen = await first.watch(20)
    assert (first.bus.bytes_received - received) * 10 / 1200 < 0.85 * 20
    assert seen[:4] == ["ABCDE", "BCDEF", "CDEFG", "DEFGH"]
