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
    """Return the finds, unless they are old."""
    last = hass.data.get(_LAST)
    return last if last and hass.loop.time() < last.heard_at + KEPT_SECONDS else None


@callback
def async_forget(hass: HomeAssistant, settings: Config) -> None:
    """Drop the finds, if they are of this type on this port."""
    last = hass.data.get(_LAST)
    if last and all(last.settings[key] == settings.get(key) for key in ("type", "device")):
        del hass.data[_LAST]
