"""A sign in a household's notify group."""

import asyncio

import pytest
from homeassistant.exceptions import HomeAssistantError

from tests.support.home import group_of, listen


async def notify(sign, *messages):
    for message in messages:
        await sign.use("notify.send_message", "message", message=message)


async def test_a_sign_with_one_row_leaves_the_others_their_title(hass, rig):
    display, panel = await rig.add("nd48"), await rig.add("combi")
    family = await group_of(hass, "family", display.entity_id(), panel.entity_id())
    data = {"entity_id": family, "title": "Door", "message": "12"}
    await hass.services.async_call("notify", "send_message", data, True)
    assert (display.text, panel.text) == ("12", "Door\n12")


async def test_a_sign_that_is_away_does_not_keep_a_notification_from_the_others(hass, rig):
    away, panel = await rig.add("combi", options={"notify_as": "alert"}), await rig.add("combi")
    family = await group_of(hass, "family", away.entity_id(), panel.entity_id())
    away.port.go_down()
    data = {"entity_id": family, "message": "Ding"}
    with pytest.raises(HomeAssistantError):
        await hass.services.async_call("notify", "send_message", data, True)
    assert panel.text == "Ding"


@pytest.mark.parametrize("seconds", [2, 10])
@pytest.mark.parametrize("gap", [0, 1])
async def test_each_notification_of_a_burst_gets_its_turn(rig, seconds, gap):
    sign = await rig.add("combi", options={"notify_as": "alert", "notify_seconds": seconds})
    await sign.show("Welcome")
    for message in "ABCD":
        await asyncio.sleep(gap)
        await notify(sign, message)
    assert await sign.watch(30) == [*"DCBA", "Welcome"]


async def test_long_notifications_of_a_burst_are_shown_whole(rig):
    sign = await rig.add("nd48", options={"notify_as": "alert"})
    await notify(sign, "11111 22222 33333", "44444 55555 66666", "77777 88888")
    shown = await sign.watch(40)
    assert "".join(text[:1] for text in shown) == "78456123"


async def test_a_notification_that_has_been_read_is_not_prolonged(rig):
    sign = await rig.add("combi", options={"notify_as": "alert"})
    await notify(sign, "A")
    await asyncio.sleep(7)
    await notify(sign, "B")
    assert await sign.watch(20) == ["B", ""]


async def test_a_flood_of_notifications_leaves_room_for_an_alarm(rig):
    heard = listen(sign := await rig.add("combi", options={"notify_as": "alert"}))
    await sign.call("alert", id="door", message="Door")
    await notify(sign, *map(str, range(70)))
    await sign.call("alert", id="smoke", message="Smoke", priority="urgent")
    assert sign.text == "Smoke"
    kept = [each["message"] for each in sign.state("sensor", "showing").attributes["alerts"]]
    assert set(kept) == {"Door", "Smoke", *map(str, range(54, 70))}
    ended = [(each[0], each[2]) for each in heard if each[0] != "raised"]
    assert ended == [("expired", str(number)) for number in range(54)]
