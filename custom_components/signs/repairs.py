"""The repairs that Home Assistant can start from a notice."""

from typing import Any

from homeassistant.components.repairs import RepairsFlow
from homeassistant.core import HomeAssistant

from ._hass.flows.missing_entity import MissingEntityRepair
from ._hass.flows.repair import LostPortRepair


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any] | None
) -> RepairsFlow:
    """Return the repair for a missing entity or for a lost port."""
    return MissingEntityRepair(**data) if data else LostPortRepair()
