"""Serves the dashboard card, whose source is in `www`."""

from hashlib import sha256
from pathlib import Path

from homeassistant.components import frontend, websocket_api
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant

from .feed import CARD_VERSION, subscribe
from .loader import CardAddressView
from .outlook import foresee

_SOURCE = Path(__file__).with_name("www")


async def async_setup_card(hass: HomeAssistant) -> None:
    """Have every dashboard load the card."""
    hass.data[CARD_VERSION] = version = await hass.async_add_executor_job(_fingerprint)
    websocket_api.async_register_command(hass, subscribe)
    websocket_api.async_register_command(hass, foresee)
    if frontend.DOMAIN in hass.config.components:
        # The version is in the path, since a query would not reach the imported modules.
        url = f"/signs_card/{version}"
        await hass.http.async_register_static_paths([StaticPathConfig(url, str(_SOURCE))])
        frontend.add_extra_js_url(hass, f"{url}/card.js")
        hass.http.register_view(CardAddressView(f"{url}/card.js"))


def _fingerprint() -> str:
    return sha256(b"".join(map(Path.read_bytes, sorted(_SOURCE.glob("*.js"))))).hexdigest()[:12]
