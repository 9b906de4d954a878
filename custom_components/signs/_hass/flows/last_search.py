"""What the last search heard, since the only way to stop one is to close its flow."""

from collections.abc import Sequence
from typing import NamedTuple

from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..._engine.protocols.client import Config
from ...const import DOMAIN
from .cautions import Cautions

KEPT_SECONDS = 3600


class LastSearch(NamedTuple):
    """Where to ask again, and the warnings that the owner has overruled already."""

    settings: Config
    addresses: Sequence[int]
    cautions: Cautions
    heard_at: float


_LAST: HassKey[LastSearch] = HassKey(f"{DOMAIN}_last_search")


@callback
def async_remember(hass: HomeAssistant, search: LastSearch) -> None:
    """Keep a search's finds in memory, in place of any earlier ones."""
    hass.data[_LAST] = search


@callback
def async_recall(hass: HomeAssistant) -> LastSearch | None:
    """Return the finds, unless they are old or have all been added."""
    last = hass.data.get(_LAST)
    if not last or hass.loop.time() >= last.heard_at + KEPT_SECONDS:
        return None
    entries = hass.config_entries.async_entries(DOMAIN)
    added = {entry.data["address"] for entry in entries if _is_about(last, entry.data)}
    return None if added.issuperset(last.addresses) else last


@callback
def async_forget(hass: HomeAssistant, settings: Config) -> None:
    """Drop the finds, if they are of this type on this port."""
    if (last := hass.data.get(_LAST)) and _is_about(last, settings):
        del hass.data[_LAST]


def _is_about(last: LastSearch, settings: Config) -> bool:
    return all(last.settings[key] == settings.get(key) for key in ("type", "device"))
