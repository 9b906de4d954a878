"""The actions that take a page's fields: pages and alerts."""

from dataclasses import replace

import voluptuous as vol
from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ..._engine.model.errors import InputError
from ..._engine.model.wishes import PRIORITIES, Alert, Page, Wish
from .. import fields
from ..pages.fields import (
    PAGE_FIELDS,
    SUBJECTS,
    async_check,
    entities_read,
    has_one_subject,
    wish_from,
)
from ..pages.pictures import async_with_fitted_picture
from ..pages.where import check_overlap
from ..sign.sign import Sign
from .action import Action, check_may_read
from .messages import LOOKS, fields_for


async def async_checked_wish[T: Wish](kind: type[T], sign: Sign, call: ServiceCall) -> T:
    """Return a call's page or alert, if it can work and the caller may read its entities."""
    if not has_one_subject(call.data, "message"):
        raise InputError(
            "one_of", fields=", ".join(["message", *(field.name for field in SUBJECTS)])
        )
    wish = wish_from(kind, call.data.get("id", ""), call.data)
    for entity_id in entities_read(sign.info, wish):
        await check_may_read(call, entity_id)
    await async_check(sign.info, wish)
    data = await async_with_fitted_picture(sign.info, wish, fields_for(sign, call))
    return wish_from(kind, wish.id, data)


async def _set_page(sign: Sign, call: ServiceCall) -> None:
    page = await async_checked_wish(Page, sign, call)
    check_overlap(sign.info, page, page.id, (other for other, _ in sign.state.all_of(Page)))
    await sign.requests.async_set_page(page, call.data.get("duration"))


async def _alert(sign: Sign, call: ServiceCall) -> None:
    alert = await async_checked_wish(Alert, sign, call)
    await sign.requests.async_alert(alert, call.data.get("duration"))


async def _renew_alert(sign: Sign, call: ServiceCall) -> None:
    """Renew an alert; with a message, also raise it on a sign where it was not dismissed."""
    data, wishes = call.data, sign.state.wishes
    alert = next((alert for alert in wishes.alerts if alert.id == data["id"]), None)
    if "message" in data and data["id"] not in wishes.dismissed_ids:
        message = fields.message_from(data)
        if alert is None:
            alert = Alert(data["id"], message)
        else:
            message = alert.message._replace(parts=message.parts)
            alert = replace(alert, message=message, what={}, how={})
    if alert:
        alert = replace(alert, priority=data.get("priority", alert.priority))
        await sign.requests.async_alert(alert, data["duration"])
    else:
        sign.worker.rewrite_soon()


_SHARED: VolDictType = {
    vol.Optional("message"): fields.message,
    **{name: check for name, check in PAGE_FIELDS.items() if name != "priority"},
    vol.Optional("duration"): fields.seconds,
    **LOOKS,
}
ALERT_FIELDS: VolDictType = {
    vol.Optional("id"): fields.WISH_ID,
    vol.Optional("priority"): vol.In(PRIORITIES),
    **_SHARED,
}
ACTIONS = (
    Action("set_page", _set_page, {vol.Required("id"): fields.WISH_ID, **PAGE_FIELDS, **_SHARED}),
    Action("alert", _alert, ALERT_FIELDS),
    Action(
        "renew_alert",
        _renew_alert,
        {
            vol.Required("id"): fields.WISH_ID,
            vol.Required("duration"): fields.seconds,
            vol.Optional("message"): fields.message,
            vol.Optional("priority"): vol.In(PRIORITIES),
        },
    ),
    Action(
        "dismiss",
        lambda sign, call: sign.requests.async_dismiss(
            call.data.get("id"), forget=call.data.get("forget", False)
        ),
        {vol.Optional("id"): fields.WISH_ID, vol.Optional("forget"): cv.boolean},
    ),
)
