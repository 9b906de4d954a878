"""Released names of wishes and their schedule, from when a page had every field of every feed."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from typing import Any

from .._engine.layout.content import text_of_content
from .._engine.model import wishes as model
from .._engine.model.message import Content, Message, Rows
from .._engine.model.region import WHOLE, Region
from .._engine.model.wishes import DEFAULT_DWELL, STANDING, Settings, Wishes
from .._engine.schedule.layouts import DEFAULT_PAGE_SECONDS, DEFAULT_SCROLL_SECONDS, Pace
from .._engine.schedule.lineup import Candidate, line_up
from .._engine.schedule.planner import Plan, Planner
from .._engine.schedule.playlist import DEFAULT_ALERT_SECONDS
from .._engine.schedule.preview import MessagePreview, preview
from .._engine.schedule.rotation import Schedule, Turn
from .._hass.pages.clock import CLOCKS
from .._hass.pages.times import TIME_FORMATS
from .keep import keep, kept_in

_WHAT = ("source", "template", "clock", "attribute", "unit", "time_format", "symbol")
_WHEN = ("while_on", "interval")
_FIELDS = tuple(field.name for field in fields(model.Page))
# Tells a field that was left out from one that `dataclasses.replace` sets to None.
_KEPT: Any = object()

keep("content.wishes", **{name: value for name, value in vars(model).items() if name[0] != "_"})
keep("content.wishes", CLOCKS=CLOCKS, TIME_FORMATS=TIME_FORMATS)
keep("content.schedule", Contender=Candidate)
keep(
    "content.director",
    DEFAULT_ALERT_SECONDS=DEFAULT_ALERT_SECONDS,
    DEFAULT_PAGE_SECONDS=DEFAULT_PAGE_SECONDS,
    DEFAULT_SCROLL_SECONDS=DEFAULT_SCROLL_SECONDS,
    Foresight=MessagePreview,
    Pace=Pace,
)


def _field_of(part: str, name: str) -> property:
    return property(lambda page: getattr(page, part).get(name))


keep(
    model.Page,
    **{name: _field_of("what", name) for name in _WHAT},
    **{name: _field_of("when", name) for name in _WHEN},
    caption=property(lambda page: page.message.caption or None),
    line=property(lambda page: page.where.rows and page.where.rows[0]),
    changes_at=None,
    next_second=None,
)


@kept_in("content.wishes")
class Page(model.Page):
    """A page that is made from its released fields."""

    def __init__(
        self,
        id: str,  # noqa: A002
        message: Message,
        source: str | None = _KEPT,
        template: str | None = _KEPT,
        dwell: float = DEFAULT_DWELL,
        since: float = 0.0,
        until: float | None = None,
        clock: str | None = _KEPT,
        attribute: str | None = _KEPT,
        caption: str | None = _KEPT,
        unit: str | None = _KEPT,
        time_format: str | None = _KEPT,
        line: int | None = _KEPT,
        while_on: str | None = _KEPT,
        interval: float | None = _KEPT,
        symbol: bool | None = _KEPT,
        changes_at: float | None = None,
        next_second: tuple[Message, float] | None = None,
        **parts: Any,
    ) -> None:
        what = source, template, clock, attribute, unit, time_format, symbol
        for part, names, values in (("what", _WHAT, what), ("when", _WHEN, (while_on, interval))):
            given = {
                name: value for name, value in zip(names, values, strict=True) if value is not _KEPT
            }
            merged = {**parts.get(part, {}), **given}
            parts[part] = {name: value for name, value in merged.items() if value is not None}
        if line is not _KEPT:
            parts["where"] = Region((line, line)) if line else WHOLE
        if caption is not _KEPT:
            message = message._replace(caption=caption or message.caption)
        super().__init__(id, message, since=since, until=until, dwell=dwell, **parts)
        vars(self).update(changes_at=changes_at, next_second=next_second)

    def __eq__(self, other: object) -> bool:
        is_page = isinstance(other, model.Page)
        return is_page and all(getattr(self, name) == getattr(other, name) for name in _FIELDS)

    __hash__ = model.Page.__hash__


def filled_in(page: model.Page, candidate: Candidate) -> Page:
    """Return a page with its present text, as pages once carried it."""
    content = Message() if candidate.is_skipped else candidate.content
    message = content if isinstance(content, Message) else Message.plain(text_of_content(content))
    own = {name: getattr(page, name) for name in _FIELDS} | {
        "message": message,
        "since": candidate.since,
    }
    return Page(**own, changes_at=candidate.changes_at, next_second=candidate.next_second)  # type: ignore[arg-type]


def _candidates(wishes: Wishes, pages: Sequence[Any]) -> list[Candidate]:
    return [
        *(
            Candidate.of(page, page.message)._replace(
                changes_at=page.changes_at, next_second=page.next_second
            )
            for page in pages
        ),
        *(Candidate.of(alert, alert.message) for alert in wishes.alerts),
    ]


def _top(turns: Iterable[Turn], wishes: Wishes, now: float) -> Turn | None:
    """Return the turn on top, with each row's content on its row."""
    if (top := next(iter(turns), None)) is None:
        return None if wishes.settings.quiet else Turn(STANDING, Message(), now, math.inf)
    rows = (
        row._replace(content=Rows((*[Message()] * (row.region.rows[0] - 1), row.content)))
        if row.region.rows and isinstance(row.content, Message)
        else row
        for row in sorted(top.rows, key=lambda row: row.region.rows or (0, 0))
    )
    return top._replace(rows=tuple(rows))


@kept_in("content.director")
class Director(Planner):
    """A planner that takes pages with their text filled in."""

    def plan(self, wishes: Wishes, pages: Sequence[Any], now: float) -> Plan:
        return super().plan(wishes, _candidates(wishes, pages), now)

    def turn(self, wishes: Wishes, pages: Sequence[Any], now: float) -> Turn | None:
        return _top(self.turns(wishes, _candidates(wishes, pages), now).values(), wishes, now)

    def pinned(self, wishes: Wishes, pages: Sequence[Any], now: float, ahead: int = 0) -> Wishes:
        return super().pinned(wishes, _candidates(wishes, pages), now, ahead)

    def rotation_seconds(self, wishes: Wishes, pages: Sequence[Any], now: float) -> float:
        return super().rotation_seconds(wishes, _candidates(wishes, pages), now)

    def preview(self, wishes: Wishes, pages: Sequence[Any]) -> MessagePreview:
        return preview(
            self, wishes, _candidates(wishes, pages), Candidate(STANDING, wishes.standing, 0)
        )

    def stay(self, content: Content, least: float, settings: Settings) -> float:
        return self.layouts.stay(content, least, settings)


@kept_in(Wishes)
def with_settings(self: Wishes, settings: Settings) -> Wishes:
    """Replace the settings."""
    return self._replace(settings=settings)


@kept_in("content.schedule")
def winner(
    wishes: Wishes, pages: Sequence[Any], now: float, stay: Callable[[Any, float], float]
) -> Turn | None:
    """Return what to show, or None when the sign is quiet."""
    lineups = line_up(wishes, _candidates(wishes, pages), now, lambda region: region, lambda _: ())
    turns = Schedule().turns(wishes, lineups, now, lambda wish: stay(wish.content, wish.dwell))
    return _top(turns.values(), wishes, now)


@kept_in("content.schedule")
def rotation(wishes: Wishes, pages: Sequence[Page], now: float) -> list[Candidate]:
    """Return the standing message and the pages that have something to show, in their order."""
    everyone = [Candidate(STANDING, wishes.standing, wishes.standing_since)] + [
        Candidate(page.key, page.message, page.since, page.dwell)
        for page in pages
        if page.until is None or page.until > now
    ]
    keys = [candidate.key for candidate in everyone]
    first = keys.index(wishes.rotation_first) if wishes.rotation_first in keys else 0
    return [wish for wish in everyone[first:] + everyone[:first] if not wish.content.is_empty]
