"""What a sign shows, as text."""

import time
from typing import Any, override

from homeassistant.components.sensor import SensorEntity
from homeassistant.const import MAX_LENGTH_STATE_STATE
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from ._engine.model.wishes import Alert, Page
from ._hass.sign.sign import SignConfigEntry
from .entity import SignStateEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the `showing` sensor."""
    async_add_entities([Showing(entry.runtime_data, "showing")])


class Showing(SignStateEntity, SensorEntity):
    """What is on the sign, with the live alerts and pages as attributes."""

    _unrecorded_attributes = frozenset({"alerts", "pages"})

    @property
    @override
    def native_value(self) -> str | None:
        if (shown := self.sign.state.shown) is None:
            return None
        is_picture = shown.screen.picture and not shown.screen.is_blank
        return shown.text[:MAX_LENGTH_STATE_STATE] or ("picture" if is_picture else "")

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        alerts, pages = self.sign.state.wishes.alerts, self.sign.state.pages
        return {
            "alerts": [self._describe(alert) | {"priority": alert.priority} for alert in alerts],
            "pages": [self._describe(page) | {"source": page.source} for page in pages],
        }

    def _describe(self, wish: Alert | Page) -> dict[str, Any]:
        until = None
        if wish.until is not None:
            timestamp = round(time.time() + wish.until - self.hass.loop.time())
            until = dt_util.utc_from_timestamp(timestamp).isoformat()
        message = (wish.message.text + wish.message.unit)[:MAX_LENGTH_STATE_STATE]
        return {"id": wish.id, "message": message, "until": until}

    @override
    def _depends_on(self) -> object:
        return self.native_value, self.sign.state.wishes.alerts, self.sign.state.pages
