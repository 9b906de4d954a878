"""Says whose turn it is: the alerts of the highest priority, or else the pages.

Wishes that want the same place take turns in a rotation. The whole-screen pages and the standing
message make one. Each row that has pages makes another, and all those rows together count as one
screen of the first, the board.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..model.message import Content, Message, Rows
from ..model.wishes import DEFAULT_DWELL, PRIORITIES, STANDING, Key, Page, Wishes
from .layouts import Stay

# Keeps rounding from putting a wake-up just before the boundary that it was set for.
EPSILON = 1e-6
# The screen that the pages with a line make together.
_BOARD: Key = ("board", "")

# Returns the standing message row by row, or nothing if it only makes sense as a whole.
type Split = Callable[[Content], Sequence[Message]]
# Who is to be on, and since when.
type _Start = tuple[Sequence[Key], float]


class Contender(NamedTuple):
    """A wish that takes part in the turns."""

    key: Key
    content: Content
    since: float
    dwell: float = DEFAULT_DWELL


class Turn(NamedTuple):
    """The wish that is on, since when, and until when."""

    key: Key
    content: Content
    since: float
    until: float
    # Of the screen that rows make: whose turn it is on each.
    rows: tuple[Turn, ...] = ()


class Rotation:
    """One rotation; it keeps its place, so that others coming and going do not move it."""

    def __init__(self) -> None:
        self.keys: list[Key] = []
        self.index = 0
        self._start: _Start | None = None
        self._since = self._until = math.inf

    def at(
        self, contenders: Sequence[Contender], start: _Start, now: float, stay: Stay | None
    ) -> Turn:
        """Return whose turn it is; without `stay`, nobody's turn ends."""
        keys = [contender.key for contender in contenders]
        if not stay and any(key in keys and key not in (*self.keys, STANDING) for key in start[0]):
            # The page that is held is back, after it was skipped or had yet to load.
            self._start = None
        goes_on = start == self._start and self._since <= now + EPSILON
        index, since, earliest_next = self._place(keys, start, now)
        until = math.inf
        if len(keys) == 1:
            # One that is left alone reads on from where it was.
            since = max(since, contenders[0].since) if goes_on else contenders[0].since
        elif stay:
            until = since + stay(contenders[index].content, contenders[index].dwell)
            if until <= now + EPSILON:
                later = [*contenders[index + 1 :], *contenders[: index + 1]]
                passed, since, until = _walk(later, max(until, earliest_next), now, stay)
                index = (index + 1 + passed) % len(keys)
        self.keys, self.index = keys, index
        self._start, self._since, self._until = start, since, until
        return Turn(keys[index], contenders[index].content, since, until)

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
    contenders: Sequence[Contender], since: float, now: float, stay: Stay
) -> tuple[int, float, float]:
    """Return whose turn holds now, and its bounds; nobody is measured who is not reached."""
    began = since
    while True:
        for index, contender in enumerate(contenders):
            end = since + stay(contender.content, contender.dwell)
            if end > now + EPSILON:
                return index, since, end
            since = end
        since = began = since + (now + EPSILON - since) // (since - began) * (since - began)


class Schedule:
    """The rotations of one sign: of its alerts, of its screens, and of each row."""

    def __init__(self) -> None:
        self._alerts = Rotation()
        self._alerts_start: _Start = (), -math.inf
        self._screens = Rotation()
        self._rows: dict[int, Rotation] = {}

    def winner(
        self, wishes: Wishes, pages: Sequence[Page], now: float, stay: Stay, split: Split
    ) -> Turn | None:
        """Return what to show, or None when the sign is quiet."""
        if alerts := _top_alerts(wishes, now):
            newest = alerts[0]
            # Only one that joins goes first; when the newest leaves, the others keep their place.
            if newest.key not in self._alerts.keys or newest.since > self._alerts_start[1]:
                self._alerts_start = (newest.key,), newest.since
            return self._alerts.at(alerts, self._alerts_start, now, stay)
        if wishes.settings.quiet:
            return None
        return self.beneath(wishes, pages, now, stay, split)

    def beneath(
        self, wishes: Wishes, pages: Sequence[Page], now: float, stay: Stay, split: Split
    ) -> Turn:
        """Return what the rotation has on, whether or not it is covered."""
        screens, rows = all_contenders(wishes, pages, now, stay, split)
        if not screens:
            self._screens, self._rows = Rotation(), {}
            return Turn(STANDING, Message(), now, math.inf)
        first = wishes.rotation_first
        if any(wish.key == first for row in rows.values() for wish in row):
            first = _BOARD
        keys = [screen.key for screen in screens]
        if STANDING in keys and any(row.key(0) == STANDING for row in self._rows.values()):
            # It was in view on a row, and stays in view now that it needs the whole screen.
            self._screens.move_to(keys, STANDING, now)
        moving = None if wishes.settings.hold else stay
        turn = self._screens.at(screens, ((first,), wishes.rotation_since), now, moving)
        if turn.key != _BOARD:
            self._rows = {}
            return turn
        self._rows = {line: self._rows.get(line) or Rotation() for line in rows}
        start: _Start = (wishes.rotation_first, *wishes.rotation_rows), wishes.rotation_since
        if len(screens) > 1 and turn.since > wishes.rotation_since:
            # Each time the rows come round, they begin at their beginning.
            start = (), turn.since
        turns = [self._rows[line].at(row, start, now, moving) for line, row in rows.items()]
        return turn._replace(rows=tuple(turns))

    def pinned(self, wishes: Wishes, now: float, ahead: int) -> Wishes:
        """Start the rotation afresh where `beneath` left it, or one turn further on."""
        if not self._screens.keys:
            return wishes
        first, rows = self._screens.key(ahead), []
        longest = max(self._rows.values(), key=lambda row: len(row.keys), default=None)
        # The rows finish their round before the next screen comes.
        if longest and (longest.index + ahead < len(longest.keys) or first == _BOARD):
            first, rows = _BOARD, [row.key(ahead) for row in self._rows.values()]
        # The standing message may be on several rows, so a row looks for it last.
        rows.sort(key=lambda key: key == STANDING)
        return wishes._replace(rotation_since=now, rotation_first=first, rotation_rows=tuple(rows))


def on_row(message: Message, line: int) -> Rows:
    """Return a message as it stands on that row alone."""
    return Rows((*[Message()] * (line - 1), message))


def _top_alerts(wishes: Wishes, now: float) -> list[Contender]:
    alerts = [
        alert
        for alert in wishes.pruned(now).alerts
        if alert.priority == "urgent" or not wishes.settings.quiet
    ]
    top = max((alert.priority for alert in alerts), key=PRIORITIES.index, default=None)
    return [
        Contender(alert.key, alert.message, alert.since)
        for alert in reversed(alerts)
        if alert.priority == top
    ]


def all_contenders(
    wishes: Wishes, pages: Sequence[Page], now: float, stay: Stay, split: Split
) -> tuple[list[Contender], dict[int, list[Contender]]]:
    """Return who takes turns on the whole screen, and who on each row."""
    screens: list[Contender] = []
    rows: dict[int, list[Contender]] = {}
    for page in pages:
        if page.message.is_empty or (page.until is not None and page.until <= now):
            continue
        content = on_row(page.message, page.line) if page.line else page.message
        place = rows.setdefault(page.line, []) if page.line else screens
        place.append(Contender(page.key, content, page.since, page.dwell))
    standing = Contender(STANDING, wishes.standing, wishes.standing_since)
    standing_rows = split(wishes.standing) if rows else ()
    for line, message in enumerate(standing_rows, 1):
        if not message.is_empty:
            rows.setdefault(line, []).insert(0, standing._replace(content=on_row(message, line)))
    if rows:
        # Among other screens, it stays until each row has made its round.
        dwell = max(sum(stay(wish.content, wish.dwell) for wish in row) for row in rows.values())
        screens.insert(0, Contender(_BOARD, Message(), wishes.rotation_since, dwell))
    if not (standing_rows or wishes.standing.is_empty):
        screens.insert(0, standing)
    return screens, dict(sorted(rows.items()))
