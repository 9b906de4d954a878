"""Turns the wishes and the time into the screen that is due."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial, reduce
from operator import or_
from typing import NamedTuple

from ..layout.surface import SCROLL_REST, Layout, Sheet, Surface
from ..model.bitmap import Bitmap
from ..model.capabilities import Blinking, Capabilities
from ..model.errors import MAX_CHARACTERS
from ..model.message import Content, Message, Rows, Style
from ..model.screen import Row, Screen, blinks_wholly
from ..model.wishes import STANDING, Key, Page, Settings, Wishes
from .rotation import EPSILON, Stay, Turn, _contenders, _on_row, _Schedule

DEFAULT_PAGE_SECONDS = 3.0
DEFAULT_SCROLL_SECONDS = 0.4
DEFAULT_ALERT_SECONDS = 10.0
# Were every sign on a bus to animate at once, the wire would still be free a fifth of the time.
_BUS_MARGIN = 1.25
# Laying out any message costs about as much as this many of its characters.
_LAYOUT_OVERHEAD = 128
# Few, since many long ones would bring on a full garbage collection, which stalls the event loop.
_SPARE_LAYOUTS = 4


@dataclass(frozen=True, slots=True)
class Pace:
    """How fast long text moves on, and what the wire can bear."""

    page_seconds: float
    scroll_seconds: float
    # The time it takes to deliver that many rows, and how many signs share the wire.
    delivery_seconds: Callable[[int], float]
    sharers: Callable[[], int]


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


class Foresight(NamedTuple):
    """The screens that would show a standing message; each is planned only when asked for."""

    total: int
    plan: Callable[[int], Plan]
    # The lines of it that take turns with a page.
    shared_lines: list[int]


class Director:
    """Plans for one sign; it keeps a cache of layouts, and its place in each rotation."""

    def __init__(
        self,
        surface: Callable[[str | None], Surface],
        capabilities: Capabilities,
        defaults: Style,
        pace: Pace,
    ) -> None:
        self._surface = surface
        self._capabilities = capabilities
        self._style_under = lru_cache(2)(
            lambda settings: Style(blink=settings.blink, color=settings.color).over(defaults)
        )
        self._pace = pace
        self._layouts: dict[tuple[Content, Settings], Layout] = {}
        # How many sheets, and how many scrolling rows; all that is kept of a layout out of view.
        self._extents: dict[tuple[Content, Settings], tuple[int, int]] = {}
        self._schedule = _Schedule()
        self._split = lru_cache(1)(self._split_whole)

    def plan(self, wishes: Wishes, pages: Sequence[Page], now: float) -> Plan:
        """Return what the sign should display now."""
        settings = wishes.settings
        turn = self.turn(wishes, pages, now)
        may_end = wishes.alerts or wishes.pages
        until = (may_end and wishes.pruned(now).next_end) or math.inf
        if turn is None:
            return self._plan(self._layout(Message(), settings).sheet(0), settings, None, until)
        sheets, scrolls = [], False
        places: dict[Key, tuple[Turn, int, Sheet]] = {}
        for each in turn.rows or (turn,):
            layout = self._layout(each.content, settings, standing=each.key == STANDING)
            until, index = min(until, turn.until, each.until), 0
            if layout.count > 1:
                step = self._step(layout.scrolling_rows, settings)
                steps = int((now + EPSILON - each.since) // step)
                until, index = min(until, each.since + (steps + 1) * step), steps % layout.count
                scrolls = scrolls or bool(layout.scrolling_rows)
            sheets.append(layout.sheet(index))
            places[each.key] = each, index, sheets[-1]
        if len(self._layouts) > len(sheets) + _SPARE_LAYOUTS:
            _forget_oldest(self._layouts, keep=len(sheets))
        if self._extents:
            _forget_oldest(self._extents, keep=len(pages) + len(wishes.alerts) + len(sheets) + 2)
        if not (pages or wishes.alerts):
            if until == math.inf:
                # No step comes back to it, and hundreds of signs would keep the collector busy.
                self._layouts.clear()
            return self._plan(sheets[0], settings, turn.key, until, scrolls)
        in_view = tuple(each.key for each in turn.rows or (turn,))
        # An empty page may be about to appear; any other is brought up to date at its turn.
        for page in pages:
            if page.changes_at and (page.key in in_view or page.message.is_empty):
                until = min(until, self._changes_at(page, places.get(page.key), settings))
        sheet = _overlaid(turn.rows, sheets) if turn.rows else sheets[0]
        urgent = any(each.key == turn.key and each.priority == "urgent" for each in wishes.alerts)
        plan = self._plan(sheet, settings, turn.key, until, scrolls)
        return plan._replace(urgent=urgent, in_view=in_view)

    def preview(self, wishes: Wishes, pages: Sequence[Page]) -> Foresight:
        """Return the standing message's screens, with the pages on its rows; safe in a thread."""
        settings, surface = wishes.settings, self._surface(wishes.settings.format)
        split = partial(self._split_whole, settings)
        screens, rows = _contenders(wishes, self._placed(pages, settings), 0, lambda *_: 0, split)
        if any(each.key == STANDING for each in screens):
            rows = {}
        turns = [Turn(row[0].key, row[0].content, 0, math.inf) for row in rows.values()]

        def lay_out(turn: Turn) -> Layout:
            if turn.key == STANDING:
                return surface.lay_out(turn.content, self._style_under(settings))
            style = self._style_under(settings._replace(blink=False))
            return Layout(1, surface.lay_out(turn.content, style).sheet)

        layouts = list(map(lay_out, turns or [Turn(STANDING, wishes.standing, 0, math.inf)]))
        total, sheets = side_by_side(layouts)
        scrolls = any(each.scrolling_rows for each in layouts)

        def plan(index: int) -> Plan:
            sheet = _overlaid(turns, sheets(index)) if turns else sheets(index)[0]
            return self._plan(sheet, settings, STANDING, math.inf, scrolls)

        shared = [line for line, row in rows.items() if row[0].key == STANDING and row[1:]]
        return Foresight(total, plan, shared)

    def turn(self, wishes: Wishes, pages: Sequence[Page], now: float) -> Turn | None:
        """Return the wish that is on."""
        if not (pages or wishes.alerts or wishes.settings.quiet):
            content = Message() if wishes.standing.is_empty else wishes.standing
            return Turn(STANDING, content, wishes.standing_since, math.inf)
        pages, stay, split = self._measures(pages, wishes.settings)
        return self._schedule.winner(wishes, pages, now, stay, split)

    def pinned(self, wishes: Wishes, pages: Sequence[Page], now: float, ahead: int = 0) -> Wishes:
        """Return wishes whose rotation starts now: with what it has on, or, at 1, with the next."""
        pages, stay, split = self._measures(pages, wishes.settings)
        self._schedule.beneath(wishes, pages, now, stay, split)
        return self._schedule.pinned(wishes, now, ahead)

    def stay(self, content: Content, least: float, settings: Settings) -> float:
        """Return how long content must stay to be seen whole, and for the wire to keep up."""
        key = content, settings._replace(blink=False)
        if (extent := self._extents.pop(key, None)) is None:
            layout = self._layout(content, settings)
            extent = layout.count, layout.scrolling_rows
        self._extents[key] = count, scrolling_rows = extent
        if count == 1:
            return max(least, self._bearable(self._surface(settings.format).rows))
        once = count * self._step(scrolling_rows, settings)
        return math.ceil(least / once) * once

    def rotation_seconds(self, wishes: Wishes, pages: Sequence[Page], now: float) -> float:
        """Return how long one round of the pages takes."""
        pages, stay, split = self._measures(pages, wishes.settings)
        screens, _ = _contenders(wishes, pages, now, stay, split)
        return sum(stay(each.content, each.dwell) for each in screens)

    def _measures(
        self, pages: Sequence[Page], settings: Settings
    ) -> tuple[Sequence[Page], Stay, Callable[[Content], Sequence[Message]]]:
        """Return what the schedule must know of this sign, for one look at the rotation."""
        budget = MAX_CHARACTERS + _LAYOUT_OVERHEAD

        def stay(content: Content, least: float) -> float:
            # Past the budget, the least must do until the content is shown, and so is measured.
            nonlocal budget
            key = content, settings._replace(blink=False)
            if key not in self._extents and key not in self._layouts:
                cost = _LAYOUT_OVERHEAD + (0 if isinstance(content, Bitmap) else len(content.text))
                if cost > budget:
                    return least
                budget -= cost
            return self.stay(content, least, settings)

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
            content.route or surface.lay_out(content, self._style_under(settings)).count > 1
        ):
            return ()
        return surface.split(content, self._style_under(settings))

    def _changes_at(
        self, page: Page, place: tuple[Turn, int, Sheet] | None, settings: Settings
    ) -> float:
        """Return when a page will look different; seconds that do not show need no wake-up."""
        if page.next_second and place:
            (message, later), (turn, index, sheet) = page.next_second, place
            on_row = page.line and isinstance(turn.content, Rows)
            # The next tick finds this layout in the cache.
            layout = self._layout(_on_row(message, page.line or 1) if on_row else message, settings)
            if index < layout.count and layout.sheet(index) == sheet:
                return later
        return page.changes_at or math.inf

    def _step(self, scrolling_rows: int, settings: Settings) -> float:
        if scrolling_rows:
            return max(self._pace.scroll_seconds, self._bearable(scrolling_rows))
        rows = self._surface(settings.format).rows
        # A slow sign's page is only readable once it has arrived.
        arrival = self._pace.delivery_seconds(rows) if self._capabilities.retains else 0
        return max(self._pace.page_seconds + arrival, self._bearable(rows))

    def _bearable(self, rows: int) -> float:
        return self._pace.delivery_seconds(rows) * max(2, _BUS_MARGIN * self._pace.sharers())

    def _layout(self, content: Content, settings: Settings, *, standing: bool = False) -> Layout:
        if settings.blink and not standing:
            settings = settings._replace(blink=False)
        if (layout := self._layouts.pop((content, settings), None)) is None:
            defaults = self._style_under(settings)
            layout = self._surface(settings.format).lay_out(content, defaults)
        self._layouts[content, settings] = layout
        return layout

    def _plan(
        self, sheet: Sheet, settings: Settings, key: Key | None, until: float, scrolls: bool = False
    ) -> Plan:
        rows, dark = sheet.rows, key is None
        if [cell for row in rows for cell in row if cell.blink or cell.color]:
            rows = tuple(map(self._as_able, rows))
        screen = Screen(
            rows, sheet.picture, dark, settings.brightness, settings.format, settings.background
        )
        return Plan(screen, sheet.text, key, until, scrolls, False, (key,) if key else ())

    def _as_able(self, row: Row) -> Row:
        """Drop the styles that this sign lacks."""
        blinking, colors = self._capabilities.blinking, "color" in self._capabilities.choices
        may_blink = blinking is Blinking.PARTS or (blinking is Blinking.ROWS and blinks_wholly(row))
        return tuple(
            cell._replace(blink=cell.blink and may_blink, color=cell.color if colors else None)
            for cell in row
        )


def _forget_oldest[K, V](cache: dict[K, V], keep: int) -> None:
    while len(cache) > keep:
        del cache[next(iter(cache))]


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


def side_by_side(layouts: Sequence[Layout]) -> tuple[int, Callable[[int], list[Sheet]]]:
    """Return how many screens show all of each layout, and the layouts' sheets on each."""
    steps = list(map(_steps, layouts))

    def sheets(index: int) -> list[Sheet]:
        return [each.sheet(own[index % len(own)]) for each, own in zip(layouts, steps, strict=True)]

    return max(map(len, steps)), sheets


def _steps(layout: Layout) -> Sequence[int]:
    """Return every page, or steps of a scroll that lie a row's width apart."""
    if not layout.scrolling_rows:
        return range(layout.count)
    last = layout.count - 1 - SCROLL_REST
    return [*range(SCROLL_REST, last, len(layout.sheet(0).rows[0])), last]
