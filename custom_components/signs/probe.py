"""Looks for a sign during set-up, without changing what it shows."""

from collections.abc import Iterable, Mapping
from typing import Any

from homeassistant.core import HomeAssistant

from .link import NoAnswerError
from .protocols.client import Client, Config
from .resources import async_get_links, async_load_fonts


async def async_probe(
    hass: HomeAssistant, client: type[Client], config: Config, trials: Iterable[Mapping[str, Any]]
) -> Mapping[str, Any] | None:
    """Return the first trial that is answered, or None; raises `PortError` for a bad port."""
    links = await async_get_links(hass)
    await async_load_fonts(hass, config)
    channel = await links.borrow(client.port(config))
    try:
        for trial in trials:
            try:
                async with channel:
                    await client({**config, **trial}, channel).probe()
            except NoAnswerError:
                continue
            return trial
    finally:
        await links.release(channel)
    return None
