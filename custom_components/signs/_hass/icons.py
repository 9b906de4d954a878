"""Checks and loads the icons that users name, and finds the one that an entity has."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from homeassistant.const import ATTR_DEVICE_CLASS, ATTR_ICON
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.icon import async_get_icons
from homeassistant.loader import IntegrationNotFound

from .._engine.fonts.icons import PREFIX, is_loaded, load_icon
from .._engine.model.errors import InputError
from .._engine.model.message import Message, Rows
from .._engine.model.wishes import Wishes

AUTO = "auto"
# A section of an integration's `icons.json`: a `default`, and perhaps icons by `state` and `range`.
type IconTable = Mapping[str, Any]

# The frontend knows these itself, so core has no table for them.
_FRONTEND_TABLES: dict[str, IconTable] = {
    "counter": {"default": "mdi:counter"},
    "input_button": {"default": "mdi:button-pointer"},
    "input_datetime": {"default": "mdi:calendar-clock"},
    "input_number": {"default": "mdi:ray-vertex"},
    "input_select": {"default": "mdi:format-list-bulleted"},
    "input_text": {"default": "mdi:form-textbox"},
    "schedule": {"default": "mdi:calendar-clock"},
    "sun": {"default": "mdi:weather-sunny", "state": {"below_horizon": "mdi:weather-night"}},
    "timer": {"default": "mdi:timer-outline"},
    "zone": {"default": "mdi:map-marker"},
}


async def async_load_icon(hass: HomeAssistant, icon: str) -> bool:
    """Make an icon ready to be drawn; return False if there is none of that name."""
    return is_loaded(icon) or await hass.async_add_executor_job(load_icon, icon)


async def async_check_icon(hass: HomeAssistant, icon: str | None, *, has_source: bool) -> None:
    """Refuse an icon that does not exist, and load one that does."""
    if icon == AUTO:
        if not has_source:
            raise InputError("needs_source", field=f"icon: {AUTO}")
    elif icon and not await async_load_icon(hass, icon):
        raise InputError("unknown_icon", icon=icon)


async def async_load_icons_of(hass: HomeAssistant, wishes: Wishes) -> None:
    """Load the icons of messages that were stored."""
    standing = wishes.standing
    rows = standing.messages if isinstance(standing, Rows) else (standing,)
    for message in (*rows, *(wish.message for wish in (*wishes.pages, *wishes.alerts))):
        if isinstance(message, Message) and message.style.icon not in (None, "", AUTO):
            await async_load_icon(hass, str(message.style.icon))


async def async_icon_tables(hass: HomeAssistant, state: State) -> list[IconTable]:
    """Return the tables that may give an entity its icon, in the order that dashboards ask them."""
    domain, tables = state.domain, []
    entry = er.async_get(hass).async_get(state.entity_id)
    if entry and entry.translation_key:
        own = await _async_icons(hass, "entity", entry.platform)
        tables.append(own.get(domain, {}).get(entry.translation_key))
    by_class = await _async_icons(hass, "entity_component", domain)
    tables += (by_class.get(str(state.attributes.get(ATTR_DEVICE_CLASS))), by_class.get("_"))
    return list(filter(None, (*tables, _FRONTEND_TABLES.get(domain))))


async def _async_icons(hass: HomeAssistant, category: str, integration: str) -> Mapping[str, Any]:
    # A state may be of a domain that is no integration.
    with suppress(IntegrationNotFound):
        return (await async_get_icons(hass, category, [integration])).get(integration) or {}
    return {}


def icons_of(state: State, tables: list[IconTable]) -> Iterator[str]:
    """Yield an entity's icon in that state, and then those that can stand in for it."""
    for icon in (state.attributes.get(ATTR_ICON), *(_in_table(state, table) for table in tables)):
        # Other sets of icons are installed in the browser alone.
        if isinstance(icon, str) and icon.startswith(PREFIX):
            yield icon


def _in_table(state: State, table: IconTable) -> object:
    if icon := table.get("state", {}).get(state.state):
        return icon
    with suppress(ValueError):
        # Neither a word, nor a number below every range, has one.
        value, ranges = float(state.state), table.get("range", {})
        return ranges[max((start for start in ranges if float(start) <= value), key=float)]
    return table.get("default")
