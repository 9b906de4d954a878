"""Why a port failed, in Home Assistant's language."""

import errno
import os

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_cached_translations, async_get_translations

from ...const import DOMAIN

# The usual reasons, as the link words them. Any other is a library's own text, and stays English.
_KEYS = {
    os.strerror(errno.ECONNREFUSED): "refused",
    os.strerror(errno.ECONNRESET): "closed",
    "the connection was closed": "closed",
    os.strerror(errno.ETIMEDOUT): "timed_out",
    "timed out": "timed_out",
    os.strerror(errno.EHOSTUNREACH): "unreachable",
    os.strerror(errno.ENETUNREACH): "unreachable",
    os.strerror(errno.ENOENT): "missing",
    os.strerror(errno.EACCES): "denied",
    os.strerror(errno.EBUSY): "busy",
}


async def async_load_reasons(hass: HomeAssistant) -> None:
    """Read the texts, which Home Assistant has not done before the first sign is set up."""
    await async_get_translations(hass, hass.config.language, "exceptions", [DOMAIN])


def translated_reason(hass: HomeAssistant, reason: str) -> str:
    """Return the translation of a port error's text, or else the text."""
    texts = async_get_cached_translations(hass, hass.config.language, "exceptions", DOMAIN)
    key = f"component.{DOMAIN}.exceptions.port_reason_{_KEYS.get(reason)}.message"
    return texts.get(key, reason)
