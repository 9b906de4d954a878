"""Finds the entities that were renamed while a sign was not running.

An entity's entry in the registry has an id of its own, which outlasts a rename. The sign's store
keeps that id for each entity in its pages and alerts, and the next start looks it up.
"""

from collections.abc import Iterator, Mapping

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..._engine.model.wishes import Wishes


def registry_ids(hass: HomeAssistant, entry: ConfigEntry, wishes: Wishes) -> dict[str, str]:
    """Return the registry's id for each entity in a sign's pages and alerts."""
    fields: list[object] = [page.data for page in entry.subentries.values()]
    fields += (part for wish in wishes.timed for part in (wish.what, wish.when))
    entities = er.async_get(hass).entities
    return {text: entities[text].id for text in _texts_in(fields) if text in entities}


def renames_since(hass: HomeAssistant, stored: object) -> dict[str, str]:
    """Return the new id for each old one that no entity has any more."""
    registry, renames = er.async_get(hass), {}
    for old, registry_id in stored.items() if isinstance(stored, dict) else ():
        if not registry.async_get(old) and (entity := registry.async_get(str(registry_id))):
            renames[old] = entity.entity_id
    return renames


def _texts_in(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping | list):
        for inner in value.values() if isinstance(value, Mapping) else value:
            yield from _texts_in(inner)
