"""When a page shows, and how often it changes: its conditions, its age and its pace."""

import math
from collections.abc import Callable
from typing import Any

import voluptuous as vol
from homeassistant.core import Event, HomeAssistant, State, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import selector
from homeassistant.helpers.event import (
    async_track_state_change_event,
    async_track_state_report_event,
)
from homeassistant.helpers.template import is_template_string

from ..._engine.model.errors import InputError
from ..._engine.model.wishes import PRIORITIES, Wish
from .. import fields
from .conditions import ConditionFollower, as_json, async_check_conditions, entities_in
from .feed import Draft, PageField, dropdown, number_box
from .patterns import DAY, MINUTE

PAGE_PRIORITIES = PRIORITIES[:-1]
_ON = ("on", "open", "home", "playing", "active")


def _may_change(draft: Draft) -> bool:
    return "source" in draft.data or is_template_string(draft.data.get("template", "{{}}"))


def _interval_for(draft: Draft) -> int | None:
    return MINUTE if draft.sign.wears else None


FIELDS = (
    PageField("when", as_json, selector.ConditionSelector(), section="showing"),
    PageField("while_on", cv.entity_id, selector.EntitySelector(), section="showing"),
    PageField(
        "max_age",
        fields.seconds,
        number_box(1, 31 * DAY, unit="s"),
        lambda draft: "source" in draft.data,
        section="showing",
    ),
    PageField(
        "interval",
        fields.seconds,
        number_box(0.1, DAY, 0.1, "s"),
        _may_change,
        suggested=_interval_for,
        section="showing",
    ),
)
# The planner needs these two, so a wish has them as attributes.
PRIORITY = PageField(
    "priority",
    vol.In(PAGE_PRIORITIES),
    dropdown(PAGE_PRIORITIES, "page_priority"),
    section="showing",
)
DWELL = PageField("dwell", fields.seconds, number_box(0.5, DAY, 0.1, "s"), section="showing")


async def async_check_when(hass: HomeAssistant, wish: Wish) -> None:
    """Raise `InputError` for fields that cannot work."""
    if "max_age" in wish.when and "source" not in wish.what:
        raise InputError("needs_source", field="max_age")
    if conditions := wish.when.get("when"):
        await async_check_conditions(hass, conditions)


def entities_of_when(hass: HomeAssistant, wish: Wish) -> set[str | None]:
    """Return the entities that decide whether a wish shows; None stands for any."""
    while_on = {wish.when["while_on"]} if "while_on" in wish.when else set()
    return while_on | entities_in(hass, wish.when.get("when", []))


class WhenFollower:
    """Knows whether a wish may show, and whether its source has reported lately."""

    def __init__(
        self, hass: HomeAssistant, wish: Wish, name: str, on_change: Callable[[], None]
    ) -> None:
        self.is_stale = False
        self._hass = hass
        self._on_change = on_change
        self._while_on: str | None = wish.when.get("while_on")
        self._max_age: float | None = wish.when.get("max_age")
        self._source: str = wish.what.get("source", "")
        conditions = wish.when.get("when")
        self.conditions = (
            ConditionFollower(hass, conditions, name, on_change) if conditions else None
        )
        self._subscriptions = [self.conditions.stop] if self.conditions else []
        if self._while_on:
            self._subscriptions.append(
                async_track_state_change_event(hass, self._while_on, self._switched)
            )
        if self._max_age:
            for track in (async_track_state_change_event, async_track_state_report_event):
                self._subscriptions.append(track(hass, self._source, self._reported))

    @property
    def holds(self) -> bool:
        """Return whether the wish may show."""
        if self._while_on and not _is_on(self._hass.states.get(self._while_on)):
            return False
        return self.conditions is None or self.conditions.holds

    def catch_up(self, wall: float) -> float:
        """Take up what the time has changed, and return when it will change something next."""
        due = self.conditions.catch_up(wall) if self.conditions else math.inf
        if self._max_age and (state := self._hass.states.get(self._source)):
            # A report need not move the timer: when it runs out, we find that there was one.
            stale_at = state.last_reported.timestamp() + self._max_age
            self.is_stale = wall >= stale_at
            return due if self.is_stale else min(due, stale_at)
        return due

    def stop(self) -> None:
        while self._subscriptions:
            self._subscriptions.pop()()

    @callback
    def _switched(self, event: Event[Any]) -> None:
        old, new = event.data["old_state"], event.data["new_state"]
        if old is None or new is None or old.state != new.state:
            self._on_change()

    @callback
    def _reported(self, event: Event[Any]) -> None:
        if self.is_stale or event.data.get("old_state", ...) is None:
            self._on_change()


def _is_on(state: State | None) -> bool:
    return state is not None and state.state in _ON
