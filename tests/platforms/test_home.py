"""A sign among a home's areas, groups, scenes and automations."""

import asyncio
from fnmatch import fnmatch
from io import BytesIO

import pytest
from homeassistant.components import media_source
from homeassistant.components.camera import Camera, CameraEntityFeature
from homeassistant.components.homeassistant.exposed_entities import (
    async_expose_entity,
    async_should_expose,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.service import async_get_all_descriptions
from homeassistant.setup import async_setup_component
from PIL import Image

from tests.support.checks import fails
from tests.support.guide import configuration
from tests.support.home import group_of, listen, put_in_hall


async def named(rig, title, kind="combi", **settings):
    sign = await rig.add(kind, load=False, **settings)
    rig.hass.config_entries.async_update_entry(sign.entry, title=title)
    await sign.load()
    await asyncio.sleep(1)
    return sign


@pytest.mark.parametrize("action", ["homeassistant.turn_on", "switch.turn_on", "switch.toggle"])
async def test_turning_on_a_place_leaves_its_sign_alone(hass, rig, action):
    assert await async_setup_component(hass, "homeassistant", {})
    sign = await rig.add("combi")
    put_in_hall(hass, sign)
    await sign.show("Hello")
    for target in ({"area_id": "hall"}, {"floor_id": "ground"}, {"label_id": "loud"}):
        await hass.services.async_call(*action.split("."), target, True)
        assert [each.state for each in hass.states.async_all("switch")] == ["off"] * 3
    assert await sign.watch(1) == ["Hello"]
    await sign.quiet(True)
    assert sign.text == ""


async def test_the_released_switches_leave_assist_once(hass, rig):
    assert await async_setup_component(hass, "homeassistant", {})
    sign = await rig.add("combi", load=False)
    released = er.async_get(hass).async_get_or_create(
        "switch", "signs", f"{sign.entry.entry_id}_quiet", config_entry=sign.entry
    )
    assert async_should_expose(hass, "conversation", released.entity_id)
    await sign.load()
    assert not async_should_expose(hass, "conversation", released.entity_id)
    async_expose_entity(hass, "conversation", released.entity_id, True)
    await sign.reload()
    assert async_should_expose(hass, "conversation", released.entity_id)


@pytest.mark.parametrize(("options", "seconds"), [({}, 10), ({"notify_seconds": 45}, 45)])
async def test_a_notification_passes_where_the_owner_wants_it_to(hass, rig, options, seconds):
    passing = await rig.add("combi", options={"notify_as": "alert", **options})
    standing = await rig.add("combi")
    family = await group_of(hass, "family", passing.entity_id(), standing.entity_id())
    await passing.show("Welcome")
    data = {"entity_id": family, "title": "Door", "message": "Ding"}
    await hass.services.async_call("notify", "send_message", data, True)
    assert await passing.watch(seconds - 1) == ["Door\nDing"]
    await asyncio.sleep(2)
    assert (passing.text, standing.text) == ("Welcome", "Door\nDing")
    with fails("empty_alert"):
        await passing.use("notify.send_message", "message", message="")


async def test_a_long_notification_stays_until_it_has_been_shown(rig):
    sign = await rig.add("nd48", options={"notify_as": "alert", "notify_seconds": 1})
    await sign.show("21")
    await sign.use("notify.send_message", "message", message="HELLO PEOPL")
    assert await sign.watch(20) == ["HELLO", "PEOPL", "21"]


async def test_alert_events(rig):
    heard = listen(sign := await rig.add("combi"))
    await sign.call("alert", id="fire", message="Fire", priority="urgent")
    await sign.call("alert", id="mail", message="Mail", duration=5)
    await sign.call("alert", id="fire", message="Fire", priority="urgent")
    await sign.call("renew_alert", id="mail", duration=20)
    await sign.call("dismiss", id="nothing")
    await asyncio.sleep(15)
    await sign.reload()
    assert heard == [("raised", "fire", "Fire", "urgent"), ("raised", "mail", "Mail", "normal")]
    await asyncio.sleep(6)
    assert heard[2:] == [("expired", "mail", "Mail", "normal")]
    await sign.call("alert", id="door", message="Door")
    await sign.use("button.press", "clear")
    assert [each[:2] for each in heard[3:]] == [
        ("raised", "door"),
        ("dismissed", "fire"),
        ("dismissed", "door"),
    ]


async def test_the_phone_hears_of_each_alarm_that_nobody_dismissed(hass, rig):
    sign = await named(rig, "panel")
    phone = await named(rig, "phone", options={"notify_as": "alert"})
    er.async_get(hass).async_update_entity(phone.entity_id(), new_entity_id="notify.phone")
    told = listen(phone)
    assert await async_setup_component(hass, "automation", configuration("automation"))

    async def alarms(*ids, priority="urgent"):
        for each in ids:
            await sign.call("alert", id=each, message=f"Alarm {each}", priority=priority)

    await alarms("smoke", "1.50", "frost")
    await alarms("mail", priority="normal")
    await asyncio.sleep(200)
    await sign.call("dismiss", id="smoke")
    await sign.call("dismiss", id="1.50")
    assert await hass.config_entries.async_reload(sign.entry.entry_id)
    assert told == []
    await asyncio.sleep(200)
    await alarms("flood", "gas")
    await sign.call("dismiss")
    await asyncio.sleep(600)
    raised = [message for kind, _, message, _ in told if kind == "raised"]
    assert raised == ["Nobody has dismissed: Alarm frost"]


async def test_the_page_controls(rig):
    sign = await rig.add("combi")
    for text in ("One", "Two"):
        await sign.call("set_page", id=text, message=text)
    await sign.comes_to_show("One")
    await sign.use("switch.turn_on", "hold")
    assert (await sign.watch(20), sign.state("switch", "hold").state) == (["One"], "on")
    await sign.use("button.press", "next_page")
    assert await sign.watch(20) == ["Two"]
    await sign.use("button.press", "identify")
    assert sign.text != "Two"
    await sign.comes_to_show("Two")
    await sign.use("switch.turn_off", "hold")
    assert await sign.watch(8) == ["Two", "One"]


async def test_a_scene_keeps_only_the_text_and_an_alert_keeps_all(hass, rig):
    assert await async_setup_component(hass, "scene", {})
    sign = await rig.add("fokgyem")
    await sign.show("Depot")
    plain = sign.device.lines
    await sign.show("Depot", route="7")
    styled = sign.device.lines
    await sign.call("alert", message="Bell", duration=5)
    await asyncio.sleep(10)
    assert sign.device.lines == styled != plain
    snapshot = {"scene_id": "before", "snapshot_entities": sign.entity_id("text")}
    await hass.services.async_call("scene", "create", snapshot, True)
    await sign.show("Bell")
    await hass.services.async_call("scene", "turn_on", {"entity_id": "scene.before"}, True)
    assert sign.device.lines == plain


async def test_the_picker_takes_a_streaming_camera(hass, rig):
    class Streaming(Camera):
        entity_id = "camera.yard"
        _attr_supported_features = CameraEntityFeature.STREAM

        async def async_camera_image(self, width=None, height=None):
            Image.new("L", (96, 7), 255).save(picture := BytesIO(), "JPEG")
            return picture.getvalue()

    sign = await rig.add("fokgyem")
    for domain in ("stream", "camera"):
        assert await async_setup_component(hass, domain, {})
    await hass.data["camera"].async_add_entities([Streaming()])
    (listed,) = (await media_source.async_browse_media(hass, "media-source://camera")).children
    field = (await async_get_all_descriptions(hass))["signs"]["show_image"]["fields"]["image"]
    kind = listed.media_content_type
    assert not kind.startswith("image/")
    assert any(fnmatch(kind, pattern) for pattern in field["selector"]["media"]["accept"])
    picked = {"media_content_id": listed.media_content_id, "media_content_type": kind}
    for fields in ({"image": picked}, {"camera": "camera.yard"}):
        await sign.call("clear")
        await sign.call("show_image", **fields)
        assert sign.device.lines == ["#" * 96] * 7
    with fails("one_of", "camera"):
        await sign.call("show_image", image=picked, camera="camera.yard")
