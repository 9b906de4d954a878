"""Lays content out for one sign, remembers the results, and says how long each takes to show."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache

from ..layout.content import Drawable, in_region, lay_out, text_of_content
from ..layout.regions import regions_of
from ..layout.surface import Layout, Surface
from ..model.capabilities import Capabilities
from ..model.errors import MAX_CHARACTERS
from ..model.message import Style
from ..model.region import WHOLE, Region
from ..model.wishes import Settings
from .lineup import Candidate
from .rotation import Stay

DEFAULT_PAGE_SECONDS = 3.0
DEFAULT_SCROLL_SECONDS = 0.4
# Were every sign on a bus to animate at once, the wire would still be free a fifth of the time.
_BUS_MARGIN = 1.25
# Laying out any message costs about as much as this many of its characters.
_LAYOUT_OVERHEAD = 128
# Few, since many long ones would bring on a full garbage collection, which stalls the event loop.
_SPARE_LAYOUTS = 4

type _LayoutKey = tuple[Drawable, Region, Settings]


@dataclass(frozen=True, slots=True)
class Pace:
    """How fast long text moves on, and what the wire can bear."""

    page_seconds: float
    scroll_seconds: float
    # The time it takes to deliver that many rows, and how many signs share the wire.
    delivery_seconds: Callable[[int], float]
    sharers: Callable[[], int]


class Layouts:
    """Keeps the layouts in view; of the others, only their length."""

    def __init__(
        self,
        surface: Callable[[str | None], Surface],
        capabilities: Capabilities,
        defaults: Style,
        pace: Pace,
    ) -> None:
        self.style_under = lru_cache(2)(
            lambda settings: Style(blink=settings.blink, color=settings.color).over(defaults)
        )
        self.regions = cache(lambda sign_format: regions_of(surface(sign_format)))
        self._capabilities = capabilities
        self._pace = pace
        # Both have the most recently used last.
        self._layouts: dict[_LayoutKey, Layout] = {}
        # How many sheets, and how many scrolling rows.
        self._lengths: dict[_LayoutKey, tuple[int, int]] = {}

    def get(self, content: Drawable, region: Region, settings: Settings) -> Layout:
        """Return content laid out in a region that the sign has."""
        key = content, region, settings
        self._layouts[key] = layout = self._layouts.pop(key, None) or self.make(*key)
        return layout

    def make(self, content: Drawable, region: Region, settings: Settings) -> Layout:
        """Lay content out without remembering it, which is safe in a thread."""
        surface = self.regions(settings.format).part(region)
        return lay_out(in_region(content, region), surface, self.style_under(settings))

    def trim(self, in_view: int, wishes: int) -> None:
        """Forget what so many wishes, with so many layouts in view, no longer need."""
        if len(self._layouts) > in_view + _SPARE_LAYOUTS or not in_view:
            _forget_oldest(self._layouts, keep=in_view)
        _forget_oldest(self._lengths, keep=wishes + in_view + 2)

    def stay(
        self, content: Drawable, least: float, settings: Settings, region: Region = WHOLE
    ) -> float:
        """Return how long content must stay to be seen whole, and for the wire to keep up."""
        key = self._key(content, region, settings)
        if (length := self._lengths.pop(key, None)) is None:
            layout = self.get(*key)
            length = layout.count, layout.scrolling_rows
        self._lengths[key] = count, scrolling_rows = length
        if count == 1:
            return max(least, self._least_seconds(self.regions(settings.format).surface.rows))
        once = count * self.step_seconds(scrolling_rows, settings)
        return math.ceil(least / once) * once

    def limited_stay(self, settings: Settings) -> Stay:
        """Return `stay` for one plan, which lays out no more than one longest message's worth."""
        budget = MAX_CHARACTERS + _LAYOUT_OVERHEAD

        def stay(candidate: Candidate) -> float:
            nonlocal budget
            key = self._key(candidate.content, candidate.region, settings)
            if key not in self._lengths and key not in self._layouts:
                cost = _LAYOUT_OVERHEAD + len(text_of_content(candidate.content))
                if cost > budget:
                    # It is measured when it is shown.
                    return candidate.dwell
                budget -= cost
            return self.stay(candidate.content, candidate.dwell, settings, candidate.region)

        return stay

    def step_seconds(self, scrolling_rows: int, settings: Settings) -> float:
        """Return how long one sheet of a layout stays."""
        if scrolling_rows:
            return max(self._pace.scroll_seconds, self._least_seconds(scrolling_rows))
        rows = self.regions(settings.format).surface.rows
        # A slow sign's page is only readable once it has arrived.
        arrival = self._pace.delivery_seconds(rows) if self._capabilities.retains else 0
        return max(self._pace.page_seconds + arrival, self._least_seconds(rows))

    def _key(self, content: Drawable, region: Region, settings: Settings) -> _LayoutKey:
        return content, self.regions(settings.format).placed(region), settings._replace(blink=False)

    def _least_seconds(self, rows: int) -> float:
        """Return the shortest time between two changes of that many rows that the wire allows."""
        return self._pace.delivery_seconds(rows) * max(2, _BUS_MARGIN * self._pace.sharers())


def _forget_oldest[K, V](cache: dict[K, V], keep: int) -> None:
    while len(cache) > keep:
        del cache[next(iter(cache))]
