"""Keeps one page or alert up to date.

Its feed gives a value, which waits for the page's interval, and is then given the page's style. The
result is a candidate for the planner. It is worked out again only after a change, or when its own
`changes_at` has come, so a change costs the same however many other pages the sign has.
"""

import asyncio
import math
from collections.abc import Callable
from contextlib import suppress

from homeassistant.core import CoreState
from homeassistant.util import dt as dt_util

from ..._engine.layout.content import Drawable
from ..._engine.model.message import Message
from ..._engine.model.values import NumberValue
from ..._engine.model.wishes import Wish
from ..._engine.schedule.lineup import Candidate
from ..errors import name_of
from .feed import SignInfo
from .fields import follow
from .how import shown_as
from .pacing import PacedValue
from .patterns import MINUTE
from .tickers import MISSING
from .watch import mirrored_sign
from .when import WhenFollower, entities_of_when

# A page that follows a sign's screen may be feeding itself: the least seconds between its changes.
_OWN_SCREEN_INTERVAL = 10
_OTHER_SCREEN_INTERVAL = 1
# A list or a condition that is still loading is left out for this long, before it is dashes.
LOADING_SECONDS = 2
# Keeps a wake-up from coming just before the wall clock has turned.
_MARGIN = 0.002


class LiveWish:
    """The followers of one wish."""

    def __init__(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> None:
        self.wish = wish
        self.candidate = Candidate.of(wish, Message())
        # When `update` is next needed; a change makes that now.
        self.due_at = -math.inf
        self._sign = sign
        self._on_change = on_change
        self._least_tick = MINUTE if sign.wears else 0
        self._paced = PacedValue()
        self._number: NumberValue | None = None
        self._loading_until: float | None = None
        self._loaded = asyncio.Event()
        self.follower = follow(sign, wish, self._changed)
        self._when = WhenFollower(sign.hass, wish, name_of(sign.hass, sign.entry), self._changed)
        self._named = {wish.what.get("source"), *entities_of_when(sign.hass, wish)}

    @property
    def is_loading(self) -> bool:
        return not self._loaded.is_set()

    @property
    def entity_ids(self) -> set[str]:
        """Return the entities that it needs."""
        return {*filter(None, self._named), *(self.follower.entity_ids if self.follower else ())}

    @property
    def named_entity_ids(self) -> set[str]:
        """Return those of them that it names; an id that a template builds may be meant to miss."""
        template = self.wish.what.get("template")
        return {
            name
            for name in self.entity_ids
            if template is None or name in self._named or name in template
        }

    def take(self, wish: Wish) -> bool:
        """Go on with a changed wish, and return True, if it follows the same things."""
        if wish is self.wish:
            return True
        if _following(wish) != _following(self.wish):
            return False
        self.wish, self.due_at = wish, -math.inf
        return True

    async def async_wait_until_loaded(self) -> None:
        """Return once there is a value, or it is too late for one."""
        with suppress(TimeoutError):
            async with asyncio.timeout(LOADING_SECONDS + _MARGIN):
                await self._loaded.wait()

    def refresh(self) -> None:
        """Read everything again, since Home Assistant's settings or its clock have changed."""
        if self.follower:
            self.follower.refresh()
        if self._when.conditions:
            self._when.conditions.refresh()
        self.due_at = -math.inf

    def stop(self) -> None:
        self._when.stop()
        self._loaded.set()
        if self.follower:
            self.follower.stop()

    def update(self, now: float) -> Candidate:
        """Return the candidate as it is now; its `since` is the wish's."""
        # While this is past, `_changed` knows that its news is about to be read.
        self.due_at, wall = -math.inf, dt_util.utcnow().timestamp()
        tick_interval = self.wish.when.get("interval", self._least_tick)
        due = self._when.catch_up(wall)
        if self.follower:
            due = min(due, self.follower.catch_up(wall, tick_interval))
        wake_at = now + (due - wall) + _MARGIN
        if loading_until := self._loading(now):
            self.due_at = min(wake_at, loading_until)
            return Candidate.of(self.wish, Message())._replace(changes_at=self.due_at)
        value, paced = self._value(now, wall, tick_interval), self._paced
        candidate = Candidate.of(self.wish, shown_as(value, self._number, self.wish))
        self.due_at = min(wake_at, paced.changes_at or math.inf)
        if not self._when.holds:
            # Its ticks cannot be seen, and are made up for when it returns.
            return candidate._replace(is_skipped=True, changes_at=_finite(wake_at))
        if paced.next_second and not self._when.is_stale:
            ahead, later = paced.next_second
            next_second = shown_as(ahead, self._number, self.wish), min(later, wake_at)
            candidate = candidate._replace(next_second=next_second)
        return candidate._replace(changes_at=_finite(self.due_at))

    def _loading(self, now: float) -> float | None:
        """Return until when it is left out, while its feed or its conditions are loading."""
        if any(part.is_loading for part in (self.follower, self._when.conditions) if part):
            self._loading_until = self._loading_until or now + LOADING_SECONDS
            if now < self._loading_until:
                self._loaded.clear()
                return self._loading_until
        else:
            self._loading_until = None
        self._loaded.set()
        return None

    def _value(self, now: float, wall: float, tick_interval: float) -> Drawable:
        if (follower := self.follower) is None:
            return self.wish.message
        interval, paced = (
            max(self.wish.when.get("interval", 0), self._least_interval()),
            self._paced,
        )
        if self._sign.hass.state is not CoreState.running or self._when.is_stale:
            paced.reset_interval()
        elif follower.has_ticked and interval <= MINUTE:
            # A template that tells the time would otherwise lag by the same seconds for ever.
            paced.take_at_once(follower.reading, now, wall)
        paced.update(follower.reading, now, wall, interval, tick_interval)
        if self._when.is_stale:
            self._number = None
            return MISSING
        if not paced.is_waiting:
            self._number = follower.number_in(paced.message)
        return paced.message

    def _least_interval(self) -> float:
        entity_ids = self.follower.entity_ids if self.follower else ()
        signs = {mirrored_sign(self._sign.hass, entity_id) for entity_id in entity_ids} - {None}
        if self._sign.entry.entry_id in signs:
            return _OWN_SCREEN_INTERVAL
        return _OTHER_SCREEN_INTERVAL if signs else 0

    def _changed(self) -> None:
        if self.due_at > -math.inf:
            self.due_at = -math.inf
            self._on_change()


def _following(wish: Wish) -> object:
    style = wish.message.style
    # A drawn message is a feed's value, and a picture is fitted to its place and its caption.
    drawn = wish.message.parts if "draw" in wish.what else ()
    place = (wish.where, bool(wish.message.caption)) if "camera" in wish.what else ()
    return wish.what, wish.how, wish.when, style.table, style.decimals, style.icon, drawn, place


def _finite(moment: float) -> float | None:
    return moment if moment < math.inf else None
