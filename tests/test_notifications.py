"""A sign in a household's notify group."""

import pytest
from homeassistant.exceptions import HomeAssistantError

from .test_targets import group_of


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
