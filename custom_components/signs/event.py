"""Tells automations when an alert is raised, is dismissed or expires."""

from typing import override

from homeassistant.components.event import EventEntity
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._engine.layout.content import text_of_content
from ._engine.model.wishes import Alert
from ._engine.schedule.alerts import ALERT_EVENTS, RAISED
from ._hass.sign.sign import Sign, SignConfigEntry
from .entity import SignEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the alert event."""
    async_add_entities([AlertEvent(entry.runtime_data)])


class AlertEvent(SignEntity, EventEntity):
    """Follows the wish, whether or not the alert is covered or the sign can be reached."""

    def __init__(self, sign: Sign) -> None:
        super().__init__(sign, "alert")
        self._attr_event_types = list(ALERT_EVENTS)
        # What each alert said when it was raised; a live one has no text of its own.
        self._texts: dict[str, str] = {}

    @override
    async def async_added_to_hass(self) -> None:
        listeners = self.sign.playlist.alert_events.listeners
        listeners.append(self._async_alert_changed)
        self.async_on_remove(lambda: listeners.remove(self._async_alert_changed))

    @callback
    def _async_alert_changed(self, event_type: str, alert: Alert) -> None:
        if event_type == RAISED:
            contents = (
                now.content for wish, now in self.sign.state.all_of(Alert) if wish.id == alert.id
            )
            text = self._texts[alert.id] = text_of_content(next(contents, alert.message))
        else:
            text = self._texts.pop(alert.id, alert.message.text)
        details = {"id": alert.id, "message": text, "priority": alert.priority}
        self._trigger_event(event_type, details)
        self.async_write_ha_state()
