"""The feed that follows an entity's state, or one of its attributes."""

from collections.abc import Callable
from typing import Any, override

from homeassistant.const import ATTR_SUPPORTED_FEATURES
from homeassistant.core import Event, HomeAssistant, State, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import selector
from homeassistant.helpers.event import (
    async_track_entity_registry_updated_event,
    async_track_state_change_event,
)
from homeassistant.util import dt as dt_util

from ..._engine.layout.content import Drawable
from ..._engine.model.errors import InputError
from ..._engine.model.message import Message
from ..._engine.model.values import NumberValue
from ..._engine.model.wishes import Wish
from .. import fields
from .feed import NAME, AnySelector, Draft, Feed, PageField, SignInfo, dropdown
from .follower import Follower
from .readings import EntityView, lacks_value, number_of, read, time_formats_for
from .tickers import MISSING, SKIPPED, Reading
from .times import FOR_A_DAY, TIME_FORMATS, is_among
from .units import NO_UNIT, normalized_unit, unit_of, units_for
from .watch import mirrored_sign


class EntityFollower(Follower):
    """An entity's state, or one of its attributes."""

    def __init__(
        self,
        hass: HomeAssistant,
        entity_id: str,
        on_change: Callable[[], None],
        view: EntityView | None = None,
        *,
        has_decimals: bool = False,
    ) -> None:
        super().__init__(on_change)
        view = view or EntityView()
        self._read: Callable[[], Reading] = lambda: read(
            hass, hass.states.get(entity_id), view, has_decimals=has_decimals
        )
        self._state_number: Callable[[], NumberValue | None] = lambda: _number_of(
            hass, entity_id, view
        )
        self.reading, self.entity_ids = self._read(), (entity_id,)
        self._subscriptions += (
            async_track_state_change_event(hass, entity_id, self.refresh),
            async_track_entity_registry_updated_event(hass, entity_id, self.refresh),
        )

    @override
    @callback
    def refresh(self, event: Event[Any] | None = None) -> None:
        self._set(self._read())

    @override
    def number_in(self, value: Drawable) -> NumberValue | None:
        # A sensor with no unit is shown as text, but a limit on it is still meant.
        is_text = isinstance(value, Message) and bool(value.parts)
        return self._state_number() if is_text else super().number_in(value)


def _number_of(hass: HomeAssistant, entity_id: str, view: EntityView) -> NumberValue | None:
    state = hass.states.get(entity_id)
    return number_of(hass, state, view.attribute) if state else None


def has_source(draft: Draft) -> bool:
    """Return whether a page in the form follows an entity."""
    return "source" in draft.data


def may_give_a_number(draft: Draft) -> bool:
    """Return whether the source or one of its attributes is a number, as far as is known."""
    if (state := draft.state) is None or lacks_value(state.state):
        return has_source(draft)
    hass = draft.sign.hass
    names = [name for name in (None, *state.attributes) if name != ATTR_SUPPORTED_FEATURES]
    # The minutes to go are a number too.
    counts = state.domain != "calendar" and "minutes" in time_formats_for(hass, state, None)
    return counts or any(number_of(hass, state, name) for name in names)


def gives_a_number(hass: HomeAssistant, wish: Wish) -> bool:
    """Return whether a page of an entity shows one number, as far as is known."""
    state, view = hass.states.get(wish.what["source"]), view_of(wish)
    reading = read(hass, state, view, has_decimals=True)
    value = (
        reading
        if isinstance(reading, Message)
        else reading.at(dt_util.utcnow().timestamp(), 0).message
    )
    is_number = isinstance(value, Message) and isinstance(value.value, NumberValue)
    return "items" not in wish.what and (is_number or value in (MISSING, SKIPPED))


def view_of(wish: Wish) -> EntityView:
    """Return what a page takes from its source."""
    view = EntityView._make(map(wish.what.get, EntityView._fields))
    return view._replace(unit=view.unit and normalized_unit(view.unit))


def _is_away(draft: Draft) -> bool:
    return has_source(draft) and (draft.state is None or lacks_value(draft.state.state))


def _units(draft: Draft) -> list[str]:
    """Return the units of the state, and then those of its attributes."""
    if (state := draft.state) is None:
        return []
    hass = draft.sign.hass
    names = (name for name in (None, *state.attributes) if unit_of(hass, state, name))
    units = (unit for name in names for unit in units_for(hass, state, name) if unit != NO_UNIT)
    return list(dict.fromkeys(units))


def _has_a_time(draft: Draft) -> bool:
    return (state := draft.state) is not None and any(
        len(time_formats_for(draft.sign.hass, state, name)) > 1
        for name in (None, *state.attributes)
        if name is None or state.attributes[name] is not None
    )


def _day_for_a_date(draft: Draft) -> str | None:
    state = draft.state
    return "day" if state and time_formats_for(draft.sign.hass, state, None) == FOR_A_DAY else None


def _attributes(draft: Draft) -> AnySelector | None:
    state = draft.state
    return selector.AttributeSelector({"entity_id": state.entity_id}) if state else None


TIME_FORMAT = PageField(
    "time_format",
    fields.text,
    dropdown(TIME_FORMATS, "time_format", or_typed=True),
    lambda draft: _is_away(draft) or _has_a_time(draft),
    suggested=_day_for_a_date,
)


class EntityFeed(Feed):
    """One value, as a dashboard would show it."""

    chosen_by = "source"
    fields = (
        PageField("source", cv.entity_id, selector.EntitySelector()),
        PageField("attribute", NAME, selector.TextSelector(), has_source, _attributes),
        PageField(
            "unit",
            NAME,
            selector.TextSelector(),
            lambda draft: _is_away(draft) or _units(draft),
            lambda draft: dropdown([*_units(draft), NO_UNIT], "unit", or_typed=True),
        ),
        TIME_FORMAT,
        PageField(
            "symbol",
            cv.boolean,
            selector.BooleanSelector(),
            lambda draft: (
                draft.sign.has_dots and draft.data.get("source", "").startswith("weather.")
            ),
        ),
    )

    @override
    async def async_check(self, sign: SignInfo, wish: Wish) -> None:
        check_source(sign, wish)
        if state := sign.hass.states.get(wish.what["source"]):
            _check_view(sign.hass, state, view_of(wish))

    @override
    def follow(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> Follower:
        has_decimals = wish.message.style.decimals is not None
        return EntityFollower(
            sign.hass, wish.what["source"], on_change, view_of(wish), has_decimals=has_decimals
        )


def check_source(sign: SignInfo, wish: Wish) -> None:
    """Refuse what no page of an entity can do."""
    source, view = wish.what["source"], view_of(wish)
    if not view.attribute and mirrored_sign(sign.hass, source) == sign.entry.entry_id:
        raise InputError("follows_itself", entity_id=source)
    if view.symbol and (view.attribute or not source.startswith("weather.")):
        raise InputError("needs_weather")


def _check_view(hass: HomeAssistant, state: State, view: EntityView) -> None:
    attribute, entity_id = view.attribute, state.entity_id
    value = state.attributes.get(attribute) if attribute else state.state
    # An entity that is away may have left its unit behind too.
    is_known = unit_of(hass, state, attribute) or not lacks_value(value)
    if view.unit and is_known and view.unit not in (units := units_for(hass, state, attribute)):
        suited = [name for name in state.attributes if view.unit in units_for(hass, state, name)]
        if suited and not attribute and not unit_of(hass, state, None):
            names = ", ".join(suited)
            raise InputError(
                "unit_needs_attribute", entity_id=entity_id, unit=view.unit, attributes=names
            )
        raise InputError("wrong_unit", entity_id=entity_id, unit=view.unit, units=", ".join(units))
    formats = time_formats_for(hass, state, attribute)
    if view.time_format and not is_among(view.time_format, formats):
        raise InputError("wrong_time_format", entity_id=entity_id, formats=", ".join(formats))
