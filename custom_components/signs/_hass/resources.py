"""What all signs and set-up probes share: the links, the tables from disk, and the event loop."""

import asyncio
import time
from collections.abc import Coroutine, Iterable

from homeassistant.core import HomeAssistant
from homeassistant.helpers.singleton import singleton
from homeassistant.util.async_ import create_eager_task
from homeassistant.util.hass_dict import HassKey

from .._engine.link import LinkPool
from .._engine.text.charset import load_tables
from ..const import DOMAIN

_LINKS: HassKey[LinkPool] = HassKey(DOMAIN)
_CALLS: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_calls")
_TURNS: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_turns")
# Answering a request takes several rounds of the loop, so yielding once would not do.
_REST_SECONDS = 0.005
_LONGEST_RUN_SECONDS = 0.01


@singleton(_LINKS, async_=True)
async def async_get_links(hass: HomeAssistant) -> LinkPool:
    """Return the pool of links, once the transliteration tables have been read from disk."""
    await hass.async_add_executor_job(load_tables)
    return LinkPool()


async def async_wait_turn(hass: HomeAssistant) -> None:
    """Rest before a costly step, so that signs which start together do not stall the loop."""
    async with _lock(hass, _TURNS):
        await asyncio.sleep(_REST_SECONDS)


async def async_start_all[T](
    hass: HomeAssistant, runs: Iterable[Coroutine[None, None, T]]
) -> list[asyncio.Task[T]]:
    """Run each up to its first wait, with rests; a later call starts later on every sign."""
    tasks = []
    try:
        async with _lock(hass, _CALLS):
            since = time.thread_time()
            for run in runs:
                tasks.append(create_eager_task(run))
                if time.thread_time() - since > _LONGEST_RUN_SECONDS:
                    await asyncio.sleep(_REST_SECONDS)
                    since = time.thread_time()
    except asyncio.CancelledError:
        for task in tasks:
            task.cancel()
        raise
    return tasks


def _lock(hass: HomeAssistant, key: HassKey[asyncio.Lock]) -> asyncio.Lock:
    if key not in hass.data:
        hass.data[key] = asyncio.Lock()
    return hass.data[key]
