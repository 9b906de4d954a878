"""Diagnostics, without the user's text, addresses or keys."""

from typing import Any

from homeassistant.components.diagnostics import REDACTED, async_redact_data
from homeassistant.core import HomeAssistant

from ._engine.model.wishes import Page
from ._hass.sign.sign import SignConfigEntry


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: SignConfigEntry
) -> dict[str, Any]:
    """Return a sign's settings, counters and recent exchanges."""
    sign = entry.runtime_data
    channel, health, wishes = sign.client.channel, sign.worker.health, sign.state.wishes
    config = async_redact_data(dict(sign.config), {"host"})
    if "device" in config and channel.port.is_remote:
        config["device"] = f"{channel.port.device.partition('://')[0]}://{REDACTED}"
    return {
        "config": config,
        "connected": health.connected,
        "problem": health.problem and health.problem.cause,
        "failures_in_a_row": health.failures,
        "worker": vars(sign.worker.states).copy(),
        "link": {
            "is_open": channel.link.is_open,
            "times_opened": channel.link.opens,
            "signs": len(channel.link.watchers),
        },
        "counters": dict(channel.counters),
        "recent_exchanges": [exchange._asdict() for exchange in channel.recent],
        "wishes": {
            "has_standing_message": not wishes.standing.is_empty,
            "alert_priorities": [alert.priority for alert in wishes.alerts],
            "pages": len(sign.state.all_of(Page)),
            "settings": wishes.settings._asdict(),
        },
    }
