"""Fetches a picture from a file, the media library, a camera or an image entity."""

import asyncio
import os
import stat
from pathlib import Path
from typing import Any

from homeassistant.components import media_source
from homeassistant.core import HomeAssistant, split_entity_id, valid_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import config_validation as cv
from homeassistant.util.hass_dict import HassKey

from .._engine.model.errors import InputError
from .._engine.pictures.decoding import MAX_IMAGE_BYTES, Greys, decode
from ..const import DOMAIN
from . import fields
from .checks import Takes

PICTURE_DOMAINS = ["camera", "image"]
_MEDIA = media_source.URI_SCHEME
_DECODER: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_decoder")


def entity_behind(image: str) -> str | None:
    """Return the camera or image entity that a picture comes from; a caller must be let read it."""
    if valid_entity_id(image) and split_entity_id(image)[0] in PICTURE_DOMAINS:
        return image
    domain, _, identifier = image.removeprefix(_MEDIA).partition("/")
    is_entity = media_source.is_media_source_id(image) and domain in PICTURE_DOMAINS
    return identifier if is_entity else None


async def async_read_picture(hass: HomeAssistant, image: str) -> Greys:
    """Return the decoded picture that an entity id, a media id or a path names."""
    content = await _async_fetch(hass, image)
    # One at a time, since a large picture takes 200 MB while it is decoded.
    async with hass.data.setdefault(_DECODER, asyncio.Lock()):
        return await hass.async_add_executor_job(decode, content)


async def _async_fetch(hass: HomeAssistant, image: str) -> bytes:
    if image == entity_behind(image):
        image = f"{_MEDIA}{split_entity_id(image)[0]}/{image}"
    if not media_source.is_media_source_id(image):
        if not image.startswith("/"):
            raise InputError("image_not_allowed")
        return await hass.async_add_executor_job(_read_allowed, hass, Path(image))
    identifier = image.removeprefix(_MEDIA).partition("/")[2]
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


camera_field = Takes("takes_camera")(cv.entity_domain(PICTURE_DOMAINS))


@Takes("takes_image")
def image_field(value: Any) -> str:
    """Return the id in a media selector's answer, or the id, entity or path as given."""
    return cv.string(value.get("media_content_id") if isinstance(value, dict) else value)


@Takes("takes_bitmap")
def bitmap_field(value: Any) -> str:
    """Return rows of dots, given as one text or as a list."""
    return "\n".join(map(fields.text, value)) if isinstance(value, list) else fields.text(value)
