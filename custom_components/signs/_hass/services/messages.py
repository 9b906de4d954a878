"""The actions that every sign has: the standing message, and settings."""

import voluptuous as vol
from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..._engine.model.errors import MAX_CHARACTERS
from ..._engine.model.message import Message
from ..._engine.model.wishes import Fields
from .. import fields
from ..icons import async_check_icon
from ..sign.sign import Sign
from .action import Action, Feature


def fields_for(sign: Sign, call: ServiceCall) -> Fields:
    """Return a call's fields, without an icon that the sign cannot draw."""
    is_drawn = call.data.get("icon") and sign.info.has_dots
    return {name: value for name, value in call.data.items() if name != "icon" or is_drawn}


async def async_message_from(sign: Sign, call: ServiceCall) -> Message:
    """Return a call's message, once its icon can be drawn."""
    await async_check_icon(sign.hass, call.data.get("icon"), has_source=False)
    return fields.message_from(fields_for(sign, call))


async def _show(sign: Sign, call: ServiceCall) -> None:
    message = async_message_from(sign, call)
    if "line" in call.data:
        await sign.requests.async_show_line(await message, call.data["line"])
    else:
        await sign.requests.async_show_when_ready(message)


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
        {vol.Required("brightness"): fields.number(0, 100)},
        needs=Feature.BRIGHTNESS,
    ),
    Action(
        "set_blink",
        lambda sign, call: sign.requests.async_set_blink(call.data["blink"]),
        {vol.Required("blink"): cv.boolean},
        needs=Feature.BLINK,
    ),
)
