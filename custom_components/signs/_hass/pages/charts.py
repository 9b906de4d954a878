"""Follows what a chart is drawn from: a list, a forecast, or a text of numbers."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any, override

from homeassistant.core import State, split_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.template import is_template_string

from ..._engine.layout.content import Drawable
from ..._engine.model.capabilities import Look
from ..._engine.model.errors import InputError
from ..._engine.model.message import Message
from ..._engine.model.values import NumberValue
from ..._engine.model.wishes import Wish
from ..._engine.pictures.charts import Chart, Slot, slots_of
from .entity import EntityFollower, may_give_a_number, view_of
from .feed import ANY_NUMBER, Draft, PageField, SignInfo, finite_number
from .follower import Follower
from .lists import ListFollower, ListReading
from .readings import EntityView, lacks_value
from .tickers import MISSING, SKIPPED, Still
from .units import NO_UNIT, converter_of, normalized_unit, unit_of

MAX_CHART_VALUES = 20_000
_BETWEEN_NUMBERS = re.compile(r"[\s,;\[\]()'\"]+")
_PLAIN = (float, int, str, type(None))
_GAPS = ("None", "null")


def can_draw(draft: Draft) -> bool:
    """Return whether a page in the form may have numbers, on a sign that shows more than one."""
    if (client := draft.sign.client) and client.capabilities.look is Look.SEGMENTS:
        return False
    attributes = draft.state.attributes.values() if draft.state else ()
    return (
        is_template_string(draft.data.get("template", ""))
        or may_give_a_number(draft)
        or any(isinstance(value, list | tuple) for value in attributes)
    )


def range_fields(needs: str) -> tuple[PageField, ...]:
    """Return `min` and `max`."""
    return tuple(
        PageField(
            name,
            finite_number,
            ANY_NUMBER,
            can_draw,
            section="drawing",
            needs=needs,
        )
        for name in ("min", "max")
    )


def check_range(minimum: float | Decimal, maximum: float | Decimal) -> None:
    """Refuse a scale that has no length."""
    if minimum >= maximum:
        raise InputError("empty_range", minimum=f"{minimum:g}", maximum=f"{maximum:g}")


def as_float(value: Any) -> float | None:
    """Return a finite number, be it written as text; anything else is a gap."""
    try:
        number = float(value)
    except TypeError, ValueError, OverflowError:
        return None
    return number if math.isfinite(number) else None


def in_unit(
    value: float | None, state: State, attribute: str | None, unit: str, wanted: str
) -> float | None:
    """Return one of an entity's values in another unit, or a gap if it has no such value."""
    if value is None or wanted in (unit, normalized_unit(unit)):
        return value
    converter = converter_of(state, attribute, unit)
    with suppress(HomeAssistantError, ArithmeticError, TypeError):
        return as_float(converter.convert(value, unit, wanted)) if converter else None
    return None


def numbers_in(message: Message) -> list[float | None] | None:
    """Return the numbers that a text lists, or None if it holds anything else."""
    words = list(filter(None, _BETWEEN_NUMBERS.split(" ".join(p.text for p in message.parts))))
    values = list(map(as_float, words))
    gaps = (word for word, value in zip(words, values, strict=True) if value is None)
    return values if all(word in _GAPS or lacks_value(word) for word in gaps) else None


def number_keys(members: Sequence[Any]) -> list[str]:
    """Return the keys under which the first members of a list have numbers."""
    return list(
        dict.fromkeys(
            key
            for member in members[:100]
            if isinstance(member, Mapping)
            for key, value in member.items()
            if not isinstance(value, bool) and as_float(value) is not None
        )
    )


def chart_of(wish: Wish, slots: tuple[Slot, ...]) -> Chart:
    """Return slots on a page's scale."""
    return Chart(slots, minimum=wish.what.get("min"), maximum=wish.what.get("max"))


class ChartFollower(Follower):
    """A chart of a source, whose state, or one of whose attributes, is the present value."""

    def __init__(
        self, sign: SignInfo, wish: Wish, on_change: Callable[[], None], present: str | None
    ) -> None:
        super().__init__(on_change)
        self._hass, self._wish = sign.hass, wish
        self._source: str = wish.what["source"]
        view = EntityView(present, view_of(wish).unit)
        self._present = EntityFollower(sign.hass, self._source, on_change, view, has_decimals=True)
        self.entity_ids = self._present.entity_ids
        self._subscriptions.append(self._present.stop)

    @override
    def refresh(self) -> None:
        self._present.refresh()

    @override
    def number_in(self, value: Drawable) -> NumberValue | None:
        return value.present if isinstance(value, Chart) else None

    def _show(
        self, slots: tuple[Slot, ...], unit: str, *, has_own_precision: bool, passed: int = 0
    ) -> None:
        reading = self._present.reading
        present = self._present.number_in(reading) if isinstance(reading, Message) else None
        decimals = present.decimals if present and has_own_precision else None
        chart = chart_of(self._wish, slots)
        self.reading = Still(
            replace(chart, present=present, unit=unit, decimals=decimals, passed=passed)
        )


class ListChartFollower(ChartFollower):
    """The members of a list attribute, a forecast, or an entity's latest reports."""

    def __init__(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> None:
        what = wish.what
        self._key: str | None = next(iter(what.get("keys", ())), None)
        self._is_forecast = split_entity_id(what["source"])[0] == "weather"
        self._is_forecast &= "attribute" not in what
        # The attribute that has the unit of the values; for any other list, the state has it.
        self._name = None
        if self._is_forecast:
            self._name = self._key = self._key or "temperature"
        super().__init__(sign, wish, on_change, self._name)
        self._list = ListFollower(sign, wish, on_change)
        self._subscriptions.append(self._list.stop)
        self._members: Sequence[Any] | None = None
        self._slots: tuple[Slot, ...] = ()

    @override
    def refresh(self) -> None:
        super().refresh()
        self._members = None

    @override
    def catch_up(self, wall: float, tick_interval: float) -> float:
        until, reading = self._list.catch_up(wall, tick_interval), self._list.reading
        self.is_loading, state = self._list.is_loading, self._hass.states.get(self._source)
        if state is None or not isinstance(reading, ListReading):
            self.reading = MISSING
            return until
        members = reading.members
        if self._is_forecast:
            members = [member for member in members if reading.columns.ends_at(member) > wall]
            until = min([until, *map(reading.columns.ends_at, members)])
        own, asked = unit_of(self._hass, state, self._name), view_of(self._wish).unit
        unit = own if asked in (None, NO_UNIT) else str(asked)
        if members is not self._members:
            self._members = members
            self._slots = self._converted(self._slots_of(members), state, own, unit)
        if len(members) <= reading.skip:
            self.reading = SKIPPED
        else:
            # Nothing says that the members of an attribute are in the unit of the state.
            is_known = self._is_forecast or asked or "attribute" not in self._wish.what
            unit = unit if is_known and asked != NO_UNIT else ""
            self._show(self._slots, unit, has_own_precision=bool(is_known))
        return until

    def _slots_of(self, members: Sequence[Any]) -> tuple[Slot, ...]:
        members = members[self._wish.what.get("skip", 0) :][: self._wish.what.get("items")]
        if len(members) > MAX_CHART_VALUES:
            return ()
        keys = [self._key] if self._key else number_keys(members)
        key, attribute = keys[0] if len(keys) == 1 else None, self._wish.what.get("attribute")

        def value_of(member: Any) -> Any:
            if isinstance(member, State):
                return member.attributes.get(attribute) if attribute else member.state
            if isinstance(member, Mapping):
                return member.get(key)
            # A time and its value.
            return member[-1] if isinstance(member, list | tuple) and member else member

        # A long list is read on the event loop, so its usual members take no call each.
        values: list[Any] = [
            member.get(key) if type(member) is dict else member for member in members
        ]
        with suppress(TypeError, ValueError, OverflowError):
            if all(map(math.isfinite, numbers := list(map(float, values)))):
                return slots_of(numbers)
        return slots_of([as_float(v if type(v) in _PLAIN else value_of(v)) for v in values])

    def _converted(
        self, slots: tuple[Slot, ...], state: State, unit: str, wanted: str
    ) -> tuple[Slot, ...]:
        def convert(slot: Slot) -> Slot:
            ends = [in_unit(end, state, self._name, unit, wanted) for end in slot or ()]
            known = [end for end in ends if end is not None]
            return (min(known), max(known)) if known else None

        return slots if unit == wanted else tuple(map(convert, slots))
