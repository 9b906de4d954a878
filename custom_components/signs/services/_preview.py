"""`signs.preview`: what `signs.show` would put on the sign."""

from collections.abc import Sequence

from homeassistant.core import ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.util.json import JsonValueType

from .. import fields
from ..content.director import Plan
from ..content.preview import draw_data_url
from ..content.surface import SCROLL_REST
from ..sign import Sign
from . import messages
from .action import Action

MAX_SCREENS = 32
MAX_RESPONSE_CHARACTERS = 1_000_000


async def _preview(sign: Sign, call: ServiceCall) -> ServiceResponse:
    message = fields.message_from(call.data)
    lay_out = sign.preview(message, call.data.get("line"))
    look, form = sign.client.capabilities.look, sign.wishes.settings.format

    def respond() -> ServiceResponse:
        count, plan_at = lay_out()
        first = plan_at(0)
        steps = _glimpses(count, first) if first.scrolls else range(count)
        screens: list[JsonValueType] = []
        size = 0
        for plan in map(plan_at, steps[:MAX_SCREENS]):
            image = draw_data_url(plan.screen, look)
            size += len(plan.text) + len(image)
            if screens and size > MAX_RESPONSE_CHARACTERS:
                break
            screens.append({"text": plan.text, "image": image})
        replaced = sign.client.surface(form).replacements(message)
        return {
            "screens": screens,
            "total": len(steps),
            "scrolls": first.scrolls,
            "replaced": [{"typed": typed, "shown": shown} for typed, shown in replaced.items()],
        }

    return await sign.hass.async_add_executor_job(respond)


def _glimpses(count: int, first: Plan) -> Sequence[int]:
    """Return steps of a scroll that lie a row's width apart, and so leave none of it unseen."""
    last = count - 1 - SCROLL_REST
    return [*range(SCROLL_REST, last, len(first.screen.rows[0])), last]


_SHOW = next(action for action in messages.ACTIONS if action.name == "show")

ACTIONS = (Action("preview", _preview, _SHOW.fields, response=SupportsResponse.ONLY),)
