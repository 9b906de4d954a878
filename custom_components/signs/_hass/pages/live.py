"""Keeps a candidate ready for each of a sign's pages and alerts."""

import asyncio
import math
from collections.abc import Callable, Sequence
from contextlib import suppress

from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import CALLBACK_TYPE, CoreState, callback
from homeassistant.helpers.start import async_at_started

from ..._engine.model.region import WHOLE
from ..._engine.model.wishes import Alert, Key, Page, Wish, Wishes
from ..._engine.schedule.lineup import Candidate
from ..._engine.schedule.planner import Plan
from ...const import PAGE_SUBENTRY
from ..clock_steps import clock_steps
from .feed import SignInfo
from .fields import feed_of, wish_from
from .how import shown_as
from .live_wish import LiveWish
from .readings import lacks_value
from .tickers import MISSING
from .watch import EntityWatch

# A renamed entity has no state for a moment; its pages wait this long for the new one.
_RENAME_SECONDS = 5
# An alert that ends this soon is gone before anybody would read a notice about it.
_PASSING_SECONDS = 600


class LiveWishes:
    """Follows just what some page or alert needs, and nothing once that is gone."""

    def __init__(
        self,
        sign: SignInfo,
        seconds_to_show: Callable[[Candidate], float],
        on_change: Callable[[], None],
        on_rename: Callable[[str, str], None],
    ) -> None:
        # The pages that were set up in the UI.
        self.configured: tuple[Page, ...] = ()
        # Those, the pushed pages and the alerts, in the order of their candidates.
        self.wishes: tuple[Wish, ...] = ()
        self._sign = sign
        self._hass = sign.hass
        self._seconds_to_show = seconds_to_show
        self._on_change = on_change
        self._on_rename = on_rename
        self._entities = EntityWatch(
            sign.hass, sign.entry, self._arrived, self.renamed, self._needs_notice
        )
        self._live: dict[Key, LiveWish] = {}
        self._named: dict[Key, set[str]] = {}
        self._renamed_until: dict[str, float] = {}
        self._subscriptions: list[CALLBACK_TYPE] = []
        self._announcement: asyncio.Handle | None = None
        self._skipped_at_stop: set[Key] | None = None

    def read_configured(self) -> list[Page]:
        """Read the pages that were set up in the UI, and return the new and the edited ones."""
        before = self.configured
        self.configured = tuple(
            wish_from(Page, subentry.subentry_id, subentry.data)
            for subentry in self._sign.entry.subentries.values()
            if subentry.subentry_type == PAGE_SUBENTRY
        )
        return [page for page in self.configured if page not in before]

    def current(self, wishes: Wishes, now: float) -> list[Candidate]:
        """Return a candidate for each page and alert; once stopped, live values are dashes."""
        listed = self.configured + wishes.pages + wishes.alerts
        has_changed, self.wishes = listed != self.wishes, listed
        if self._skipped_at_stop is not None:
            return [_stopped(wish, wish.key in self._skipped_at_stop) for wish in listed]
        if has_changed:
            self._follow(listed)
        for live in self._live.values():
            if live.due_at <= now:
                self._update(live, now)
                named = live.named_entity_ids
                has_changed |= named != self._named.get(live.wish.key)
                self._named[live.wish.key] = named
        if has_changed:
            self._named = {key: self._named[key] for key in self._live}
            self._entities.watch(set().union(*self._named.values()))
        return [live.candidate for live in self._live.values()]

    async def async_candidate_of(self, wish: Wish) -> Candidate:
        """Return what a wish would show at present, without keeping it."""
        changed = asyncio.Event()
        live = LiveWish(self._sign, wish, changed.set)
        try:
            while (candidate := live.update(self._hass.loop.time())) and live.is_loading:
                changed.clear()
                with suppress(TimeoutError):
                    async with asyncio.timeout_at(live.due_at):
                        await changed.wait()
            return candidate
        finally:
            live.stop()

    def needing(self, entity_id: str) -> list[Wish]:
        """Return the pages and alerts that name an entity."""
        return [wish for wish in self.wishes if entity_id in self._named.get(wish.key, ())]

    def loading(self, key: Key) -> LiveWish | None:
        """Return a wish that is left out until its list or its conditions have loaded."""
        return live if (live := self._live.get(key)) and live.is_loading else None

    def is_loading(self, plan: Plan) -> bool:
        """Return whether a plan lacks something that is about to come."""
        if plan.urgent or not self._sign.wears:
            return False
        if any(live.is_loading for live in self._live.values()):
            return True
        if self._hass.state is CoreState.running:
            return False
        has_regions = any(wish.where != WHOLE and wish.key in plan.in_view for wish in self.wishes)
        needed = (
            entity_id
            for key, live in self._live.items()
            if key in plan.in_view
            or plan.screen.is_blank
            or (has_regions and live.wish.where != WHOLE)
            for entity_id in live.entity_ids
        )
        return any(
            lacks_value(state and state.state) for state in map(self._hass.states.get, needed)
        )

    def stop(self) -> None:
        self._skipped_at_stop = {
            key for key, live in self._live.items() if live.candidate.is_skipped
        }
        self._follow(())
        self._entities.watch(set())
        if self._announcement:
            self._announcement.cancel()

    def _follow(self, wishes: Sequence[Wish]) -> None:
        before, self._live = self._live, {}
        for wish in wishes:
            live = old = before.pop(wish.key, None)
            if not (live and live.take(wish)):
                live = LiveWish(self._sign, wish, self._changed)
                if old:
                    old.stop()
                    live.candidate = old.candidate
            self._live[wish.key] = live
        for gone in before.values():
            gone.stop()
        follows = any(wish.what or wish.when for wish in wishes)
        if follows and not self._subscriptions:
            listen = self._hass.bus.async_listen
            self._subscriptions.append(listen(EVENT_CORE_CONFIG_UPDATE, self._refresh))
            self._subscriptions.append(clock_steps(self._hass).listen(self._refresh))
            if self._hass.state is not CoreState.running:
                self._subscriptions.append(async_at_started(self._hass, self._refresh))
        while self._subscriptions and not follows:
            self._subscriptions.pop()()

    def _update(self, live: LiveWish, now: float) -> None:
        last = live.candidate
        if until := self._renamed_until and self._awaits_rename(live, now):
            live.candidate, live.due_at = last._replace(changes_at=until, next_second=None), until
            return
        candidate = live.update(now)
        if live.follower:
            goes_on = not last.is_skipped and (
                last.content == candidate.content or self._is_unread(last, now)
            )
            candidate = candidate._replace(since=last.since if goes_on else now)
        live.candidate = candidate

    def _is_unread(self, last: Candidate, now: float) -> bool:
        """Return whether content is yet to be seen to its end; new content then reads on."""
        # Among others, its turn says when it began, so nothing need be measured.
        place = last.rank, last.region
        for live in self._live.values():
            other = live.candidate
            if other is not last and not other.is_skipped and (other.rank, other.region) == place:
                return False
        return now - last.since < self._seconds_to_show(last)

    def _awaits_rename(self, live: LiveWish, now: float) -> float | None:
        for entity_id in live.entity_ids:
            until = self._renamed_until.get(entity_id, -math.inf)
            if now < until and not self._hass.states.get(entity_id):
                return until
        return None

    def renamed(self, old: str, new: str) -> None:
        """Let every page and alert follow an entity to its new id."""
        now = self._hass.loop.time()
        self._renamed_until = {
            entity_id: until for entity_id, until in self._renamed_until.items() if until > now
        } | {new: now + _RENAME_SECONDS}
        # Done first, so that the pages do not count as edited, which would show them at once.
        self.configured = tuple(page.renamed(old, new) for page in self.configured)
        self._on_rename(old, new)
        entry = self._sign.entry
        pages = [page for page in self.configured if page.id in entry.subentries]
        for page in pages:
            subentry = entry.subentries[page.id]
            data = {**subentry.data, **page.what, **page.when}
            self._hass.config_entries.async_update_subentry(entry, subentry, data=data)
        self._changed()

    def _needs_notice(self, entity_id: str) -> bool:
        soon = self._hass.loop.time() + _PASSING_SECONDS
        return not all(
            isinstance(wish, Alert) and wish.until is not None and wish.until < soon
            for wish in self.needing(entity_id)
        )

    def _arrived(self) -> None:
        if self._renamed_until or self._hass.state is not CoreState.running:
            for live in self._live.values():
                live.due_at = -math.inf
            self._changed()

    @callback
    def _refresh(self, _: object = None) -> None:
        """Take up a new time zone or language, a step of the clock, or the end of the start."""
        for live in self._live.values():
            live.refresh()
        self._entities.update_notices()
        self._changed()

    def _changed(self) -> None:
        """Announce a change once, however many pages it touches."""
        self._announcement = self._announcement or self._hass.loop.call_soon(self._announce)

    def _announce(self) -> None:
        self._announcement = None
        self._on_change()


def _stopped(wish: Wish, is_skipped: bool) -> Candidate:
    candidate = Candidate.of(
        wish, shown_as(MISSING if feed_of(wish.what) else wish.message, None, wish)
    )
    return candidate._replace(is_skipped=is_skipped or candidate.is_skipped)
