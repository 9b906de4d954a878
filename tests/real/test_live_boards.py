"""The demo's live boards, in a real Home Assistant."""

import asyncio
import re

from tests.support.dots import read_dots
from tests.support.rig import until


async def test_the_demo_shows_its_live_boards_and_then_an_agenda_a_warning_and_a_score(showroom):
    await showroom.show_live_boards()
    display, board, panel, dots = map(showroom.device, ("nd48", "mnum", "combi", "fokgyem"))
    await until(lambda: re.fullmatch(r"\d\d?\.\d\d", display.text), 30)
    await until(lambda: re.fullmatch(r"4\.\d\d\n21\.5C", board.text), 30)
    first = board.text
    await until(lambda: board.text != first, 30)
    rows = r"Workshop\nOutdoor +21\.5C\nTea +5 min\nToday +\d\d/\d\d/\d{4}"
    await until(lambda: re.fullmatch(rows, panel.text), 30)
    await until(lambda: re.fullmatch(r"7E Keleti \d ?min", read_dots(dots.lines[:7]) or ""), 30)

    await showroom.api.post("/api/services/script/agenda", {})
    agenda = r"Coming up\nDelivery .*\d:00\nAudit .*\nOpen day .*"
    await until(lambda: re.fullmatch(agenda, panel.text), 30)
    await until(lambda: (display.text, display.blink) == ("33.0C", True), 30)
    await until(lambda: re.fullmatch(r"21   9\n4\.\d\d", board.text), 30)

    await showroom.show_pictures()

    async def shows_the_chart():
        # A bar's outline has the same foot, so the dots alone do not tell which page is up.
        showing = await showroom.api.get("/api/states/sensor.fok_gyem_4_showing")
        has_foot = dots.lines[-1].endswith("#" * 50)
        return has_foot and re.fullmatch(r"Power 24 ?ct Min 3 Max 38", showing["state"])

    async with asyncio.timeout(90):
        while not await shows_the_chart():  # noqa: ASYNC110
            await asyncio.sleep(0.2)
