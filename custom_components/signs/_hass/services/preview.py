"""`signs.preview`: what a message, a page or an alert would put on the sign."""

from copy import copy

from homeassistant.core import ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.util.json import JsonValueType

from ..._engine.layout.content import Drawable, in_region
from ..._engine.layout.replacements import replacements
from ..._engine.model.wishes import Alert, Page
from ..._engine.preview import draw_data_url
from ..._engine.schedule.playlist import Playlist
from ...const import DOMAIN
from ..pages.where import region_from
from ..sign.sign import Sign
from . import messages
from .action import Action, check_may_read
from .pages import ALERT_FIELDS, async_checked_wish

MAX_SCREENS = 32
MAX_RESPONSE_CHARACTERS = 1_000_000


async def _preview(sign: Sign, call: ServiceCall) -> ServiceResponse:
    playlist, extra = await _readable_playlist(sign, call), dict[str, JsonValueType]()
    look, region = sign.client.capabilities.look, region_from(call.data)
    regions = playlist.planner.layouts.regions(playlist.wishes.settings.format)
    content: Drawable
    if _is_for_show(call):
        content = message = await messages.async_message_from(sign, call)
        lay_out = playlist.preview(message, call.data.get("line"))
    else:
        kind = Alert if call.data.get("priority") == "urgent" else Page
        wish = await async_checked_wish(kind, sign, call)
        candidate = await sign.presenter.live.async_candidate_of(wish)
        content, message, extra = candidate.content, wish.message, {"skipped": candidate.is_skipped}
        lay_out = playlist.preview_wish(candidate)
    regions.surface.check(message)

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
        place = regions.placed(region)
        replaced = replacements(in_region(content, place), regions.part(place), sign.style)
        return {
            "screens": screens,
            "total": preview.total,
            "scrolls": plans[0].scrolls,
            "shared_lines": [*preview.shared_lines],
            "replaced": [{"typed": typed, "shown": shown} for typed, shown in replaced.items()],
            **extra,
        }

    return await sign.hass.async_add_executor_job(respond)


def _is_for_show(call: ServiceCall) -> bool:
    """Return whether a call has only the fields of `signs.show`."""
    page_fields = [
        name for name in call.data if name in ALERT_FIELDS and name not in messages.SHOW_FIELDS
    ]
    return "message" in call.data and not page_fields and isinstance(call.data.get("line", 1), int)


async def _readable_playlist(sign: Sign, call: ServiceCall) -> Playlist:
    """Return the playlist, but emptied for a caller who may not read what the sign shows."""
    unique_id = f"{sign.entry.entry_id}_showing"
    showing = er.async_get(sign.hass).async_get_entity_id("sensor", DOMAIN, unique_id)
    try:
        await check_may_read(call, showing)
    except Unauthorized:
        emptied = copy(sign.playlist)
        emptied.wishes, emptied.candidates = emptied.wishes.cleared(), ()
        return emptied
    return sign.playlist


ACTIONS = (Action("preview", _preview, ALERT_FIELDS, response=SupportsResponse.ONLY),)
