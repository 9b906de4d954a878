"""Tells what keeps a wish out of view, or would keep a new one.

It looks at the same lineups and turns as the planner, and changes none of them. A wish is covered
by what the higher ranks have on in its region, and takes turns with the others of its lineup.
"""

from functools import lru_cache
from typing import NamedTuple

from ..layout.content import Drawable, in_rows, split_rows
from ..layout.surface import Surface
from ..model.errors import MAX_PAGES
from ..model.message import Content, Style
from ..model.region import WHOLE
from ..model.wishes import STANDING, Alert, Key, Page
from .lineup import NORMAL_PAGES, RANKS, URGENT, Candidate, Lineup, Rank, line_up
from .playlist import Playlist


class Cover(NamedTuple):
    """Who covers a wish, the highest first."""

    keys: list[Key]
    # The rows that they take from it, or None if nothing of it is left.
    rows: list[int] | None


class Outlook:
    """What a sign has on at one moment, and what that means for each wish."""

    def __init__(self, playlist: Playlist, now: float) -> None:
        planner = playlist.planner
        self._wishes, self._candidates, self._now = playlist.wishes, playlist.candidates, now
        self._settings = settings = playlist.wishes.settings
        self._regions = planner.layouts.regions(settings.format)
        self._style = planner.layouts.style_under(settings)
        turns = planner.turns(playlist.wishes, playlist.candidates, now)
        self._on = [(rank, turn) for rank, top in turns.items() for turn in top.rows or (top,)]

    def is_silenced(self, rank: Rank) -> bool:
        return self._settings.quiet and rank != URGENT

    def is_held_back(self, candidate: Candidate) -> bool:
        """Return whether Hold keeps a page from its turn."""
        has_turn = any(turn.key == candidate.key for _, turn in self._on)
        return bool(self._settings.hold) and candidate.rank[0] != Alert.layer and not has_turn

    def cover(self, candidate: Candidate) -> Cover | None:
        """Return what covers a candidate, whether or not it is its turn."""
        regions, region = self._regions, self._regions.placed(candidate.region)
        above = [
            turn
            for rank, turn in self._on
            if RANKS.index(rank) < RANKS.index(candidate.rank) and turn.region.overlaps(region)
        ]
        if not above:
            return None
        own = set(regions.rows_of(region))
        taken = own & {row for turn in above for row in regions.rows_of(turn.region)}
        is_left = taken != own and _has_rows(candidate.content, regions.part(region), self._style)
        return Cover([turn.key for turn in above], sorted(taken) if is_left else None)

    def for_standing(self, content: Content, line: int | None = None) -> str | None:
        """Return why a new standing message, or that line of it, might not be seen at once."""
        if self.is_silenced(NORMAL_PAGES):
            return "quiet"
        wishes = self._wishes._replace(standing=content)
        regions, rows_of = self._regions, self._regions.rows_of
        split = split_rows(content, regions.surface, self._style)
        lineups = line_up(wishes, self._candidates, self._now, regions.placed, lambda _: split)
        if (lineup := lineups.get(NORMAL_PAGES)) is None:
            return None
        filled = {number for number, row in enumerate(split, 1) if not row.is_empty}
        rows = {line} if line else filled or set(rows_of(WHOLE))
        places = [place for place in _places(lineup) if rows.intersection(rows_of(place.region))]
        hidden, keys = set[int](), list[Key]()
        for place in places:
            cover = self.cover(place)
            if cover and (lost := rows.intersection(cover.rows or rows_of(place.region))):
                hidden |= lost
                keys += cover.keys
        if hidden:
            layer = Alert.layer if any(key[0] == Alert.layer for key in keys) else Page.layer
            return layer if hidden == rows else f"{layer}_partly"
        is_shared = any(lineup.regions.get(place.region, [])[1:] for place in places)
        if places and (is_shared or lineup.screens[1:]):
            return "hold" if self._settings.hold else "pages"
        return None

    def for_alert(self, priority: str) -> str | None:
        """Return why a new alert on the whole sign would not have it to itself."""
        rank = Alert.layer, priority
        if self.is_silenced(rank):
            return "quiet"
        if any(RANKS.index(other) < RANKS.index(rank) for other, _ in self._on):
            return "higher"
        return "peers" if any(other == rank for other, _ in self._on) else None


def _places(lineup: Lineup) -> list[Candidate]:
    """Return the standing message: whole, or once for each of its rows."""
    everybody = (each for place in (lineup.screens, *lineup.regions.values()) for each in place)
    return [candidate for candidate in everybody if candidate.key == STANDING]


# Asked for every page at each change, and on a flip-dot the answer takes a layout.
@lru_cache(MAX_PAGES)
def _has_rows(content: Drawable, surface: Surface, style: Style) -> bool:
    return in_rows(content, surface, style) is not None
