"""Says whose turn it is, on the whole sign and in each region.

Candidates that want the same place take turns in a rotation. Each rank has one for its screens, and
one for each region of the board that is on. A rotation keeps its place, and works out from the time
how far it has moved, so it needs no timer while it is covered.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..layout.content import Drawable
from ..model.region import WHOLE, Region
from ..model.wishes import STANDING, Key, Wishes
from .lineup import NORMAL_PAGES, URGENT, Candidate, Lineup, Rank

# Keeps rounding from putting a wake-up just before the boundary that it was set for.
EPSILON = 1e-6

# Returns how long a candidate's turn lasts.
type Stay = Callable[[Candidate], float]
# Who is to be on, and since when.
type _Start = tuple[Sequence[Key], float]


class Turn(NamedTuple):
    """The wish that is on, since when, and until when."""

    key: Key
    content: Drawable
    since: float
    until: float
    # Of a board: whose turn it is in each of its regions.
    rows: tuple[Turn, ...] = ()
    region: Region = WHOLE


class Rotation:
    """One rotation; it keeps its place, so that others coming and going do not move it."""

    def __init__(self) -> None:
        self.keys: list[Key] = []
        self.index = 0
        self._start: _Start | None = None
        self._since = self._until = math.inf

    def at(
        self, candidates: Sequence[Candidate], start: _Start, now: float, stay: Stay | None
    ) -> Turn:
        """Return whose turn it is; without `stay`, nobody's turn ends."""
        keys = [candidate.key for candidate in candidates]
        if not stay and any(key in keys and key not in (*self.keys, STANDING) for key in start[0]):
            # The page that is held is back, after it was skipped or had yet to load.
            self._start = None
        goes_on = start == self._start and self._since <= now + EPSILON
        index, since, earliest_next = self._place(keys, start, now)
        until = math.inf
        if len(keys) == 1:
            # One that is left alone reads on from where it was.
            since = max(since, candidates[0].since) if goes_on else candidates[0].since
        elif stay:
            until = since + stay(candidates[index])
            if until <= now + EPSILON:
                later = [*candidates[index + 1 :], *candidates[: index + 1]]
                passed, since, until = _walk(later, max(until, earliest_next), now, stay)
                index = (index + 1 + passed) % len(keys)
        self.keys, self.index = keys, index
        self._start, self._since, self._until = start, since, until
        return Turn(keys[index], candidates[index].content, since, until)

    def key(self, ahead: int) -> Key:
        """Return who is on that many turns from now."""
        return self.keys[(self.index + ahead) % len(self.keys)]

    def move_to(self, keys: list[Key], key: Key, now: float) -> None:
        """Begin someone's turn at once."""
        self.keys, self.index, self._since, self._until = keys, keys.index(key), now, math.inf

    def _place(self, keys: list[Key], start: _Start, now: float) -> tuple[int, float, float]:
        """Return who was on, since when, and the earliest time at which the next may begin."""
        has_no_place = now + EPSILON < self._since
        if has_no_place or start != self._start:
            first = next((key for key in start[0] if key in keys), None)
            if first or has_no_place:
                return keys.index(first) if first else 0, min(start[1], now), -math.inf
        ended = min(now, self._until)
        if self.key(0) in keys:
            return keys.index(self.key(0)), self._since, ended
        after = self.keys[self.index :]
        return next((keys.index(key) for key in after if key in keys), 0), ended, ended


def _walk(
    candidates: Sequence[Candidate], since: float, now: float, stay: Stay
) -> tuple[int, float, float]:
    """Return whose turn holds now, and its bounds; nobody is measured who is not reached."""
    began = since
    while True:
        for index, candidate in enumerate(candidates):
            end = since + stay(candidate)
            if end > now + EPSILON:
                return index, since, end
            since = end
        since = began = since + (now + EPSILON - since) // (since - began) * (since - began)


class _Rotations:
    """The rotations of one rank."""

    def __init__(self) -> None:
        self.screens = Rotation()
        self.regions: dict[Region, Rotation] = {}
        self.board: Key | None = None

    def turn(self, lineup: Lineup, start: _Start, now: float, stay: Stay | None) -> Turn:
        """Return the screen that is on."""
        (first, *others), since = start
        if STANDING in [row.key(0) for row in self.regions.values()]:
            keys = [screen.key for screen in lineup.screens]
            if STANDING in keys:
                # It was in view on a row, and stays in view now that it needs the whole screen.
                self.screens.move_to(keys, STANDING, now)
        firsts = [lineup.screen_with(first), *[key for key in others if key != STANDING]]
        turn = self.screens.at(
            lineup.screens, (firsts, since), now, stay and screen_stay(lineup, stay)
        )
        if (regions := lineup.boards.get(turn.key)) is None:
            self.board, self.regions = None, {}
            return turn
        self.board = turn.key
        self.regions = {region: self.regions.get(region) or Rotation() for region in regions}
        if len(lineup.screens) > 1 and turn.since > since:
            # Each time a board comes round, its regions begin at their beginning.
            start = (), turn.since
        rows = (
            rotation.at(lineup.regions[region], start, now, stay)._replace(region=region)
            for region, rotation in self.regions.items()
        )
        return turn._replace(rows=tuple(rows))

    def keys(self, ahead: int) -> list[Key]:
        """Return the screen that is on that many turns from now, and then its regions' wishes."""
        screen = self.screens.key(ahead)
        longest = max(self.regions.values(), key=lambda region: len(region.keys), default=None)
        # The regions finish their round before the next screen comes.
        if (
            self.board
            and longest
            and (longest.index + ahead < len(longest.keys) or screen == self.board)
        ):
            return [self.board, *(region.key(ahead) for region in self.regions.values())]
        return [screen]


class Schedule:
    """The rotations of one sign."""

    def __init__(self) -> None:
        self._ranks: defaultdict[Rank, _Rotations] = defaultdict(_Rotations)
        self._alerts_start: dict[Rank, _Start] = {}
        self._known_alerts: dict[Rank, set[Key]] = {}

    def turns(
        self, wishes: Wishes, lineups: Mapping[Rank, Lineup], now: float, stay: Stay
    ) -> dict[Rank, Turn]:
        """Return what each rank has on, from the highest down to one that takes the whole sign."""
        self._forget_empty(lineups)
        turns = {}
        for rank, lineup in lineups.items():
            if rank == URGENT or not wishes.settings.quiet:
                turns[rank] = turn = self._turn(wishes, rank, lineup, now, stay)
                if not turn.rows:
                    break
        return turns

    def pinned(
        self, wishes: Wishes, lineups: Mapping[Rank, Lineup], now: float, stay: Stay, ahead: int
    ) -> Wishes:
        """Start the pages afresh where they are, covered or not, or one turn further on."""
        self._forget_empty(lineups)
        keys = []
        for rank in sorted(lineups, key=lambda rank: rank != NORMAL_PAGES):
            if rank[0] == "page":
                self._turn(wishes, rank, lineups[rank], now, stay)
                keys += self._ranks[rank].keys(ahead)
        if not keys:
            return wishes
        # The standing message may be on several rows, so a row looks for it last.
        others = sorted(keys[1:], key=lambda key: key == STANDING)
        return wishes._replace(
            rotation_since=now, rotation_first=keys[0], rotation_rows=tuple(others)
        )

    def _turn(self, wishes: Wishes, rank: Rank, lineup: Lineup, now: float, stay: Stay) -> Turn:
        if rank[0] == "alert":
            return self._ranks[rank].turn(
                lineup, self._start_of_alerts(wishes, rank, lineup), now, stay
            )
        start = (wishes.rotation_first, *wishes.rotation_rows), wishes.rotation_since
        return self._ranks[rank].turn(lineup, start, now, None if wishes.settings.hold else stay)

    def _start_of_alerts(self, wishes: Wishes, rank: Rank, lineup: Lineup) -> _Start:
        """Let an alert that joins go first; when the newest leaves, the others keep their place."""
        keys = {wish.key for place in (lineup.screens, *lineup.regions.values()) for wish in place}
        newest = next(alert for alert in reversed(wishes.alerts) if alert.key in keys)
        known, self._known_alerts[rank] = self._known_alerts.get(rank, ()), keys
        if newest.key not in known or newest.since > self._alerts_start[rank][1]:
            self._alerts_start[rank] = (newest.key,), newest.since
        return self._alerts_start[rank]

    def _forget_empty(self, lineups: Mapping[Rank, Lineup]) -> None:
        for rank in [rank for rank in self._ranks if rank not in lineups]:
            del self._ranks[rank]
            self._known_alerts.pop(rank, None)


def screen_stay(lineup: Lineup, stay: Stay) -> Stay:
    """Return how long each screen stays; a board waits until each region has made its round."""

    def seconds(screen: Candidate) -> float:
        if screen.key not in lineup.boards:
            return stay(screen)
        return max(sum(map(stay, lineup.regions[region])) for region in lineup.boards[screen.key])

    return seconds
