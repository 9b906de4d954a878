"""Turns the wishes and the time into the screen that is due."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from .capabilities import Blinking, Capabilities
from .message import Content, Message, Style
from .schedule import EPSILON, Turn, rotation, winner
from .screen import Row, Screen, blinks_wholly
from .surface import Layout, Surface
from .wishes import STANDING, Key, Page, Settings, Wishes

DEFAULT_PAGE_SECONDS = 3.0
DEFAULT_SCROLL_SECONDS = 0.4
DEFAULT_ALERT_SECONDS = 10.0
# Were every sign on a bus to animate at once, the wire would still be free a fifth of the time.
_BUS_MARGIN = 1.25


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


class Director:
    """Plans for one sign; it keeps nothing but a cache of layouts."""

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

    def plan(self, wishes: Wishes, pages: Sequence[Page], now: float) -> Plan:
        """Return what the sign should display now."""
        settings = wishes.settings
        turn = self.turn(wishes, pages, now)
        until = wishes.pruned(now).next_end or math.inf
        if turn is None:
            blank = self._layout(Message(), settings)
            return self._plan(blank, 0, settings, None, until)
        layout = self._layout(turn.content, settings, standing=turn.key == STANDING)
        until, index = min(until, turn.until), 0
        if layout.count > 1:
            step = self._step(layout, settings)
            steps = int((now + EPSILON - turn.since) // step)
            until, index = min(until, turn.since + (steps + 1) * step), steps % layout.count
        self._forget_layouts(keep=len(pages) + len(wishes.alerts) + 2)
        plan = self._plan(layout, index, settings, turn.key, until)
        urgent = [each.key for each in wishes.alerts if each.priority == "urgent"]
        return plan._replace(urgent=True) if turn.key in urgent else plan

    def turn(self, wishes: Wishes, pages: Sequence[Page], now: float) -> Turn | None:
        """Return the wish that is on."""
        return winner(
            wishes, pages, now, lambda content, least: self.stay(content, least, wishes.settings)
        )

    def stay(self, content: Content, least: float, settings: Settings) -> float:
        """Return how long content must stay to be seen whole, and for the wire to keep up."""
        layout = self._layout(content, settings)
        if layout.count == 1:
            return max(least, self._bearable(self._surface(settings.format).rows))
        once = layout.count * self._step(layout, settings)
        return math.ceil(least / once) * once

    def rotation_seconds(self, wishes: Wishes, pages: Sequence[Page], now: float) -> float:
        """Return how long one round of the pages takes."""
        contenders = rotation(wishes, pages, now)
        return sum(self.stay(each.content, each.dwell, wishes.settings) for each in contenders)

    def _step(self, layout: Layout, settings: Settings) -> float:
        if layout.scrolling_rows:
            return max(self._pace.scroll_seconds, self._bearable(layout.scrolling_rows))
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

    def _forget_layouts(self, keep: int) -> None:
        while len(self._layouts) > keep:
            del self._layouts[next(iter(self._layouts))]

    def _plan(
        self, layout: Layout, index: int, settings: Settings, key: Key | None, until: float
    ) -> Plan:
        sheet = layout.sheet(index)
        screen = Screen(
            tuple(map(self._as_able, sheet.rows)),
            sheet.picture,
            dark=key is None,
            brightness=settings.brightness,
            format=settings.format,
            background=settings.background,
        )
        return Plan(screen, sheet.text, key, until, scrolls=bool(layout.scrolling_rows))

    def _as_able(self, row: Row) -> Row:
        """Drop the styles that this sign lacks."""
        if not [cell for cell in row if cell.blink or cell.color]:
            return row
        blinking, colors = self._capabilities.blinking, "color" in self._capabilities.choices
        may_blink = blinking is Blinking.PARTS or (blinking is Blinking.ROWS and blinks_wholly(row))
        return tuple(
            cell._replace(blink=cell.blink and may_blink, color=cell.color if colors else None)
            for cell in row
        )
