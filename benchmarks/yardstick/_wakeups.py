"""Counts how often a timer of Signs fires."""

import asyncio
from unittest.mock import patch

from homeassistant.core import ServiceCall, ServiceResponse


async def count_wakeups(call: ServiceCall) -> ServiceResponse:
    """Watch the event loop's timers for some seconds."""
    modules: list[str] = []

    def run(timer: asyncio.TimerHandle) -> None:
        modules.append(str(getattr(timer._callback, "__module__", "")))  # type: ignore[attr-defined]
        asyncio.Handle._run(timer)

    with patch.object(asyncio.TimerHandle, "_run", run):
        await asyncio.sleep(call.data["seconds"])
    return {"wakeups": sum(name.startswith("custom_components.signs") for name in modules)}
