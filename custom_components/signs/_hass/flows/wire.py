"""A flow's short use of a port."""

import asyncio
from collections.abc import AsyncIterator, Iterable, Mapping
from contextlib import asynccontextmanager
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..._engine.link import Channel, Port
from ..._engine.protocols.check import is_answered
from ..._engine.protocols.client import Client, Config
from ..device_types import FORMS, config_of
from ..device_types.form import Form
from ..device_types.neighbours import overhears
from ..resources import async_get_links


@asynccontextmanager
async def async_channel(hass: HomeAssistant, port: Port) -> AsyncIterator[Channel]:
    """Borrow a channel; the port closes afterwards, unless a sign uses it."""
    links = await async_get_links(hass)
    channel = await links.borrow(port)
    try:
        yield channel
    finally:
        # A flow that is closed just now must not leave the port open.
        await asyncio.shield(links.release(channel))


def overhearing(neighbours: Iterable[ConfigEntry], config: Config) -> list[ConfigEntry]:
    """Return the neighbours that may show what is sent with these settings."""
    return [entry for entry in neighbours if overhears(config_of(entry), config)]


async def async_probe(
    hass: HomeAssistant, client: type[Client], config: Config, trials: Iterable[Mapping[str, Any]]
) -> Mapping[str, Any] | None:
    """Return the first trial that is answered, or None; raises `PortError` for a bad port."""
    form = next((form for form in FORMS.values() if issubclass(client, form.client)), Form())
    await form.async_prepare(hass, config)
    async with async_channel(hass, client.port(config)) as channel:
        for trial in trials:
            async with channel:
                if await is_answered(client({**config, **trial}, channel).probe()):
                    return trial
    return None
