"""The one place where our errors become Home Assistant's translated ones."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Protocol

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import device_registry as dr

from .._engine.link import ExchangeError
from .._engine.model.errors import InputError
from .._engine.protocols.client import Client
from ..const import DOMAIN


class Subject(Protocol):
    """The sign that an error is about."""

    client: Client

    @property
    def name(self) -> str: ...


def name_of(hass: HomeAssistant, entry: ConfigEntry) -> str:
    """Return the name that the user knows a sign by, loaded or not."""
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    return next((device.name_by_user for device in devices if device.name_by_user), entry.title)


@contextmanager
def explained(sign: Subject, *, kept: bool = True) -> Iterator[None]:
    """Name the sign and the cause of an error, and say whether what was asked is kept for later."""
    try:
        yield
    except InputError as error:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key=error.key,
            translation_placeholders={"name": sign.name, **error.details},
        ) from None
    except ExchangeError as error:
        raise HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key=f"{error.cause}_kept" if kept else error.cause,
            translation_placeholders={
                "name": sign.name,
                "port": sign.client.channel.port.label,
                "reason": str(error),
            },
        ) from None
