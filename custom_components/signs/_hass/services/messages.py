"""The actions that every sign has: the standing message, and settings."""

import voluptuous as vol
from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..._engine.model.errors import MAX_CHARACTERS
from .. import fields
from ..sign.sign import Sign
from .action import Action, Feature


async def _show(sign: Sign, call: ServiceCall) -> None:
    message = fields.message_from(call.data)
    if "line" in call.data:
        await sign.requests.async_show_line(message, call.data["line"])
    else:
        await sign.requests.async_show(message)


LOOKS: VolDictType = {vol.Optional("route"): fields.text, **fields.STYLE}

SHOW_FIELDS: VolDictType = {
    vol.Required("message"): fields.message,
    vol.Optional("line"): fields.whole_number(1, MAX_CHARACTERS),
    **LOOKS,
}
ACTIONS = (
    Action("show", _show, SHOW_FIELDS),
    Action("clear", lambda sign, _: sign.requests.async_clear(), {}),
    Action(
        "set_brightness",
        lambda sign, call: sign.requests.async_set_brightness(call.data["brightness"]),
        {vol.Required("brightness"): vol.All(vol.Coerce(float), vol.Range(0, 100))},
        needs=Feature.BRIGHTNESS,
    ),
    Action(
        "set_blink",
        lambda sign, call: sign.requests.async_set_blink(call.data["blink"]),
        {vol.Required("blink"): cv.boolean},
        needs=Feature.BLINK,
    ),
)
