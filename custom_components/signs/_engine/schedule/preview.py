"""The screens that would show one wish, beside those that share its board."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..layout.surface import SCROLL_REST, Layout
from ..model.region import Region
from ..model.wishes import STANDING, Key, Wishes
from .lineup import Candidate
from .planner import Plan, Planner


class MessagePreview(NamedTuple):
    """Each screen is planned only when asked for."""

    total: int
    plan: Callable[[int], Plan]
    # The lines on which it takes turns with something else.
    shared_lines: list[int]


def preview(
    planner: Planner, wishes: Wishes, candidates: Sequence[Candidate], subject: Candidate
) -> MessagePreview:
    """Return the screens of the standing message, or of one of the candidates; safe in a thread."""
    settings, key = wishes.settings, subject.key
    regions = planner.layouts.regions(settings.format)
    lineup = planner.lineups(wishes, candidates, -math.inf).get(subject.rank)
    shown, shared = {regions.placed(subject.region): subject}, []
    if lineup and key not in [screen.key for screen in lineup.screens]:
        board = lineup.boards.get(lineup.screen_with(key)) or next(iter(lineup.boards.values()), [])
        places = {region: lineup.regions[region] for region in board}
        shown = {region: _first(key, place) for region, place in places.items()} or shown
        sharing = (
            region for region, place in places.items() if place[1:] and shown[region].key == key
        )
        shared = sorted({row for region in sharing for row in regions.rows_of(region)})

    def lay_out(region: Region, candidate: Candidate) -> Layout:
        own = settings._replace(blink=settings.blink and candidate.key == STANDING)
        layout = planner.layouts.make(candidate.content, region, own)
        return layout if candidate.key == key else Layout(1, layout.sheet)

    layouts = {region: lay_out(region, candidate) for region, candidate in shown.items()}
    steps = {region: _steps(layout) for region, layout in layouts.items()}

    def plan(index: int) -> Plan:
        pieces = [
            (region, layouts[region].sheet(own[index % len(own)])) for region, own in steps.items()
        ]
        scrolls = any(layout.scrolling_rows for layout in layouts.values())
        return planner.plan_of(pieces, settings, key, math.inf)._replace(scrolls=scrolls)

    return MessagePreview(max(map(len, steps.values())), plan, shared)


def _first(key: Key, candidates: Sequence[Candidate]) -> Candidate:
    return next((candidate for candidate in candidates if candidate.key == key), candidates[0])


def _steps(layout: Layout) -> Sequence[int]:
    """Return every page, or steps of a scroll that lie a row's width apart."""
    if not layout.scrolling_rows:
        return range(layout.count)
    last = layout.count - 1 - SCROLL_REST
    return [*range(SCROLL_REST, last, len(layout.sheet(0).rows[0])), last]
