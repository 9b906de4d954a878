"""The actions; each runs on every sign that its target leads to."""

import asyncio
from functools import partial

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant, ServiceCall, ServiceResponse, callback
from homeassistant.exceptions import ServiceValidationError

from ...const import DOMAIN
from ..errors import explained, name_of, translated
from ..resources import async_start_all
from ..sign.sign import Sign, SignConfigEntry
from ..wrong_values import ActionSchema
from . import commands, messages, pages, pictures, preview
from .action import Action, features_of
from .targets import Target, async_targets

ACTIONS = (
    *messages.ACTIONS,
    *pages.ACTIONS,
    *pictures.ACTIONS,
    *commands.ACTIONS,
    *preview.ACTIONS,
)
# For the fields' help; a translation cannot hold braces itself.
_EXAMPLES = {"live_template": "{% raw %}{{ states('sun.sun') }}{% endraw %}"}


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register every action."""
    for action in ACTIONS:
        schema = ActionSchema(hass, action.name, action.fields)
        handler = partial(_async_handle, action)
        hass.services.async_register(
            DOMAIN,
            action.name,
            handler,
            schema,
            action.response,
            description_placeholders=_EXAMPLES,
        )


async def _async_handle(action: Action, call: ServiceCall) -> ServiceResponse:
    targets = await async_targets(call, admin_only=action.admin_only)
    runs = await async_start_all(call.hass, (_async_run(action, call, sign) for sign in targets))
    responses: dict[str, ServiceResponse] = {}
    # One sign's failure is raised only once the others have had their turn.
    for result in await asyncio.gather(*runs, return_exceptions=True):
        if isinstance(result, BaseException):
            raise result
        responses |= result
    if not call.return_response:
        return None
    if not responses:
        raise translated(ServiceValidationError, "no_sign_responds")
    return dict(responses)


async def _async_run(
    action: Action, call: ServiceCall, target: Target
) -> dict[str, ServiceResponse]:
    """Return one sign's response under its entity id, or nothing if it is skipped."""
    sign = await _async_loaded(call.hass, target.entry)
    if not (target.is_named or action.needs in features_of(sign)):
        return {}
    with explained(sign):
        return {target.entity_id: await action.run(sign, call)}


async def _async_loaded(hass: HomeAssistant, entry: SignConfigEntry) -> Sign:
    """Return the entry's sign, after any reload that is under way."""
    if entry.state is not ConfigEntryState.LOADED:
        async with entry.setup_lock:
            pass
    if entry.state is not ConfigEntryState.LOADED:
        raise translated(ServiceValidationError, "not_loaded", name=name_of(hass, entry))
    return entry.runtime_data
