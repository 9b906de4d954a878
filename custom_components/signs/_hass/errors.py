"""The one place where our errors become Home Assistant's translated ones."""

import re
from collections.abc import Sequence
from contextlib import ContextDecorator
from typing import Any, Protocol

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import issue_registry as ir

from .._engine.link import ExchangeError, PortError
from .._engine.model.errors import InputError
from .._engine.protocols.client import Client
from ..const import DOMAIN

# What starts a link, a picture, HTML or emphasis; an underscore inside a word does not.
_MARKDOWN = re.compile(r"[\\`*\[\]<>~@]|(?<![^\W_])_|_(?![^\W_])|&(?=\S)|:(?=//)|(?<=www)\.")
_MOST_NAMES = 5


class Subject(Protocol):
    """The sign that an error is about."""

    client: Client

    @property
    def name(self) -> str: ...


def name_of(hass: HomeAssistant, entry: ConfigEntry) -> str:
    """Return the name that the user knows a sign by, loaded or not."""
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    return next((device.name_by_user for device in devices if device.name_by_user), entry.title)


def some_of(names: Sequence[str]) -> str:
    """Return a list that stays readable on a line of thirty signs."""
    if len(names) <= _MOST_NAMES + 1:
        return ", ".join(names)
    return f"{', '.join(names[:_MOST_NAMES])} (+{len(names) - _MOST_NAMES})"


def translated[T: HomeAssistantError](kind: type[T], key: str, /, **details: str) -> T:
    """Return an error of that kind whose text is under `exceptions` in the translations."""
    return kind(translation_domain=DOMAIN, translation_key=key, translation_placeholders=details)


class explained(ContextDecorator):  # noqa: N801
    """Name the sign and the cause of an error, and say whether what was asked is kept for later."""

    def __init__(self, sign: Subject, *, kept: bool = True) -> None:
        self._sign, self._kept = sign, kept

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        sign = self._sign
        if isinstance(error, InputError):
            details = {"name": sign.name, **error.details}
            raise translated(ServiceValidationError, error.key, **details) from None
        if isinstance(error, ExchangeError):
            key = f"{error.cause}_kept" if self._kept else error.cause
            port = sign.client.channel.port.label
            raise translated(
                HomeAssistantError, key, name=sign.name, port=port, reason=str(error)
            ) from None


def raise_repair(
    hass: HomeAssistant,
    entry: ConfigEntry,
    issue_id: str,
    key: str,
    for_flow: dict[str, Any] | None = None,
    /,
    *,
    name: str | None = None,
    **details: str,
) -> None:
    """Put a notice about a sign under Repairs; a lost port's has a flow, as has one with data."""
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        data=for_flow,
        is_fixable=key == PortError.cause or for_flow is not None,
        severity=ir.IssueSeverity.WARNING,
        translation_key=key,
        translation_placeholders=name_placeholders(name or name_of(hass, entry)) | details,
    )


def name_placeholders(name: str) -> dict[str, str]:
    """Return a name for a repair's description, which is Markdown, and its title, which is not."""
    return {"name": as_markdown_text(name), "plain_name": name}


def as_markdown_text(text: str) -> str:
    """Return a user's text so that Markdown shows it as it is."""
    return _MARKDOWN.sub(r"\\\g<0>", text)
