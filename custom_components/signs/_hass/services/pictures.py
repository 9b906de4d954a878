"""`signs.show_image`, and the places that a picture may come from."""

import asyncio
import os
import stat
from pathlib import Path
from typing import Any

import voluptuous as vol
from homeassistant.components import media_source
from homeassistant.core import HomeAssistant, ServiceCall, split_entity_id, valid_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.util.hass_dict import HassKey

from ..._engine.model.bitmap import Bitmap
from ..._engine.model.errors import InputError
from ..._engine.pictures.decoding import MAX_IMAGE_BYTES, Greys, decode
from ..._engine.pictures.fitting import FITS, Treatment, fit_bitmap
from ...const import DOMAIN
from .. import fields
from ..sign.sign import Sign
from .action import Action, Feature, check_may_read, check_one_of

_ENTITY_DOMAINS = ("camera", "image")
_MEDIA = media_source.URI_SCHEME
_UNDER_WAY: HassKey[dict[ServiceCall, asyncio.Task[Greys]]] = HassKey(f"{DOMAIN}_pictures")
_DECODER: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_decoder")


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
        content = await _async_fetch(call, call.data.get("camera") or call.data["image"])
        # One at a time, since a large picture takes 200 MB while it is decoded.
        async with hass.data.setdefault(_DECODER, asyncio.Lock()):
            return await hass.async_add_executor_job(decode, content)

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


async def _async_fetch(call: ServiceCall, image: str) -> bytes:
    hass = call.hass
    if valid_entity_id(image) and (domain := split_entity_id(image)[0]) in _ENTITY_DOMAINS:
        image = f"{_MEDIA}{domain}/{image}"
    if not media_source.is_media_source_id(image):
        if not image.startswith("/"):
            raise InputError("image_not_allowed")
        return await hass.async_add_executor_job(_read_allowed, hass, Path(image))
    domain, _, identifier = image.removeprefix(_MEDIA).partition("/")
    if domain in _ENTITY_DOMAINS:
        await check_may_read(call, identifier)
    try:
        if snapshot := await media_source.async_get_media_image(hass, image):
            return snapshot.content
        path = (await media_source.async_resolve_media(hass, image, None)).path
    # The local source asserts that it knows a file's type.
    except (HomeAssistantError, AssertionError) as error:
        raise InputError("image_unavailable", reason=str(error) or identifier) from None
    if path is None:
        raise InputError("image_not_allowed")
    return await hass.async_add_executor_job(_read, path)


def _read_allowed(hass: HomeAssistant, path: Path) -> bytes:
    if "\0" in str(path) or not hass.config.is_allowed_path(os.path.realpath(path)):
        raise InputError("image_not_allowed")
    return _read(path)


def _read(path: Path) -> bytes:
    try:
        # Opening a pipe or a device could wait for ever.
        if not stat.S_ISREG(path.stat().st_mode):
            raise InputError("image_unreadable")
        with path.open("rb") as file:
            return file.read(MAX_IMAGE_BYTES + 1)
    except OSError as error:
        raise InputError("image_unavailable", reason=f"{path.name}: {error.strerror}") from None


def _image(value: Any) -> str:
    """Return the id in a media selector's answer, or the id, entity or path as given."""
    return cv.string(value.get("media_content_id") if isinstance(value, dict) else value)


def _bitmap(value: Any) -> str:
    return "\n".join(map(fields.text, value)) if isinstance(value, list) else fields.text(value)


ACTIONS = (
    Action(
        "show_image",
        _show_image,
        {
            vol.Optional("image"): _image,
            vol.Optional("camera"): cv.entity_domain(list(_ENTITY_DOMAINS)),
            vol.Optional("bitmap"): _bitmap,
            vol.Optional("fit"): vol.In(FITS),
            vol.Optional("dither", default=False): cv.boolean,
            vol.Optional("invert", default=False): cv.boolean,
        },
        needs=Feature.PICTURES,
    ),
)
