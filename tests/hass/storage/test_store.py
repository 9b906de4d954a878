"""What is kept, how often it is written, and what a damaged file does."""

import asyncio
import copy
import json

import pytest
from homeassistant.config_entries import ConfigSubentry

from tests.support.checks import our_log
from tests.support.files import STORED
from tests.support.live import rows_of
from tests.support.rig import TYPES
from tests.support.storage import key

FORMAT_1_3 = (STORED / "format_1_3.json").read_text()
FORMAT_1_2 = json.loads((STORED / "format_1_2.json").read_text())
FORMAT_1 = json.loads((STORED / "format_1.json").read_text())


async def count_writes(storage, sign, steps):
    """Each write leaves a new object in the test's storage."""
    writes, last = 0, storage.get(key(sign))
    for step in steps:
        await step()
        writes, last = writes + (storage.get(key(sign)) is not last), storage.get(key(sign))
    return writes


async def crash(sign, storage):
    """Start again from what is on disk now, as if nothing had been unloaded."""
    on_disk = copy.deepcopy(storage[key(sign)])
    await sign.unload()
    storage[key(sign)] = on_disk
    sign.device.power_cycle()
    await sign.load()


@pytest.mark.parametrize("kind", TYPES)
async def test_everything_survives_a_crash_a_second_after_the_call(rig, hass, hass_storage, kind):
    sign = await rig.add(kind)
    hass.states.async_set("sensor.out", "7")
    await sign.show([{"text": "A", "blink": True, "color": 2}], align="right")
    await sign.call("set_page", id="p", source="sensor.out", decimals=1)
    await sign.call("alert", message="B", duration=30)
    await sign.quiet(True)
    await asyncio.sleep(1)
    await crash(sign, hass_storage)
    assert sign.state("switch", "quiet").state == "on"
    await sign.quiet(False)
    assert sign.text == "B"
    await asyncio.sleep(30)
    assert set(await sign.watch(12)) >= {"A", "7.0"}


async def test_a_picture_survives_and_is_sent_again_after_a_crash(rig, hass_storage):
    sign = await rig.add("fokgyem", width=8)
    await sign.call("show_image", bitmap=["#......#"] * 7)
    await sign.reload()
    await asyncio.sleep(2)
    assert sign.device.flips == 1
    await crash(sign, hass_storage)
    await asyncio.sleep(3)
    # Twice, since the crash may have cut an upload short.
    assert (sign.device.flips, sign.device.lines) == (3, ["#......#"] * 7)


async def test_a_followed_sensor_writes_nothing(rig, hass, hass_storage):
    sign = await rig.add("nd48")
    await sign.show("A")
    await sign.call("set_page", id="p", source="sensor.out")
    await asyncio.sleep(2)
    values = iter(range(100))

    async def change():
        hass.states.async_set("sensor.out", next(values))
        await sign.show("A")
        await asyncio.sleep(1)

    assert await count_writes(hass_storage, sign, [change] * 100) == 0
    assert len(sign.frames) > 50


async def test_a_flood_writes_at_a_bounded_rate(rig, hass_storage):
    sign = await rig.add("nd48")
    values = iter(range(500))

    async def call():
        await asyncio.gather(sign.show(next(values)), asyncio.sleep(0.02))

    assert 10 <= await count_writes(hass_storage, sign, [call] * 500) <= 14


async def test_a_clock_that_went_back_does_not_stretch_an_alert(rig, clock):
    sign = await rig.add("nd48")
    await sign.call("alert", message="A", duration=10)
    await sign.unload()
    clock.wall_offset -= 365 * 86400
    await sign.load()
    assert await sign.watch(11) == ["A", ""]


async def test_format_1_opens_whole(rig, hass, hass_storage, clock, caplog):
    clock.wall_offset = FORMAT_1["store"]["data"]["saved_at"] + 1 - clock.now
    hass.states.async_set("sensor.out", "21.44")
    data = dict(FORMAT_1["entry"]["data"])
    sign = await rig.add(data.pop("type"), load=False, options=FORMAT_1["entry"]["options"], **data)
    for page in FORMAT_1["entry"]["pages"]:
        subentry = ConfigSubentry(data=page, subentry_type="page", title="Page", unique_id=None)
        hass.config_entries.async_add_subentry(sign.entry, subentry)
    hass_storage[key(sign)] = copy.deepcopy(FORMAT_1["store"])
    await sign.load()
    await sign.comes_to_show("HOT", seconds=1)
    assert (sign.device.brightness, sign.device.written[0][0]) == (40, ("H", True, 2))
    await sign.call("dismiss", id="hot")
    assert await sign.watch(60) == ["LOW", "1\n2.50", "21.4", "PUSH", "3", "1\n2.50"]
    assert our_log(caplog) == []


async def test_format_1_2_opens_whole(rig, hass_storage, clock, caplog):
    sign = await rig.add("fokgyem", width=8)
    await sign.show("A")
    await sign.unload()
    sample = copy.deepcopy(FORMAT_1_2)
    sample["data"]["left_under"] = hass_storage[key(sign)]["data"]["left_under"]
    hass_storage[key(sign)] = sample
    clock.wall_offset = sample["data"]["saved_at"] + 1 - clock.now
    await sign.load()
    await sign.comes_to_show("F", seconds=3)
    await asyncio.sleep(30)
    assert sign.device.lines == sample["data"]["covered"]["bitmap"]
    assert sign.state("switch", "hold").state == "on"
    await sign.quiet(False)
    assert (sign.text, our_log(caplog)) == ("B", [])


async def test_format_1_3_opens_whole(rig, hass, hass_storage, clock, caplog):
    sign, sample = await rig.add("combi", load=False), json.loads(FORMAT_1_3)
    buses = [{"route": "5", "to": "Pest"}, {"route": "7E", "to": "Buda"}]
    hass.states.async_set("sensor.stop", "2", {"buses": buses})
    hass_storage[key(sign)] = sample
    clock.wall_offset = sample["data"]["saved_at"] + 1 - clock.now
    hass.states.async_set("sensor.oven", "230", {"unit_of_measurement": "°C"})
    await sign.load()
    rows = ["1.50 kg", "  230C ####____ 230C", "Buda              7E", "Hot: 230C"]
    assert (await rows_of(sign), our_log(caplog)) == (rows, [])
    # The alert ends, and the oven is too long without a report.
    assert await rows_of(sign, 601) == [rows[0], "  ---- ####____ 230C", rows[2]]
    hass.states.async_set("sensor.oven", "0", {"unit_of_measurement": "°C"})
    assert (await rows_of(sign))[1].split() == ["________", "0C"]


async def test_a_change_of_language_reaches_the_numbers(rig, hass):
    sign = await rig.add("nd48")
    await sign.show("12,345")
    assert sign.text == "12345"
    await hass.config.async_update(language="de")
    await sign.comes_to_show("12.35", seconds=5)


@pytest.mark.parametrize(
    ("damage", "survives"),
    [
        (lambda data: [], False),
        (lambda data: data | {"saved_at": "then"}, False),
        (lambda data: data | {"alerts": 5, "rotation_first": None}, True),
        (lambda data: data | {"alerts": [{"id": "x"}], "pages": [None]}, True),
        (lambda data: data | {"settings": {"format": "9", "brightness": [1]}}, True),
        (lambda data: data | {"standing": {"rows": [{"parts": [{"text": 1}]}]}}, False),
        (lambda data: data | {"standing": {"bitmap": ["x"]}}, False),
    ],
)
async def test_a_damaged_store_does_not_stop_the_sign(rig, hass_storage, caplog, damage, survives):
    sign = await rig.add("combi")
    await sign.show("A")
    await sign.unload()
    sign.device.power_cycle()
    hass_storage[key(sign)]["data"] = damage(hass_storage[key(sign)]["data"])
    await sign.load()
    await asyncio.sleep(1)
    assert sign.text == ("A" if survives else "")
    (line,) = our_log(caplog)
    assert "damaged" in line
    await sign.show("B")
    assert sign.text == "B"


async def test_a_newer_releases_store_is_left_alone(rig, hass_storage):
    sign = await rig.add("nd48", load=False)
    hass_storage[key(sign)] = newer = {"version": 99, "data": {"future": True}}
    await sign.load()
    await sign.show("A")
    await sign.unload()
    assert (sign.text, hass_storage[key(sign)]) == ("A", newer)


async def test_removing_a_sign_removes_its_store(rig, hass, hass_storage):
    sign = await rig.add("nd48")
    await sign.show("A")
    await asyncio.sleep(1)
    assert key(sign) in hass_storage
    await sign.show("B")
    await hass.config_entries.async_remove(sign.entry.entry_id)
    await asyncio.sleep(2)
    assert key(sign) not in hass_storage
