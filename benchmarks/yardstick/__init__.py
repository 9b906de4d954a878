"""A custom integration for the benchmarks: the least that an action can do, and a census."""

import asyncio
import gc
import logging
import sys
import time

from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_component import EntityComponent
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.async_ import get_scheduled_timer_handles

from ._collections import watch_collections
from ._wakeups import count_wakeups


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Open a socket, and register the actions."""
    port = config["yardstick"]["port"]
    transport, _ = await hass.loop.create_connection(asyncio.Protocol, "127.0.0.1", port)

    @callback
    def write(call: ServiceCall) -> None:
        transport.write(call.data["message"].encode())

    async def write_through(entity: Entity, call: ServiceCall) -> None:
        write(call)

    @callback
    def set_state(call: ServiceCall) -> None:
        hass.states.async_set(call.data["sensor"], call.data["state"], {"unit_of_measurement": "W"})

    async def change_often(call: ServiceCall) -> ServiceResponse:
        """Return the event loop's processor time for that many changes of a sensor."""
        began = time.thread_time()
        for state in range(call.data["count"]):
            hass.states.async_set(call.data["sensor"], str(state), {"unit_of_measurement": "W"})
            await asyncio.sleep(call.data["rest"])
        return {"seconds": time.thread_time() - began}

    @callback
    def census(call: ServiceCall) -> ServiceResponse:
        gc.collect()
        timers = (each for each in get_scheduled_timer_handles(hass.loop) if not each.cancelled())
        modules = [getattr(timer._callback, "__module__", "") for timer in timers]  # type: ignore[attr-defined]
        modules += [
            frame.f_globals["__name__"]
            for task in asyncio.all_tasks()
            for frame in task.get_stack()
        ]
        ours = sum(str(name).startswith(("custom_components.signs", "serialx")) for name in modules)
        icons = sys.modules.get("custom_components.signs._engine.fonts.icons")
        loaded = len(icons._paths) + icons._small_art.cache_info().currsize if icons else 0
        return {"blocks": sys.getallocatedblocks(), "timers_and_tasks": ours, "icons": loaded}

    entity = Entity()
    entity.entity_id = "yardstick.socket"
    component = EntityComponent[Entity](logging.getLogger(__name__), "yardstick", hass)
    await component.async_add_entities([entity])
    component.async_register_entity_service("write_entity", {"message": str}, write_through)
    hass.services.async_register("yardstick", "write", write)
    hass.services.async_register("yardstick", "set_state", set_state)
    hass.services.async_register(
        "yardstick", "change_often", change_often, supports_response=SupportsResponse.ONLY
    )
    hass.services.async_register(
        "yardstick", "census", census, supports_response=SupportsResponse.ONLY
    )
    hass.services.async_register(
        "yardstick", "count_wakeups", count_wakeups, supports_response=SupportsResponse.ONLY
    )
    hass.services.async_register(
        "yardstick", "collections", watch_collections(), supports_response=SupportsResponse.ONLY
    )
    return True
