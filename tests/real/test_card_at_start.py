"""A dashboard that is opened while Home Assistant starts gets its card without a reload."""

import asyncio
import json
from contextlib import AsyncExitStack, closing, suppress

import aiohttp
import pytest
from playwright.async_api import expect

from demo.instance import Instance
from emulator import Bus, Combi, TcpPort
from tests.support.browser import CHROMIUM
from tests.support.card import DASHBOARD, PHONE, Card, add_user, browsing, card_for, make_dashboard
from tests.support.installs import complaints
from tests.support.rig import until

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")
PANEL = "notify.combi_simplex_1_message"
# Home Assistant sets up an integration of this name after the frontend and before Signs.
EARLY = "mqtt_eventstream"
WAITS_FOR_A_FILE = """
import asyncio, os

async def async_setup(hass, config):
    while not os.path.exists(hass.config.path("go")):
        await asyncio.sleep(0.1)
    return True
"""


def hold_up_the_start(instance):
    """Make the next start wait, and return the file that lets it go on."""
    folder = instance.folder / "custom_components" / EARLY
    folder.mkdir()
    manifest = {"domain": EARLY, "name": "Slow", "version": "1.0.0"}
    (folder / "manifest.json").write_text(json.dumps(manifest))
    (folder / "__init__.py").write_text(WAITS_FOR_A_FILE)
    (instance.folder / "configuration.yaml").write_text(f"{EARLY}:\n")
    return instance.folder / "go"


async def until_served(url):
    async with asyncio.timeout(120), aiohttp.ClientSession() as session:
        while True:
            with suppress(aiohttp.ClientError):
                if (await session.get(url)).ok:
                    return
            await asyncio.sleep(0.2)


async def test_the_card_appears_once_signs_is_set_up(tmp_path, request):
    instance, panel = Instance(tmp_path), Combi()
    instance.use_checkout()
    async with AsyncExitStack() as stack:
        port = stack.enter_context(closing(await TcpPort(Bus(panel, timed=False)).start()))
        async with instance.running() as api, browsing(instance, request) as owner:
            await api.add_sign("combi", device=port.device)
            await api.call("signs.show", PANEL, message="Before")
            await make_dashboard(owner, [card_for(PANEL)])
            tokens = await add_user(owner, instance, "system-users")
            await owner.visit("/config/lovelace/resources")
            await expect(owner.page.get_by_text("/* Signs card */")).to_be_visible()

        go = hold_up_the_start(instance)
        async with asyncio.TaskGroup() as tasks:
            started = tasks.create_task(stack.enter_async_context(instance.running()))
            await until_served(instance.url + DASHBOARD)
            browser = await stack.enter_async_context(
                browsing(instance, request, tokens, **PHONE, color_scheme="dark")
            )
            page, card = browser.page, Card(browser, "Combi")
            await browser.visit(f"{DASHBOARD}/0")
            await expect(page.locator("hui-error-card")).to_be_visible()
            assert "signs_card" not in await page.content()
            await page.evaluate("window.isFirstLoad = true")
            go.touch()

        await card.shows("Before")
        await card.box.fill("After")
        await card.button("Show").click()
        await until(lambda: panel.text == "After")
        await browser.check("card-after-start")
        assert await page.evaluate("window.isFirstLoad")

        # A page may also be given the card twice, under two addresses.
        address = await started.result().get("/api/signs/card")
        await page.evaluate("(address) => import(`${address}?again`).then(() => {})", address)
        assert await page.evaluate("customCards.map((it) => it.type)") == ["signs-card"]
    assert complaints(instance.log) == []
