"""Wishes outlast a failing disk, a clock that steps, a crash, a stop and a reload."""

import asyncio
import copy
from contextlib import asynccontextmanager
from pathlib import Path

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_FINAL_WRITE, EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CoreState
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import file

from tests.support.checks import our_log
from tests.support.rig import TYPES, until
from tests.support.storage import key

HOUR = 3600


@asynccontextmanager
async def power_cut(sign, stored):
    """Keep only what is on disk now, and boot when the block ends."""
    on_disk = copy.deepcopy(stored[key(sign)])
    await sign.unload()
    stored[key(sign)] = on_disk
    yield
    sign.device.power_cycle()
    sign.hass.set_state(CoreState.not_running)
    await sign.load()
    sign.hass.set_state(CoreState.running)


@asynccontextmanager
async def stopping(hass):
    """Go through the stages of a stop, with the block between its event and its last write."""
    hass.set_state(CoreState.stopping)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STOP)
    yield
    await hass.async_block_till_done()
    hass.set_state(CoreState.final_write)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_FINAL_WRITE)
    await hass.async_block_till_done()
    hass.set_state(CoreState.running)


@pytest.mark.parametrize("behind", [30, HOUR, 400 * 24 * HOUR])
async def test_an_alert_that_ended_stays_over_under_an_old_clock(rig, hass_storage, clock, behind):
    sign = await rig.add("nd48")
    await sign.show("A")
    await sign.call("alert", message="HOT", duration=60)
    await asyncio.sleep(62)
    async with power_cut(sign, hass_storage):
        clock.wall_offset -= behind
    await sign.comes_to_show("A", 1)
    assert await sign.watch(10) == ["A"]
    clock.wall_offset += behind
    assert await sign.watch(10) == ["A"]


@pytest.mark.parametrize(("away", "left"), [(2 * HOUR, 0), (HOUR / 2, HOUR / 2)])
async def test_a_corrected_clock_counts_the_time_away(rig, hass_storage, clock, away, left):
    sign = await rig.add("nd48")
    await sign.show("A")
    await sign.call("alert", message="HOT", duration=HOUR)
    await asyncio.sleep(1)
    async with power_cut(sign, hass_storage):
        clock.wall_offset -= 24 * HOUR
    await sign.comes_to_show("HOT", 1)
    clock.wall_offset += 24 * HOUR + away
    corrected = clock.now
    await sign.comes_to_show("A", left + 3)
    assert clock.now - corrected == pytest.approx(left, abs=3)


@pytest.mark.parametrize("step", [-24 * HOUR, -30, 30, 24 * HOUR])
async def test_a_live_alert_survives_a_clock_step_and_a_crash(rig, hass_storage, clock, step):
    sign = await rig.add("nd48")
    await sign.call("alert", message="HOT", duration=100)
    raised = clock.now
    await asyncio.sleep(10)
    clock.wall_offset += step
    await asyncio.sleep(5)
    async with power_cut(sign, hass_storage):
        pass
    await sign.comes_to_show("HOT", 1)
    await sign.comes_to_show("")
    assert clock.now - raised == pytest.approx(100, abs=1)


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("delay", [0, 5])
async def test_a_dismissal_during_the_stop_is_saved(rig, hass, hass_storage, kind, delay):
    sign = await rig.add(kind)
    await sign.show("A")
    await sign.call("alert", message="HOT", id="hot")
    await asyncio.sleep(1)
    async with stopping(hass):
        await asyncio.sleep(delay)
        with pytest.raises(HomeAssistantError, match="kept"):
            await sign.call("dismiss", id="hot")
    async with power_cut(sign, hass_storage):
        pass
    await sign.comes_to_show("A", 5)
    assert await sign.watch(10) == ["A"]


@pytest.mark.parametrize("moment", [0, 0.1, 0.3, 0.5, 0.9])
async def test_no_upload_starts_while_stopping(rig, hass, moment):
    sign = await rig.add("fokgyem", width=192)
    shown = asyncio.create_task(sign.show("A"))
    await until(lambda: sign.device.is_uploading)
    options = {**sign.entry.options, "page_seconds": 9}
    hass.config_entries.async_update_entry(sign.entry, options=options)
    await asyncio.sleep(moment)
    starts = sum(b"00020C" in frame for frame in sign.frames)
    async with stopping(hass):
        await asyncio.sleep(10)
    await asyncio.gather(shown, return_exceptions=True)
    assert not sign.device.is_uploading
    assert sum(b"00020C" in frame for frame in sign.frames) == starts


@pytest.mark.parametrize("moment", [0.01, 0.2, 0.4])
async def test_an_alert_raised_while_a_reload_waits_is_delivered(rig, hass, moment):
    sign = await rig.add("fokgyem", width=192)
    shown = asyncio.create_task(sign.show("A"))
    await until(lambda: sign.device.is_uploading)
    reloaded = asyncio.create_task(hass.config_entries.async_reload(sign.entry.entry_id))
    await asyncio.sleep(moment)
    assert not reloaded.done()
    await sign.call("alert", message="HOT", id="hot")
    assert sign.text == "HOT"
    await asyncio.gather(shown, reloaded)


@pytest.mark.parametrize("moment", [1, 5])
async def test_a_quiet_flip_dot_takes_down_an_alarm_that_ended_in_a_crash(
    rig, hass_storage, moment
):
    sign = await rig.add("fokgyem")
    await sign.show("A")
    await sign.quiet(True)
    await sign.show("B")
    await sign.call("alert", message="FIRE", priority="urgent", duration=30)
    await asyncio.sleep(moment)
    async with power_cut(sign, hass_storage):
        assert sign.text == "FIRE"
        await asyncio.sleep(60)
    flips = sign.device.flips
    await sign.comes_to_show("A", 5)
    await asyncio.sleep(HOUR)
    # The first picture after a crash is uploaded twice.
    assert (sign.text, sign.device.flips) == ("A", flips + 2)


@pytest.mark.parametrize("reload", [False, True])
async def test_a_write_to_a_full_disk_is_tried_again(rig, hass_storage, disk, caplog, reload):
    sign = await rig.add("nd48")
    await sign.call("alert", message="HOT", id="hot")
    await asyncio.sleep(1)
    disk.is_full = True
    await sign.call("dismiss", id="hot")
    await sign.show("A")
    await asyncio.sleep(HOUR)
    if reload:
        await sign.reload()
        assert await sign.watch(5) == ["A"]
    disk.is_full = False
    await asyncio.sleep(31)
    async with power_cut(sign, hass_storage):
        pass
    await sign.comes_to_show("A", 1)
    failed, mended = our_log(caplog)
    assert "No space left" in failed
    assert "saved again" in mended


async def test_the_disk_errors_of_other_files_are_still_logged(rig, tmp_path, caplog):
    await rig.add("nd48")
    with pytest.raises(file.WriteError):
        file.write_utf8_file_atomic(str(tmp_path / "gone" / "other"), "")
    assert "Saving file failed" in caplog.text
    caplog.clear()


async def test_one_failed_read_is_tried_again(rig, hass_storage, disk):
    sign = await rig.add("nd48")
    await sign.show("A")
    await asyncio.sleep(1)
    async with power_cut(sign, hass_storage):
        disk.failing_reads = 1
    await sign.comes_to_show("A", 1)


async def test_a_file_that_cannot_be_read_is_kept_until_it_can(rig, hass, hass_storage, disk):
    sign = await rig.add("nd48")
    await sign.show("A")
    await sign.unload()
    sign.device.power_cycle()
    kept, disk.failing_reads = hass_storage[key(sign)], 1000
    await hass.config_entries.async_setup(sign.entry.entry_id)
    assert sign.entry.state is ConfigEntryState.SETUP_RETRY
    assert "Input/output error" in sign.entry.reason
    await asyncio.sleep(100)
    assert hass_storage[key(sign)] is kept
    disk.failing_reads = 0
    await sign.comes_to_show("A", 700)


async def test_a_newer_minor_version_is_read_and_not_rewritten(rig, hass_storage, caplog):
    sign = await rig.add("nd48")
    await sign.show("A")
    await sign.unload()
    sign.device.power_cycle()
    hass_storage[key(sign)]["minor_version"] = 99
    hass_storage[key(sign)]["data"]["future"] = True
    newer = copy.deepcopy(hass_storage[key(sign)])
    await sign.load()
    await sign.comes_to_show("A", 1)
    await sign.show("B")
    await sign.unload()
    assert (sign.text, hass_storage[key(sign)]) == ("B", newer)
    (line,) = our_log(caplog)
    assert "newer release" in line


async def test_a_picture_is_not_trusted_from_a_file_that_missed_a_write(rig, hass, disk, tmp_path):
    hass.config.config_dir = str(tmp_path)
    sign = await rig.add("fokgyem")
    await sign.show("A")
    await sign.unload()
    # The data is kept in memory by the tests' storage; this stands for its file.
    (file := Path(hass.config.path(".storage", key(sign)))).parent.mkdir()
    file.touch()
    await sign.load()
    await sign.unload()
    assert sign.device.flips == 1
    disk.is_full = True
    await sign.load()
    await sign.show("B")
    async with stopping(hass):
        pass
    await sign.unload()
    # A new process knows nothing of what the last could not write.
    hass.data["signs_unwritten"].pop(sign.entry.entry_id).make_read_only()
    disk.is_full = False
    await sign.load()
    await asyncio.sleep(5)
    assert (sign.text, sign.state("sensor", "showing").state) == ("A", "A")


async def test_a_picture_is_not_trusted_from_a_file_that_we_may_not_write(rig, hass_storage):
    sign = await rig.add("fokgyem")
    await sign.show("A")
    await sign.unload()
    hass_storage[key(sign)]["minor_version"] = 99
    await sign.load()
    await sign.show("B")
    await sign.reload()
    await asyncio.sleep(5)
    assert (sign.text, sign.state("sensor", "showing").state) == ("A", "A")
