"""The dashboard card, in Chromium against the real `hass`; `--screenshots DIR` keeps pictures."""

import os
import re
from contextlib import AsyncExitStack, closing

import pytest
import yaml
from playwright.async_api import expect

from demo.instance import Instance
from emulator import Bus, Combi, FokGyem, TcpPort
from tests.support.browser import CHROMIUM
from tests.support.card import (
    DASHBOARD,
    PHONE,
    Card,
    add_user,
    browsing,
    card_for,
    lit_dots,
    make_dashboard,
    words,
)
from tests.support.dots import read_dots
from tests.support.files import ROOT
from tests.support.installs import complaints, from_wheel, from_zip
from tests.support.rig import until

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")
PANEL, BUS_SIGN = "notify.combi_simplex_1_message", "notify.fok_gyem_4_message"
NAMES = {
    "nd48": "ND48-RS",
    "mnum": "MNUM",
    "combi": "Combi",
    "itext": "ITEXT",
    "fokgyem": "FOK-GYEM",
}
MARKUP = "<img src=x><b>B</b>"


async def test_the_demo_on_a_desktop(showroom, request):
    async with browsing(showroom.instance, request) as browser:
        await browser.visit("/signs-demo")
        for step in (
            type_on_each_sign,
            type_among_rows,
            use_alerts_and_controls,
            draw_with_a_mouse,
            pick_an_icon,
            go_to_the_page_form,
        ):
            await step(showroom, browser)
        await browser.visit("/signs-demo/wall")
        for name in NAMES.values():
            await expect(Card(browser, name).face).to_be_visible()
        await expect(browser.page.locator("signs-card").get_by_role("button")).to_have_count(0)
        await browser.check("card-wall")


async def type_on_each_sign(showroom, browser):
    for kind, name in NAMES.items():
        card, device = Card(browser, name), showroom.device(kind)

        def reading(kind=kind, device=device):
            return read_dots(device.lines, 16) if kind == "fokgyem" else device.text

        await card.check_face()
        assert await card.contrast_of("Show") >= 4.5
        await card.box.fill("472")
        await card.previews("472")
        assert reading() != "472"
        foretold = await card.preview.get_by_role("img").get_attribute("src")
        await card.button("Show").click()
        await until(lambda reading=reading: reading() == "472")
        await expect(card.face).to_have_attribute("src", foretold)

    card = Card(browser, "Combi")
    await card.box.fill("Tür")
    await card.box.press_sequentially("\n2\n3\n4\n5€")
    await card.previews("Tur\n2\n3\n4", "5EUR")
    await card.says("The sign will replace: “ü” → “u”, “€” → “EUR”")
    await Card(browser, "FOK-GYEM").box.fill("Welcome to the workshop, and mind the step")
    await Card(browser, "ND48-RS").box.fill("Hello there")
    await browser.check("card-previews")
    assert showroom.device("combi").text == "472"


async def type_among_rows(showroom, browser):
    card, call = Card(browser, "Combi"), showroom.api.call
    await card.box.fill("One\nTwo")
    await card.previews("One\nTwo")
    for line in (2, 4):
        await call("signs.set_page", PANEL, id=f"row {line}", message="Page", line=line)
    await card.previews("One\nTwo\n\nPage")
    await card.says("Lines that take turns with a page: 2")
    await card.says("An alert would take the whole sign")
    await browser.check("card-rows")
    await call("signs.clear", PANEL)

    await card.button("Options").click()
    line = card.root.get_by_role("spinbutton", name="Line")
    await line.fill("2")
    await card.box.fill("Mine")
    await call("signs.show", PANEL, message="Old")
    await card.previews("Old\nMine")
    await call("signs.show", PANEL, message="New")
    await card.previews("New\nMine")
    await line.fill("")
    await card.box.fill("2.6")
    decimals = card.root.get_by_role("spinbutton", name="Decimals")
    await decimals.fill("0")
    await card.previews("3")
    await decimals.fill("")
    await reopen_at_once(card)
    await card.button("Options").click()


async def reopen_at_once(card):
    """A panel that is opened just as it has closed must not spill over what follows it."""
    spill = await card.button("Options").evaluate(
        """async (header) => {
          const wait = (time) => new Promise((done) => setTimeout(done, time));
          const inside = header.getRootNode(), panel = inside.host;
          header.click();
          await new Promise(requestAnimationFrame);
          await wait(50);
          header.click();
          for (const animation of inside.getAnimations()) animation.finish();
          await wait(700);
          const bottom = (it) => it.getBoundingClientRect().bottom;
          return bottom(panel.firstElementChild) - bottom(panel);
        }"""
    )
    await expect(card.button("Options")).to_have_attribute("aria-expanded", "true")
    assert spill < 1
    for key, is_open in (("Space", "false"), ("Enter", "true")):
        await card.button("Options").press(key)
        await expect(card.button("Options")).to_have_attribute("aria-expanded", is_open)


async def use_alerts_and_controls(showroom, browser):
    card, panel = Card(browser, "Combi"), showroom.device("combi")
    await showroom.api.call("signs.set_page", PANEL, id="menu", message="Soup", dwell=600)
    await card.box.fill(MARKUP)
    await card.button("Options").click()
    await card.root.get_by_role("spinbutton", name="Duration of an alert").fill("600")
    await card.button("Alignment").click()
    await card.root.get_by_text("Right", exact=True).click()
    await card.button("Alert").click()
    await until(lambda: panel.lines[0] == f" {MARKUP}")
    await expect(card.wishes).to_contain_text([MARKUP, "Soup"])
    await card.says("An alert covers the sign")
    await expect(card.wishes.first).to_contain_text("In view")
    await expect(card.wishes.last).not_to_contain_text("In view")
    await expect(card.wishes.first).to_contain_text("10 min left")
    await expect(card.wishes.last).to_contain_text(f"Covered by “{MARKUP}”")
    await expect(card.root.locator("b, img[src=x]")).to_have_count(0)
    await card.button("Options").click()
    await card.says("Alignment: Right · Duration of an alert: 600 s")
    await card.button("Reset").click()
    await expect(card.root.get_by_text("Alignment: Right")).to_have_count(0)
    await expect(card.box).to_have_value(MARKUP)
    await card.button("Controls").click()
    await browser.check("card-alerts")
    await click_dismiss_twice(card, browser.page)
    await clear_with_a_question(card, browser.page, panel)

    await showroom.api.call("signs.show", PANEL, message="Lit")
    await expect(card.root.get_by_text("Brightness")).to_have_count(0)
    await card.root.get_by_role("group", name="Quiet").locator("ha-entity-toggle").click()
    await until(lambda: panel.text == "")
    await card.says("The sign is quiet")
    await card.says("Show: This shows once Quiet is off. Alert: Only an urgent one gets through")
    # A page from the settings is not the card's to remove.
    display = Card(browser, "ND48-RS")
    await expect(display.wishes.filter(has_text="Outdoor")).to_be_visible()
    await expect(display.button("Dismiss")).to_have_count(0)
    await expect(display.button("Draw")).to_have_count(0)


async def click_dismiss_twice(card, page):
    """The second click comes after the alert has gone, and must not reach the page below it."""
    soup = card.wishes.filter(has_text="Soup")
    await card.button("Dismiss").first.hover()
    place = await soup.bounding_box()
    for _ in range(2):
        await page.mouse.down()
        await page.mouse.up()
        await expect(card.wishes).to_have_count(1)
        await page.wait_for_timeout(1600)
    assert await soup.bounding_box() == place
    await card.box.hover()
    await expect(card.root.locator("li")).to_have_text([re.compile("Soup")])


async def clear_with_a_question(card, page, panel):
    press = card.root.get_by_role("group", name="Clear").get_by_role("button", name="Press")
    for answer, text in (("Cancel", "Soup"), ("OK", "")):
        await press.click()
        await expect(page.get_by_text("Clear also removes every alert")).to_be_visible()
        assert panel.text == "Soup"
        await page.get_by_role("button", name=answer, exact=True).click()
        await expect(page.get_by_text("Clear also removes every alert")).to_be_hidden()
        await until(lambda text=text: panel.text == text)
    await expect(card.wishes).to_have_count(0)
    # With nothing but the standing message to lose, it does not ask.
    await card.button("Show").click()
    await until(lambda: panel.text == MARKUP)
    await press.click()
    await until(lambda: panel.text == "")


async def draw_with_a_mouse(showroom, browser):
    card, mouse = Card(browser, "FOK-GYEM"), browser.page.mouse
    sign = showroom.device("fokgyem")
    before = lit_dots(sign)
    await card.button("Draw").click()
    await expect(card.button("Show drawing")).to_be_disabled()
    await card.button("Erase all").click()
    await card.button("Undo").click()
    await mouse.click(*await card.dot(0, 0, 112))
    await card.button("Show drawing").click()
    await until(lambda: lit_dots(sign) == before ^ {(0, 0)})
    assert len(before) > 50

    await card.button("Erase all").click()
    await card.dots.hover(position={"x": 5, "y": 5})
    await mouse.move(*await card.dot(2, 2, 112))
    await mouse.down()
    await mouse.move(*await card.dot(9, 9, 112))
    await mouse.up()
    await mouse.click(*await card.dot(5, 5, 112))
    for key in ("ArrowRight", "ArrowRight", "Space"):
        await card.dots.press(key)
    await mouse.click(*await card.dot(20, 3, 112))
    await card.dots.press("Control+z")
    await card.button("Show drawing").click()
    drawn = {(n, n) for n in range(2, 10)} - {(5, 5)} | {(7, 5)}
    await until(lambda: lit_dots(sign) == drawn)
    await showroom.api.call("signs.alert", BUS_SIGN, id="stop", message="Stop")
    await expect(card.root.locator("ha-expansion-panel", has_text="Undo")).to_contain_text(
        "An alert covers the sign"
    )
    await browser.check("card-drawing")
    await showroom.api.call("signs.clear", BUS_SIGN)
    await card.button("Draw").click()


async def pick_an_icon(showroom, browser):
    card, sign = Card(browser, "FOK-GYEM"), showroom.device("fokgyem")
    await showroom.api.call("signs.show", BUS_SIGN, message="", icon="mdi:bell")
    bell = lit_dots(sign)
    await showroom.api.call("signs.clear", BUS_SIGN)
    await card.box.fill("")
    await card.button("Options").click()
    await card.button("Icon").click()
    await card.root.locator("ha-icon-picker input").fill("bell")
    await card.root.get_by_text("mdi:bell", exact=True).click()
    await card.says("Icon: mdi:bell")
    await card.button("Show").click()
    await until(lambda: lit_dots(sign) == bell != set())
    await browser.check("card-icon")


async def go_to_the_page_form(showroom, browser):
    page = browser.page
    await Card(browser, "ND48-RS").root.get_by_role("link", name="Edit", exact=True).click()
    entry = page.locator("ha-config-entry-row.highlight")
    await expect(entry).to_contain_text("ND48-RS")
    await browser.check("card-to-settings")
    await entry.get_by_role("button", name="Edit page").click()
    await expect(page.locator("dialog-data-entry-flow ha-form").first).to_be_visible()


async def test_from_the_wheel_for_every_kind_of_user(tmp_path, request):
    instance, sign = Instance(tmp_path / "config"), FokGyem(width=256, height=16)
    site = from_wheel(tmp_path, instance.folder)
    with closing(await TcpPort(Bus(sign, timed=False)).start()) as port:
        async with instance.running(os.environ | {"PYTHONPATH": str(site)}) as api:
            await api.add_sign("fokgyem", device=port.device, width=256, height=16)
            await api.call("signs.set_page", BUS_SIGN, id="bus", message="Keleti pályaudvar")
            async with browsing(instance, request) as browser:
                await pick_and_edit_the_card(browser)
                user = await add_user(browser, instance, "system-users")
                reader = await add_user(browser, instance, "system-read-only")
            async with browsing(instance, request, reader) as browser:
                await browser.visit(DASHBOARD)
                card = Card(browser, "Hall")
                await card.shows("Keleti pályaudvar")
                await expect(card.wishes).to_have_count(1)
                await expect(card.box).to_have_count(0)
                await expect(card.root.get_by_role("button")).to_have_count(0)
            async with browsing(instance, request, user, **PHONE, color_scheme="dark") as browser:
                await browser.visit(DASHBOARD)
                await use_a_phone(browser, sign)
                await change_language(browser)
    assert complaints(instance.log) == []


async def pick_and_edit_the_card(browser):
    page = browser.page
    await make_dashboard(browser, [])
    await browser.visit(f"{DASHBOARD}/0?edit=1")
    await page.get_by_role("button", name="Add card").click()
    await page.get_by_role("tab", name="By card").click()
    await page.locator("hui-card-picker").get_by_role("textbox").fill("Signs")
    await expect(Card(browser, "FOK-GYEM").face).to_be_visible()
    await expect(Card(browser, "FOK-GYEM").button("Show")).to_be_attached()
    await page.locator("hui-card-picker .card", has=page.locator("signs-card")).click()
    editor = page.locator("hui-dialog-edit-card")
    # The picker's samples of Home Assistant's own cards ask for pictures from the internet.
    browser.foreign_requests.clear()
    await editor.get_by_role("textbox", name="Name").fill("Hall")
    await expect(editor.get_by_role("switch", name="View only")).to_be_attached()
    await Card(browser, "Hall").shows("Keleti pályaudvar")
    await browser.check("card-editor")
    await editor.get_by_role("button", name="Save").click()
    await expect(editor.get_by_role("button", name="Save")).to_be_hidden()
    stored = await browser.command("lovelace/config", url_path=DASHBOARD[1:])
    assert stored["views"][0]["sections"][0]["cards"] == [card_for(BUS_SIGN, name="Hall")]


async def use_a_phone(browser, sign):
    page, card = browser.page, Card(browser, "Hall")
    await card.check_face()
    assert await card.contrast_of("Show") >= 4.5
    await card.button("Controls").tap()
    await expect(card.root.get_by_role("group", name="Clear")).to_be_visible()
    await expect(card.root.get_by_role("link")).to_have_count(0)
    await card.button("Controls").tap()
    await card.button("Dismiss").tap()
    await card.box.fill("By keyboard")
    await card.previews("By keyboard")
    await browser.check("card-phone")
    for key in ("Tab", "Tab", "Enter"):
        await page.keyboard.press(key)
    await until(lambda: read_dots(sign.lines, 16) == "By keyboard")

    await card.button("Draw").tap()
    await card.button("Erase all").tap()
    await card.root.get_by_role("slider").press("End")
    await page.wait_for_timeout(500)
    finger = await page.context.new_cdp_session(page)
    for kind, dots in (("Start", [(255, 0)]), ("Move", [(255, 15)]), ("End", [])):
        points = [dict(zip("xy", await card.dot(*dot, 256), strict=True)) for dot in dots]
        await finger.send(
            "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points}
        )
    await card.button("Show drawing").tap()
    await until(lambda: lit_dots(sign) == {(255, y) for y in range(16)})
    await card.check_face()
    await browser.check("card-phone-drawing")


async def change_language(browser):
    card = Card(browser, "Hall")
    await card.button("Options").tap()
    for language in ("es", "fr", "pl", "hu"):
        await browser.command(
            "frontend/set_user_data", key="language", value={"language": language}
        )
        strings = words(language)
        await expect(card.button(strings["common"]["card_show"])).to_be_visible()
        label = strings["services"]["show"]["fields"]["message"]["name"]
        await expect(card.root.get_by_role("textbox", name=label)).to_have_value("By keyboard")
        await card.check_face()
        await browser.check(f"card-phone-{language}")


async def test_from_the_zip_through_hiding_a_restart_and_an_update(tmp_path, request):
    instance, panel = Instance(tmp_path / "config"), Combi()
    from_zip(tmp_path, instance.folder)
    docs = (ROOT / "docs/card.md").read_text()
    examples = re.findall(r"```yaml\n(type: custom:signs-card.*?)```", docs, re.S)
    desk, wall = (yaml.safe_load(each) | {"entity": PANEL} for each in examples)
    async with AsyncExitStack() as stack:
        port = stack.enter_context(closing(await TcpPort(Bus(panel, timed=False)).start()))
        async with instance.running() as api:
            await api.add_sign("combi", device=port.device)
            browser = await stack.enter_async_context(browsing(instance, request))
            page, card, pictures = browser.page, Card(browser, "Combi"), []
            page.on("websocket", lambda socket: note_pictures(socket, pictures))
            wall["grid_options"] = {"rows": 2}
            await make_dashboard(browser, [desk], [card_for("notify.gone"), card_for("")], [wall])
            await card.says("Nothing has been sent yet")
            await api.call("signs.show", PANEL, message="First")
            await card.shows("First")
            await meet_errors(browser, panel)
            await card.box.fill("Draft")
            await card.previews("Draft")

            await page.get_by_role("tab", name="View 1").click()
            await page.get_by_text("notify.gone is not the notify entity").wait_for()
            pictures.clear()
            await api.call("signs.show", PANEL, message="Hidden")
            await page.wait_for_timeout(1000)
            assert pictures == []
            await page.get_by_role("tab", name="View 0").click()
            await card.shows("Hidden")
            assert pictures

            tablet = await page.context.new_page()
            await tablet.goto(f"{instance.url}{DASHBOARD}/2")
            await expect(tablet.get_by_role("img", name="On the sign: Hidden")).to_be_visible()
            frame = tablet.locator("signs-card ha-card")
            assert await frame.evaluate("(it) => it.scrollHeight <= it.clientHeight")
        await card.says("Waiting for Home Assistant")
        await card.button("Show").click()
        await card.says("Not sent")

        with (instance.folder / "custom_components/signs/_hass/card/www/dom.js").open(
            "a"
        ) as module:
            module.write("window.isUpdated = true;")
        async with instance.running() as api:
            await api.call("signs.show", PANEL, message="Again")
            await card.shows("Again")
            await card.says("Reload this page")
            await card.says("Not sent")
            await card.button("Show").click()
            await until(lambda: panel.text == "Draft")
            await tablet.wait_for_function("window.isUpdated")
            await expect(tablet.get_by_role("img", name="On the sign: Draft")).to_be_visible()
            await page.reload()
            await card.shows("Draft")
            assert await page.evaluate("window.isUpdated")
            await expect(page.get_by_text("Reload this page")).to_have_count(0)
    expected = re.compile("does not answer|is back|the limit is 4096")
    assert [each for each in complaints(instance.log) if not expected.search(each)] == []


async def meet_errors(browser, panel):
    card = Card(browser, "Combi")
    await card.box.fill("A" * 4097)
    await card.says("the limit is 4096")
    panel.dead = True
    await card.box.fill(MARKUP)
    await card.button("Show").click()
    await expect(card.root.locator(".outcome ha-alert:visible")).to_contain_text("Combi")
    await card.says("The sign is away")
    await expect(card.box).to_have_value(MARKUP)
    await card.shows("First")
    await browser.check("card-error")
    panel.dead = False
    await card.shows(MARKUP)
    await expect(card.root.locator("ha-alert:visible")).to_have_count(0)


def note_pictures(socket, pictures):
    socket.on("framereceived", lambda frame: "data:image/png" in frame and pictures.append(frame))
