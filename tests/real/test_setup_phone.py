"""Each set-up flow at a phone's width; `--screenshots DIR` keeps the pictures."""

import shutil
from contextlib import closing

import pytest
from playwright.async_api import expect

from demo.instance import Instance
from emulator import Bus, Nd48, TcpPort
from tests.support.browser import CHROMIUM, click_item, open_browser
from tests.support.files import SIGNS
from tests.support.rig import until
from tests.support.strings import read
from tests.support.wizard import PHONE, Wizard

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")

# Puts each text in an option's place, and returns those that are cut off there.
_CUT_OFF = """(item, texts) => {
  const label = item.querySelector("span"), boxes = [];
  for (let box = label; box && box !== item; box = box.assignedSlot ?? box.parentElement)
    boxes.push(box);
  const own = label.textContent;
  const cut = texts.filter((text) => {
    label.textContent = text;
    return boxes.some((box) => box.clientWidth && box.scrollWidth > box.clientWidth);
  });
  label.textContent = own;
  return cut;
}"""


def menu_labels():
    languages = (read(f"translations/{path.name}") for path in SIGNS.glob("translations/*.json"))
    steps = (step for texts in languages for step in texts["config"]["step"].values())
    return sorted({label for step in steps for label in step.get("menu_options", {}).values()})


def impatient_instance(folder):
    """Return a Home Assistant whose notice of an outage comes after seconds, not ten minutes."""
    instance, copy = Instance(folder), folder / "custom_components" / "signs"
    shutil.copytree(SIGNS, copy)
    notice = copy / "_hass" / "sign" / "notice.py"
    notice.write_text(notice.read_text().replace("NOTICE_AFTER = 600", "NOTICE_AFTER = 3"))
    return instance


async def add_a_display_that_is_alone(wizard, port):
    await wizard.begin()
    await wizard.see("Which sign", "phone-menu")
    await wizard.choose("ND48-RS")
    await wizard.enter_port(port)
    await wizard.dialog.get_by_text("alone on its line").scroll_into_view_if_needed()
    await wizard.see("alone on its line", "phone-form")
    await wizard.press("Submit")
    await wizard.see_picture(1, "phone-check")
    option = wizard.dialog.locator("ha-list-item, ha-list-item-button").nth(1)
    too_long = "Unbreakable" * 10
    cut_off = await option.evaluate(_CUT_OFF, [too_long, *menu_labels()])

    await wizard.begin()
    await wizard.see("still open", "phone-unfinished")
    await wizard.choose("Resume the set-up")
    await wizard.see_picture(1, "phone-resumed")
    await wizard.choose("what it showed before")
    await wizard.see("Is the sign alone", "phone-alone")
    await wizard.choose("Yes, it is alone")
    await wizard.see_picture(2, "phone-check-2")
    await wizard.choose("what it showed before")
    await wizard.see_picture(3, "phone-check-3")
    await click_item(wizard.dialog.get_by_text("It looks like the picture"), click_count=2)
    await wizard.see("Found by a broadcast", "phone-broadcast")
    await wizard.press("Submit")
    await wizard.press("finish")
    assert cut_off == [too_long]


async def test_adding_a_display_on_a_phone(showroom, request):
    screenshots = request.config.getoption("--screenshots")
    with closing(await TcpPort(Bus(Nd48(address=0x1F), timed=False)).start()) as port:
        async with open_browser(showroom.instance, screenshots, **PHONE) as browser:
            await add_a_display_that_is_alone(Wizard(browser), port)
        added = (await showroom.api.get("/api/config/config_entries/entry?domain=signs"))[5:]
        for entry in added:
            await showroom.api.delete(f"/api/config/config_entries/entry/{entry['entry_id']}")
    assert [entry["title"] for entry in added] == ["ND48-RS 00"]


async def test_moving_thirty_displays_on_a_phone(tmp_path, request):
    displays = [Nd48(address=number) for number in range(1, 31)]
    instance = impatient_instance(tmp_path)
    with (
        closing(await TcpPort(Bus(*displays, timed=False)).start()) as old,
        closing(await TcpPort(Bus(*displays, timed=False)).start()) as new,
    ):
        screenshots = request.config.getoption("--screenshots")
        async with (
            instance.running() as api,
            open_browser(instance, screenshots, **PHONE) as browser,
        ):
            wizard, page = Wizard(browser), browser.page
            await api.add_sign("nd48", device=old.device, address="01-1E")
            await api.call("signs.show", "all", message="42")

            old.go_down()
            for display in displays:
                display.power_cycle()
            await browser.visit("/config/repairs")
            await click_item(page.get_by_text("(+25) cannot be reached"))
            issues = (await browser.command("repairs/list_issues"))["issues"]
            assert [issue["domain"] for issue in issues].count("signs") == 1
            await wizard.see("for all its signs", "phone-repair")
            await wizard.press("Submit")
            await wizard.see("ND48-RS 1E", "phone-move")
            await wizard.dialog.get_by_role("textbox", name="Port").fill(new.device)
            await wizard.press("Submit")
            await wizard.see_picture(1, "phone-move-check")
            await wizard.choose("It looks like the picture")
            await wizard.see("was successful", "phone-moved")
            await until(lambda: {display.text for display in displays} == {"42"}, 30)

            await browser.visit("/config/integrations/integration/signs")
            await page.get_by_role("button", name="Configure").nth(1).click()
            await wizard.see("keep their other options", "phone-options")
            await expect(wizard.dialog.get_by_role("switch").first).not_to_be_checked()
            entries = await api.get("/api/config/config_entries/entry?domain=signs")
            assert len(entries) == 30
