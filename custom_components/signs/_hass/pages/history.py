"""The feed that charts an entity's history.

The recorder is read once, in its own thread and a few hours at a time, straight into the slots of a
`History`. From then on the entity's changes are added. Without the recorder, history starts now.
"""

import asyncio
import logging
import math
from collections.abc import Callable
from typing import Any, override

from homeassistant.core import Event, HomeAssistant, State, callback
from homeassistant.helpers import selector
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.helpers.recorder import DATA_INSTANCE
from homeassistant.util import dt as dt_util

from ..._engine.model.errors import InputError
from ..._engine.model.wishes import Wish
from ..._engine.pictures.history import History
from ...const import DOMAIN
from .. import fields
from .charts import ChartFollower, as_float, can_draw, check_range, in_unit, range_fields
from .entity import EntityFeed, may_give_a_number, view_of
from .feed import Feed, PageField, SignInfo
from .patterns import DAY, HOUR
from .readings import lacks_value, number_of
from .units import NO_UNIT, unit_of

_LOGGER = logging.getLogger(__name__)

MAX_HISTORY_DAYS = 31
_SECONDS_READ_AT_ONCE = 6 * HOUR
# The recorder leaves out what lies on either end of a span.
_OVERLAP = 0.001

type Change = tuple[float, float | None]


class HistoryFollower(ChartFollower):
    """The values of the last while, in the unit that the page shows."""

    def __init__(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> None:
        super().__init__(sign, wish, on_change, wish.what.get("attribute"))
        self._seconds: float = wish.what["history"]
        self._attribute: str | None = wish.what.get("attribute")
        self._history = History(self._seconds)
        self._unit: str | None = None
        self._reading_back: asyncio.Task[None] | None = None
        # What has changed since the recorder was asked, to be added to its answer.
        self._since: list[Change] = []
        self._subscriptions += (
            async_track_state_change_event(self._hass, self._source, self._state_changed),
            self._stop_reading,
        )
        self._take(self._hass.states.get(self._source))

    @override
    def refresh(self) -> None:
        super().refresh()
        # The clock was set back, so the slots lie in the future.
        if self._history.last * self._history.slot_seconds > dt_util.utcnow().timestamp():
            self._unit = None
            self._take(self._hass.states.get(self._source))

    @override
    def catch_up(self, wall: float, tick_interval: float) -> float:
        history = self._history
        history.move_to(wall)
        unit = "" if self._wish.what.get("unit") == NO_UNIT else self._unit or ""
        self._show(tuple(history.slots), unit, has_own_precision=True, passed=history.last + 1)
        steps = max(math.ceil(tick_interval / history.slot_seconds), 1)
        return (history.last // steps + 1) * steps * history.slot_seconds

    @callback
    def _state_changed(self, event: Event[Any]) -> None:
        self._take(event.data["new_state"])
        self._on_change()

    def _take(self, state: State | None) -> None:
        now = dt_util.utcnow().timestamp()
        if state and not lacks_value(state.state):
            asked = view_of(self._wish).unit
            unit = (
                asked if asked and asked != NO_UNIT else unit_of(self._hass, state, self._attribute)
            )
            if unit != self._unit:
                self._start(unit, now)
        change = now, self._value_of(state)
        self._history.add(*change)
        if self._reading_back:
            self._since.append(change)

    def _value_of(self, state: State | None) -> float | None:
        if state is None or self._unit is None:
            return None
        name = self._attribute
        value = as_float(state.attributes.get(name) if name else state.state)
        return in_unit(value, state, name, unit_of(self._hass, state, name), self._unit)

    def _start(self, unit: str, now: float) -> None:
        self._stop_reading()
        self._history, self._unit = History(self._seconds), unit
        if DATA_INSTANCE in self._hass.data:
            self.is_loading = True
            self._reading_back = self._hass.async_create_background_task(
                self._async_read_back(now), f"{DOMAIN} history", eager_start=False
            )

    def _stop_reading(self) -> None:
        if self._reading_back:
            self._reading_back.cancel()
        self._reading_back, self._since, self.is_loading = None, [], False

    async def _async_read_back(self, end: float) -> None:
        recorder, past = self._hass.data[DATA_INSTANCE], History(self._seconds)
        try:
            if await asyncio.shield(recorder.async_db_ready):
                await recorder.async_block_till_done()
                first = start = end - self._seconds
                while start < end:
                    stop = min(start + _SECONDS_READ_AT_ONCE, end)
                    await recorder.async_add_executor_job(
                        self._read_span, past, start, stop, start == first
                    )
                    start = stop
                for change in self._since:
                    past.add(*change)
                self._history = past
        except Exception as error:
            # Each database has errors of its own.
            _LOGGER.warning("Cannot read the history of %s: %r", self._source, error)
        self._reading_back, self._since, self.is_loading = None, [], False
        self._on_change()

    def _read_span(self, past: History, start: float, stop: float, is_first: bool) -> None:
        # Imported here, since only an installed recorder brings what it needs.
        from homeassistant.components.recorder import history

        found = history.get_significant_states(
            self._hass,
            dt_util.utc_from_timestamp(start - _OVERLAP),
            dt_util.utc_from_timestamp(stop),
            [self._source],
            include_start_time_state=is_first,
            significant_changes_only=False,
        )
        for state in found.get(self._source, ()):
            assert isinstance(state, State)
            past.add(state.last_updated_timestamp, self._value_of(state))


def _check_number(hass: HomeAssistant, wish: Wish) -> None:
    state, attribute = hass.states.get(wish.what["source"]), wish.what.get("attribute")
    value = state and (state.attributes.get(attribute) if attribute else state.state)
    if state and not lacks_value(value) and not number_of(hass, state, attribute):
        raise InputError("needs_number", field="history", entity_id=state.entity_id)


class HistoryFeed(Feed):
    """A chart of an entity's values over a time that ends now."""

    chosen_by = "history"
    fields = (
        *EntityFeed.fields,
        PageField(
            "history",
            fields.seconds,
            selector.DurationSelector({"enable_day": True}),
            lambda draft: can_draw(draft) and may_give_a_number(draft),
            section="drawing",
        ),
        *range_fields("history"),
    )

    @override
    async def async_check(self, sign: SignInfo, wish: Wish) -> None:
        others = ["draw: bar"] if wish.what.get("draw") == "bar" else []
        for other in (*others, *(wish.what.keys() & {"template", "items"})):
            raise InputError("not_together", field="history", other=other)
        if wish.what["history"] > MAX_HISTORY_DAYS * DAY:
            raise InputError("history_too_long", limit=MAX_HISTORY_DAYS)
        await EntityFeed().async_check(sign, wish)
        _check_number(sign.hass, wish)
        check_range(wish.what.get("min", -math.inf), wish.what.get("max", math.inf))

    @override
    def follow(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> HistoryFollower:
        return HistoryFollower(sign, wish, on_change)
