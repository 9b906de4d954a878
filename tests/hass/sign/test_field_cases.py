"""Small ways in which a sign's entities once went wrong."""

import asyncio
from datetime import datetime, timedelta

from tests.support.checks import our_log


def alerts(sign):
    return sign.state("sensor", "showing").attributes["alerts"]


async def test_a_notification_that_is_raised_again_as_high(rig):
    sign = await rig.add("combi", options={"notify_as": "alert"})
    await sign.use("notify.send_message", "message", message="FIRST")
    await sign.call("alert", id=alerts(sign)[0]["id"], message="HIGH", priority="high", duration=5)
    await sign.use("notify.send_message", "message", message="SECOND")
    assert await sign.watch(12) == ["HIGH", "SECOND", ""]


async def test_a_color_that_an_option_takes_away_is_no_damage(rig, hass, caplog):
    sign = await rig.add("mnum")
    await sign.use("select.select_option", "color", option="green")
    await sign.show("12")
    hass.config_entries.async_update_entry(
        sign.entry, options={**sign.entry.options, "colors": False}
    )
    await asyncio.sleep(5)
    assert (sign.text, our_log(caplog)) == ("12", [])


async def test_an_alerts_end_follows_a_step_of_the_clock(rig, clock):
    sign = await rig.add("combi")
    await sign.call("alert", message="A", duration=3600)
    await asyncio.sleep(5)
    before = datetime.fromisoformat(alerts(sign)[0]["until"])
    clock.wall_offset += 600
    await asyncio.sleep(65)
    assert datetime.fromisoformat(alerts(sign)[0]["until"]) - before == timedelta(seconds=600)


async def test_reading_the_blank_face_does_not_lay_scrolling_text_out_again(rig, monkeypatch):
    sign = await rig.add("combi")
    data, laid_out = sign.entry.runtime_data, []
    surface = type(data.client.surface(None))
    lay_out = surface.lay_out

    def count(self, content, *args):
        laid_out.append(content)
        return lay_out(self, content, *args)

    monkeypatch.setattr(surface, "lay_out", count)
    # As an open card does at each step.
    data.presenter.add_listener(lambda: data.playlist.planner.blank_screen)
    await sign.show("The quick brown fox " * 20, overflow="scroll")
    await asyncio.sleep(1)
    laid_out.clear()
    assert len(await sign.watch(10)) > 10
    assert laid_out == []
