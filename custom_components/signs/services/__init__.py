"""The actions; each targets a sign's notify entity."""

from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, callback
from homeassistant.helpers import service

from ..const import DOMAIN
from ..entity import SignEntity
from ..errors import explained
from . import commands, messages, pictures
from .action import Action

ACTIONS = (*messages.ACTIONS, *pictures.ACTIONS, *commands.ACTIONS)


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register every action."""
    for action in ACTIONS:
        _register(hass, action)


def _register(hass: HomeAssistant, action: Action) -> None:
    async def handle(entity: SignEntity, call: ServiceCall) -> ServiceResponse:
        with explained(entity.sign):
            return await action.run(entity.sign, call)

    service.async_register_platform_entity_service(
        hass,
        DOMAIN,
        action.name,
        entity_domain="notify",
        func=handle,
        schema=action.fields,
        admin_only=action.admin_only,
        supports_response=action.response,
    )
