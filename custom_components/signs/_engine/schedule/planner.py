"""Turns the wishes and the time into the screen that is due.

The schedule says what each rank has on. Going down from the highest, each of those takes what is
still free of its region. The planner lays it out there, picks the sheet that the time has reached,
and joins the sheets into a plan. A plan also says when it stops being right: at the next turn, the
next sheet, the end of a wish, or the next tick of something in view.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

from ..layout.content import Drawable, in_rows, split_rows
from ..layout.regions import Piece, Regions
from ..layout.surface import Sheet, Surface
from ..model.capabilities import Blinking, Capabilities
from ..model.message import Content, Message, Style
from ..model.region import WHOLE, Region
from ..model.screen import Cell, Row, Screen, blinks_wholly
from ..model.wishes import STANDING, Key, Settings, Wishes
from .layouts import Layouts, Pace
from .lineup import NORMAL_PAGES, URGENT, Candidate, Lineup, Rank, line_up
from .rotation import EPSILON, Schedule, Turn, screen_stay


class Plan(NamedTuple):
    """The screen that is due, and when to look again."""

    screen: Screen
    text: str
    # The wish or the board on top, or None while the sign is quiet.
    key: Key | None
    until: float
    scrolls: bool = False
    urgent: bool = False
    # Every wish on the screen; there are several where they have regions.
    in_view: tuple[Key, ...] = ()


class _InView(NamedTuple):
    """The sheet that one turn has reached, and what shows of it."""

    turn: Turn
    number: int
    sheet: Sheet
    pieces: list[Piece]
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
        self.layouts = Layouts(surface, capabilities, defaults, pace)
        # The standing message, row by row, in a format.
        self.rows = lru_cache(1)(lambda content, name: surface(name).split(content, defaults))
        self._capabilities = capabilities
        self._schedule = Schedule()
        self._split = lru_cache(1)(self._split_rows)
        self._in_rows = lru_cache(4)(self._content_in_rows)

    @cached_property
    def blank_screen(self) -> Screen:
        return self._blank(Settings(), STANDING, math.inf).screen

    def plan(self, wishes: Wishes, candidates: Sequence[Candidate], now: float) -> Plan:
        """Return what the sign should display now."""
        settings, turns = wishes.settings, self.turns(wishes, candidates, now)
        views = self._views(turns.values(), settings, now)
        view_of = {view.turn.key: view for view in views}
        ends = [wish.until for wish in wishes.timed if wish.until and wish.until > now]
        ends += [turn.until for top in turns.values() for turn in (top, *top.rows)]
        ends += [view.until for view in views]
        # One that is skipped may be about to appear; any other is brought up to date at its turn.
        ends += [
            self._next_tick(candidate, view_of.get(candidate.key), settings)
            for candidate in candidates
            if candidate.changes_at and (candidate.is_skipped or candidate.key in view_of)
        ]
        until = min(ends, default=math.inf)
        if not turns:
            return self._blank(settings, None if settings.quiet else STANDING, until)
        # A screen that never changes needs no layout, and hundreds of signs would keep one each.
        is_final = until == math.inf and not candidates
        self.layouts.trim(0 if is_final else len(views), len(candidates))
        pieces = [piece for view in views for piece in view.pieces]
        screen, text = self._screen_of(pieces, settings, dark=False)
        top = next(iter(turns.values()))
        scrolls = any(view.scrolls for view in views)
        return Plan(screen, text, top.key, until, scrolls, URGENT in turns, tuple(view_of))

    def turns(
        self, wishes: Wishes, candidates: Sequence[Candidate], now: float
    ) -> dict[Rank, Turn]:
        """Return what each rank has on, the highest first."""
        stay = self.layouts.limited_stay(wishes.settings)
        return self._schedule.turns(wishes, self.lineups(wishes, candidates, now), now, stay)

    def pinned(
        self, wishes: Wishes, candidates: Sequence[Candidate], now: float, ahead: int = 0
    ) -> Wishes:
        """Return wishes whose rotation starts now: with what it has on, or, at 1, with the next."""
        lineups = self.lineups(wishes, candidates, now)
        stay = self.layouts.limited_stay(wishes.settings)
        return self._schedule.pinned(wishes, lineups, now, stay, ahead)

    def rotation_seconds(
        self, wishes: Wishes, candidates: Sequence[Candidate], now: float
    ) -> float:
        """Return how long one round of the standing message and its peers takes."""
        if (lineup := self.lineups(wishes, candidates, now).get(NORMAL_PAGES)) is None:
            return 0
        stay = screen_stay(lineup, self.layouts.limited_stay(wishes.settings))
        return sum(map(stay, lineup.screens))

    def lineups(
        self, wishes: Wishes, candidates: Sequence[Candidate], now: float
    ) -> dict[Rank, Lineup]:
        """Return who wants which place, in the sign's present format."""
        placed = self.layouts.regions(wishes.settings.format).placed
        return line_up(wishes, candidates, now, placed, partial(self._split, wishes.settings))

    def plan_of(
        self, pieces: Sequence[Piece], settings: Settings, key: Key | None, until: float
    ) -> Plan:
        """Return the plan that shows some sheets."""
        screen, text = self._screen_of(pieces, settings, dark=key is None)
        return Plan(screen, text, key, until, in_view=(key,) if key else ())

    def _screen_of(
        self, pieces: Sequence[Piece], settings: Settings, *, dark: bool
    ) -> tuple[Screen, str]:
        """Return some sheets as one screen, in the styles that this sign has, and its text."""
        regions = self.layouts.regions(settings.format)
        sheet = regions.joined(pieces)
        rows = sheet.rows
        if any(map(_has_style, rows)):
            blinking = {
                number
                for region, piece in pieces
                for number, row in zip(regions.rows_of(region), piece.rows, strict=False)
                if blinks_wholly(row)
            }
            rows = tuple(
                self._as_able(row, number in blinking) for number, row in enumerate(rows, 1)
            )
        screen = Screen(
            rows, sheet.picture, dark, settings.brightness, settings.format, settings.background
        )
        return screen, sheet.text

    def _views(self, turns: Iterable[Turn], settings: Settings, now: float) -> list[_InView]:
        """Return what shows of each turn, given the highest first."""
        regions = self.layouts.regions(settings.format)
        views: list[_InView] = []
        taken: list[Region] = []
        for top in turns:
            own = top.rows or (top,)
            for turn in own:
                covers = [region for region in taken if region.overlaps(turn.region)]
                covered = {row for region in covers for row in regions.rows_of(region)}
                if view := self._view(turn, regions, covered, settings, now):
                    views.append(view)
            taken += [turn.region for turn in own]
        return views

    def _view(
        self, turn: Turn, regions: Regions, covered: set[int], settings: Settings, now: float
    ) -> _InView | None:
        # The blink switch is for the standing message alone.
        if turn.key != STANDING:
            settings = settings._replace(blink=False)
        free = [row for row in regions.rows_of(turn.region) if row not in covered]
        if covered:
            # Only whole rows may remain, so that no number is cut.
            if not free or (content := self._in_rows(turn.content, turn.region, settings)) is None:
                return None
            turn = turn._replace(content=content)
        layout = self.layouts.get(turn.content, turn.region, settings)
        number, until = 0, math.inf
        if layout.count > 1:
            step = self.layouts.step_seconds(layout.scrolling_rows, settings)
            steps = int((now + EPSILON - turn.since) // step)
            number, until = steps % layout.count, turn.since + (steps + 1) * step
        sheet = layout.sheet(number)
        pieces = (
            [regions.row(turn.region, sheet, row) for row in free]
            if covered
            else [(turn.region, sheet)]
        )
        return _InView(turn, number, sheet, pieces, until, bool(layout.scrolling_rows))

    def _next_tick(self, candidate: Candidate, view: _InView | None, settings: Settings) -> float:
        """Return when a candidate will change the screen by itself."""
        if view and candidate.next_second:
            content, later = candidate.next_second
            layout = self.layouts.get(content, view.turn.region, settings._replace(blink=False))
            if view.number < layout.count and layout.sheet(view.number) == view.sheet:
                # The sign has no room for the seconds.
                return later
        return candidate.changes_at or math.inf

    def _split_rows(self, settings: Settings, content: Content) -> tuple[Message, ...]:
        surface = self.layouts.regions(settings.format).surface
        return split_rows(content, surface, self.layouts.style_under(settings))

    def _content_in_rows(
        self, content: Drawable, region: Region, settings: Settings
    ) -> Drawable | None:
        surface = self.layouts.regions(settings.format).part(region)
        return in_rows(content, surface, self.layouts.style_under(settings))

    def _blank(self, settings: Settings, key: Key | None, until: float) -> Plan:
        sheet = self.layouts.make(Message(), WHOLE, settings).sheet(0)
        return self.plan_of([(WHOLE, sheet)], settings, key, until)

    def _as_able(self, row: Row, has_blinking_region: bool) -> Row:
        """Drop the styles that this sign lacks; some can only blink a whole row."""
        if not _has_style(row):
            return row
        blinking, colors = self._capabilities.blinking, "color" in self._capabilities.choices

        def blinks(cell: Cell) -> bool:
            if blinking is Blinking.ROWS:
                return has_blinking_region and (cell.blink or cell.char != " ")
            return cell.blink and blinking is Blinking.PARTS

        return tuple(
            cell._replace(blink=blinks(cell), color=cell.color if colors else None) for cell in row
        )


def _has_style(row: Row) -> bool:
    return any(cell.blink or cell.color for cell in row)
