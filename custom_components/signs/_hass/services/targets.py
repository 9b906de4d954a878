"""Finds the signs that a call is aimed at, and checks that its caller may control them."""

import logging
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from homeassistant.auth.permissions import AbstractPermissions
from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.const import (
    ATTR_DEVICE_ID,
    ATTR_ENTITY_ID,
    CONF_EXCLUDE,
    ENTITY_MATCH_ALL,
    STATE_UNAVAILABLE,
)
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import ServiceValidationError, Unauthorized, UnknownUser
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import group
from homeassistant.helpers.entity import entity_sources
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids

from ...const import DOMAIN
from ..errors import translated
from ..sign.sign import SignConfigEntry

_LOGGER = logging.getLogger(__name__)

_INDIRECT = set(cv.TARGET_ID_KEYS) - {ATTR_ENTITY_ID}


class Target(NamedTuple):
    """A sign that a call is aimed at."""

    entry: SignConfigEntry
    # The notify entity stands for the sign, in permissions and in responses.
    entity_id: str
    # By an entity, its device or a group; not merely found by area, floor, label or `all`.
    is_named: bool


async def async_targets(call: ServiceCall, *, admin_only: bool) -> list[Target]:
    """Return each sign once, whichever of its entities the call leads to."""
    rights = await _async_rights(call, admin_only) if call.context.user_id else None
    hass, given = call.hass, call.data.get(ATTR_ENTITY_ID, ())
    targets = _search(call)
    if rights is None:
        return targets
    if given == ENTITY_MATCH_ALL:
        return [sign for sign in targets if rights.check_entity(sign.entity_id, POLICY_CONTROL)]
    own = [name for name in given if _entry_id_of(er.async_get(hass), name)]
    for entity_id in (*own, *(sign.entity_id for sign in targets)):
        if not rights.check_entity(entity_id, POLICY_CONTROL):
            raise Unauthorized(call.context, entity_id=entity_id, permission=POLICY_CONTROL)
    return targets


async def _async_rights(call: ServiceCall, admin_only: bool) -> AbstractPermissions | None:
    """Return the caller's permissions, or None for an administrator."""
    if (user := await call.hass.auth.async_get_user(call.context.user_id or "")) is None:
        raise UnknownUser(call.context)
    if user.is_admin:
        return None
    if admin_only:
        raise Unauthorized(call.context)
    return user.permissions


def _search(call: ServiceCall) -> list[Target]:
    hass = call.hass
    named, found = _select(hass, call.data)
    if not named and not found:
        selection = TargetSelection(dict(call.data))
        if names := (selection.entity_ids - {ENTITY_MATCH_ALL}) | selection.device_ids:
            raise translated(
                ServiceValidationError, "no_sign_targeted", targets=", ".join(sorted(names))
            )
    exclude = call.data.get(CONF_EXCLUDE)
    excluded = set().union(*_select(hass, exclude)) if exclude else set()
    entry_ids = sorted((named | found) - excluded)
    return [_target(hass, entry_id, entry_id in named) for entry_id in entry_ids]


def _select(hass: HomeAssistant, target: Mapping[str, Any]) -> tuple[set[str], set[str]]:
    """Return the entry ids of the signs that a target names, and of those that it finds."""
    registry = er.async_get(hass)
    if target.keys().isdisjoint(_INDIRECT):
        # Our own entities are no groups, so there is nothing to search through.
        own = {_entry_id_of(registry, name) or "" for name in target.get(ATTR_ENTITY_ID, ())}
        if all(own):
            return own, set()
    selection = TargetSelection({key: target[key] for key in target if key != CONF_EXCLUDE})
    selected = async_extract_referenced_entity_ids(hass, selection, expand_group=False)
    named = _with_members(hass, selected.referenced - {ENTITY_MATCH_ALL})
    selected.log_missing({name for name in named if _is_missing(hass, name)}, _LOGGER)
    if selection.device_ids:
        devices = TargetSelection({ATTR_DEVICE_ID: target[ATTR_DEVICE_ID]})
        for device_id in async_extract_referenced_entity_ids(hass, devices).referenced_devices:
            entries = er.async_entries_for_device(
                registry, device_id, include_disabled_entities=True
            )
            named.update(entity.entity_id for entity in entries)
    found = _with_members(hass, selected.indirectly_referenced)
    if ENTITY_MATCH_ALL in selection.entity_ids:
        found = set(hass.states.async_entity_ids("notify"))
    # A disabled entity has no state, and leads to its sign only when named.
    return _entry_ids(registry, named), _entry_ids(registry, filter(hass.states.get, found))


def _with_members(hass: HomeAssistant, entity_ids: Iterable[str]) -> set[str]:
    """Add the members of groups; Home Assistant's own expansion leaves out notify groups."""
    seen: set[str] = set()
    pending = set(entity_ids)
    while pending:
        seen.add(entity_id := pending.pop())
        if (entity := group.get_group_entities(hass).get(entity_id)) and entity.group:
            pending.update(set(entity.group.member_entity_ids) - seen)
        elif _is_group(hass, entity_id):
            pending.update(set(group.get_entity_ids(hass, entity_id)) - seen)
    return seen


def _is_group(hass: HomeAssistant, entity_id: str) -> bool:
    source = entity_sources(hass).get(entity_id)
    return entity_id.startswith("group.") or (source is not None and source["domain"] == "group")


def _is_missing(hass: HomeAssistant, entity_id: str) -> bool:
    if _entry_id_of(er.async_get(hass), entity_id):
        return False
    if (state := hass.states.get(entity_id)) is None:
        return True
    # An unavailable group does not tell its members.
    return state.state == STATE_UNAVAILABLE and _is_group(hass, entity_id)


def _entry_ids(registry: er.EntityRegistry, entity_ids: Iterable[str]) -> set[str]:
    return {entry_id for name in entity_ids if (entry_id := _entry_id_of(registry, name))}


def _entry_id_of(registry: er.EntityRegistry, entity_id: str) -> str | None:
    entity = registry.async_get(entity_id)
    return entity.config_entry_id if entity and entity.platform == DOMAIN else None


def _target(hass: HomeAssistant, entry_id: str, is_named: bool) -> Target:
    entity_id = er.async_get(hass).async_get_entity_id("notify", DOMAIN, f"{entry_id}_message")
    entry = hass.config_entries.async_get_known_entry(entry_id)
    # Only the entity of a sign that is not loaded can have been deleted.
    return Target(entry, entity_id or f"notify.{entry_id.lower()}", is_named)
