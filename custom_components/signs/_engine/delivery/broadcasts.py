"""Keeps a broadcast address and the signs under it in step.

A broadcast reaches every sign of its model on the link, so each side writes over the other. The
side that is overwritten forgets its screen, and the signs report the broadcast as what they show.
When a screen has to be sent again, the one that was asked for last must end up on top: a sign does
not resend under a newer broadcast, and it does resend after an older one has been repeated.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from ..link import Link
from ..protocols.client import Client
from ..schedule.planner import Plan
from .states import Event

# Told what a broadcast did, the plan that it shows on this sign if known, and whether it had text.
type Listener = Callable[[Event, Plan | None, bool], None]


@dataclass(slots=True)
class _History:
    """What has been written to the signs of one model on one link."""

    # When the latest broadcast with text was asked for.
    broadcast_at: float = -math.inf
    # The `is_broadcast` of those who have written.
    writers: set[bool] = field(default_factory=set)


_HISTORIES: WeakKeyDictionary[Link, defaultdict[str, _History]] = WeakKeyDictionary()


class Broadcasts:
    """One worker's side of this, whether its address is the broadcast address or a sign's."""

    def __init__(self, client: Client, is_resending: Callable[[], bool], hear: Listener) -> None:
        # When this worker's screen was last asked for.
        self.asked_at = -math.inf
        self.client = client
        self._is_resending, self._hear = is_resending, hear

    @property
    def is_under_newer(self) -> bool:
        """Return whether a broadcast was asked for after this worker's screen."""
        return self.asked_at < self._history.broadcast_at

    @property
    def is_resend_coming(self) -> bool:
        """Return whether a broadcast is about to be repeated over this sign."""
        others = self._others()
        return not self.client.is_broadcast and any(other._is_resending() for other in others)

    def join(self) -> None:
        """Forget a remembered screen that the other side may have written over."""
        if (not self.client.is_broadcast) in self._history.writers:
            self.client.forget(overwritten=True)

    def before_write(self) -> None:
        """Make the other side forget its screens."""
        self._history.writers.add(self.client.is_broadcast)
        for other in self._others():
            other.client.forget(overwritten=True)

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
            is_known = has_text and other.client.follows(self.client)
            shown = plan._replace(in_view=()) if is_known else None
            other._hear(Event.BROADCAST_TEXT if erased else event, shown, has_text)

    def after_failure(self, *, erased: bool) -> None:
        """Tell the signs that a broadcast broke off, so that what they show is unknown."""
        if erased and self.client.is_broadcast:
            for other in self._others():
                other._hear(Event.BROADCAST_TEXT, None, False)

    @property
    def _history(self) -> _History:
        by_model = _HISTORIES.setdefault(self.client.channel.link, defaultdict(_History))
        return by_model[self.client.model]

    def _others(self) -> list[Broadcasts]:
        """Return the signs under this broadcast address, or the one over this sign."""
        own = self.client
        found = (getattr(watcher, "broadcasts", None) for watcher in own.channel.link.watchers)
        alike = (other for other in found if other and other.client.model == own.model)
        return [other for other in alike if other.client.is_broadcast != own.is_broadcast]
