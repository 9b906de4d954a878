"""What all signs and set-up probes share: the links, the tables from disk, and the event loop."""

import asyncio

from homeassistant.core import HomeAssistant
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from .._engine.link import LinkPool
from .._engine.text.charset import load_tables
from ..const import DOMAIN

_LINKS: HassKey[LinkPool] = HassKey(DOMAIN)
_TURNS: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_turns")
# Answering a request takes several rounds of the loop, so yielding once would not do.
_REST_SECONDS = 0.005


@singleton(_LINKS, async_=True)
async def async_get_links(hass: HomeAssistant) -> LinkPool:
    """Return the pool of links, once the transliteration tables have been read from disk."""
    await hass.async_add_executor_job(load_tables)
    return LinkPool()


async def _async_wait_turn(hass: HomeAssistant) -> None:
    """Rest before a costly step, so that signs which start together do not stall the loop."""
    async with hass.data.setdefault(_TURNS, asyncio.Lock()):
        await asyncio.sleep(_REST_SECONDS)
