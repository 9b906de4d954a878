"""The repairs that Home Assistant can start from a notice."""

from homeassistant.components.repairs import RepairsFlow
from homeassistant.core import HomeAssistant

from ._hass.flows.repair import LostPortRepair


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Return the repair for a lost port, which is the only notice that has one."""
    return LostPortRepair()
