"""A new user's first hour, in Chromium against the demo; `--screenshots DIR` keeps the pictures."""

from contextlib import ExitStack, closing

import pytest
from playwright.async_api import expect

from emulator import Bus, Combi, FokGyem, Itext, Mnum, Nd48, TcpPort
from tests.support.browser import CHROMIUM, open_browser
from tests.support.rig import until
from tests.support.strings import ENGLISH

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")
INTEGRATION = "/config/integrations/integration/signs"


@pytest.fixture
async def browser(showroom, request):
    async with open_browser(showroom.instance, request.config.getoption("--screenshots")) as opened:
        yield opened


async def start_adding(browser, kind):
    await browser.visit(INTEGRATION)
    await browser.page.get_by_role("button", name="Add device").click()
    dialog = browser.page.locator("dialog-data-entry-flow")
    choice = dialog.get_by_text(ENGLISH["config"]["step"]["user"]["menu_options"][kind])
    await choice.wait_for()
    await browser.check("menu")
    await choice.click()
    await dialog.get_by_role("button", name="Submit").wait_for()
    return dialog


async def open_sections(browser, name, scope):
    await browser.check(name)
    for panel in await scope.locator("ha-expansion-panel").all():
        await panel.locator("#summary").click()
    await browser.check(f"{name}-sections")


async def enter_port(dialog, kind, port):
    if kind == "mnum":
        await dialog.get_by_role("textbox", name="Host").fill("127.0.0.1")
        await dialog.get_by_role("spinbutton", name="TCP port").fill(str(port.number))
    else:
        await dialog.get_by_role("button", name="Port *").click()
        await dialog.get_by_role("option", name="Enter manually").click()
        await dialog.get_by_role("textbox", name="Port").fill(port.device)
    await dialog.get_by_role("button", name="Submit").click()


async def test_adding_each_type_and_meeting_errors(showroom, browser):
    async def sign_count():
        return len(await showroom.api.get("/api/config/config_entries/entry?domain=signs"))

    devices = {
        "nd48": Nd48(),
        "mnum": Mnum(),
        "combi": Combi(),
        "itext": Itext(),
        "fokgyem": FokGyem(),
    }
    with ExitStack() as stack:
        for count, (kind, device) in enumerate(devices.items(), 6):
            port = stack.enter_context(closing(await TcpPort(Bus(device, timed=False)).start()))
            dialog = await start_adding(browser, kind)
            await open_sections(browser, kind, dialog)
            if kind == "combi":
                port.go_down()
                device.dead = True
            await enter_port(dialog, kind, port)
            if kind == "combi":
                await dialog.get_by_text("will not open: Connection refused").wait_for()
                await browser.check("port-error")
                await port.start()
                await dialog.get_by_role("button", name="Submit").click()
                await dialog.get_by_text("Nothing answered").wait_for()
                await browser.check("silent")
                device.dead = False
                await dialog.get_by_text("Save it anyway").click()
            else:
                await dialog.get_by_text("It looks like the picture").click()
            await dialog.get_by_role("button", name="finish").wait_for()
            assert await sign_count() == count
        for entry in (await showroom.api.get("/api/config/config_entries/entry?domain=signs"))[5:]:
            await showroom.api.delete(f"/api/config/config_entries/entry/{entry['entry_id']}")


async def test_adding_a_page_and_running_an_action(showroom, browser):
    page, panel = browser.page, showroom.device("combi")
    await browser.visit(INTEGRATION)
    await page.get_by_role("button", name="Add page").click()
    signs = page.locator("dialog-pick-config-entry").locator("ha-md-list-item, ha-list-item-button")
    await signs.filter(has_text="Combi Simplex 1").click()
    dialog = page.locator("dialog-data-entry-flow")
    await dialog.get_by_role("button", name="Select an entity").click()
    await dialog.get_by_placeholder("Search").fill("Outdoor temp")
    await dialog.get_by_role("option", name="Outdoor temperature").first.click()
    await browser.check("page-source")
    await dialog.get_by_role("button", name="Next").click()
    await dialog.get_by_text("Details of the page").wait_for()
    await open_sections(browser, "page", dialog)
    await dialog.get_by_role("button", name="Submit").click()
    await until(lambda: panel.text == "21.5C")

    await browser.visit("/config/tools/action?service=signs.alert")
    form = page.locator("ha-service-control")
    await form.locator("ha-checkbox").first.click()
    await form.locator("textarea").first.fill("From a form")
    await form.get_by_role("button", name="Add target").click()
    await form.get_by_placeholder("Search").fill("Combi")
    await form.get_by_role("option", name="Combi Simplex 1").first.click()
    await expect(form.get_by_placeholder("Search")).to_be_hidden()
    await browser.check("action")
    await page.get_by_role("button", name="Perform action").click()
    await until(lambda: panel.text == "From a form")


async def test_every_other_form_and_page_is_labelled(showroom, browser):
    page = browser.page
    for number in range(5):
        await browser.visit(INTEGRATION)
        await page.get_by_role("button", name="Configure").nth(number).click()
        dialog = page.locator("dialog-data-entry-flow")
        await dialog.get_by_role("button", name="Submit").wait_for()
        await open_sections(browser, f"options-{number}", dialog)
        await dialog.get_by_role("button", name="Close").click()
        await page.locator("ha-config-entry-device-row").nth(number).click()
        await page.get_by_text("Controls", exact=True).wait_for()
        await browser.check(f"device-{number}")
    for action, strings in ENGLISH["services"].items():
        await browser.visit(f"/config/tools/action?service=signs.{action}")
        form = page.locator("ha-service-control")
        await form.get_by_text(strings["description"]).wait_for()
        await open_sections(browser, f"action-{action}", form)
        for field in strings.get("fields", {}).values():
            rendered = field["description"].replace("`", "").partition("{live_template}")[0]
            await expect(form.get_by_text(rendered).first).to_be_visible()
