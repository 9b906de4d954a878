"""`signs.preview`: what `signs.show` would put on the sign."""

from homeassistant.core import ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.util.json import JsonValueType

from ..._engine.layout.replacements import replacements
from ..._engine.model.message import Rows
from ..._engine.preview import draw_data_url
from .. import fields
from ..sign.sign import Sign
from . import messages
from .action import Action

MAX_SCREENS = 32
MAX_RESPONSE_CHARACTERS = 1_000_000


async def _preview(sign: Sign, call: ServiceCall) -> ServiceResponse:
    message = fields.message_from(call.data)
    lay_out = sign.playlist.preview(message, call.data.get("line"))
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


ACTIONS = (Action("preview", _preview, messages.SHOW_FIELDS, response=SupportsResponse.ONLY),)
