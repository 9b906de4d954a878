"""The feed that shows a list, one item to a row."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import compress, islice, zip_longest
from typing import Any, NamedTuple, override

import voluptuous as vol
from homeassistant.core import State, split_entity_id
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import selector
from homeassistant.util import dt as dt_util

from ..._engine.layout.items import ItemList
from ..._engine.model.errors import MAX_CHARACTERS, InputError
from ..._engine.model.message import Message
from ..._engine.model.wishes import Wish
from .. import fields
from ..checks import Takes
from .entity import EntityFeed, check_source, has_source, view_of
from .feed import NAME, AnySelector, Draft, Feed, PageField, SignInfo, number_box
from .follower import Follower
from .list_columns import MAX_KEYS, Columns, EventColumns, ForecastColumns, TodoColumns, keys_in
from .list_sources import CalendarList, ForecastList, ListSource, StateList, TodoList, forecast_type
from .readings import lacks_value
from .tickers import MISSING, SKIPPED, Tick, tick_of

MAX_ITEMS = 50
MAX_SKIP = 100
# Of a list whose first members have all left, as buses do.
_MOST_LOOKED_AT = 200
_KINDS: dict[str, tuple[Callable[..., ListSource], type[Columns]]] = {
    "calendar": (CalendarList, EventColumns),
    "todo": (TodoList, TodoColumns),
    "weather": (ForecastList, ForecastColumns),
}
_SUGGESTED_ITEMS = {"calendar": 3, "todo": 10}


class _Rows(NamedTuple):
    members: list[Any]
    cells: list[list[Message]]
    until: float


@dataclass(frozen=True, slots=True, eq=False)
class ListReading:
    """A list, from which events that end and buses that leave drop out by themselves."""

    members: Sequence[Any]
    columns: Columns
    skip: int
    count: int

    def at(self, now: float, interval: float) -> Tick:
        """Return the rows at that time; an empty list skips its page."""
        members, rows, until = self.rows(now, interval)
        if not rows:
            return Tick(SKIPPED, until)
        if sum(len(cell.text) for row in rows for cell in row) > MAX_CHARACTERS:
            return Tick(MISSING, until)
        used = [
            any(not cell.is_empty for cell in column)
            for column in zip_longest(*rows, fillvalue=Message())
        ]
        items = tuple(tuple(compress(row, used)) or (Message(),) for row in rows)
        return Tick(ItemList(items, is_log=isinstance(members[0], State)), until)

    def rows(self, now: float, interval: float) -> _Rows:
        """Return the members that show at that time, with their cells."""
        today = dt_util.as_local(dt_util.utc_from_timestamp(now)).date()
        midnight = dt_util.start_of_local_day(today + timedelta(1)).timestamp()
        members, rows, until = (
            [],
            list[list[Message]](),
            midnight if self.columns.has_days else math.inf,
        )
        current = (member for member in self.members if self.columns.ends_at(member) > now)
        for member in islice(current, _MOST_LOOKED_AT):
            cells = self.columns.cells(member, today)
            ticks = [tick_of(cell, now, interval) for cell in cells]
            until = min(until, self.columns.ends_at(member), *(tick.until for tick in ticks))
            if not any(tick.message is SKIPPED for tick in ticks):
                members.append(member)
                rows.append([tick.message for tick in ticks if isinstance(tick.message, Message)])
            if len(rows) == self.skip + self.count:
                break
        return _Rows(members[self.skip :], rows[self.skip :], until)


class ListFollower(Follower):
    """The list of a page's source."""

    def __init__(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> None:
        super().__init__(lambda: None)
        entity_id, view = wish.what["source"], view_of(wish)
        self.entity_ids = (entity_id,)
        self._skip, self._count = wish.what.get("skip", 0), wish.what.get("items", MAX_ITEMS)
        if (domain := split_entity_id(entity_id)[0]) in _KINDS and not view.attribute:
            source, columns = _KINDS[domain]
            self.source = source(sign.hass, entity_id, self.refresh)
        else:
            most, columns = self._skip + self._count, Columns
            self.source = StateList(sign.hass, entity_id, self.refresh, view.attribute, most)
        self._columns_for: Callable[[Sequence[Any]], Columns] = lambda members: columns(
            sign.hass, entity_id, view, wish.what.get("keys") or columns.usual_keys(members)
        )
        self._subscriptions.append(self.source.stop)
        self.source.start()
        self.is_loading = self.source.is_loading
        self._on_change = on_change

    @override
    def refresh(self) -> None:
        members, self.is_loading = self.source.members, self.source.is_loading
        self.reading = (
            MISSING
            if members is None
            else ListReading(members, self._columns_for(members), self._skip, self._count)
        )
        self._on_change()

    @override
    def catch_up(self, wall: float, tick_interval: float) -> float:
        return self.source.catch_up(wall)


@Takes("takes_names", limit=MAX_KEYS)
def _keys(value: object) -> list[str]:
    """Return a list of names, which may also be given with commas between them."""
    names = [
        part.strip() for name in cv.ensure_list(value) for part in fields.text(name).split(",")
    ]
    return list(vol.Schema(vol.All([NAME], vol.Length(max=MAX_KEYS)))(list(filter(None, names))))


def _attribute_list(draft: Draft) -> Sequence[Any] | None:
    value = draft.state and draft.state.attributes.get(draft.data.get("attribute", ""))
    return value if isinstance(value, list | tuple) else None


def is_table(draft: Draft) -> bool:
    """Return whether the chosen attribute is a list that cannot be read as one line."""
    return any(isinstance(member, Mapping | list) for member in (_attribute_list(draft) or ())[:1])


def _suggested_items(draft: Draft) -> int | None:
    if is_table(draft):
        return min(draft.sign.regions.surface.rows if draft.sign.regions else 1, MAX_ITEMS)
    return _SUGGESTED_ITEMS.get(draft.data.get("source", "").partition(".")[0])


def _keys_on_offer(entity_id: str, state: State | None, attribute: str | None) -> Sequence[str]:
    """Return the keys that a source's list is known to have, or else those of all its lists."""
    if (domain := entity_id.partition(".")[0]) in _KINDS and not attribute:
        return _KINDS[domain][1].keys_on_offer
    attributes = state.attributes if state else {}
    values = [attributes.get(attribute)] if attribute else attributes.values()
    lists = (value for value in values if isinstance(value, list | tuple))
    return list(dict.fromkeys(key for members in lists for key in keys_in(members)))


def _known_keys(draft: Draft) -> AnySelector:
    keys = _keys_on_offer(draft.data.get("source", ""), draft.state, draft.data.get("attribute"))
    return selector.SelectSelector({"options": list(keys), "multiple": True, "custom_value": True})


def _may_have_keys(draft: Draft) -> bool:
    state = draft.state
    if state is None or state.domain in _KINDS:
        return has_source(draft)
    return any(isinstance(value, list | tuple) for value in state.attributes.values())


class ListFeed(Feed):
    """Events, open items, a forecast, the members of an attribute, or the latest reports."""

    chosen_by = "items"
    fields = (
        *EntityFeed.fields,
        PageField(
            "items",
            fields.whole_number(1, MAX_ITEMS),
            number_box(1, MAX_ITEMS),
            has_source,
            suggested=_suggested_items,
            section="list",
        ),
        PageField(
            "skip",
            fields.whole_number(0, MAX_SKIP),
            number_box(0, MAX_SKIP),
            _may_have_keys,
            section="list",
            needs="items",
        ),
        PageField(
            "keys",
            _keys,
            selector.TextSelector(),
            _may_have_keys,
            _known_keys,
            section="list",
            needs="items",
        ),
    )

    @override
    async def async_check(self, sign: SignInfo, wish: Wish) -> None:
        check_source(sign, wish)
        source, attribute = wish.what["source"], wish.what.get("attribute")
        state = sign.hass.states.get(source)
        is_there = state is not None and not lacks_value(state.state)
        if is_there and source.startswith("weather.") and not (attribute or forecast_type(state)):
            raise InputError("no_forecast", entity_id=source)
        known = _keys_on_offer(source, state, attribute)
        # A list that is empty or away may have any keys later.
        if known or (is_there and state and state.attributes.get(attribute or "")):
            for key in wish.what.get("keys", ()):
                if key not in known:
                    keys = ", ".join(known) or "-"
                    raise InputError("no_such_key", entity_id=source, key_name=key, keys=keys)

    @override
    def follow(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> ListFollower:
        return ListFollower(sign, wish, on_change)
