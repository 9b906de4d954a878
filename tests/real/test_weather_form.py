"""A weather page for the flip-dot, added in Chromium with the form's suggestions."""

import pytest
from playwright.async_api import expect

from custom_components.signs._engine.fonts.icons import symbol
from tests.support.browser import CHROMIUM, click_item, open_browser
from tests.support.rig import until

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")


def columns_of(rows):
    return " ".join(map("".join, zip(*rows, strict=True)))


async def test_the_form_suggests_the_weathers_own_icon(showroom, request):
    await showroom.api.call("signs.clear", "notify.fok_gyem_4_message")
    screenshots, dots = request.config.getoption("--screenshots"), showroom.device("fokgyem")
    async with open_browser(showroom.instance, screenshots) as browser:
        page = browser.page
        await browser.visit("/config/integrations/integration/signs")
        await page.get_by_role("button", name="Add page").click()
        signs = page.locator("dialog-pick-config-entry")
        await click_item(signs.get_by_text("FOK-GYEM 4", exact=True))
        dialog = page.locator("dialog-data-entry-flow")
        await dialog.get_by_role("button", name="Entity Select an entity").click()
        await dialog.get_by_placeholder("Search").fill("Garden")
        await dialog.get_by_role("option", name="Garden").first.click()
        await dialog.get_by_role("button", name="Next").click()
        await expect(dialog.locator("ha-icon-picker")).to_contain_text("auto", timeout=60_000)
        await browser.check("page-weather")
        await dialog.get_by_role("button", name="Submit").click()
        await until(lambda: columns_of(symbol("⛅", 16).to_rows()) in columns_of(dots.lines), 30)
        assert [error for error in browser.errors if "signs" in error] == []
