"""A check or a search that goes on after its browser tab was closed or reloaded."""

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.core import HomeAssistant

from ...const import DOMAIN

_STEPS = {"check", "check_sending", "check_alone", "check_covered"}
_STEPS |= {"search_running", "search_found"}


def unfinished_flows(hass: HomeAssistant) -> list[ConfigFlowResult]:
    """Return such flows, the oldest first."""
    flows = hass.config_entries.flow.async_progress_by_handler(DOMAIN)
    # A flow's id begins with its time.
    return sorted((flow for flow in flows if flow["step_id"] in _STEPS), key=lambda f: f["flow_id"])
