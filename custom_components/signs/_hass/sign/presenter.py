"""Keeps the worker aimed at what is due.

After each change, the presenter asks the playlist for a plan, asks the overwrite rule whether it
may be written, hands it to the worker, and tells the listeners. The sign's one timer then runs
until that plan stops being right, which is all that makes clocks tick, text scroll and alerts end.
"""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable, Hashable
from typing import Any

from homeassistant.core import CALLBACK_TYPE, callback

from ..._engine.delivery.overwrite import FlipDotRule, rule_for
from ..._engine.delivery.worker import Worker
from ..._engine.model.wishes import Key
from ..._engine.protocols.client import Client
from ..._engine.schedule.planner import Plan
from ..._engine.schedule.playlist import Playlist
from ..._engine.schedule.rotation import EPSILON
from ..device_types import config_of
from ..errors import name_of
from ..pages.feed import SignInfo
from ..pages.live import LiveWishes

_LOGGER = logging.getLogger(__name__)


class Presenter:
    """Has the plan and the one timer; `save` is called when something must be stored."""

    def __init__(self, sign: SignInfo, playlist: Playlist, save: Callable[[], None]) -> None:
        hass, entry, client = sign.hass, sign.entry, sign.client
        assert client is not None
        self.rule = rule_for(client)
        self.worker = Worker(
            lambda: name_of(hass, entry),
            client,
            _refresh_seconds(client, config_of(entry)["refresh_seconds"]),
            self._delivered,
            may_start=lambda: not hass.is_stopping,
        )
        self.live = LiveWishes(sign, playlist.seconds_for, self.update, self._renamed)
        self._loop = hass.loop
        self._client = client
        self._playlist = playlist
        self._save = save
        self._listeners: list[CALLBACK_TYPE] = []
        self._timer: asyncio.TimerHandle | None = None
        self._is_stopped = False

    @property
    def known_picture(self) -> Plan | None:
        """Return the picture that the sign is known to hold without power."""
        shown = None if self.rule.borrowers else self.worker.delivered
        return (
            shown if shown and shown.screen.picture and self._client.shows(shown.screen) else None
        )

    def first_plan(self, *, has_store: bool) -> Plan | None:
        """Return what to deliver at the start."""
        has_wishes = bool(self.live.read_configured()) or has_store
        plan = self._plan()
        # An idle broadcast address must not blank the whole bus at each start.
        self.rule.is_in_use = has_wishes and not (
            self._client.is_broadcast and plan.screen.is_blank
        )
        return self._allowed(plan)

    def stop(self) -> None:
        self._is_stopped = True
        self._set_timer(math.inf)
        self.live.stop()

    def last_plan(self) -> Plan | None:
        """Once stopped, return the dashes that replace live values, which would look current."""
        plans = filter(None, (self.worker.delivered, self.worker.target))
        in_view = {key for plan in plans for key in plan.in_view}
        # Just after a reload, the sign still has whichever page was up before.
        is_unknown = self.worker.delivered is None
        is_live = any(
            wish.what and (is_unknown or wish.key in in_view) for wish in self.live.wishes
        )
        if self._client.capabilities.retains or not is_live:
            return None
        return self._allowed(self._plan())

    def add_listener(self, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call back after each change, until the returned function is called."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    @callback
    def update(self) -> None:
        """Plan again, with nobody waiting for the result."""
        self.worker.aim(self._allowed(self._plan()))
        self._tell_listeners()

    def save_and_update(self) -> None:
        """Take up a change of the wishes that no call made."""
        self.rule.is_in_use = True
        self._save()
        self.update()

    def pages_configured(self) -> None:
        """Take up the pages from the UI, showing a new or edited one first."""
        if changed := self.live.read_configured():
            playlist = self._playlist
            playlist.wishes = playlist.wishes.rotated_to(changed[-1].key, self._loop.time())
            self.save_and_update()
        else:
            self.update()

    def present(self, slot: Hashable, key: Key | None) -> Awaitable[None] | None:
        """Plan again for a call, and return what to wait for, unless its wish is covered."""
        self.rule.is_in_use = True
        plan, delivered = self._plan(), None
        if key is None or key in plan.in_view:
            # A row is delivered with the screen that holds it.
            delivered = self.worker.deliver(self._allowed(plan), slot, key and plan.key)
        else:
            self.worker.aim(self._allowed(plan))
        self._save()
        self._tell_listeners()
        return delivered

    def lend(self) -> CALLBACK_TYPE:
        """Leave the display to somebody else, until the returned function is called."""

        def give_back() -> None:
            if borrower in self.rule.borrowers:
                self.rule.borrowers.remove(borrower)
                if not self._is_stopped:
                    self._overwritten()

        # Identify counts as urgent, and would take the borrower's place.
        self._playlist.identify = None
        self.rule.borrowers.append(borrower := object())
        self._overwritten()
        return give_back

    def _overwritten(self) -> None:
        self.rule.overwritten()
        self.worker.aim(None)
        self.worker.overwritten()
        # Showing must not claim the old message while somebody else's is up.
        self.worker.delivered = None
        self.update()

    def _plan(self) -> Plan:
        playlist, now = self._playlist, self._loop.time()
        if (pruned := playlist.wishes.pruned(now)) is not playlist.wishes:
            # Saved, since the clock at the next start may be too old to tell that it has ended.
            playlist.wishes = pruned
            self._save()
        first = playlist.wishes.rotation_first
        was_loading = self.live.loading(first)
        playlist.candidates = self.live.current(playlist.wishes, now)
        if was_loading and not self.live.loading(first):
            # A new page goes first as soon as it has something to show.
            playlist.wishes = playlist.wishes.rotated_to(first, now)
        plan = playlist.plan(now)
        self._set_timer(math.inf if self._is_stopped else plan.until)
        return plan

    def _allowed(self, plan: Plan) -> Plan | None:
        target = self.rule.choose(plan, self._playlist.wishes, self.live.is_loading(plan))
        if isinstance(self.rule, FlipDotRule) and self.rule.urgent_alert_may_be_showing:
            self._save()
        return target

    def _set_timer(self, when: float) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_at(when + EPSILON, self.update) if when < math.inf else None

    def _delivered(self) -> None:
        if isinstance(self.rule, FlipDotRule) and self.rule.delivered(self.known_picture):
            self._save()
            # A quiet sign is left alone again, even by its refresh.
            self._loop.call_soon(self.update)
        if self._refused_settings():
            self._loop.call_soon(self._drop_refused_settings)
        self._tell_listeners()

    def _refused_settings(self) -> dict[str, Any]:
        own = self._playlist.wishes.settings
        return {key: None for key, option in self._client.refused if getattr(own, key) == option}

    def _drop_refused_settings(self) -> None:
        if not self._is_stopped and (dropped := self._refused_settings()):
            names = " and ".join(dropped)
            _LOGGER.warning("%s does not take its %s, which is now unset", self.worker.name, names)
            self._playlist.set(**dropped)
            self.save_and_update()

    def _renamed(self, old: str, new: str) -> None:
        if (wishes := self._playlist.wishes.with_renamed(old, new)) != self._playlist.wishes:
            # An alert that only follows its entity has no event.
            self._playlist.move_ends(wishes)
            self._save()

    def _tell_listeners(self) -> None:
        for listener in self._listeners:
            listener()
        self._playlist.alert_events.announce(self._playlist.wishes.alerts, self._loop.time())


def _refresh_seconds(client: Client, option: float) -> float:
    wanted = min(option or math.inf, client.capabilities.keepalive_seconds or math.inf)
    return max(wanted, 2 * client.delivery_seconds(client.max_rows))
