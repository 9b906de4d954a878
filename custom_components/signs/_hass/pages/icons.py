"""Gives a page its icon, which may be the source's own as it changes.

The icon travels in the value's style, so the two change at the same moment. While an icon is
read from the disk, the value that was there stays.
"""

import asyncio
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from typing import override

from homeassistant.const import ATTR_DEVICE_CLASS
from homeassistant.core import State
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import selector

from ..._engine.fonts.icons import is_loaded
from ..._engine.layout.content import Composite, Drawable
from ..._engine.model.message import Message, Style
from ..._engine.model.values import NumberValue
from ..._engine.model.wishes import Wish
from ...const import DOMAIN
from .. import fields
from ..icons import AUTO, IconTable, async_icon_tables, async_load_icon, icons_of
from .feed import Draft, PageField, SignInfo
from .follower import Follower
from .tickers import Reading, Tick, tick_of


def _auto_for_weather(draft: Draft) -> str | None:
    is_weather = draft.data.get("source", "").startswith("weather.")
    return AUTO if is_weather and draft.sign.has_dots else None


ICON = PageField(
    "icon",
    fields.ICON,
    selector.IconSelector(),
    lambda draft: draft.sign.has_dots and not draft.data.keys() & {"camera", "image", "bitmap"},
    suggested=_auto_for_weather,
)


def beside_its_icon(wish: Wish) -> Wish:
    """Return a page with the temperature as its value, if its icon already tells the weather."""
    what = wish.what
    is_weather = what.get("source", "").startswith("weather.") and wish.message.style.icon == AUTO
    if is_weather and not any(map(what.get, ("attribute", "symbol", "items", "draw", "template"))):
        return replace(wish, what={**what, "attribute": "temperature"})
    return wish


@dataclass(frozen=True, slots=True)
class _BesideIcon:
    reading: Reading
    icon: str | None

    def at(self, now: float, interval: float) -> Tick:
        tick = tick_of(self.reading, now, interval)
        value, style = tick.message, Style(icon=self.icon)
        if isinstance(value, Composite):
            value = value.with_style(style, "")
        elif isinstance(value, Message) and not value.is_empty:
            value = value.restyled(style)
        return tick._replace(message=value)


class IconFollower(Follower):
    """Another follower's values, each with the icon that it came with."""

    def __init__(
        self, sign: SignInfo, wish: Wish, on_change: Callable[[], None], values: Follower
    ) -> None:
        super().__init__(on_change)
        self._hass = sign.hass
        self._values = values
        self._icon = wish.message.style.icon
        self._source: str | None = wish.what.get("source") if self._icon == AUTO else None
        self._tables: list[IconTable] = []
        # What the tables were read for.
        self._kind: Hashable = None
        self._unknown: set[str] = set()
        self._load: asyncio.Task[None] | None = None
        self._has_reading = False
        self._subscriptions += (values.stop, self._stop_loading)
        if self._source:
            self._watch_state(sign.hass, self._source)

    @override
    def refresh(self) -> None:
        self._values.refresh()

    @override
    def catch_up(self, wall: float, tick_interval: float) -> float:
        until = self._catch_up_with(self._values, wall, tick_interval)
        state = self._hass.states.get(self._source) if self._source else None
        icon = next((icon for icon in self._wanted(state) if icon not in self._unknown), None)
        if self._kind_of(state) == self._kind and (icon is None or is_loaded(icon)):
            self.reading, self._has_reading = _BesideIcon(self._values.reading, icon), True
        elif self._load is None:
            self._load = self._hass.async_create_task(
                self._async_load(state), f"{DOMAIN} icon", eager_start=False
            )
        self.is_loading |= not self._has_reading
        return until

    @override
    def number_in(self, value: Drawable) -> NumberValue | None:
        return self._values.number_in(value)

    def _wanted(self, state: State | None) -> list[str]:
        if self._icon and self._icon != AUTO:
            return [self._icon]
        return list(icons_of(state, self._tables)) if state else []

    def _kind_of(self, state: State | None) -> Hashable:
        if state is None:
            return None
        entry = er.async_get(self._hass).async_get(state.entity_id)
        return str(state.attributes.get(ATTR_DEVICE_CLASS)), entry and entry.translation_key

    async def _async_load(self, state: State | None) -> None:
        if (kind := self._kind_of(state)) != self._kind:
            self._tables = await async_icon_tables(self._hass, state) if state else []
            self._kind = kind
        wanted = self._wanted(state)
        self._unknown = {icon for icon in wanted if not await async_load_icon(self._hass, icon)}
        self._load = None
        self._on_change()

    def _stop_loading(self) -> None:
        if self._load:
            self._load.cancel()
