"""Keeps a broadcast address and the signs under it in step.

A broadcast reaches every sign of its model on the link, so each side writes over the other. The
side that is overwritten forgets its screen, and the signs report the broadcast as what they show.
When a screen has to be sent again, the one that was asked for last must end up on top: a sign does
not resend under a newer broadcast, and it does resend after an older one has been repeated.

A rewrite must change nothing. So a sign under a broadcast is rewritten with the broadcast's screen,
at its own address, and a broadcast address is rewritten only while no sign has a newer message.
The last screen at a stop takes the same way.
"""

import math
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Protocol
from weakref import WeakKeyDictionary

from ..link import Link
from ..model.screen import Screen
from ..protocols.client import Client
from ..schedule.planner import Plan
from .states import Event


class Member(Protocol):
    """What broadcasts need of a worker."""

    @property
    def is_resending(self) -> bool: ...

    def hear_broadcast(self, event: Event, *, has_text: bool) -> None: ...

    def rewrite_now(self) -> None: ...

    def note_test_pattern(self) -> None: ...


@dataclass(slots=True)
class _History:
    """What has been written to the signs of one model on one link."""

    # When the latest broadcast with text was asked for.
    broadcast_at: float = -math.inf
    has_newer_sign: bool = False
    # The signs that ran during the latest broadcast or were written since; None before the first.
    up_to_date: set[Hashable] | None = None


_HISTORIES: WeakKeyDictionary[Link, defaultdict[str, _History]] = WeakKeyDictionary()


class Broadcasts:
    """One worker's side of this, whether its address is the broadcast address or a sign's."""

    def __init__(self, client: Client, member: Member) -> None:
        self.client = client
        # When this worker's screen was last asked for.
        self.asked_at = -math.inf
        # What a broadcast has replaced the sign's own screen with, if that is known.
        self.cover: Plan | None = None
        # A later broadcast that had only settings.
        self._settings: Screen | None = None
        # What the broadcast address leaves in place of the cover when it stops.
        self._last_cover: Plan | None = None
        self._member = member

    @property
    def is_under_newer(self) -> bool:
        """Return whether a broadcast was asked for after this worker's screen."""
        return self.asked_at < self._history.broadcast_at

    @property
    def is_resend_coming(self) -> bool:
        """Return whether a broadcast is about to be repeated over this sign."""
        others = () if self.client.is_broadcast else self.others()
        return any(other._member.is_resending for other in others)

    @property
    def would_cover_newer(self) -> bool:
        """Return whether this is a broadcast address, and a sign has been written after it."""
        return self.client.is_broadcast and self._history.has_newer_sign

    @property
    def last_cover(self) -> Plan | None:
        """Return the broadcast's last screen, if it can reach this sign only at its own address."""
        return self._last_cover if self.cover and self._history.has_newer_sign else None

    def others(self) -> list[Broadcasts]:
        """Return the signs under this broadcast address, or the one over this sign."""
        own = self.client
        found = [getattr(watcher, "broadcasts", None) for watcher in own.channel.link.watchers]
        alike = [other for other in found if other and other.client.model == own.model]
        return [other for other in alike if other.client.is_broadcast != own.is_broadcast]

    def join(self) -> bool:
        """Catch up with the other side, and return whether this sign has missed a broadcast."""
        known = self._history.up_to_date
        is_sign = not self.client.is_broadcast
        has_missed = is_sign and known is not None and self.client.identity() not in known
        if has_missed or self.would_cover_newer:
            self.client.forget(overwritten=True)
        return has_missed

    def leave_for_long(self) -> None:
        """Stop trusting the screen if the other side stays, whose writes we will miss."""
        if self.others():
            self.client.forget(overwritten=True)

    def with_settings(self, screen: Screen) -> Screen:
        """Return a screen as a later broadcast of settings has left it."""
        if (later := self._settings) is None:
            return screen
        return screen._replace(
            dark=later.dark,
            blink=later.blink,
            brightness=later.brightness,
            background=later.background,
        )

    def before_write(self) -> None:
        """Make the other side forget its screens."""
        others, history = self.others(), self._history
        if self.client.is_broadcast:
            history.up_to_date = {other.client.identity() for other in others}
        elif history.up_to_date is not None:
            history.up_to_date.add(self.client.identity())
        for other in others:
            other.client.forget(overwritten=True)

    def after_write(self, plan: Plan, asked_at: float, *, erased: bool) -> None:
        """Tell the signs what a broadcast has made of them."""
        history, screen = self._history, plan.screen
        history.has_newer_sign = not self.client.is_broadcast
        if history.has_newer_sign:
            self.asked_at = max(self.asked_at, history.broadcast_at)
            return
        has_text = not screen.keeps_text
        if has_text:
            history.broadcast_at = asked_at
        event = Event.BROADCAST_DARK if screen.dark else Event.BROADCAST_LIT
        for other in self.others():
            if erased:
                is_known = has_text and other.client.follows(self.client, screen)
                other.cover = plan._replace(in_view=()) if is_known else None
            other._settings = None if erased else screen
            other._member.hear_broadcast(
                Event.BROADCAST_TEXT if erased else event, has_text=has_text
            )

    def after_failure(self, *, erased: bool) -> None:
        """Tell the signs that a broadcast broke off, so that what they show is unknown."""
        for other in self.others() if erased and self.client.is_broadcast else ():
            other.forget_cover()
            other._member.hear_broadcast(Event.BROADCAST_TEXT, has_text=False)

    def after_test_pattern(self) -> None:
        """Tell the signs that a broadcast has put a test pattern on them."""
        for other in self.others() if self.client.is_broadcast else ():
            other._member.note_test_pattern()

    def forget_cover(self) -> None:
        """Note that what a broadcast left on this sign may be gone."""
        self.cover = self._settings = None

    def pass_rewrite_on(self) -> bool:
        """Leave a rewrite to those on the other side who can make it; return whether any exist."""
        others = self.others()
        for other in others:
            if other.cover or (other.client.is_broadcast and not other.would_cover_newer):
                other._member.rewrite_now()
        return bool(others)

    def pass_last_screen_on(self, plan: Plan) -> None:
        """Give the signs under this broadcast address the screen that it leaves at a stop."""
        for other in self.others() if self.client.is_broadcast else ():
            other._last_cover = plan._replace(in_view=())

    @property
    def _history(self) -> _History:
        if (link := self.client.channel.link) not in _HISTORIES:
            _HISTORIES[link] = defaultdict(_History)
        return _HISTORIES[link][self.client.model]
