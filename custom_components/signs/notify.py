"""The notify entity, which also stands for its sign in actions."""

from typing import override

from homeassistant.components.notify import NotifyEntity, NotifyEntityFeature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._hass import fields
from ._hass.errors import explained
from ._hass.services.action import features_of
from ._hass.sign.sign import Sign, SignConfigEntry
from .entity import SignEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the notify entity."""
    async_add_entities([SignNotify(entry.runtime_data)])


class SignNotify(SignEntity, NotifyEntity):
    """Sets the standing message, or raises an alert that passes."""

    def __init__(self, sign: Sign) -> None:
        super().__init__(sign, "message")
        # Also with one row: a group drops the title for all its members if one cannot take it.
        title = NotifyEntityFeature.TITLE
        self._attr_supported_features = NotifyEntityFeature(title | features_of(sign).value)

    @override
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        sign = self.sign
        if title and sign.client.surface(sign.state.wishes.settings.format).rows > 1:
            message = f"{title}\n{message}"
        with explained(sign):
            text = fields.plain_message(message)
            if sign.config["notify_as"] == "alert":
                await sign.requests.async_notify(text)
            else:
                await sign.requests.async_show(text)
