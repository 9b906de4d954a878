"""Puts messages on wired displays."""

import asyncio
from contextlib import suppress

from homeassistant.const import EVENT_CORE_CONFIG_UPDATE, EVENT_HOMEASSISTANT_STOP, Platform
from homeassistant.core import Event, HassJob, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from . import _compat
from ._hass.card import async_setup_card
from ._hass.card.loader import async_update_loader
from ._hass.device_types import config_of, form_of
from ._hass.pages.language import async_load_language
from ._hass.resources import async_get_links, async_wait_turn
from ._hass.services import async_setup_services
from ._hass.sign.sign import Sign, SignConfigEntry
from ._hass.storage.file import SignFile
from .const import DOMAIN

_compat.install()

# Home Assistant gives its shutdown jobs 20 s.
_RELOAD_SECONDS = 15

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)
PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.EVENT,
    Platform.IMAGE,
    Platform.NOTIFY,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
    Platform.TEXT,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions, the card, and what all signs listen to."""

    @callback
    def follow_language(event: Event) -> None:
        # It decides how numbers are read and dates are written.
        for entry in hass.config_entries.async_loaded_entries(DOMAIN):
            if entry.runtime_data.language != hass.config.language:
                hass.config_entries.async_schedule_reload(entry.entry_id)

    async def finish_reloads(event: Event | None = None) -> None:
        # Home Assistant would cancel a set-up that is under way, and log a traceback.
        with suppress(TimeoutError):
            async with asyncio.timeout(None if event else _RELOAD_SECONDS):
                for entry in hass.config_entries.async_entries(DOMAIN):
                    async with entry.setup_lock:
                        pass

    # First while it still runs, so that a reloaded sign is stopped like any other.
    hass.async_add_shutdown_job(HassJob(finish_reloads))
    hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, finish_reloads)
    async_setup_services(hass)
    await async_setup_card(hass)
    hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, follow_language)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: SignConfigEntry) -> None:
    """Start a sign, whether or not its port is there yet."""
    # In a task, so that a fault in the dashboards' storage stops no sign.
    hass.async_create_task(async_update_loader(hass))
    links = await async_get_links(hass)
    config, client = config_of(entry), form_of(entry).client
    await form_of(entry).async_prepare(hass, config)
    await async_load_language(hass)
    channel = await links.borrow(client.port(config))
    entry.runtime_data = sign = Sign(hass, entry, client(config, channel), links)
    entry.async_on_unload(sign.async_unload)
    entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, sign.async_stop))
    entry.async_on_unload(entry.add_update_listener(_async_entry_updated))
    await sign.async_start()
    if not sign.state.wishes.standing.is_empty:
        # The entities for its rows lay it out again.
        await async_wait_turn(hass)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)


async def async_unload_entry(hass: HomeAssistant, entry: SignConfigEntry) -> None:
    """Stop a sign, leaving what it shows."""
    # An upload may take many seconds, and calls to entities that are gone would be dropped.
    await entry.runtime_data.async_stop()
    if entry.disabled_by:
        entry.runtime_data.worker.broadcasts.leave_for_long()
    await hass.config_entries.async_unload_platforms_or_raise(entry, PLATFORMS)
    await entry.runtime_data.async_unload()


async def async_remove_entry(hass: HomeAssistant, entry: SignConfigEntry) -> None:
    """Remove a sign's stored wishes, and with the last sign the card's dashboard resource."""
    await SignFile.of(hass, entry).async_remove()
    await async_update_loader(hass)


async def _async_entry_updated(hass: HomeAssistant, entry: SignConfigEntry) -> None:
    if config_of(entry) == entry.runtime_data.config:
        entry.runtime_data.presenter.pages_configured()
    else:
        hass.config_entries.async_schedule_reload(entry.entry_id)
