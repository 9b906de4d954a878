"""The field `when`: Home Assistant's own conditions, kept as the JSON that they came as."""

import asyncio
import logging
import math
import time
from collections.abc import Callable, Iterator, Mapping
from contextvars import Context
from copy import deepcopy
from typing import Any

import voluptuous as vol
from homeassistant.core import CoreState, HomeAssistant, valid_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import condition, trace
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.json import json_bytes
from homeassistant.helpers.template import is_template_string
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.json import json_loads

from ..._engine.model.errors import InputError
from ...const import DOMAIN
from ..checks import Takes
from .rendering import MAX_RENDER_SECONDS
from .template import async_try_template

_LOGGER = logging.getLogger(__name__)

MAX_CONDITION_BYTES = 16_384
_POLL_SECONDS = 1
# Through these, a condition reads entities that it does not name.
_INDIRECT = frozenset(("device_id", "area_id", "floor_id", "label_id"))


@Takes("takes_conditions")
def as_json(value: object) -> list[Any]:
    """Return one condition or several as a list that can be stored."""
    try:
        return list(cv.ensure_list(json_loads(json_bytes(value))))
    except TypeError as error:
        raise vol.Invalid("expected conditions") from error


async def async_check_conditions(hass: HomeAssistant, conditions: list[Any]) -> None:
    """Refuse conditions that Home Assistant would, and templates that are slow or already spent."""
    if len(json_bytes(conditions)) > MAX_CONDITION_BYTES:
        raise InputError("condition_too_long", limit=MAX_CONDITION_BYTES)
    for name, value in _values(conditions):
        is_template = isinstance(value, str) and is_template_string(value)
        if is_template:
            await async_try_template(hass, value)
        elif name == "value_template" or (name in ("", "conditions") and isinstance(value, bool)):
            # An automation renders the templates in an action's data before we see them.
            raise InputError("condition_rendered")
    for number, one in enumerate(conditions, 1):
        try:
            (await _async_checker(hass, [one])).async_unload()
        except (vol.Invalid, HomeAssistantError, LookupError) as error:
            raise InputError("invalid_condition", number=number, reason=_reason(error)) from None


def _reason(error: Exception) -> str:
    """Return what is wrong with a condition, with the key at fault in place of a path."""
    if not isinstance(error, vol.Invalid):
        return str(error)
    keys = [str(key) for key in error.path if not isinstance(key, int)]
    return f"{error.msg} ({keys[-1]})" if keys else str(error.msg)


def entities_in(hass: HomeAssistant, conditions: list[Any]) -> set[str | None]:
    """Return the entities that conditions read; None stands for any that they may."""
    found: set[str | None] = set()
    for name, value in _values(conditions):
        if name in _INDIRECT or (isinstance(value, str) and is_template_string(value)):
            found.add(None)
        elif name == "entity_id":
            # An id in the registry, or `all`, could be any entity.
            ids = (part.strip().lower() for part in str(value).split(","))
            found.update(entity_id if valid_entity_id(entity_id) else None for entity_id in ids)
        elif isinstance(value, str) and hass.states.get(value):
            found.add(value)
    return found


class ConditionFollower:
    """Knows whether all conditions hold; those that cannot be tracked are looked at each second."""

    def __init__(
        self, hass: HomeAssistant, conditions: list[Any], name: str, on_change: Callable[[], None]
    ) -> None:
        self.holds = False
        self._hass = hass
        self._conditions = conditions
        self._name = name
        self._on_change = on_change
        self._checker: condition.ConditionChecker | None = None
        self._unsubscribe: Callable[[], None] | None = None
        self._has_logged = False
        self._task: asyncio.Task[None] | None = None
        self.refresh()

    @property
    def is_loading(self) -> bool:
        return self._task is not None and not self._task.done()

    def refresh(self) -> None:
        """Set the conditions up, unless that has worked; their integration may be there now."""
        if self._checker is None and not self.is_loading:
            self._task = self._hass.async_create_background_task(
                self._async_start(), f"{DOMAIN} when"
            )

    def catch_up(self, wall: float) -> float:
        """Look at conditions that need it, and return when to look again."""
        if self._checker is None or not self._checker.needs_polling:
            return math.inf
        self._look()
        return (wall // _POLL_SECONDS + 1) * _POLL_SECONDS

    def stop(self) -> None:
        if self._task:
            self._task.cancel()
        if self._unsubscribe:
            self._unsubscribe()
        if self._checker:
            self._checker.async_unload()
        self._checker = self._unsubscribe = None

    async def _async_start(self) -> None:
        try:
            self._checker = await _async_checker(self._hass, self._conditions)
            self._unsubscribe = await self._checker.async_track_changes(self._look)
        except (vol.Invalid, HomeAssistantError, LookupError) as error:
            self._log_once(error)
        self._task = None
        self._look()
        self._on_change()

    def _look(self) -> None:
        began = time.thread_time()
        # In an empty context, or each look would be added to the trace of whoever caused it.
        holds = Context().run(self._check)
        if time.thread_time() - began > MAX_RENDER_SECONDS:
            _LOGGER.warning("A condition on %s is too slow, so its page stays hidden", self._name)
            self.stop()
            holds = False
        if holds != self.holds:
            self.holds = holds
            self._on_change()

    def _check(self) -> bool:
        try:
            with trace.suppress_template_error_logging():
                return self._checker is not None and self._checker.async_check() is not False
        except HomeAssistantError as error:
            self._log_once(error)
            return False

    def _log_once(self, error: Exception) -> None:
        # While Home Assistant starts, entities and integrations are still to come.
        if self._hass.state is CoreState.running and not self._has_logged:
            self._has_logged = True
            _LOGGER.warning("A condition on %s failed, which hides its page: %s", self._name, error)


async def _async_checker(hass: HomeAssistant, conditions: list[Any]) -> condition.ConditionChecker:
    config: ConfigType = {
        "condition": "and",
        "conditions": cv.CONDITIONS_SCHEMA(deepcopy(conditions)),
    }
    return await condition.async_from_config(
        hass, await condition.async_validate_condition_config(hass, config)
    )


def _values(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    """Yield every plain value, however deep, with the key that it is under."""
    if isinstance(value, Mapping):
        for key, inner in value.items():
            yield from _values(inner, key)
    elif isinstance(value, list):
        for inner in value:
            yield from _values(inner, name)
    else:
        yield name, value
