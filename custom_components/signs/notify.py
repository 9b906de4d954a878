"""The notify entity, which is also the target of every action."""

from typing import override

from homeassistant.components.notify import NotifyEntity, NotifyEntityFeature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from . import fields
from .entity import SignEntity
from .errors import explained
from .sign import Sign, SignConfigEntry

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the notify entity."""
    async_add_entities([SignNotify(entry.runtime_data)])


class SignNotify(SignEntity, NotifyEntity):
    """Sets the standing message."""

    def __init__(self, sign: Sign) -> None:
        super().__init__(sign, "message")
        if sign.client.max_rows > 1:
            self._attr_supported_features = NotifyEntityFeature.TITLE

    @override
    async def async_send_message(self, message: str, title: str | None = None) -> None:
        sign = self.sign
        if title and sign.client.surface(sign.wishes.settings.format).rows > 1:
            message = f"{title}\n{message}"
        with explained(sign):
            await sign.async_show(fields.plain_message(message))
