"""The feeds that show a picture: a fixed one, or that of a camera or an image entity as it changes.

A fixed picture is fitted to its region once, and from then on the page holds just those dots. So it
is stored small, and needs its file no longer.
"""

import asyncio
import logging
import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, override

import voluptuous as vol
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import Event, callback, split_entity_id
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import selector
from homeassistant.helpers.event import async_track_state_change_event

from ..._engine.layout.dots import DotGrid
from ..._engine.model.bitmap import Bitmap
from ..._engine.model.errors import InputError
from ..._engine.model.wishes import Fields, Wish
from ..._engine.pictures.captioned import Picture
from ..._engine.pictures.fitting import FITS, Treatment, fit_bitmap
from ...const import DOMAIN
from ..pictures import (
    PICTURE_DOMAINS,
    async_read_picture,
    bitmap_field,
    camera_field,
    entity_behind,
    image_field,
)
from .feed import Draft, Feed, PageField, SignInfo, dropdown
from .follower import Follower
from .tickers import MISSING, Reading, Still
from .watch import mirrored_sign

_LOGGER = logging.getLogger(__name__)

CAMERA_SECONDS = 60
# The line carries about one picture in this time.
_LEAST_SECONDS = 1
_FETCH_SECONDS = 30
_SUBJECTS = ("image", "camera", "bitmap")
_TREATMENT = ("fit", "dither", "invert")


def _has_dots(draft: Draft) -> bool:
    return draft.sign.has_dots


def _has_a_picture(draft: Draft) -> bool:
    return any(name in draft.data for name in _SUBJECTS) or picture_of_source(draft) is not None


def picture_of_source(draft: Draft) -> str | None:
    """Return a source that has a picture, where the sign can draw it."""
    source: str = draft.data.get("source", "")
    has_picture = source.partition(".")[0] in PICTURE_DOMAINS and "template" not in draft.data
    return source if has_picture and draft.sign.has_dots else None


CAMERA = PageField(
    "camera",
    camera_field,
    selector.EntitySelector({"filter": {"domain": PICTURE_DOMAINS}}),
    _has_dots,
    needs="camera",
)


def _treatment_fields(needs: str) -> tuple[PageField, ...]:
    return (
        PageField("fit", vol.In(FITS), dropdown(FITS, "fit"), _has_a_picture, needs=needs),
        PageField("dither", cv.boolean, selector.BooleanSelector(), _has_a_picture, needs=needs),
        PageField("invert", cv.boolean, selector.BooleanSelector(), _has_a_picture, needs=needs),
    )


def _treatment(sign: SignInfo, wish: Wish) -> Treatment:
    """Return how a picture meets its region."""
    regions, what = sign.regions, wish.what
    grid = regions and regions.part(regions.placed(wish.where))
    if not isinstance(grid, DotGrid):
        raise InputError("no_pictures")
    return Treatment(
        grid.width, grid.height, what.get("fit"), *(bool(what.get(name)) for name in _TREATMENT[1:])
    )


async def _async_fitted(sign: SignInfo, wish: Wish) -> Bitmap:
    hass, what, treatment = sign.hass, wish.what, _treatment(sign, wish)
    greys = None
    if "bitmap" not in what:
        greys = await async_read_picture(hass, what.get("camera") or what["image"])

    async def fitted(how: Treatment) -> Bitmap:
        if greys:
            return await hass.async_add_executor_job(how.applied, greys)
        return await hass.async_add_executor_job(fit_bitmap, what["bitmap"], how)

    bitmap, half = await fitted(treatment), max(treatment.width // 2, 1)
    if wish.message.caption and len(bitmap.lit_columns) > half:
        return await fitted(replace(treatment, width=half))
    return bitmap


async def async_with_fitted_picture(sign: SignInfo, wish: Wish, data: Fields) -> Fields:
    """Return the fields of a checked wish, with a fixed picture replaced by its dots."""
    if not data.keys() & {"image", "bitmap"}:
        return data
    bitmap = await _async_fitted(sign, wish)
    kept = {name: value for name, value in data.items() if name not in ("image", *_TREATMENT)}
    return kept | {"bitmap": "\n".join(bitmap.to_rows())}


class _CameraFollower(Follower):
    """An image entity's picture whenever it changes, or a camera's at each interval."""

    def __init__(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> None:
        super().__init__(on_change)
        self._sign, self._wish = sign, wish
        self._entity_id: str = wish.what["camera"]
        self.entity_ids, self.is_loading = (self._entity_id,), True
        self._is_polled = split_entity_id(self._entity_id)[0] == "camera"
        usual = CAMERA_SECONDS if self._is_polled else 0
        self._interval = max(wish.when.get("interval", usual), _LEAST_SECONDS)
        self._fetch: asyncio.Task[None] | None = None
        # Both by the wall clock.
        self._fetched_at = self._due_at = -math.inf
        self._subscriptions += (
            async_track_state_change_event(sign.hass, self._entity_id, self._state_changed),
            self._stop_fetching,
        )

    @override
    def refresh(self) -> None:
        self._fetched_at = self._due_at = -math.inf

    @override
    def catch_up(self, wall: float, tick_interval: float) -> float:
        if self._fetch is None and wall >= self._due_at:
            self._fetched_at = wall
            self._due_at = wall + self._interval if self._is_polled else math.inf
            self._fetch = self._sign.hass.async_create_background_task(
                self._async_fetch(), f"{DOMAIN} picture", eager_start=False
            )
        return math.inf if self._fetch else self._due_at

    @callback
    def _state_changed(self, event: Event[Any]) -> None:
        old, new = (
            state.state if (state := event.data[name]) else STATE_UNAVAILABLE
            for name in ("old_state", "new_state")
        )
        # Attributes change with each new access token.
        if old != new and (not self._is_polled or STATE_UNAVAILABLE in (old, new)):
            wait = _LEAST_SECONDS if self._is_polled else self._interval
            self._due_at = min(self._due_at, self._fetched_at + wait)
            self._on_change()

    async def _async_fetch(self) -> None:
        reading: Reading = MISSING
        state = self._sign.hass.states.get(self._entity_id)
        if state and state.state != STATE_UNAVAILABLE:
            try:
                async with asyncio.timeout(_FETCH_SECONDS):
                    reading = Still(Picture(await _async_fitted(self._sign, self._wish)))
            except Exception as error:
                # Another integration's code may raise anything.
                _LOGGER.debug("Cannot read the picture of %s: %r", self._entity_id, error)
                self._due_at = min(self._due_at, self._fetched_at + CAMERA_SECONDS)
        self.reading, self.is_loading, self._fetch = reading, False, None
        self._on_change()

    def _stop_fetching(self) -> None:
        if self._fetch:
            self._fetch.cancel()


class CameraFeed(Feed):
    """The picture of a camera or an image entity."""

    chosen_by = "camera"
    fields = (
        CAMERA,
        *_treatment_fields("camera"),
    )

    @override
    async def async_check(self, sign: SignInfo, wish: Wish) -> None:
        if sign.client:
            _treatment(sign, wish)
        if mirrored_sign(sign.hass, wish.what["camera"]) == sign.entry.entry_id:
            raise InputError("follows_itself", entity_id=wish.what["camera"])

    @override
    def follow(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> Follower:
        return _CameraFollower(sign, wish, on_change)

    @override
    def reads(self, wish: Wish) -> list[str | None]:
        return [wish.what["camera"]]


class BitmapFeed(Feed):
    """Rows of dots."""

    chosen_by = "bitmap"
    fields = (
        PageField(
            "bitmap",
            bitmap_field,
            selector.TextSelector({"multiline": True}),
            _has_dots,
            needs="bitmap",
        ),
        *_treatment_fields("bitmap"),
    )

    @override
    async def async_check(self, sign: SignInfo, wish: Wish) -> None:
        _treatment(sign, wish)

    @override
    def follow(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> Follower:
        follower = Follower(on_change)
        # Dots that were damaged in the store show as dashes.
        with suppress(InputError):
            follower.reading = Still(Picture(Bitmap.from_rows(wish.what.get("bitmap", "").split())))
        return follower


class ImageFeed(BitmapFeed):
    """A file or a snapshot, which becomes a `bitmap` before the page is kept."""

    chosen_by = "image"
    fields = (
        PageField(
            "image",
            image_field,
            selector.MediaSelector({"accept": ["image/*"]}),
            _has_dots,
            needs="image",
        ),
        *_treatment_fields("image"),
    )

    @override
    def reads(self, wish: Wish) -> list[str | None]:
        entity_id = entity_behind(wish.what["image"])
        return [] if entity_id is None else [entity_id]
