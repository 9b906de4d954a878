"""`signs.preview`: what `signs.show` would put on the sign."""

from copy import copy

from homeassistant.core import ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.util.json import JsonValueType

from ..._engine.layout.replacements import replacements
from ..._engine.model.message import Message, Rows
from ..._engine.preview import draw_data_url
from ..._engine.schedule.playlist import Playlist
from ...const import DOMAIN
from .. import fields
from ..sign.sign import Sign
from . import messages
from .action import Action, check_may_read

MAX_SCREENS = 32
MAX_RESPONSE_CHARACTERS = 1_000_000


async def _preview(sign: Sign, call: ServiceCall) -> ServiceResponse:
    message = fields.message_from(call.data)
    playlist = await _readable_playlist(sign, call)
    lay_out = playlist.preview(message, call.data.get("line"))
    look, surface = (
        sign.client.capabilities.look,
        sign.client.surface(sign.state.wishes.settings.format),
    )
    surface.check(message)

    def respond() -> ServiceResponse:
        preview = lay_out()
        plans = list(map(preview.plan, range(min(preview.total, MAX_SCREENS))))
        screens: list[JsonValueType] = []
        size = 0
        for plan in plans:
            image = draw_data_url(plan.screen, look)
            size += len(plan.text) + len(image)
            if screens and size > MAX_RESPONSE_CHARACTERS:
                break
            screens.append({"text": plan.text, "image": image})
        content = Rows((message,)) if "line" in call.data else message
        replaced = replacements(content, surface, sign.style)
        return {
            "screens": screens,
            "total": preview.total,
            "scrolls": plans[0].scrolls,
            "shared_lines": [*preview.shared_lines],
            "replaced": [{"typed": typed, "shown": shown} for typed, shown in replaced.items()],
        }

    return await sign.hass.async_add_executor_job(respond)


async def _readable_playlist(sign: Sign, call: ServiceCall) -> Playlist:
    """Return the playlist, but emptied for a caller who may not read what the sign shows."""
    unique_id = f"{sign.entry.entry_id}_showing"
    showing = er.async_get(sign.hass).async_get_entity_id("sensor", DOMAIN, unique_id)
    try:
        await check_may_read(call, showing)
    except Unauthorized:
        emptied = copy(sign.playlist)
        emptied.wishes, emptied.pages = emptied.wishes._replace(standing=Message(), pages=()), []
        return emptied
    return sign.playlist


ACTIONS = (Action("preview", _preview, messages.SHOW_FIELDS, response=SupportsResponse.ONLY),)
