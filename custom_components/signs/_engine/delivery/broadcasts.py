"""Keeps a broadcast address and the signs under it in step.

A broadcast reaches every sign of its model on the link, so each side writes over the other. The
side that is overwritten forgets its screen, and the signs report the broadcast as what they show.
When a screen has to be sent again, the one that was asked for last must end up on top: a sign does
not resend under a newer broadcast, and it does resend after an older one has been repeated.
"""

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from ..link import Link
from ..protocols.client import Client
from ..schedule.planner import Plan
from .states import Event


@dataclass(slots=True)
class _History:
    """What has been written to the signs of one model on one link."""

    # When the latest broadcast with text was asked for.
    broadcast_at: float = -math.inf
    # The `is_broadcast` of those who have written.
    writers: set[bool] = field(default_factory=set)


_HISTORIES: WeakKeyDictionary[Link, defaultdict[str, _History]] = WeakKeyDictionary()


class Member(ABC):
    """What broadcasts need of a worker."""

    broadcasts: Broadcasts

    @property
    @abstractmethod
    def is_about_to_resend(self) -> bool:
        """Return whether the last screen is waiting to be sent again."""

    @abstractmethod
    def note_broadcast(self, event: Event, plan: Plan | None) -> None:
        """Take note of a broadcast, and of the plan that it shows here, if that is known."""

    @abstractmethod
    def resend_over_broadcast(self) -> None:
        """Put this sign's own message back, if it is newer than the broadcast."""


class Broadcasts:
    """One worker's side of this, whether its address is the broadcast address or a sign's."""

    def __init__(self, client: Client) -> None:
        # When this worker's screen was last asked for.
        self.asked_at = -math.inf
        self.client = client
        self.side = client.model, client.is_broadcast

    @property
    def is_under_newer(self) -> bool:
        """Return whether a broadcast was asked for after this worker's screen."""
        return self.asked_at < self._history.broadcast_at

    @property
    def is_resend_coming(self) -> bool:
        """Return whether a broadcast is about to be repeated over this sign."""
        others = self._others()
        return not self.client.is_broadcast and any(other.is_about_to_resend for other in others)

    def join(self) -> None:
        """Forget a remembered screen that the other side may have written over."""
        if (not self.client.is_broadcast) in self._history.writers:
            self.client.forget(overwritten=True)

    def before_write(self) -> None:
        """Make the other side forget its screens."""
        self._history.writers.add(self.client.is_broadcast)
        for other in self._others():
            other.broadcasts.client.forget(overwritten=True)

    def after_write(self, plan: Plan, asked_at: float, *, erased: bool) -> None:
        """Tell the signs what a broadcast has made of them."""
        has_text = not plan.screen.keeps_text
        if not self.client.is_broadcast:
            self.asked_at = max(self.asked_at, self._history.broadcast_at)
            return
        if has_text:
            self._history.broadcast_at = asked_at
        event = Event.BROADCAST_DARK if plan.screen.dark else Event.BROADCAST_LIT
        for other in self._others():
            is_known = has_text and other.broadcasts.client.follows(self.client)
            shown = plan._replace(in_view=()) if is_known else None
            other.note_broadcast(Event.BROADCAST_TEXT if erased else event, shown)
            if has_text:
                other.resend_over_broadcast()

    def after_failure(self, *, erased: bool) -> None:
        """Tell the signs that a broadcast broke off, so that what they show is unknown."""
        if erased and self.client.is_broadcast:
            for other in self._others():
                other.note_broadcast(Event.BROADCAST_TEXT, None)

    @property
    def _history(self) -> _History:
        by_model = _HISTORIES.setdefault(self.client.channel.link, defaultdict(_History))
        return by_model[self.client.model]

    def _others(self) -> list[Member]:
        """Return the signs under this broadcast address, or the one over this sign."""
        watchers = self.client.channel.link.watchers
        members = (watcher for watcher in watchers if isinstance(watcher, Member))
        other_side = self.client.model, not self.client.is_broadcast
        return [member for member in members if member.broadcasts.side == other_side]
