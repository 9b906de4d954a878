"""What a card is told over Home Assistant's websocket."""

import asyncio

import pytest
from homeassistant.exceptions import HomeAssistantError

from tests.support.card_feed import permit
from tests.support.files import SIGNS
from tests.support.rig import until


async def test_the_picture_is_what_was_delivered(rig, watch):
    sign = await rig.add("combi")
    card = await watch(sign)
    assert card.sign["untouched"]
    foretold = await sign.call("preview", message="One", response=True)
    await sign.show("One")
    await until(lambda: card.sign["text"] == "One")
    assert card.state["image"] == foretold["screens"][0]["image"]

    sign.device.dead = True
    with pytest.raises(HomeAssistantError, match=sign.entry.title):
        await sign.show("Two")
    await until(lambda: card.sign["away"])
    assert (card.sign["text"], card.state["image"]) == ("One", foretold["screens"][0]["image"])
    sign.device.dead = False
    await until(lambda: card.sign["text"] == "Two" and not card.sign["away"])


async def test_alerts_and_pages_are_listed(rig, hass, watch):
    sign = await rig.add("combi")
    card = await watch(sign)
    hass.states.async_set("sensor.power", "5", {"unit_of_measurement": "W"})
    await sign.call("set_page", id="power", source="sensor.power")
    await sign.call("alert", id="door", message="Door", route="7")
    await asyncio.sleep(1)
    listed = [
        (each["kind"], each["title"], each["text"].replace(" ", ""), each["in_view"])
        for each in card.sign["wishes"]
    ]
    assert listed == [("alert", None, "7Door", True), ("page", "power", "5W", False)]


async def test_it_tells_why_a_message_may_wait(rig, watch):
    sign = await rig.add("combi")
    card = await watch(sign)
    assert card.sign["waits"] is None
    await sign.call("set_page", id="menu", message="Soup\n\nPie")
    await until(lambda: card.sign["waits"] == "pages")
    assert card.sign["wishes"][0]["text"] == "Soup / Pie"
    await sign.use("switch.turn_on", "hold")
    await until(lambda: card.sign["waits"] == "hold")
    await sign.call("alert", id="door", message="Door")
    await until(lambda: card.sign["waits"] == "alert")


@pytest.mark.parametrize(
    ("kind", "own", "fields"),
    [
        ("nd48", {"blink", "brightness"}, {"blink"}),
        ("combi", {"blink", "format"}, {"line", "blink", "table"}),
        ("fokgyem", set(), {"route", "table"}),
    ],
)
async def test_only_this_signs_controls_are_offered(rig, watch, kind, own, fields):
    card = await watch(await rig.add(kind))
    offered = {
        name
        for name in ("blink", "brightness", "format", "color", "quiet")
        if any(each.endswith(name) for each in card.sign["controls"])
    }
    assert offered == own | {"quiet"}
    assert set(card.sign["form"]["fields"]) == fields | {"align", "decimals", "overflow"}
    assert card.sign["form"]["dots"] == ({"width": 96, "height": 7} if kind == "fokgyem" else None)


async def test_it_outlasts_a_reload_and_is_silent_when_nothing_changes(rig, watch):
    sign = await rig.add("combi")
    card = await watch(sign)
    await sign.unload()
    await until(lambda: card.sign is None and card.state["image"] is None)
    await sign.load()
    await sign.show("Back")
    await until(lambda: card.sign and card.sign["text"] == "Back")
    await asyncio.sleep(1)
    card.events.clear()
    await sign.show("Back")
    await asyncio.sleep(40)
    assert card.events == []


async def test_a_flood_costs_five_pictures_a_second_and_ends_on_the_last(rig, hass, watch):
    sign = await rig.add("mnum")
    card = await watch(sign)
    card.events.clear()
    began = hass.loop.time()
    for number in range(100):
        await sign.show(number)
    await until(lambda: card.sign["text"] == "99")
    assert len(card.events) <= 5 * (hass.loop.time() - began) + 1 < 100


async def test_nothing_comes_after_unsubscribing(rig, watch):
    sign = await rig.add("combi")
    card = await watch(sign)
    await card.socket.send_json({"id": 2, "type": "unsubscribe_events", "subscription": 1})
    await asyncio.sleep(1)
    card.events.clear()
    await sign.show("Unseen")
    await sign.reload()
    await asyncio.sleep(1)
    assert card.events == []


async def test_a_user_learns_only_what_their_entities_tell(rig, watch, hass_admin_user):
    sign = await rig.add("combi")
    await sign.call("alert", id="code", message="1234", priority="urgent")
    await sign.quiet(True)
    blink = sign.entity_id("switch", "blink")
    permit(hass_admin_user, {sign.entity_id(): {"read": True}, blink: True})
    card = await watch(sign)
    assert card.state["image"] is None
    assert card.sign == {
        "name": sign.entry.title,
        "away": False,
        "quiet": False,
        "untouched": False,
        "text": "",
        "wishes": [],
        "controls": [blink],
        "waits": None,
        "form": None,
    }


async def test_only_a_sign_that_the_user_may_read_is_followed(
    rig, hass, hass_ws_client, hass_admin_user
):
    sign = await rig.add("combi")
    other = sign.entity_id("switch", "quiet")
    permit(hass_admin_user, {other: True, "notify.none": True})
    socket = await hass_ws_client(hass)
    codes = []
    for entity_id in (sign.entity_id(), other, "notify.none"):
        await socket.send_json_auto_id({"type": "signs/subscribe", "entity_id": entity_id})
        codes.append((await socket.receive_json())["error"]["code"])
    assert codes == ["unauthorized", "not_found", "not_found"]


async def test_the_list_writes_dates_as_the_sign_does(rig, hass, watch):
    sign = await rig.add("combi", options={"hours": "12"})
    hass.states.async_set("calendar.a", "off", {"start_time": "2026-12-24 21:00:00"})
    for time_format in ("auto", "date"):
        await sign.call("set_page", id=time_format, source="calendar.a", time_format=time_format)
    card = await watch(sign)
    assert [wish["text"] for wish in card.sign["wishes"]] == ["12/24/2026 9:00 PM", "12/24/2026"]


def test_the_card_is_under_60_kilobytes():
    source = SIGNS / "_hass/card/www"
    assert 0 < sum(path.stat().st_size for path in source.iterdir()) < 60_000
