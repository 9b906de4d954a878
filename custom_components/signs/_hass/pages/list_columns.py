"""Turns a member of a list into the cells of its row."""

import math
from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import Any, override

from homeassistant.core import HomeAssistant, State
from homeassistant.util import dt as dt_util

from ..._engine.model.message import Message
from .. import fields
from .list_sources import forecast_type, local_time
from .patterns import HOUR
from .readings import EntityView, read
from .tickers import Reading
from .times import format_moment
from .units import units_for

MAX_KEYS = 8
_MOST_SEARCHED = 200
_WEEK = 7
_EMPTY: Reading = Message.plain("")
_BY_THE_DAY = (None, "auto", "day")
# A forecast's keys whose unit is that of another attribute of the weather entity.
_FORECAST_ATTRIBUTES = {"templow": "temperature", "precipitation_probability": "humidity"}


def keys_in(members: Sequence[Any]) -> list[str]:
    """Return the keys of the dictionaries among a list's first members, as they come."""
    dictionaries = (member for member in members[:_MOST_SEARCHED] if isinstance(member, Mapping))
    return list(dict.fromkeys(str(key) for member in dictionaries for key in member))


class Columns:
    """For any list: a dictionary's values, the members of an inner list, or the member alone."""

    # Whether rows name days, and so must be looked at each midnight.
    has_days = False
    # The keys that a page may ask for, where every list of this kind has the same.
    keys_on_offer: tuple[str, ...] = ()

    def __init__(
        self, hass: HomeAssistant, entity_id: str, view: EntityView, keys: Sequence[str]
    ) -> None:
        self._hass = hass
        self._entity_id = entity_id
        self._view = view
        self._keys = keys

    @classmethod
    def usual_keys(cls, members: Sequence[Any]) -> Sequence[str]:
        """Return the columns of a page that names none."""
        return keys_in(members)[:MAX_KEYS]

    def ends_at(self, member: Any) -> float:
        """Return when a member is over, by the wall clock."""
        return math.inf

    def cells(self, member: Any, today: date) -> list[Reading]:
        """Return a member's cells, of which some may tick."""
        if isinstance(member, State):
            return [read(self._hass, member, self._view)]
        if isinstance(member, Mapping):
            named = {str(key): value for key, value in member.items()}
            return [cell for key in self._keys for cell in self._cells_of(key, named, today)]
        values = member[:MAX_KEYS] if isinstance(member, list | tuple) else [member]
        return [self._cell(self._view.attribute or "value", value) for value in values]

    def _cells_of(self, key: str, member: Mapping[str, Any], today: date) -> list[Reading]:
        """Return the cells of one key, as many for each member."""
        return [self._cell(key, member[key]) if key in member else _EMPTY]

    def _cell(self, name: str, value: object) -> Reading:
        """Read a value as an attribute of the source, which gives it its unit and its words."""
        source = self._hass.states.get(self._entity_id)
        known = source.attributes.items() if source else ()
        units = {key: unit for key, unit in known if str(key).endswith("_unit")}
        state = State(self._entity_id, "", {**units, name: value}, validate_entity_id=False)
        unit = self._view.unit if self._view.unit in units_for(self._hass, state, name) else None
        return read(self._hass, state, EntityView(name, unit, self._view.time_format))

    def _weekday(self, day: date, today: date) -> Reading:
        is_near = 0 <= (day - today).days < _WEEK
        return format_moment(self._hass, day, "%a" if is_near else "%-d %b")


class _PlanColumns(Columns):
    """For events and to-do items, whose details are often left empty."""

    has_days = True

    @override
    def _cells_of(self, key: str, member: Mapping[str, Any], today: date) -> list[Reading]:
        return [Message.plain(fields.text(member.get(key) or ""))]

    def _day_and_time(self, moment: date, today: date) -> list[Reading]:
        """Return the day, unless it is today and there is a time, and the time."""
        if self._view.time_format not in (None, "auto"):
            return [format_moment(self._hass, moment, self._view.time_format), _EMPTY]
        day, time = moment, _EMPTY
        if isinstance(moment, datetime):
            day, time = moment.date(), format_moment(self._hass, moment, "time")
        if day != today:
            return [self._weekday(day, today), time]
        return [format_moment(self._hass, day, "day") if time is _EMPTY else _EMPTY, time]


class TodoColumns(_PlanColumns):
    """What to do."""

    keys_on_offer = ("summary", "due", "description")

    @classmethod
    @override
    def usual_keys(cls, members: Sequence[Any]) -> Sequence[str]:
        return ("summary",)

    def __init__(
        self, hass: HomeAssistant, entity_id: str, view: EntityView, keys: Sequence[str]
    ) -> None:
        super().__init__(hass, entity_id, view, keys)
        self.has_days = "due" in keys

    @override
    def _cells_of(self, key: str, member: Mapping[str, Any], today: date) -> list[Reading]:
        if key != "due":
            return super()._cells_of(key, member, today)
        if (due := member.get(key)) is None:
            return [_EMPTY, _EMPTY]
        return self._day_and_time(local_time(due) if isinstance(due, datetime) else due, today)


class EventColumns(_PlanColumns):
    """The title, and when it starts."""

    keys_on_offer = ("summary", "start", "end", "location", "description")

    @classmethod
    @override
    def usual_keys(cls, members: Sequence[Any]) -> Sequence[str]:
        return ("summary", "start")

    @override
    def ends_at(self, member: Any) -> float:
        return local_time(member["end"]).timestamp()

    @override
    def _cells_of(self, key: str, member: Mapping[str, Any], today: date) -> list[Reading]:
        if key not in ("start", "end"):
            return super()._cells_of(key, member, today)
        moment = local_time(member[key])
        if key == "start" and moment.date() < today and self._view.time_format in _BY_THE_DAY:
            # It is under way.
            return self._day_and_time(today, today)
        if member["all_day"]:
            # A calendar gives the day after the last as the end.
            return self._day_and_time(moment.date() - timedelta(key == "end"), today)
        return self._day_and_time(moment, today)


class ForecastColumns(Columns):
    """The day or the hour, the weather, and the temperature."""

    has_days = True
    keys_on_offer = (
        "datetime",
        "condition",
        "temperature",
        "templow",
        "apparent_temperature",
        "precipitation",
        "precipitation_probability",
        "humidity",
        "pressure",
        "cloud_coverage",
        "dew_point",
        "uv_index",
        "wind_speed",
        "wind_gust_speed",
        "wind_bearing",
    )

    @classmethod
    @override
    def usual_keys(cls, members: Sequence[Any]) -> Sequence[str]:
        return cls.keys_on_offer[:3]

    @override
    def ends_at(self, member: Any) -> float:
        start, kind = local_time(member.get("datetime")), self._kind
        if kind == "daily":
            return dt_util.start_of_local_day(start.date() + timedelta(1)).timestamp()
        return start.timestamp() + (HOUR if kind == "hourly" else 12 * HOUR)

    @property
    def _kind(self) -> str | None:
        return forecast_type(self._hass.states.get(self._entity_id))

    @override
    def _cells_of(self, key: str, member: Mapping[str, Any], today: date) -> list[Reading]:
        value = member.get(key)
        if key == "condition" and value:
            state = State(self._entity_id, str(value), validate_entity_id=False)
            return [read(self._hass, state, EntityView(symbol=self._view.symbol))]
        if key != "datetime":
            return [self._cell(_FORECAST_ATTRIBUTES.get(key, key), value)]
        start = local_time(value)
        if self._view.time_format not in (None, "auto"):
            return [format_moment(self._hass, start, self._view.time_format)]
        day, time = self._weekday(start.date(), today), format_moment(self._hass, start, "time")
        return {"daily": [day], "hourly": [time]}.get(self._kind or "", [day, time])
