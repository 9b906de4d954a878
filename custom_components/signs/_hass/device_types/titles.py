"""The names of new and changed signs."""

from pathlib import PurePath
from urllib.parse import parse_qs, urlsplit

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..._engine.protocols.client import Config
from ...const import DOMAIN
from . import FORMS


def title_for(hass: HomeAssistant, data: Config, entry: ConfigEntry | None = None) -> str:
    """Return the type and address, and the port if another sign has those too."""
    if entry and entry.title not in _titles(entry.data):
        # The owner chose it.
        return entry.title
    plain, with_port = _titles(data)
    entries = hass.config_entries.async_entries(DOMAIN)
    is_taken = any(other.title == plain and other is not entry for other in entries)
    return with_port if is_taken else plain


def _titles(data: Config) -> tuple[str, str]:
    form = FORMS[data["type"]]
    port = form.client.port({**form.defaults, **data})
    if port.is_remote:
        url = urlsplit(port.label)
        query = parse_qs(url.query)
        where = " ".join((url.netloc, *(query[key][0] for key in query if key.startswith("port_"))))
    else:
        where = PurePath(port.device).name
    return form.title(data), f"{form.title(data)} ({where})"
