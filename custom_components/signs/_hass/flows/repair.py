"""The repair for a port that no longer opens."""

from homeassistant.components.repairs import FlowType, RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import SOURCE_RECONFIGURE
from homeassistant.helpers import issue_registry as ir

from ...const import DOMAIN
from ..device_types.neighbours import port_of
from ..errors import name_of, name_placeholders
from .steps import ALL_ON_PORT, Input


class LostPortRepair(RepairsFlow):
    """Says what to check, and then opens Reconfigure for all the signs on the port."""

    async def async_step_init(self, user_input: Input = None) -> RepairsFlowResult:
        return await self.async_step_confirm()

    async def async_step_confirm(self, user_input: Input = None) -> RepairsFlowResult:
        # The notice has the id of one of the port's entries.
        if (entry := self.hass.config_entries.async_get_entry(self.issue_id)) is None:
            return self.async_abort(reason="sign_removed")
        if user_input is None:
            details = name_placeholders(name_of(self.hass, entry)) | {"port": port_of(entry).label}
            if notice := ir.async_get(self.hass).async_get_issue(DOMAIN, self.issue_id):
                details |= notice.translation_placeholders or {}
            return self.async_show_form(step_id="confirm", description_placeholders=details)
        form = await self.hass.config_entries.flow.async_init(
            DOMAIN,
            context={"source": SOURCE_RECONFIGURE, "entry_id": entry.entry_id},
            data={ALL_ON_PORT.name: True},
        )
        # Not an entry, which would remove the notice before the sign is back.
        next_flow = FlowType.CONFIG_FLOW, form["flow_id"]
        return self.async_abort(reason="reconfigure", next_flow=next_flow)
