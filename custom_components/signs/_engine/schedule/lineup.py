"""Sorts what wants to be shown by priority and region.

Each priority of alerts and of pages has a lineup. Its screens take turns: the standing message,
each wish that wants the whole sign, and the boards. A board is a set of regions that do not
overlap, so they show together. Pages make one board, since those that overlap are refused. Alerts
never are, so they may need several.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..layout.content import Drawable
from ..model.message import Content, Message
from ..model.region import WHOLE, Region
from ..model.wishes import DEFAULT_DWELL, PRIORITIES, STANDING, Key, Wish, Wishes

# A layer and a priority; every alert is above every page.
type Rank = tuple[str, str]
RANKS = tuple((layer, priority) for layer in ("alert", "page") for priority in PRIORITIES[::-1])
URGENT, NORMAL_PAGES, _LOW_PAGES = RANKS[0], ("page", "normal"), ("page", "low")

# Returns the standing message row by row, or nothing if it only makes sense as a whole.
type Split = Callable[[Content], Sequence[Message]]


class Candidate(NamedTuple):
    """What a wish has to show at present; it is all that the planner knows of a page."""

    key: Key
    content: Drawable
    # When this content began, which is where its pages and its scrolling start.
    since: float
    dwell: float = DEFAULT_DWELL
    region: Region = WHOLE
    rank: Rank = NORMAL_PAGES
    until: float | None = None
    # It is empty, or a condition does not hold.
    is_skipped: bool = False
    # When any of this changes by itself.
    changes_at: float | None = None
    # If seconds tick: the next content, and `changes_at` for a sign with no room for them.
    next_second: tuple[Drawable, float] | None = None

    @classmethod
    def of(cls, wish: Wish, content: Drawable) -> Candidate:
        """Return a wish with some content."""
        rank = wish.layer, wish.priority
        return cls(
            wish.key,
            content,
            wish.since,
            wish.dwell,
            wish.where,
            rank,
            wish.until,
            content.is_empty,
        )


class Lineup(NamedTuple):
    """The candidates of one rank."""

    screens: list[Candidate]
    # The regions of each screen that is a board.
    boards: dict[Key, list[Region]]
    regions: dict[Region, list[Candidate]]

    def screen_with(self, key: Key) -> Key:
        """Return the first board that holds a wish, or else the wish itself."""
        for region, candidates in self.regions.items():
            if key in [candidate.key for candidate in candidates]:
                return next(board for board, regions in self.boards.items() if region in regions)
        return key


def line_up(
    wishes: Wishes,
    candidates: Iterable[Candidate],
    now: float,
    placed: Callable[[Region], Region],
    split: Split,
) -> dict[Rank, Lineup]:
    """Return the lineup of each rank that has something to show, the highest first."""
    found: dict[Rank, dict[Region, list[Candidate]]] = defaultdict(dict)
    # Beside pages that have a region, the standing message takes only the rows that it fills.
    has_regions = False
    for candidate in candidates:
        if not candidate.is_skipped and (candidate.until is None or candidate.until > now):
            region = placed(candidate.region)
            found[candidate.rank].setdefault(region, []).append(candidate)
            has_regions |= region != WHOLE and candidate.rank in (NORMAL_PAGES, _LOW_PAGES)
    standing = Candidate(STANDING, wishes.standing, wishes.standing_since)
    rows = split(wishes.standing) if has_regions else ()
    for row, message in enumerate(rows, 1):
        if not message.is_empty:
            region = placed(Region((row, row)))
            on_row = standing._replace(content=message, region=region)
            found[NORMAL_PAGES].setdefault(region, []).insert(0, on_row)
    if not (rows or wishes.standing.is_empty):
        found[NORMAL_PAGES].setdefault(WHOLE, []).insert(0, standing)
    return {rank: _lineup(rank, found[rank], wishes) for rank in RANKS if rank in found}


def _lineup(rank: Rank, places: dict[Region, list[Candidate]], wishes: Wishes) -> Lineup:
    if rank[0] == "alert":
        # The newest goes first.
        places = {region: candidates[::-1] for region, candidates in places.items()}
    whole = places.pop(WHOLE, [])
    boards: dict[Key, list[Region]] = {}
    for region in places:
        if not any(region in board for board in boards.values()):
            # Stores hold the name of the normal pages' first board.
            is_first = rank == NORMAL_PAGES and not boards
            name = "" if is_first else f"{' '.join(rank)} {len(boards)}"
            boards["board", name] = _board_with(region, places)
    screens = [Candidate(board, Message(), wishes.rotation_since) for board in boards]
    after = int(bool(whole) and whole[0].key == STANDING)
    return Lineup([*whole[:after], *screens, *whole[after:]], boards, places)


def _board_with(first: Region, regions: Iterable[Region]) -> list[Region]:
    board = [first]
    for region in regions:
        if not any(map(region.overlaps, board)):
            board.append(region)
    return board
