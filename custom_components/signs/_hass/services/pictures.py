"""`signs.show_image`."""

import asyncio

import voluptuous as vol
from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.util.hass_dict import HassKey

from ..._engine.model.bitmap import Bitmap
from ..._engine.model.errors import InputError
from ..._engine.pictures.decoding import Greys
from ..._engine.pictures.fitting import FITS, Treatment, fit_bitmap
from ...const import DOMAIN
from ..pictures import (
    async_read_picture,
    bitmap_field,
    camera_field,
    entity_behind,
    image_field,
)
from ..sign.sign import Sign
from .action import Action, Feature, check_may_read, check_one_of

_UNDER_WAY: HassKey[dict[ServiceCall, asyncio.Task[Greys]]] = HassKey(f"{DOMAIN}_pictures")


async def _show_image(sign: Sign, call: ServiceCall) -> None:
    hass, data = sign.hass, call.data
    if (face := sign.state.screen.picture) is None:
        raise InputError("no_pictures")
    check_one_of(call, "image", "bitmap", "camera")
    treatment = Treatment(face.width, face.height, data.get("fit"), data["dither"], data["invert"])

    async def prepare() -> Bitmap:
        if "bitmap" in data:
            return await hass.async_add_executor_job(fit_bitmap, data["bitmap"], treatment)
        return await hass.async_add_executor_job(treatment.applied, await _async_decoded(call))

    await sign.requests.async_show_when_ready(prepare())


async def _async_decoded(call: ServiceCall) -> Greys:
    """Fetch and decode a call's picture once, however many signs it goes to."""
    hass = call.hass
    under_way = hass.data.setdefault(_UNDER_WAY, {})

    async def fetch_and_decode() -> Greys:
        image = call.data.get("camera") or call.data["image"]
        if (entity_id := entity_behind(image)) is not None:
            await check_may_read(call, entity_id)
        return await async_read_picture(hass, image)

    def forget(task: asyncio.Task[Greys]) -> None:
        del under_way[call]
        # Every caller may have been cancelled, and left an error unread.
        if not task.cancelled():
            task.exception()

    if call not in under_way:
        under_way[call] = hass.async_create_task(fetch_and_decode(), eager_start=False)
        under_way[call].add_done_callback(forget)
    await asyncio.wait([task := under_way[call]])
    return task.result()


ACTIONS = (
    Action(
        "show_image",
        _show_image,
        {
            vol.Optional("image"): image_field,
            vol.Optional("camera"): camera_field,
            vol.Optional("bitmap"): bitmap_field,
            vol.Optional("fit"): vol.In(FITS),
            vol.Optional("dither", default=False): cv.boolean,
            vol.Optional("invert", default=False): cv.boolean,
        },
        needs=Feature.PICTURES,
    ),
)
