"""The search and the picture check at a phone's width; `--screenshots DIR` keeps the pictures."""

import asyncio
from contextlib import closing

import pytest

from emulator import Bus, FokGyem, Nd48, TcpPort
from tests.support.browser import CHROMIUM, open_browser
from tests.support.rig import until
from tests.support.wizard import PHONE, Wizard

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")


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
        async with open_browser(showroom.instance, screenshots, **PHONE) as browser:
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
            await wizard.choose("halves are swapped")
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
            await wizard.see("Signs to add: 3", "several")
            await wizard.choose("Add them")
            await wizard.see_picture(1, "check-digits")
            await wizard.choose("Something else")
            await wizard.see("did not come right", "failed")
            await wizard.choose("Save it anyway")
            await wizard.see("Signs added: 3", "added")
        added = {key: title for key, title in (await titles()).items() if key not in before}
        for entry_id in added:
            await showroom.api.delete(f"/api/config/config_entries/entry/{entry_id}")
    # The demo has an ND48-RS 01 on another port.
    first = f"ND48-RS 01 (127.0.0.1:{other_port.number})"
    assert list(added.values()) == ["FOK-GYEM 9", first, "ND48-RS 02", "ND48-RS 03"]
