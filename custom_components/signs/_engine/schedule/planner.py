"""Turns the wishes and the time into the screen that is due.

The rotation says whose turn it is. The planner lays that out, picks the sheet that the time has
reached, and returns it as a plan. A plan also says when it stops being right: at the next turn, the
next sheet, the end of a wish, or the next tick of a page in view.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial, reduce
from operator import or_
from typing import NamedTuple

from ..layout.surface import SCROLL_REST, Layout, Sheet, Surface
from ..model.bitmap import Bitmap
from ..model.capabilities import Blinking, Capabilities
from ..model.message import Content, Message, Rows, Style
from ..model.screen import Row, Screen, blinks_wholly
from ..model.wishes import STANDING, Key, Page, Settings, Wishes
from .layouts import Layouts, Pace, Stay
from .rotation import EPSILON, Schedule, Split, Turn, all_contenders, on_row


class Plan(NamedTuple):
    """The screen that is due, and when to look again."""

    screen: Screen
    text: str
    # The wish that is on, or None while the sign is quiet.
    key: Key | None
    until: float
    scrolls: bool = False
    urgent: bool = False
    # Every wish on the screen; there are several where pages live on rows.
    in_view: tuple[Key, ...] = ()


class MessagePreview(NamedTuple):
    """The screens that would show a standing message; each is planned only when asked for."""

    total: int
    plan: Callable[[int], Plan]
    # The lines of it that take turns with a page.
    shared_lines: list[int]


class _InView(NamedTuple):
    """The sheet that one wish has reached."""

    turn: Turn
    number: int
    sheet: Sheet
    until: float
    scrolls: bool


class Planner:
    """Plans for one sign; it keeps its layouts, and its place in each rotation."""

    def __init__(
        self,
        surface: Callable[[str | None], Surface],
        capabilities: Capabilities,
        defaults: Style,
        pace: Pace,
    ) -> None:
        # The standing message, row by row, in a format.
        self.rows = lru_cache(1)(lambda content, name: surface(name).split(content, defaults))
        self._surface = surface
        self._capabilities = capabilities
        self.layouts = Layouts(surface, capabilities, defaults, pace)
        self._schedule = Schedule()
        self._split = lru_cache(1)(self._split_whole)

    @cached_property
    def blank_screen(self) -> Screen:
        return self._blank(Settings(), STANDING, math.inf).screen

    def plan(self, wishes: Wishes, pages: Sequence[Page], now: float) -> Plan:
        """Return what the sign should display now."""
        settings, next_end = wishes.settings, wishes.pruned(now).next_end or math.inf
        if (turn := self.turn(wishes, pages, now)) is None:
            return self._blank(settings, None, next_end)
        views = [self._in_view(row, settings, now) for row in turn.rows or (turn,)]
        view_of = {view.turn.key: view for view in views}
        ticks = (self._next_tick(page, view_of.get(page.key), settings) for page in pages)
        until = min(next_end, turn.until, *(view.until for view in views), *ticks)
        # A screen that never changes needs no layout, and hundreds of signs would keep one each.
        is_final = until == math.inf and not pages
        self.layouts.trim(0 if is_final else len(views), len(pages) + len(wishes.alerts))
        sheets = [view.sheet for view in views]
        sheet = _overlaid(turn.rows, sheets) if turn.rows else sheets[0]
        plan = self._plan(sheet, settings, turn.key, until, any(view.scrolls for view in views))
        urgent = any(
            alert.key == turn.key and alert.priority == "urgent" for alert in wishes.alerts
        )
        return plan._replace(urgent=urgent, in_view=tuple(view_of))

    def preview(self, wishes: Wishes, pages: Sequence[Page]) -> MessagePreview:
        """Return the standing message's screens, with the pages on its rows; safe in a thread."""
        settings, surface = wishes.settings, self._surface(wishes.settings.format)
        split = partial(self._split_whole, settings)
        screens, rows = all_contenders(
            wishes, self._placed(pages, settings), 0, lambda *_: 0, split
        )
        if any(screen.key == STANDING for screen in screens):
            rows = {}
        turns = [Turn(row[0].key, row[0].content, 0, math.inf) for row in rows.values()]

        def lay_out(turn: Turn) -> Layout:
            if turn.key == STANDING:
                return surface.lay_out(turn.content, self.layouts.style_under(settings))
            style = self.layouts.style_under(settings._replace(blink=False))
            return Layout(1, surface.lay_out(turn.content, style).sheet)

        layouts = list(map(lay_out, turns or [Turn(STANDING, wishes.standing, 0, math.inf)]))
        total, sheets = _side_by_side(layouts)
        scrolls = any(layout.scrolling_rows for layout in layouts)

        def plan(index: int) -> Plan:
            sheet = _overlaid(turns, sheets(index)) if turns else sheets(index)[0]
            return self._plan(sheet, settings, STANDING, math.inf, scrolls)

        shared = [line for line, row in rows.items() if row[0].key == STANDING and row[1:]]
        return MessagePreview(total, plan, shared)

    def turn(self, wishes: Wishes, pages: Sequence[Page], now: float) -> Turn | None:
        pages, stay, split = self._measures(pages, wishes.settings)
        return self._schedule.winner(wishes, pages, now, stay, split)

    def pinned(self, wishes: Wishes, pages: Sequence[Page], now: float, ahead: int = 0) -> Wishes:
        """Return wishes whose rotation starts now: with what it has on, or, at 1, with the next."""
        pages, stay, split = self._measures(pages, wishes.settings)
        self._schedule.beneath(wishes, pages, now, stay, split)
        return self._schedule.pinned(wishes, now, ahead)

    def rotation_seconds(self, wishes: Wishes, pages: Sequence[Page], now: float) -> float:
        """Return how long one round of the pages takes."""
        pages, stay, split = self._measures(pages, wishes.settings)
        screens, _ = all_contenders(wishes, pages, now, stay, split)
        return sum(stay(screen.content, screen.dwell) for screen in screens)

    def _measures(
        self, pages: Sequence[Page], settings: Settings
    ) -> tuple[Sequence[Page], Stay, Split]:
        """Return what the schedule must know of this sign."""
        stay = self.layouts.limited_stay(settings)
        return self._placed(pages, settings), stay, partial(self._split, settings)

    def _placed(self, pages: Sequence[Page], settings: Settings) -> list[Page]:
        """Give the whole screen to a page whose row the sign lacks in this format."""
        rows = self._surface(settings.format).rows
        return [
            replace(page, line=None) if page.line and (page.line > rows or rows == 1) else page
            for page in pages
        ]

    def _split_whole(self, settings: Settings, content: Content) -> tuple[Message, ...]:
        """Return the standing message row by row, or nothing if some of it would be lost."""
        surface = self._surface(settings.format)
        if isinstance(content, Bitmap):
            return ()
        if isinstance(content, Message) and (
            content.route or surface.lay_out(content, self.layouts.style_under(settings)).count > 1
        ):
            return ()
        return surface.split(content, self.layouts.style_under(settings))

    def _in_view(self, turn: Turn, settings: Settings, now: float) -> _InView:
        layout = self.layouts.get(turn.content, settings, standing=turn.key == STANDING)
        if layout.count == 1:
            return _InView(turn, 0, layout.sheet(0), turn.until, scrolls=False)
        step = self.layouts.step_seconds(layout.scrolling_rows, settings)
        steps = int((now + EPSILON - turn.since) // step)
        index, until = steps % layout.count, min(turn.until, turn.since + (steps + 1) * step)
        return _InView(turn, index, layout.sheet(index), until, bool(layout.scrolling_rows))

    def _next_tick(self, page: Page, view: _InView | None, settings: Settings) -> float:
        """Return when a page will change the screen by itself."""
        # An empty page may be about to appear; any other is brought up to date at its turn.
        if view is None and not page.message.is_empty:
            return math.inf
        if view and page.next_second:
            message, later = page.next_second
            is_on_row = isinstance(view.turn.content, Rows)
            layout = self.layouts.get(
                on_row(message, page.line or 1) if is_on_row else message, settings
            )
            if view.number < layout.count and layout.sheet(view.number) == view.sheet:
                # The sign has no room for the seconds.
                return later
        return page.changes_at or math.inf

    def _blank(self, settings: Settings, key: Key | None, until: float) -> Plan:
        return self._plan(self.layouts.get(Message(), settings).sheet(0), settings, key, until)

    def _plan(
        self, sheet: Sheet, settings: Settings, key: Key | None, until: float, scrolls: bool = False
    ) -> Plan:
        rows, dark = tuple(map(self._as_able, sheet.rows)), key is None
        screen = Screen(
            rows, sheet.picture, dark, settings.brightness, settings.format, settings.background
        )
        return Plan(screen, sheet.text, key, until, scrolls, False, (key,) if key else ())

    def _as_able(self, row: Row) -> Row:
        """Drop the styles that this sign lacks."""
        if not any(cell.blink or cell.color for cell in row):
            return row
        blinking, colors = self._capabilities.blinking, "color" in self._capabilities.choices
        may_blink = blinking is Blinking.PARTS or (blinking is Blinking.ROWS and blinks_wholly(row))
        return tuple(
            cell._replace(blink=cell.blink and may_blink, color=cell.color if colors else None)
            for cell in row
        )


def _overlaid(turns: Sequence[Turn], sheets: Sequence[Sheet]) -> Sheet:
    """Return one sheet from several that each use one row."""
    rows, picture = list(sheets[0].rows), sheets[0].picture
    texts: list[str] = []
    for turn, sheet in zip(turns, sheets, strict=True):
        assert isinstance(turn.content, Rows)
        index = len(turn.content.messages) - 1
        texts += [*[""] * (index - len(texts)), sheet.text.strip()]
        rows[index : index + 1] = sheet.rows[index : index + 1]
    if picture:
        layers = zip(*(sheet.picture.columns for sheet in sheets if sheet.picture), strict=True)
        picture = Bitmap(tuple(reduce(or_, dots) for dots in layers), picture.height)
    return Sheet("\n".join(texts).rstrip(), tuple(rows), picture)


def _side_by_side(layouts: Sequence[Layout]) -> tuple[int, Callable[[int], list[Sheet]]]:
    """Return how many screens show all of each layout, and the layouts' sheets on each."""
    steps = list(map(_steps, layouts))
    pairs = list(zip(layouts, steps, strict=True))

    def sheets(index: int) -> list[Sheet]:
        return [layout.sheet(own[index % len(own)]) for layout, own in pairs]

    return max(map(len, steps)), sheets


def _steps(layout: Layout) -> Sequence[int]:
    """Return every page, or steps of a scroll that lie a row's width apart."""
    if not layout.scrolling_rows:
        return range(layout.count)
    last = layout.count - 1 - SCROLL_REST
    return [*range(SCROLL_REST, last, len(layout.sheet(0).rows[0])), last]
