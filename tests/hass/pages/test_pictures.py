"""Pictures as pages and alerts."""

import asyncio
from io import BytesIO

import pytest
from homeassistant.components.camera import Camera
from homeassistant.components.image import ImageEntity
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.util import dt as dt_util
from PIL import Image

from tests.support.checks import fails, our_tasks
from tests.support.dots import read_dots
from tests.support.flows import field_names, fill, open_form, starting_values
from tests.support.lists import provide


def png(lit):
    """Return a picture of 280 by 70 that is 28 by 7 dots, with that many lit on the left."""
    image = Image.new("L", (280, 70))
    image.paste(255, (0, 0, 10 * lit, 70))
    image.save(file := BytesIO(), "PNG")
    return file.getvalue()


def lit_of(sign):
    (row,) = set(sign.device.lines)
    return row.count("#")


class Door(Camera):
    entity_id = "camera.door"
    snapshots, seconds = 0, 0

    async def async_camera_image(self, width=None, height=None):
        self.snapshots += 1
        await asyncio.sleep(self.seconds)
        return png(self.snapshots)


class Radar(ImageEntity):
    entity_id = "image.radar"
    _attr_content_type = "image/png"
    fetches = 0

    def put(self, content):
        self.content, self._attr_image_last_updated = content, dt_util.utcnow()
        self.async_write_ha_state()

    async def async_image(self):
        self.fetches += 1
        return self.content


@pytest.fixture
async def sign(hass, rig, tmp_path):
    hass.config.allowlist_external_dirs = {str(tmp_path)}
    return await rig.add("fokgyem", width=28)


async def test_a_file_is_kept_as_its_dots(sign, tmp_path):
    (path := tmp_path / "a.png").write_bytes(png(5))
    await sign.call("set_page", id="a", image=str(path), invert=True)
    await sign.call("alert", id="b", bitmap="#.", fit="stretch")
    assert lit_of(sign) == 14
    path.unlink()
    await sign.reload()
    await sign.call("dismiss", id="b")
    assert sign.device.lines == ["." * 5 + "#" * 23] * 7
    assert sign.state("sensor", "showing").state == "picture"


async def test_a_picture_in_a_region_and_beside_its_caption(rig):
    sign = await rig.add("fokgyem", width=112, height=16)
    await sign.call("set_page", id="a", bitmap="#", fit="stretch", line=2, column="11-20")
    assert sign.device.lines == ["." * 112] * 9 + ["." * 10 + "#" * 10 + "." * 92] * 7
    await sign.call("alert", bitmap="#", fit="contain", caption="Door", align="left")
    assert {row[:19] for row in sign.device.lines} == {"#" * 16 + "..."}
    assert read_dots([row[19:] for row in sign.device.lines], 16) == "Door"


@pytest.mark.parametrize(("page", "seconds"), [({}, 60), ({"interval": 10}, 10)])
async def test_a_camera_is_asked_at_each_interval(sign, hass, page, seconds):
    door = await provide(hass, Door())
    await sign.call("set_page", id="a", camera="camera.door", **page)
    assert lit_of(sign) == 1
    await asyncio.sleep(3.5 * seconds)
    assert (lit_of(sign), door.snapshots) == (4, 4)
    door.seconds = 1000
    await sign.comes_to_show("----")
    await sign.call("clear")
    door.snapshots = 0
    await asyncio.sleep(300)
    await sign.unload()
    assert (door.snapshots, our_tasks()) == (0, [])


async def test_an_image_entity_is_followed_as_it_changes(sign, hass):
    radar = await provide(hass, Radar(hass))
    radar.put(png(3))
    await sign.call("set_page", id="a", camera="image.radar")
    await asyncio.sleep(600)
    assert (lit_of(sign), radar.fetches) == (3, 1)
    radar.put(b"no picture")
    await sign.comes_to_show("----", 5)
    for lit in range(1, 21):
        radar.put(png(lit))
        await asyncio.sleep(0.1)
    await asyncio.sleep(5)
    assert lit_of(sign) == 20
    assert radar.fetches < 8


async def test_the_form_offers_an_image_entitys_picture(sign, hass, rig):
    (await provide(hass, Radar(hass))).put(png(3))
    form = await fill(sign, await open_form(sign), source="image.radar", details=True)
    assert starting_values(form).items() >= {"camera": "image.radar", "interval": 60}.items()
    data = (await fill(sign, form, **starting_values(form)))["data"]
    await asyncio.sleep(5)
    assert ("source" in data, lit_of(sign)) == (False, 3)

    form = await fill(sign, await open_form(sign), source="image.radar", details=True)
    assert (await fill(sign, form))["data"].keys() & {"source", "camera"} == {"source"}
    panel = await rig.add("combi")
    form = await fill(panel, await open_form(panel), source="image.radar", details=True)
    assert "camera" not in field_names(form)


async def test_the_form_keeps_a_file_as_its_dots(sign, tmp_path):
    picked = {"media_content_id": str(tmp_path / "a.png"), "media_content_type": "image/png"}
    form = await fill(sign, await open_form(sign), image=picked, details=True)
    form = await fill(sign, form, invert=True)
    assert form["errors"] == {"base": "image_unavailable"}
    (tmp_path / "a.png").write_bytes(png(5))
    result = await fill(sign, form, invert=True)
    assert (result["title"], result["data"].keys()) == ("Image", {"bitmap", "dwell"})
    await asyncio.sleep(5)
    assert lit_of(sign) == 23


async def test_what_is_refused(sign, rig, hass, hass_read_only_user):
    with fails("no_pictures"):
        await (await rig.add("combi")).call("alert", bitmap="#")
    for page, key in (
        ({"bitmap": "#x"}, "bitmap_character"),
        ({"bitmap": "#", "message": "A"}, "one_of"),
        ({"message": "A", "dither": True}, "needs_field"),
        ({"image": "/nowhere.png"}, "image_not_allowed"),
        ({"camera": sign.entity_id("image", "preview")}, "follows_itself"),
    ):
        with fails(key):
            await sign.call("set_page", id="a", **page)
    door = await provide(hass, Door())
    hass_read_only_user.mock_policy({"entities": {"domains": {"notify": True}}})
    context = Context(user_id=hass_read_only_user.id)
    for page in (
        {"camera": "camera.door"},
        {"image": "camera.door"},
        {"image": "media-source://camera/camera.door"},
    ):
        with pytest.raises(Unauthorized):
            await sign.call("alert", context=context, **page)
    assert (door.snapshots, sign.text) == (0, "")
