"""The action that adds or replaces a page."""

import voluptuous as vol
from homeassistant.core import ServiceCall

from .. import fields
from ..pages.fields import PAGE_FIELDS, async_check, page_from
from ..sign.sign import Sign
from .action import Action, check_may_read, check_one_of


async def _set_page(sign: Sign, call: ServiceCall) -> None:
    check_one_of(call, "message", "source", "template", "clock")
    page = page_from(call.data["id"], call.data)
    if page.source or page.template is not None:
        await check_may_read(call, page.source)
    if page.while_on:
        await check_may_read(call, page.while_on)
    await async_check(sign.hass, sign.entry.entry_id, page, sign.client.max_rows)
    await sign.requests.async_set_page(page, call.data.get("duration"))


SET_PAGE = Action(
    "set_page",
    _set_page,
    {
        vol.Required("id"): fields.WISH_ID,
        vol.Optional("message"): fields.message,
        **PAGE_FIELDS,
        vol.Optional("duration"): fields.seconds,
        vol.Optional("route"): fields.text,
        **fields.STYLE,
    },
)
