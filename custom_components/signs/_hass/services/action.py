"""What an action is made of."""

from collections.abc import Awaitable, Callable
from typing import NamedTuple

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.core import ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers.typing import VolDictType

from ..._engine.model.errors import InputError
from ..sign.sign import Sign


class Action(NamedTuple):
    """An action's name, what it does to one sign, and its fields."""

    name: str
    run: Callable[[Sign, ServiceCall], Awaitable[ServiceResponse]]
    fields: VolDictType
    admin_only: bool = False
    response: SupportsResponse = SupportsResponse.NONE


def check_one_of(call: ServiceCall, *names: str) -> None:
    """Refuse a call that has none of these fields, or several."""
    if sum(name in call.data for name in names) != 1:
        raise InputError("one_of", fields=", ".join(names))


async def check_may_read(call: ServiceCall, entity_id: str | None) -> None:
    """Refuse a caller who may not read the entity, or, without one, all of them."""
    if call.context.user_id and (user := await call.hass.auth.async_get_user(call.context.user_id)):
        rights = user.permissions
        if not (
            rights.check_entity(entity_id, POLICY_READ)
            if entity_id
            else rights.access_all_entities(POLICY_READ)
        ):
            raise Unauthorized(call.context, entity_id=entity_id, permission=POLICY_READ)
