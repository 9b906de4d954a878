"""What a typical home's sign writes to the real recorder; the benchmark runs it for a whole day."""

import asyncio
import os
import sqlite3
from collections import Counter
from contextlib import closing

import pytest
from homeassistant.components.image import async_get_image
from homeassistant.components.recorder import CONFIG_SCHEMA, get_instance
from homeassistant.components.recorder.tasks import CommitTask
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entityfilter import convert_include_exclude_filter
from homeassistant.helpers.template import Template

from tests.support.guide import block, configuration
from tests.support.rig import LIT
from tests.support.storage import key

DAY = 86_400
SECONDS = int(os.environ.get("SIGNS_RECORDER_SECONDS", "300"))
ALERTS = max(1, 20 * SECONDS // DAY)
LONG = "The bins go out tonight, and the chimney sweep comes on Friday"
ADVICE = configuration("recorder")["recorder"]
TABLES = "states", "state_attributes", "events", "event_data"


@pytest.fixture
def persistent_database():
    return True


@pytest.fixture
def recorder_config(advice):
    # The thermometer's rows are not ours.
    exclude = advice.get("exclude", {}) | {"entities": ["sensor.outdoor"]}
    return {"exclude": exclude, "commit_interval": 5}


async def rows(hass):
    """Return how many rows each table has, and how many states each entity has."""
    recorder = get_instance(hass)
    await hass.async_block_till_done()
    recorder.queue_task(CommitTask())

    def count():
        # The virtual clock stands still for a job.
        recorder.block_till_done()
        with closing(sqlite3.connect(recorder.db_url.removeprefix("sqlite:///"))) as database:
            run = database.execute
            tables = {name: run(f"SELECT count(*) FROM {name}").fetchone()[0] for name in TABLES}
            joined = "states JOIN states_meta USING (metadata_id)"
            entities = run(f"SELECT states_meta.entity_id, count(*) FROM {joined} GROUP BY 1")
            return Counter(tables), Counter(dict(entities))

    return await hass.async_add_executor_job(count)


@pytest.mark.parametrize("advice", [{}, ADVICE], ids=["plain", "advised"])
async def test_a_typical_home(recorder_mock, hass, rig, record_property, advice):
    sign = await rig.add("combi")
    hass.states.async_set("sensor.outdoor", "10.0", {"unit_of_measurement": "°C"})
    await sign.call("set_page", id="outdoor", source="sensor.outdoor")
    await sign.call("set_page", id="welcome", message="Welcome")
    await sign.show(LONG * 2, overflow="scroll")
    tables_before, entities_before = await rows(hass)
    alerts = {SECONDS * number // ALERTS // 60 for number in range(ALERTS)}
    frames = 0
    for minute in range(SECONDS // 60):
        if minute % 5 == 1:
            hass.states.async_set(
                "sensor.outdoor", 10 + minute / 100, {"unit_of_measurement": "°C"}
            )
        if minute in alerts:
            await sign.call("alert", message=f"Doorbell {minute}")
        await asyncio.sleep(60)
        frames += len(sign.device.frames)
        sign.device.frames.clear()
    tables, entities = await rows(hass)
    tables, entities = tables - tables_before, entities - entities_before
    record_property("rows", tables.total())
    record_property("states", tables["states"])

    assert frames > SECONDS
    assert entities.pop(sign.entity_id("event", "alert")) == 2 * ALERTS
    if not advice:
        assert 0 < entities.pop(sign.entity_id("sensor", "showing")) <= SECONDS / 5
        # One for each new access token, and two for each alert.
        assert entities.pop(sign.entity_id("image", "preview")) <= SECONDS / 300 + 2 * ALERTS + 1
    assert entities == {}


async def test_the_preview_moves_only_while_it_is_fetched(hass, rig):
    sign = await rig.add("combi")
    for text in ("One", "Two"):
        await sign.call("set_page", id=text, message=text)
    preview = sign.entity_id("image", "preview")
    pictures = {}
    for _ in range(4):
        pictures.setdefault(sign.text, set()).add((await async_get_image(hass, preview)).content)
        fetched = hass.states.get(preview).state
        await asyncio.sleep(6)
        assert (stale := hass.states.get(preview).state) != fetched
        await asyncio.sleep(29)
        assert hass.states.get(preview).state == stale
    assert len(pictures["One"]) == len(pictures["Two"]) == 1
    assert pictures["One"] != pictures["Two"]
    await sign.call("alert", message="News")
    assert hass.states.get(preview).state != stale


@pytest.mark.parametrize("language", ["en", "es", "fr", "hu", "pl", "de"])
async def test_the_advice_finds_both_entities_in_each_language(hass, rig, language):
    hass.config.language = language
    sign = await rig.add("combi")
    busy = {sign.entity_id("sensor", "showing"), sign.entity_id("image", "preview")}
    is_recorded = convert_include_exclude_filter(CONFIG_SCHEMA({"recorder": ADVICE})["recorder"])
    assert {each for each in er.async_get(hass).entities if not is_recorded(each)} == busy
    assert set(Template(block("{{ integration_entities"), hass).async_render()) == busy
    assert sign.entity_id("sensor", "showing").endswith("_showing") == (language in ("en", "de"))


@pytest.mark.parametrize("advice", [{}], ids=[pytest.HIDDEN_PARAM])
async def test_a_refresh_writes_nothing(
    recorder_mock, hass, rig, hass_storage, record_property, advice
):
    signs = [await rig.add(kind, options={"refresh_seconds": 60}) for kind in LIT]
    # Home Assistant renews each preview's token every five minutes, so twins set the base line.
    twins = [await rig.add(kind) for kind in LIT]
    for sign in signs + twins:
        await sign.show("12")
    await asyncio.sleep(20)
    tables_before, entities_before = await rows(hass)
    saves = frames = 0
    for _ in range(SECONDS // 60):
        for sign in signs:
            hass_storage.pop(key(sign), None)
            sign.device.frames.clear()
        await asyncio.sleep(60)
        saves += sum(key(sign) in hass_storage for sign in signs)
        frames += sum(len(sign.frames) for sign in signs)
    tables, entities = await rows(hass)
    base_line = sum(
        (entities - entities_before)[twin.entity_id("image", "preview")] for twin in twins
    )
    added = (tables - tables_before).total() - 2 * base_line
    counts = {"rows": added, "saves": saves, "frames": frames}
    for name, count in counts.items():
        record_property(name, count)
    assert frames >= len(signs) * SECONDS // 60
    assert (added, saves) == (0, 0)
