"""The search and the picture check in Chromium; `--screenshots DIR` keeps the pictures."""

import asyncio
from contextlib import closing

import pytest
from playwright.async_api import expect

from emulator import Bus, FokGyem, Nd48, TcpPort
from tests.support.browser import CHROMIUM, open_browser
from tests.support.rig import until
from tests.support.strings import ENGLISH

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")


class Wizard:
    def __init__(self, browser):
        self.browser = browser
        self.dialog = browser.page.locator("dialog-data-entry-flow")

    async def see(self, text, name):
        await self.dialog.get_by_text(text).first.wait_for()
        await self.browser.check(f"setup-{name}")

    async def choose(self, text):
        await self.dialog.get_by_text(text).click()

    async def press(self, name):
        await self.dialog.get_by_role("button", name=name).click()

    async def begin(self):
        await self.browser.visit("/config/integrations/integration/signs")
        await self.browser.page.get_by_role("button", name="Add device").click()

    async def begin_search(self, port, model):
        await self.begin()
        await self.choose("Search a port")
        await self.press("Port *")
        await self.dialog.get_by_role("option", name="Enter manually").click()
        await self.dialog.get_by_role("textbox", name="Port").fill(port.device)
        await self.choose(model)
        await self.see("Nothing is sent", "search")
        await self.press("Submit")

    async def see_picture(self, number, name):
        await self.see(f"Try {number}.", name)
        await expect(self.dialog.locator("ha-markdown img")).not_to_have_js_property(
            "naturalWidth", 0
        )


async def test_the_search_and_the_picture_check(showroom, request):
    async def titles():
        entries = await showroom.api.get("/api/config/config_entries/entry?domain=signs")
        return {entry["entry_id"]: entry["title"] for entry in entries}

    before = await titles()
    flip_dot = FokGyem(address=9, volan=True)
    with (
        closing(await TcpPort(Bus(flip_dot, timed=False)).start()) as port,
        closing(await TcpPort(Bus(Nd48(address=1), timed=False)).start()) as other_port,
    ):
        screenshots = request.config.getoption("--screenshots")
        async with open_browser(showroom.instance, screenshots) as browser:
            wizard = Wizard(browser)
            await wizard.begin_search(port, "FOK-GYEM flip-dot")
            await wizard.see("Start the search?", "confirm")
            await wizard.press("Search")
            await wizard.see("Answers so far: 1.", "progress")
            await wizard.press("Close")
            await until(lambda: not port.peers, 5)
            sent = port.bus.bytes_received
            await asyncio.sleep(1)
            assert (port.bus.bytes_received, await titles()) == (sent, before)

            await wizard.begin()
            await wizard.see("the last search", "resume")
            await wizard.choose("the last search")
            await wizard.see("These signs answered", "found")
            await wizard.press("Submit")
            await wizard.see_picture(1, "check")
            shifted = flip_dot.lines
            await wizard.choose(ENGLISH["config"]["step"]["check"]["menu_options"]["seen_shifted"])
            await wizard.see_picture(2, "check-again")
            assert flip_dot.lines[0] == flip_dot.lines[0].lstrip(".").rjust(96, ".") != shifted[0]
            await wizard.choose("It looks like the picture")
            await wizard.press("finish")

            await wizard.begin_search(other_port, "ND48-RS seven")
            await wizard.see("never answers", "mute")
            await wizard.press("Next")
            await wizard.dialog.get_by_role("textbox", name="Address").fill("01-03")
            await wizard.see("Finish with the picture check", "list")
            await wizard.press("Submit")
            await wizard.see_picture(1, "check-digits")
            await wizard.choose("Something else")
            await wizard.see("did not come right", "failed")
            await wizard.choose("Save it anyway")
            await wizard.see("Signs added: 3", "added")
        added = {key: title for key, title in (await titles()).items() if key not in before}
        for entry_id in added:
            await showroom.api.delete(f"/api/config/config_entries/entry/{entry_id}")
    assert list(added.values()) == ["FOK-GYEM 9", "ND48-RS 01", "ND48-RS 02", "ND48-RS 03"]
