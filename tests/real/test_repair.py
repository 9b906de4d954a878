"""A missing entity's repair at a phone's width, and a restart of the demo's Home Assistant."""

import asyncio
from contextlib import suppress

import aiohttp
import pytest
from playwright.async_api import expect

from tests.support.browser import CHROMIUM, click_item, open_browser
from tests.support.rig import until
from tests.support.wizard import PHONE

PANEL = "notify.combi_simplex_1_message"


@pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")
async def test_a_missing_entity_is_replaced_on_a_phone(showroom, request):
    await showroom.api.call("signs.clear", PANEL)
    await showroom.api.call("signs.set_page", PANEL, id="oven", source="sensor.gone")
    screenshots = request.config.getoption("--screenshots")
    async with open_browser(showroom.instance, screenshots, **PHONE) as browser:
        page = browser.page
        await browser.visit("/config/repairs")
        await click_item(page.get_by_text("is missing sensor.gone"))
        await expect(page.get_by_text("oven", exact=True)).to_be_visible()
        await browser.check("repair")
        await click_item(page.get_by_text("Choose another entity"))
        await page.get_by_role("button", name="Entity").click()
        await page.get_by_placeholder("Search").fill("Outdoor temp")
        await page.get_by_role("option", name="Outdoor temperature").first.click()
        await browser.check("repair-replace")
        await page.get_by_role("button", name="Submit").click()
        await until(lambda: showroom.device("combi").text == "21.5C", 30)


async def is_running(api):
    with suppress(aiohttp.ClientError):
        return (await api.get("/api/core/state"))["state"] == "RUNNING"
    return False


async def test_the_demo_outlasts_a_restart(showroom):
    instance, panel = showroom.instance, showroom.device("combi")
    first, supervisor = instance.process, asyncio.create_task(instance.wait_until_stopped())
    await showroom.api.call("signs.show", PANEL, message="Still here")
    async with showroom.api.websocket() as websocket:
        await websocket.send("homeassistant.restart")
        await first.wait()
    frames = len(panel.frames)
    await until(lambda: len(panel.frames) > frames and panel.text == "Still here")
    # Home Assistant ends cleanly only once it has started.
    while not await is_running(showroom.api):  # noqa: ASYNC110
        await asyncio.sleep(0.2)
    assert not supervisor.done()
    supervisor.cancel()
