"""An entity reads on a sign as it does on a dashboard."""

import asyncio
from unittest.mock import patch

import pytest
from homeassistant.helpers.translation import async_get_cached_translations
from homeassistant.setup import async_setup_component

from tests.support.dashboard import CASES, DOMAINS


async def shown(sign, entity_id, state, attributes, **page):
    sign.hass.states.async_set(entity_id, state, attributes)
    await sign.call("set_page", id="p", source=entity_id, **page)
    await asyncio.sleep(1)
    return sign.text


async def test_every_case(rig, hass):
    for domain in DOMAINS:
        assert await async_setup_component(hass, domain, {})
    sign, wrong = await rig.add("combi"), []
    for case in CASES:
        page = {"attribute": case.attribute} if case.attribute else {}
        text = await shown(sign, *case[:3], **page)
        # The panel has no degree sign.
        if text != (case.on_a_sign or case.printed).replace(" °", "").replace("°", ""):
            wrong.append((case, text))
    assert wrong == []


@pytest.mark.parametrize(
    ("entity_id", "name", "value", "page", "text"),
    [
        ("light.a", "brightness", 128, {"decimals": 0}, "128"),
        ("light.a", "brightness", 128, {"unit": "none"}, "128"),
        ("media_player.a", "volume_level", 0.3499999940395355, {"decimals": 2}, "0.35"),
        ("media_player.a", "media_duration", 215, {"unit": "s"}, "215 s"),
        ("sensor.a", "level", 21.456789, {"unit": "none"}, "21.456789"),
        ("sensor.a", "level", "21.456789", {"decimals": 3}, "21.457"),
    ],
)
async def test_a_unit_or_decimals_keep_the_number_itself(rig, entity_id, name, value, page, text):
    sign = await rig.add("combi")
    assert await shown(sign, entity_id, "on", {name: value}, attribute=name, **page) == text


@pytest.mark.parametrize(("decimals", "text"), [(1, "21.4"), (4, "21.4499")])
async def test_the_decimals_option_rounds_an_attribute_once(rig, decimals, text):
    sign = await rig.add("combi", options={"decimals": decimals})
    assert await shown(sign, "sensor.a", "on", {"level": 21.4499}, attribute="level") == text


async def test_only_numbers_get_the_decimal_comma(rig, hass):
    hass.config.language = "pl"
    sign, attributes = await rig.add("combi"), {"latest_version": "2026.10", "size": 1.5}
    assert await shown(sign, "update.a", "on", attributes, attribute="latest_version") == "2026.10"
    assert await shown(sign, "update.a", "on", attributes, attribute="size") == "1,5"
    assert await shown(sign, "sensor.version", "2026.10", {}) == "2026.10"
    assert await shown(sign, "sensor.a", "1.5", {"state_class": "measurement"}) == "1,5"


@pytest.mark.parametrize("state", ["NaN", "Infinity", "-inf"])
async def test_a_measurement_that_is_no_number_is_missing(rig, state):
    sign = await rig.add("combi")
    assert await shown(sign, "sensor.a", state, {"unit_of_measurement": "W"}) == "----"


async def test_an_integrations_own_words_are_used(rig, hass, entity_registry):
    for platform, key in (("signs", "mode"), ("signs", "count")):
        entity_registry.async_get_or_create(
            "sensor", platform, key, suggested_object_id=key, translation_key=key
        )
    sign = await rig.add("combi")
    words = async_get_cached_translations(hass, "en", "entity", "signs")
    theirs = {
        "component.signs.entity.sensor.mode.state.1": "Heat",
        "component.signs.entity.sensor.count.unit_of_measurement": "apples",
    }
    with patch.dict(words, theirs):
        assert await shown(sign, "sensor.mode", "1", {"device_class": "enum"}) == "Heat"
        assert await shown(sign, "sensor.count", "3", {"unit_of_measurement": "x"}) == "3 apples"


@pytest.mark.parametrize("kind", ["combi", "fokgyem"])
async def test_a_new_language_brings_its_words(rig, hass, kind):
    assert await async_setup_component(hass, "media_player", {})
    sign = await rig.add(kind)
    assert await shown(sign, "media_player.a", "on", {}) == "On"
    watching = asyncio.create_task(sign.watch(10))
    await hass.config.async_update(language="de")
    assert await watching == ["On", "Ein"]


@pytest.mark.parametrize(
    ("duration", "time_format", "text"),
    [
        ("12:00:00", "minutes", "720 min"),
        ("0:05:00", "minutes", "5 min"),
        ("36:00:00", "countdown", "36:00:00"),
    ],
)
async def test_a_timers_duration_is_a_length(rig, duration, time_format, text):
    sign, page = await rig.add("combi"), {"attribute": "duration", "time_format": time_format}
    assert await shown(sign, "timer.a", "idle", {"duration": duration}, **page) == text
