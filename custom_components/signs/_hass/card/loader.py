"""Brings the card to a page that was opened before Signs was set up.

Home Assistant serves pages long before it sets up custom integrations, and a page never learns of
a module that is added later. Dashboard resources are stored, so a page gets those from the start,
but it tries each only once. Ours is therefore a `data:` URL, which needs no server. Its script
asks where the card is until Signs answers, and the dashboard then replaces its error with the card.
"""

import asyncio

from aiohttp import web
from homeassistant.components.http import HomeAssistantView
from homeassistant.components.lovelace import LOVELACE_DATA
from homeassistant.components.lovelace.resources import ResourceStorageCollection
from homeassistant.core import HomeAssistant
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN

# Home Assistant's service worker keeps no answers from under /api.
_PATH = "/api/signs/card"
# Tells users what the resource is, and tells us which one is ours. It must never change.
_PREFIX = "data:text/javascript,/* Signs card */"
# The waits grow, so a resource that outlives Signs costs little. A Cast device has no
# <home-assistant>, and another origin. A URL gives # and % a meaning, so the script has neither.
_SCRIPT = f"""
    const ask = (wait) => setTimeout(async () => {{
        if (customElements.get("signs-card") || !document.querySelector("home-assistant")) return;
        const answer = await fetch(location.origin + "{_PATH}").catch(() => undefined);
        if (answer?.ok) await import(location.origin + await answer.json());
        else ask(wait * 1.05);
    }}, wait);
    ask(500);
"""
_URL = " ".join([_PREFIX, *_SCRIPT.split()])
_LOCK: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_card_loader")


class CardAddressView(HomeAssistantView):
    """Says where the card is; the login page says the same to anyone."""

    url = _PATH
    name = "api:signs:card"
    requires_auth = False

    def __init__(self, address: str) -> None:
        self._address = address

    async def get(self, request: web.Request) -> web.Response:
        """Return the path of the card's current version."""
        return self.json(self._address, headers={"Cache-Control": "no-store"})


async def async_update_loader(hass: HomeAssistant) -> None:
    """Keep one current resource while there is a sign, and none after the last."""
    resources = hass.data[LOVELACE_DATA].resources if LOVELACE_DATA in hass.data else None
    if not isinstance(resources, ResourceStorageCollection):
        return
    async with hass.data.setdefault(_LOCK, asyncio.Lock()):
        # This loads them; until then the list is empty.
        await resources.async_get_info()
        is_missing = bool(hass.config_entries.async_entries(DOMAIN))
        for item in resources.async_items():
            if is_missing and (item["url"], item["type"]) == (_URL, "module"):
                is_missing = False
            elif item["url"].startswith(_PREFIX):
                await resources.async_delete_item(item["id"])
        if is_missing:
            await resources.async_create_item({"res_type": "module", "url": _URL})
