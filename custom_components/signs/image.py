"""The preview of what is on the sign."""

import asyncio
from typing import override

from homeassistant.components.image import ImageEntity
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from ._engine.model.screen import Screen
from ._engine.preview import draw_preview
from ._hass.sign.sign import Sign, SignConfigEntry
from .entity import SignStateEntity

PARALLEL_UPDATES = 0
# Each new state costs a database row, and a fetch by every open dashboard.
SCROLL_UPDATE_SECONDS = 1.0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the preview."""
    async_add_entities([Preview(entry.runtime_data)])


class Preview(SignStateEntity, ImageEntity):
    """Draws, and follows what moves by itself, only while somebody looks."""

    _attr_content_type = "image/png"

    def __init__(self, sign: Sign) -> None:
        SignStateEntity.__init__(self, sign, "preview")
        ImageEntity.__init__(self, sign.hass)
        self._attr_image_last_updated = dt_util.utcnow()
        self._drawn: tuple[Screen, asyncio.Future[bytes]] | None = None
        self._timer: asyncio.TimerHandle | None = None
        # Until a state's picture is fetched, nobody holds one that could go stale.
        self._is_fetched = False
        self._announced_wishes: object = None

    @override
    async def async_will_remove_from_hass(self) -> None:
        self._cancel_timer()

    @override
    async def async_image(self) -> bytes:
        self._is_fetched = True
        screen = self.sign.state.screen
        if self._drawn is None or self._drawn[0] != screen:
            look = self.sign.client.capabilities.look
            self._drawn = screen, self.hass.async_add_executor_job(draw_preview, screen, look)
        return await asyncio.shield(self._drawn[1])

    @override
    def _depends_on(self) -> object:
        shown = self.sign.state.shown
        return shown and shown.screen

    @callback
    @override
    def _async_show_change(self) -> None:
        if not self._is_fetched and self.sign.state.wishes == self._announced_wishes:
            return
        shown = self.sign.state.shown
        if not (shown and shown.scrolls):
            self._announce()
        elif self._timer is None:
            self._timer = self.hass.loop.call_later(SCROLL_UPDATE_SECONDS, self._announce)

    def _announce(self) -> None:
        self._cancel_timer()
        self._is_fetched, self._announced_wishes = False, self.sign.state.wishes
        self._attr_image_last_updated = dt_util.utcnow()
        self.async_write_ha_state()

    def _cancel_timer(self) -> None:
        if self._timer:
            self._timer.cancel()
            self._timer = None
