"""The feed that tells the time or the date."""

from collections.abc import Callable
from typing import override

import voluptuous as vol

from ..._engine.model.errors import InputError
from ..._engine.model.wishes import Wish
from .entity import TIME_FORMAT
from .feed import Feed, PageField, SignInfo, dropdown
from .follower import Follower
from .tickers import Reading
from .times import FOR_A_CLOCK, format_clock, is_among

CLOCKS = ("time", "time_seconds", "date")
_PATTERNS = dropdown(("%a %H:%M", "%a %-I:%M %p", "%A", "%-d %b"), "time_format", or_typed=True)


class ClockFeed(Feed):
    """Needs nothing but the sign's timer."""

    chosen_by = "clock"
    fields = (
        PageField("clock", vol.In(CLOCKS), dropdown(CLOCKS, "clock"), needs="clock"),
        PageField(TIME_FORMAT.name, TIME_FORMAT.check, _PATTERNS, needs="clock"),
    )

    @override
    async def async_check(self, sign: SignInfo, wish: Wish) -> None:
        time_format = wish.what.get("time_format", "auto")
        if not is_among(time_format, FOR_A_CLOCK):
            raise InputError("needs_source", field=f"time_format: {time_format}")

    @override
    def follow(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> Follower:
        return _ClockFollower(sign, wish, on_change)


class _ClockFollower(Follower):
    def __init__(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> None:
        super().__init__(on_change)
        self._read: Callable[[], Reading] = lambda: format_clock(
            sign.hass, wish.what["clock"], wish.what.get("time_format")
        )
        self.reading = self._read()

    @override
    def refresh(self) -> None:
        self._set(self._read())
