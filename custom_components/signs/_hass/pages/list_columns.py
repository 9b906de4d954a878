"""Turns a member of a list into the cells of its row."""

import math
from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import Any, override

from homeassistant.core import HomeAssistant, State
from homeassistant.util import dt as dt_util

from ..._engine.model.message import Message
from .list_sources import forecast_type, local_time
from .patterns import HOUR
from .readings import EntityView, read
from .tickers import Reading
from .times import format_moment
from .units import units_for

MAX_KEYS = 8
_WEEK = 7
_EMPTY = Message.plain("")
# A forecast's keys whose unit is that of another attribute of the weather entity.
_FORECAST_ATTRIBUTES = {"templow": "temperature", "precipitation_probability": "humidity"}


class Columns:
    """For any list: a dictionary's values, the members of an inner list, or the member alone."""

    # Whether rows name days, and so must be looked at each midnight.
    has_days = False

    def __init__(
        self, hass: HomeAssistant, entity_id: str, view: EntityView, keys: Sequence[str]
    ) -> None:
        self._hass = hass
        self._entity_id = entity_id
        self._view = view
        self._keys = keys

    def ends_at(self, member: Any) -> float:
        """Return when a member is over, by the wall clock."""
        return math.inf

    def cells(self, member: Any, today: date) -> list[Reading]:
        """Return a member's cells, of which some may tick."""
        if isinstance(member, State):
            return [read(self._hass, member, self._view)]
        if isinstance(member, Mapping):
            keys = self._keys or list(member)[:MAX_KEYS]
            return [self._cell(str(key), member.get(key)) for key in keys]
        values = member[:MAX_KEYS] if isinstance(member, list | tuple) else [member]
        return [self._cell(self._view.attribute or "value", value) for value in values]

    def _cell(self, name: str, value: object) -> Reading:
        """Read a value as an attribute of the source, which gives it its unit and its words."""
        source = self._hass.states.get(self._entity_id)
        known = source.attributes.items() if source else ()
        units = {key: unit for key, unit in known if str(key).endswith("_unit")}
        state = State(self._entity_id, "", {**units, name: value}, validate_entity_id=False)
        unit = self._view.unit if self._view.unit in units_for(self._hass, state, name) else None
        return read(self._hass, state, EntityView(name, unit, self._view.time_format))

    def _weekday(self, moment: datetime, today: date) -> Reading:
        is_near = (moment.date() - today).days < _WEEK
        return format_moment(self._hass, moment, "%a" if is_near else "%-d %b")


class TodoColumns(Columns):
    """What to do."""

    @override
    def cells(self, member: Any, today: date) -> list[Reading]:
        return (
            super().cells(member, today)
            if self._keys
            else [self._cell("summary", member["summary"])]
        )


class EventColumns(Columns):
    """The title, the day unless it is today, and the time."""

    has_days = True

    @override
    def ends_at(self, member: Any) -> float:
        return local_time(member["end"]).timestamp()

    @override
    def cells(self, member: Any, today: date) -> list[Reading]:
        if self._keys:
            return super().cells(member, today)
        title, start = Message.plain(member.get("summary") or ""), local_time(member["start"])
        if self._view.time_format not in (None, "auto"):
            moment = start.date() if member["all_day"] else start
            return [title, format_moment(self._hass, moment, self._view.time_format)]
        has_time = not member["all_day"] and start.date() >= today
        time = format_moment(self._hass, start, "time") if has_time else _EMPTY
        if start.date() > today:
            return [title, self._weekday(start, today), time]
        return [title, _EMPTY if has_time else format_moment(self._hass, today, "day"), time]


class ForecastColumns(Columns):
    """The day or the hour, the weather, and the temperature."""

    has_days = True

    @override
    def ends_at(self, member: Any) -> float:
        start, kind = local_time(member.get("datetime")), self._kind
        if kind == "daily":
            return dt_util.start_of_local_day(start.date() + timedelta(1)).timestamp()
        return start.timestamp() + (HOUR if kind == "hourly" else 12 * HOUR)

    @override
    def cells(self, member: Any, today: date) -> list[Reading]:
        keys = self._keys or ("datetime", "condition", "temperature")
        return [cell for key in keys for cell in self._cells_of(key, member.get(key), today)]

    @property
    def _kind(self) -> str | None:
        return forecast_type(self._hass.states.get(self._entity_id))

    def _cells_of(self, key: str, value: Any, today: date) -> list[Reading]:
        if key == "condition" and value:
            state = State(self._entity_id, str(value), validate_entity_id=False)
            return [read(self._hass, state, EntityView(symbol=self._view.symbol))]
        if key != "datetime":
            return [self._cell(_FORECAST_ATTRIBUTES.get(key, key), value)]
        start = local_time(value)
        if self._view.time_format not in (None, "auto"):
            return [format_moment(self._hass, start, self._view.time_format)]
        day, time = self._weekday(start, today), format_moment(self._hass, start, "time")
        return {"daily": [day], "hourly": [time]}.get(self._kind or "", [day, time])
