"""What an action is made of, and the abilities that only some signs have."""

from collections.abc import Awaitable, Callable
from enum import IntFlag
from typing import NamedTuple

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.core import ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers.typing import VolDictType

from ..._engine.model.capabilities import Blinking
from ..._engine.model.errors import InputError
from ..._engine.protocols.client import HasBanks, HasFunctions, HasSettableAddress
from ..sign.sign import Sign


class Feature(IntFlag):
    """Set on the notify entity, far above notify's own bits, for the editor to filter by."""

    # services.yaml can name only Home Assistant's flags, so it borrows those of equal value.
    BRIGHTNESS = 1 << 16
    BLINK = 1 << 17
    PICTURES = 1 << 18
    BANKS = 1 << 19
    ADDRESS = 1 << 20
    FUNCTIONS = 1 << 21


def features_of(sign: Sign) -> Feature:
    """Return what a sign can do under its settings."""
    client = sign.client
    has = {
        Feature.BRIGHTNESS: bool(client.capabilities.brightness_steps),
        Feature.BLINK: client.capabilities.blinking is not Blinking.NOTHING,
        Feature.PICTURES: sign.state.screen.picture is not None,
        Feature.BANKS: isinstance(client, HasBanks),
        Feature.ADDRESS: isinstance(client, HasSettableAddress),
        Feature.FUNCTIONS: isinstance(client, HasFunctions),
    }
    return Feature(sum(feature for feature in has if has[feature]))


class Action(NamedTuple):
    """An action's name, what it does to one sign, and its fields."""

    name: str
    run: Callable[[Sign, ServiceCall], Awaitable[ServiceResponse]]
    fields: VolDictType
    admin_only: bool = False
    response: SupportsResponse = SupportsResponse.NONE
    # A sign that lacks it is skipped, unless the call names that sign.
    needs: Feature = Feature(0)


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
