"""What wins: a pure function of the wishes and the time."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .message import Content, Message
from .wishes import DEFAULT_DWELL, PRIORITIES, STANDING, Key, Page, Wishes

# Keeps rounding from putting a wake-up just before the boundary that it was set for.
EPSILON = 1e-6

# Returns how long some content must stay, given the least time that was asked for it.
type Stay = Callable[[Content, float], float]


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


def winner(wishes: Wishes, pages: Sequence[Page], now: float, stay: Stay) -> Turn | None:
    """Return what to show, or None when the sign is quiet.

    `pages` holds the pushed and the configured pages, each with its current text.
    """
    if not (wishes.alerts or pages or wishes.settings.quiet or wishes.standing.is_empty):
        return Turn(STANDING, wishes.standing, wishes.standing_since, math.inf)
    alerts = [
        alert
        for alert in wishes.pruned(now).alerts
        if alert.priority == "urgent" or not wishes.settings.quiet
    ]
    if alerts:
        top = max((alert.priority for alert in alerts), key=PRIORITIES.index)
        equals = [
            Contender(alert.key, alert.message, alert.since)
            for alert in reversed(alerts)
            if alert.priority == top
        ]
        return _take_turns(equals, equals[0].since, now, stay)
    if wishes.settings.quiet:
        return None
    if contenders := rotation(wishes, pages, now):
        return _take_turns(contenders, wishes.rotation_since, now, stay)
    return Turn(STANDING, Message(), now, math.inf)


def rotation(wishes: Wishes, pages: Sequence[Page], now: float) -> list[Contender]:
    """Return the standing message and the pages that have something to show, in their order."""
    everyone = [Contender(STANDING, wishes.standing, wishes.standing_since)] + [
        Contender(page.key, page.message, page.since, page.dwell)
        for page in pages
        if page.until is None or page.until > now
    ]
    first = next((i for i, each in enumerate(everyone) if each.key == wishes.rotation_first), 0)
    return [each for each in everyone[first:] + everyone[:first] if not each.content.is_empty]


def _take_turns(contenders: Sequence[Contender], began: float, now: float, stay: Stay) -> Turn:
    if len(contenders) == 1:
        key, content, since, _ = contenders[0]
        return Turn(key, content, since, math.inf)
    stays = [stay(each.content, each.dwell) for each in contenders]
    since = began + (now + EPSILON - began) // sum(stays) * sum(stays)
    index = 0
    while index < len(stays) - 1 and since + stays[index] <= now + EPSILON:
        since += stays[index]
        index += 1
    return Turn(contenders[index].key, contenders[index].content, since, since + stays[index])
