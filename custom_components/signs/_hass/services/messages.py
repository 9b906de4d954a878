"""The actions that every sign has: messages, alerts, pages and settings."""

import voluptuous as vol
from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..._engine.model.errors import MAX_CHARACTERS
from ..._engine.model.wishes import PRIORITIES
from .. import fields
from ..pages.fields import PAGE_FIELDS, async_check, page_from
from ..sign.sign import Sign
from .action import Action, Feature, check_may_read, check_one_of


async def _show(sign: Sign, call: ServiceCall) -> None:
    message = fields.message_from(call.data)
    if "line" in call.data:
        await sign.requests.async_show_line(message, call.data["line"])
    else:
        await sign.requests.async_show(message)


async def _alert(sign: Sign, call: ServiceCall) -> None:
    data = call.data
    message = fields.message_from(data)
    await sign.requests.async_alert(message, data.get("id"), data["priority"], data.get("duration"))


async def _renew_alert(sign: Sign, call: ServiceCall) -> None:
    for alert in sign.state.wishes.alerts:
        if alert.id == call.data["id"]:
            await sign.requests.async_alert(
                alert.message, alert.id, alert.priority, call.data["duration"]
            )


async def _set_page(sign: Sign, call: ServiceCall) -> None:
    check_one_of(call, "message", "source", "template", "clock")
    page = page_from(call.data["id"], call.data)
    if page.source or page.template is not None:
        await check_may_read(call, page.source)
    if page.while_on:
        await check_may_read(call, page.while_on)
    await async_check(sign.hass, sign.entry.entry_id, page, sign.client.max_rows)
    await sign.requests.async_set_page(page, call.data.get("duration"))


_LOOKS: VolDictType = {vol.Optional("route"): fields.text, **fields.STYLE}

SHOW_FIELDS: VolDictType = {
    vol.Required("message"): fields.message,
    vol.Optional("line"): fields.whole_number(1, MAX_CHARACTERS),
    **_LOOKS,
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
    Action(
        "alert",
        _alert,
        {
            vol.Required("message"): fields.message,
            vol.Optional("id"): fields.WISH_ID,
            vol.Optional("priority", default="normal"): vol.In(PRIORITIES),
            vol.Optional("duration"): fields.seconds,
            **_LOOKS,
        },
    ),
    Action(
        "renew_alert",
        _renew_alert,
        {vol.Required("id"): fields.WISH_ID, vol.Required("duration"): fields.seconds},
    ),
    Action(
        "set_page",
        _set_page,
        {
            vol.Required("id"): fields.WISH_ID,
            vol.Optional("message"): fields.message,
            **PAGE_FIELDS,
            vol.Optional("duration"): fields.seconds,
            **_LOOKS,
        },
    ),
    Action(
        "dismiss",
        lambda sign, call: sign.requests.async_dismiss(call.data.get("id")),
        {vol.Optional("id"): fields.WISH_ID},
    ),
)
