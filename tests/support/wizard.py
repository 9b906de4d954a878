"""Walks through the set-up dialogs in the browser."""

from playwright.async_api import expect

from tests.support.browser import click_item

PHONE = {"viewport": {"width": 360, "height": 780}, "is_mobile": True, "has_touch": True}


class Wizard:
    def __init__(self, browser):
        self.browser = browser
        self.dialog = browser.page.locator("dialog-data-entry-flow")

    async def see(self, text, name):
        await self.dialog.get_by_text(text).first.wait_for()
        await self.browser.check(f"setup-{name}")

    async def choose(self, text):
        await click_item(self.dialog.get_by_text(text))

    async def press(self, name):
        await self.dialog.get_by_role("button", name=name).click()

    async def begin(self):
        await self.browser.visit("/config/integrations/integration/signs")
        await self.browser.page.get_by_role("button", name="Add device").click()

    async def enter_port(self, port):
        await self.press("Port")
        await self.browser.page.get_by_role("option", name="Enter manually").click()
        await self.dialog.get_by_role("textbox", name="Port").fill(port.device)

    async def begin_search(self, port, model):
        await self.begin()
        await self.choose("Search a port")
        await self.enter_port(port)
        await self.choose(model)
        await self.see("Nothing is sent", "search")
        await self.press("Submit")

    async def see_picture(self, number, name):
        await self.see(f"Try {number}.", name)
        await expect(self.dialog.locator("ha-markdown img")).not_to_have_js_property(
            "naturalWidth", 0
        )
