"""Shows a forecast as a row of days, on a sign that can draw."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import override

from ..._engine.layout.items import ItemList
from ..._engine.model.message import Message
from ..._engine.model.values import NumberValue
from ..._engine.model.wishes import Wish
from ..._engine.pictures.forecasts import Day, Forecast
from .feed import SignInfo
from .follower import Follower
from .lists import ListFollower, ListReading
from .readings import WEATHER_SYMBOLS
from .tickers import Tick


def is_row_of_days(sign: SignInfo, wish: Wish) -> bool:
    """Return whether a page is a forecast whose columns and form are left to us."""
    what = wish.what
    is_forecast = what.get("source", "").startswith("weather.") and "items" in what
    is_shaped = any(map(what.get, ("attribute", "keys", "template", "draw")))
    return is_forecast and not is_shaped and what.get("symbol", True) and sign.has_dots


@dataclass(frozen=True, slots=True)
class _AsDays:
    forecast: ListReading

    def at(self, now: float, interval: float) -> Tick:
        tick = self.forecast.at(now, interval)
        if not isinstance(tick.message, ItemList):
            return tick
        members, rows, _ = self.forecast.rows(now, interval)
        days = (
            Day(tuple(when), WEATHER_SYMBOLS.get(member.get("condition"), ""), _short(temperature))
            for member, (*when, _, temperature) in zip(members, rows, strict=True)
        )
        return tick._replace(message=Forecast(tuple(days), tick.message))


def _short(temperature: Message) -> Message:
    """Return a temperature in whole degrees, and without the letter that every day would repeat."""
    if not isinstance(number := temperature.value, NumberValue):
        return temperature
    unit = "°" if number.unit.startswith("°") else number.unit
    return Message(value=replace(number, unit=unit, default_decimals=0))


class DaysFollower(Follower):
    """A weather entity's forecast."""

    def __init__(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> None:
        super().__init__(on_change)
        self._list = ListFollower(sign, wish, on_change)
        self._subscriptions.append(self._list.stop)

    @override
    def refresh(self) -> None:
        self._list.refresh()

    @override
    def catch_up(self, wall: float, tick_interval: float) -> float:
        until, reading = self._catch_up_with(self._list, wall, tick_interval), self._list.reading
        self.reading = _AsDays(reading) if isinstance(reading, ListReading) else reading
        return until
