"""The preview, fetched as a dashboard fetches it."""

import asyncio
from io import BytesIO

import pytest
from PIL import Image, ImageChops

from tests.support.checks import fails
from tests.support.rig import LIT, TYPES


@pytest.fixture
def look(hass_client):
    async def fetch(sign):
        response = await (await hass_client()).get(
            sign.state("image", "preview").attributes["entity_picture"]
        )
        assert response.content_type == "image/png"
        return Image.open(BytesIO(await response.read()))

    return fetch


def same(first, second):
    return ImageChops.difference(first.convert("RGB"), second.convert("RGB")).getbbox() is None


@pytest.mark.parametrize("kind", TYPES)
async def test_the_preview_follows_what_was_delivered_not_what_was_wished(rig, look, kind):
    sign = await rig.add(kind)
    blank, stamp = await look(sign), sign.state("image", "preview").state
    await sign.show("1.A")
    first = await look(sign)
    assert not same(blank, first)
    assert sign.state("image", "preview").state != stamp
    sign.port.go_down()
    await asyncio.sleep(1)
    with fails("port_failed_kept"):
        await sign.show("")
    assert same(first, await look(sign))
    assert sign.state("sensor", "showing").state == "1.A"
    await sign.port.start()
    await sign.comes_to_show("")
    await asyncio.sleep(2)
    assert same(blank, await look(sign))


async def test_each_disc_is_the_signs(rig, look):
    sign = await rig.add("fokgyem", width=40, height=16)
    await sign.show("Ő→")
    image = await look(sign)
    yellow = [
        [image.getpixel((15 + 10 * x, 15 + 10 * y))[0] > 200 for x in range(40)] for y in range(16)
    ]
    assert ["".join(".#"[dot] for dot in row) for row in yellow] == sign.device.lines


@pytest.mark.parametrize("kind", LIT)
async def test_blinking_is_animated(rig, look, kind):
    sign = await rig.add(kind)
    blank = await look(sign)
    await sign.show(["8", {"glyph": "6A"}], blink=True)
    image = await look(sign)
    image.seek(1)
    assert (image.n_frames, same(image, blank)) == (2, True)


async def test_scrolling_updates_the_preview_once_a_second(rig, hass):
    sign = await rig.add("nd48", options={"scroll_seconds": 0.1})
    await sign.show("ABCDEFGHIJKLMNOPQRSTUVWXYZ" * 9, overflow="scroll")
    stamps = set()
    for _ in range(100):
        await asyncio.sleep(0.1)
        stamps.add(sign.state("image", "preview").state)
        # As an open dashboard does.
        await hass.data["image"].get_entity(sign.entity_id("image", "preview")).async_image()
    assert 8 <= len(stamps) <= 11
