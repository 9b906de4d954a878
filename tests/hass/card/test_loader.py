"""The dashboard resource that loads the card: there is one, for as long as there is a sign."""

import asyncio

from homeassistant.components.lovelace import LOVELACE_DATA
from homeassistant.setup import async_setup_component

OURS = "data:text/javascript,/* Signs card */"
THEIRS = {"id": "theirs", "type": "module", "url": "/local/their-card.js"}


async def urls(hass):
    await hass.async_block_till_done()
    return [item["url"] for item in hass.data[LOVELACE_DATA].resources.async_items()]


async def start_dashboards(hass, hass_storage, *items):
    hass_storage["lovelace_resources"] = {"version": 1, "data": {"items": list(items)}}
    assert await async_setup_component(hass, "lovelace", {})


async def test_it_comes_with_the_first_sign_and_goes_with_the_last(hass, hass_storage, rig):
    await start_dashboards(hass, hass_storage, THEIRS)
    first, second = await rig.add("combi"), await rig.add("nd48")
    theirs, ours = await urls(hass)
    assert theirs == THEIRS["url"]
    assert ours.startswith(OURS)

    await hass.config_entries.async_remove(first.entry.entry_id)
    assert await urls(hass) == [theirs, ours]
    await hass.config_entries.async_remove(second.entry.entry_id)
    assert await urls(hass) == [theirs]
    await rig.add("itext")
    assert await urls(hass) == [theirs, ours]


async def test_those_of_other_releases_make_way_for_one(hass, hass_storage, rig):
    older = [{"id": name, "type": "module", "url": f"{OURS} {name}()"} for name in ("a", "b")]
    await start_dashboards(hass, hass_storage, *older, THEIRS)
    await rig.add("combi")
    theirs, ours = await urls(hass)
    assert theirs == THEIRS["url"]
    assert "/api/signs/card" in ours


async def test_signs_that_start_together_leave_it_as_it_is(hass, hass_storage, rig):
    await start_dashboards(hass, hass_storage)
    signs = [await rig.add("combi"), await rig.add("nd48")]
    await hass.async_block_till_done()
    resources = hass.data[LOVELACE_DATA].resources
    [before] = resources.async_items()
    await asyncio.gather(*(hass.config_entries.async_reload(it.entry.entry_id) for it in signs))
    await hass.async_block_till_done()
    assert resources.async_items() == [before]


async def test_resources_in_yaml_are_left_alone(hass, rig, caplog):
    resources = [{"type": "module", "url": "/their-card.js"}]
    config = {"lovelace": {"resource_mode": "yaml", "resources": resources}}
    assert await async_setup_component(hass, "lovelace", config)
    sign = await rig.add("combi")
    assert await urls(hass) == ["/their-card.js"]
    await hass.config_entries.async_remove(sign.entry.entry_id)
    assert await urls(hass) == ["/their-card.js"]
    assert "ERROR" not in caplog.text
