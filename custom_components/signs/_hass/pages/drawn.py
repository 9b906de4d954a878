"""The feed that draws what another would print: a number as a bar, or a list as a chart."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import override

import voluptuous as vol
from homeassistant.core import HomeAssistant, State
from homeassistant.util import dt as dt_util

from ..._engine.layout.content import Drawable
from ..._engine.model.errors import InputError
from ..._engine.model.message import Message
from ..._engine.model.values import NumberValue
from ..._engine.model.wishes import Wish
from ..._engine.pictures.bars import Bar
from ..._engine.pictures.charts import slots_of
from .charts import (
    MAX_CHART_VALUES,
    ListChartFollower,
    as_float,
    can_draw,
    chart_of,
    check_range,
    in_unit,
    number_keys,
    numbers_in,
    range_fields,
)
from .entity import EntityFeed, EntityFollower, view_of
from .feed import Draft, Feed, PageField, SignInfo, dropdown
from .follower import Follower
from .lists import ListFeed
from .readings import lacks_value, number_of, read
from .template_feed import TemplateFeed
from .tickers import MISSING, SKIPPED, Reading, Tick, tick_of
from .units import NO_UNIT, unit_of

DRAWINGS = ("bar", "chart")
# A number, and perhaps a unit that has no digits.
_AMOUNT = re.compile(
    r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?)\s*([^\d\s.,]{0,16})\s*", re.ASCII
)
# The attributes that hold the range of a state, or of another attribute.
_RANGES: dict[str | None, list[tuple[str, str]]] = {
    None: [("min", "max"), ("minimum", "maximum"), ("min_value", "max_value")],
    "temperature": [("min_temp", "max_temp")],
    "current_temperature": [("min_temp", "max_temp")],
    "humidity": [("min_humidity", "max_humidity")],
    "color_temp_kelvin": [("min_color_temp_kelvin", "max_color_temp_kelvin")],
}

type Range = tuple[Decimal, Decimal]


def _number_in(value: Drawable) -> NumberValue | None:
    """Return a value's number; text is read as one, since the page has asked for that."""
    if not isinstance(value, Message):
        return None
    if isinstance(value.value, NumberValue):
        return value.value
    match = value.value is None and _AMOUNT.fullmatch(value.text)
    return NumberValue(Decimal(match[1]), unit=match[2]) if match else None


def _range(hass: HomeAssistant, wish: Wish) -> Range:
    """Return a bar's ends: the page's, or else the entity's, or else 0 and 100."""
    ends: list[float] = [0, 100]
    state, view = hass.states.get(wish.what.get("source", "")), view_of(wish)
    if state and "template" not in wish.what:
        own = unit_of(hass, state, view.attribute)
        unit = view.unit if view.unit and view.unit != NO_UNIT else own
        for names in _RANGES.get(view.attribute, ()):
            for index, name in enumerate(names):
                end = in_unit(
                    as_float(state.attributes.get(name)), state, view.attribute, own, unit
                )
                ends[index] = ends[index] if end is None else end
    low, high = wish.what.get("min", ends[0]), wish.what.get("max", ends[1])
    return Decimal(f"{low:.15g}"), Decimal(f"{high:.15g}")


@dataclass(frozen=True, slots=True)
class _AsBar:
    reading: Reading
    ends: Range

    def at(self, now: float, interval: float) -> Tick:
        value, until, _ = tick_of(self.reading, now, interval)
        if value is SKIPPED:
            return Tick(value, until)
        number = _number_in(value)
        is_drawn = number and self.ends[0] < self.ends[1]
        return Tick(Bar(number, *self.ends) if number and is_drawn else MISSING, until)


@dataclass(frozen=True, slots=True)
class _AsChart:
    reading: Reading
    wish: Wish

    def at(self, now: float, interval: float) -> Tick:
        value, until, _ = tick_of(self.reading, now, interval)
        if not isinstance(value, Message) or value.missing or value is SKIPPED:
            return Tick(value, until)
        if (values := numbers_in(value)) is None:
            return Tick(MISSING, until)
        return Tick(chart_of(self.wish, slots_of(values)) if values else SKIPPED, until)


class _Drawn(Follower):
    """A value, a template's result or a fixed message, as a bar or a chart."""

    def __init__(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> None:
        super().__init__(on_change)
        self._hass, self._wish = sign.hass, wish
        self._printed = Follower(on_change)
        self._printed.reading = Message(wish.message.parts)
        if "template" in wish.what:
            self._printed = TemplateFeed().follow(sign, wish, on_change)
        elif source := wish.what.get("source"):
            self._printed = EntityFollower(sign.hass, source, on_change, view_of(wish))
            # The range is in the attributes, which may change by themselves.
            self._watch_state(sign.hass, source)
        self._subscriptions.append(self._printed.stop)

    @override
    def refresh(self) -> None:
        self._printed.refresh()

    @override
    def catch_up(self, wall: float, tick_interval: float) -> float:
        until, wish = self._catch_up_with(self._printed, wall, tick_interval), self._wish
        if wish.what["draw"] == "bar":
            self.reading = _AsBar(self._printed.reading, _range(self._hass, wish))
        else:
            self.reading = _AsChart(self._printed.reading, wish)
        return until

    @override
    def number_in(self, value: Drawable) -> NumberValue | None:
        return value.number if isinstance(value, Bar) else None


def _chart_for_numbers(draft: Draft) -> str | None:
    members = draft.state and draft.state.attributes.get(draft.data.get("attribute", ""))
    is_numbers = isinstance(members, list | tuple) and any(
        isinstance(member, int | float) for member in members[:100]
    )
    return "chart" if is_numbers and draft.sign.has_dots else None


class DrawnFeed(Feed):
    """A bar or a chart."""

    chosen_by = "draw"
    fields = (
        *(
            replace(field, needs="source") if field.needs == "items" else field
            for field in ListFeed.fields
        ),
        PageField(
            "draw",
            vol.In(DRAWINGS),
            dropdown(DRAWINGS, "draw"),
            can_draw,
            suggested=_chart_for_numbers,
            section="drawing",
            needs="",
        ),
        *range_fields("draw"),
    )

    @override
    async def async_check(self, sign: SignInfo, wish: Wish) -> None:
        what, hass = wish.what, sign.hass
        field = f"draw: {what['draw']}"
        if what["draw"] == "bar":
            check_range(*_range(hass, wish))
        else:
            check_range(what.get("min", -math.inf), what.get("max", math.inf))
        if "template" in what:
            await TemplateFeed().async_check(sign, wish)
        elif "source" not in what:
            for other in what.keys() & {"clock", "camera", "image", "bitmap"}:
                raise InputError("not_together", field=field, other=other)
            if not (_number_in if what["draw"] == "bar" else numbers_in)(wish.message):
                raise InputError("message_not_numbers", field=field)
        elif what["draw"] == "bar":
            for other in what.keys() & {"items", "skip", "keys"}:
                raise InputError("not_together", field=field, other=other)
            await EntityFeed().async_check(sign, wish)
            _check_bar(sign, wish)
        else:
            await ListFeed().async_check(sign, wish)
            if (state := hass.states.get(what["source"])) and not lacks_value(state.state):
                _check_list(hass, state, wish)

    @override
    def follow(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> Follower:
        is_list = wish.what["draw"] == "chart" and wish.what.keys() & {"source", "template"} == {
            "source"
        }
        return (ListChartFollower if is_list else _Drawn)(sign, wish, on_change)

    @override
    def reads(self, wish: Wish) -> list[str | None]:
        return [None] if "template" in wish.what else [*super().reads(wish)]


def has_a_number(hass: HomeAssistant, wish: Wish) -> bool:
    """Return whether a drawn page has one number to warn of, as far as is known."""
    what = wish.what
    if what["draw"] == "bar" or "history" in what:
        return True
    state = hass.states.get(what["source"])
    if state is None or lacks_value(state.state):
        return "template" not in what
    name = next(iter(what.get("keys", ())), "temperature") if state.domain == "weather" else None
    return "template" not in what and number_of(hass, state, name) is not None


def _check_bar(sign: SignInfo, wish: Wish) -> None:
    source = wish.what["source"]
    reading = read(sign.hass, sign.hass.states.get(source), view_of(wish))
    value = tick_of(reading, dt_util.utcnow().timestamp(), 0).message
    if value not in (MISSING, SKIPPED) and not _number_in(value):
        raise InputError("needs_number", field="draw: bar", entity_id=source)


def _check_list(hass: HomeAssistant, state: State, wish: Wish) -> None:
    attribute, keys = wish.what.get("attribute"), wish.what.get("keys", ())
    members = state.attributes.get(attribute) if attribute else state.state
    if isinstance(members, list | tuple | Mapping):
        if len(members) > MAX_CHART_VALUES:
            raise InputError("chart_too_long", limit=MAX_CHART_VALUES)
        if not isinstance(members, Mapping) and len(found := keys or number_keys(members)) > 1:
            raise InputError("which_key", keys=", ".join(map(str, found)))
    elif state.domain == "weather" and not attribute:
        if len(keys) > 1:
            raise InputError("which_key", keys=", ".join(keys))
    elif members is not None and not ("items" in wish.what and number_of(hass, state, attribute)):
        raise InputError("needs_list", entity_id=state.entity_id)
