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

# For the calls that race to their first byte, where a bare `try` costs nothing.
_EXPLAINABLE = (InputError, ExchangeError)


class Subject(Protocol):
    """The sign that an error is about."""

    client: Client

    @property
    def name(self) -> str: ...


def name_of(hass: HomeAssistant, entry: ConfigEntry) -> str:
    """Return the name that the user knows a sign by, loaded or not."""
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    return next((each.name_by_user for each in devices if each.name_by_user), entry.title)


@contextmanager
def explained(sign: Subject, *, kept: bool = True) -> Iterator[None]:
    """Raise our errors as their explanations."""
    try:
        yield
    except _EXPLAINABLE as error:
        raise _explanation(sign, error, kept=kept) from None


def _explanation(
    sign: Subject, error: InputError | ExchangeError, *, kept: bool = True
) -> HomeAssistantError:
    """Name the sign and the cause, and say whether what was asked is kept for later."""
    if isinstance(error, InputError):
        return ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key=error.key,
            translation_placeholders={"name": sign.name, **error.details},
        )
    return HomeAssistantError(
        translation_domain=DOMAIN,
        translation_key=f"{error.cause}_kept" if kept else error.cause,
        translation_placeholders={
            "name": sign.name,
            "port": sign.client.channel.port.label,
            "reason": str(error),
        },
    )
