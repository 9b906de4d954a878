"""The command that tells a card what its draft would have to wait for."""

from typing import Any

import voluptuous as vol
from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er

from ..._engine.model.errors import MAX_CHARACTERS, InputError
from ..._engine.model.wishes import PRIORITIES
from ...const import DOMAIN
from .. import fields
from ..icons import async_check_icon
from .view import CardState

_DRAFT = vol.Schema(
    {
        vol.Required("message"): fields.text,
        vol.Optional("line"): fields.whole_number(1, MAX_CHARACTERS),
        vol.Optional("route"): fields.text,
        **fields.STYLE,
    }
)


@websocket_api.websocket_command(
    {
        vol.Required("type"): f"{DOMAIN}/foresee",
        vol.Required("entity_id"): cv.entity_id,
        vol.Required("draft"): dict,
        vol.Optional("priority", default="normal"): vol.In(PRIORITIES),
    }
)
@websocket_api.async_response
async def foresee(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    """Answer for the fields of `signs.show`; what is wrong with them, the preview tells."""
    entity = er.async_get(hass).async_get(msg["entity_id"])
    entry = entity and hass.config_entries.async_get_entry(entity.config_entry_id or "")
    is_loaded = entry and entry.domain == DOMAIN and entry.state is ConfigEntryState.LOADED
    card = CardState(entry.runtime_data, connection.user) if entry and is_loaded else None
    if not (card and card.may_write):
        connection.send_error(msg["id"], websocket_api.ERR_NOT_FOUND, "No such sign")
        return
    try:
        draft = _DRAFT(msg["draft"])
        await async_check_icon(hass, draft.get("icon"), has_source=False)
        answer = card.foresee(fields.message_from(draft), draft.get("line"), msg["priority"])
    except InputError, vol.Invalid:
        connection.send_error(msg["id"], websocket_api.ERR_INVALID_FORMAT, "Invalid draft")
    else:
        connection.send_result(msg["id"], answer)
