"""A sign's pages, pushed and configured, each with its current text."""

import asyncio
import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import CALLBACK_TYPE, CoreState, HomeAssistant, callback
from homeassistant.helpers.start import async_at_started
from homeassistant.util import dt as dt_util

from ..._engine.model.message import Content, Message
from ..._engine.model.wishes import Page
from ..._engine.schedule.planner import Plan
from ..._engine.schedule.rotation import on_row
from ...const import PAGE_SUBENTRY
from ..clock_steps import clock_steps
from ..errors import name_of
from .entity import EntityFollower
from .fields import page_from, view_of
from .follower import Follower
from .pacing import PacedValue
from .patterns import MINUTE
from .readings import EntityView, lacks_value
from .template import TemplateFollower
from .tickers import SKIPPED, Reading
from .times import format_clock
from .watch import EntityWatch, is_on, mirrored_sign

# A page that follows a sign's screen may be feeding itself: the least seconds between its changes.
_OWN_SCREEN_INTERVAL = 10
_OTHER_SCREEN_INTERVAL = 1
# A renamed entity has no state for a moment; its pages wait this long for the new one.
_RENAME_SECONDS = 5

type _FollowerKey = tuple[str | None, str | None, EntityView, bool, bool]


class LivePages:
    """Follows just the entities and templates that some page needs."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        seconds_to_show: Callable[[Content], float],
        on_change: Callable[[], None],
        on_rename: Callable[[str, str], None] = lambda old, new: None,
        wears: bool = False,
    ) -> None:
        self.configured: Sequence[Page] = ()
        self._hass = hass
        self._entry = entry
        self._seconds_to_show = seconds_to_show
        self._on_change = on_change
        self._on_rename = on_rename
        self._tick_interval = MINUTE if wears else 0
        self._entities = EntityWatch(hass, entry, self._changed, self._renamed)
        self._followers: dict[_FollowerKey, Follower] = {}
        self._pages: Sequence[Page] = ()
        self._paced: dict[object, PacedValue] = {}
        self._last: dict[str, Page] = {}
        self._renamed_until: dict[str | None, float] = {}
        self._subscriptions: list[CALLBACK_TYPE] = []
        self._announcement: asyncio.Handle | None = None

    def read_configured(self) -> list[Page]:
        """Read the pages that were set up in the UI, and return the new and the edited ones."""
        before = self.configured
        self.configured = [
            page_from(subentry.subentry_id, subentry.data)
            for subentry in self._entry.subentries.values()
            if subentry.subentry_type == PAGE_SUBENTRY
        ]
        return [page for page in self.configured if page not in before]

    def current(self, pushed: Sequence[Page], now: float) -> list[Page]:
        """Return every page with its text filled in."""
        if not (pages := (*self.configured, *pushed)) and not self._pages:
            return []
        if pages != self._pages:
            self._follow(pages)
        wall = dt_util.utcnow().timestamp()
        filled = [self._with_value(page, now, wall) for page in pages]
        pages_on_row = Counter(page.line for page in filled if not page.message.is_empty)
        filled = [
            self._with_start_time(page, now, is_alone=pages_on_row[page.line] == 1)
            for page in filled
        ]
        self._last = {page.id: page for page in filled}
        return filled

    def is_loading(self, plan: Plan) -> bool:
        """Return whether Home Assistant is starting, and a plan lacks an entity that may come."""
        if self._hass.state is CoreState.running or plan.urgent:
            return False
        has_rows = any(page.line and page.key in plan.in_view for page in self._pages)
        needed: set[str] = set()
        for page in self._pages:
            if page.key in plan.in_view or plan.screen.is_blank or (has_rows and page.line):
                follower = self._followers.get(_follower_key(page))
                needed.update(
                    follower.entity_ids if follower else (), filter(None, [page.while_on])
                )
        return any(
            lacks_value(state and state.state) for state in map(self._hass.states.get, needed)
        )

    def stop(self) -> None:
        self._follow(())
        if self._announcement:
            self._announcement.cancel()

    def _follow(self, pages: Sequence[Page]) -> None:
        self._pages = pages
        keys = {_follower_key(page) for page in pages if page.source or page.template is not None}
        for key in self._followers.keys() - keys:
            self._followers.pop(key).stop()
        for key in keys - self._followers.keys():
            source, template, view, is_table, has_decimals = key
            name = name_of(self._hass, self._entry)
            self._followers[key] = (
                EntityFollower(self._hass, source, self._changed, view, has_decimals=has_decimals)
                if source
                else TemplateFollower(
                    self._hass, template or "", name, self._changed, is_table=is_table
                )
            )
        self._paced = {key: self._paced.get(key) or PacedValue() for key in map(_pacing_key, pages)}
        self._watch_entities()
        if pages and not self._subscriptions:
            listen = self._hass.bus.async_listen
            self._subscriptions.append(listen(EVENT_CORE_CONFIG_UPDATE, self._refresh))
            self._subscriptions.append(clock_steps(self._hass).listen(self._refresh))
            if self._hass.state is not CoreState.running:
                self._subscriptions.append(async_at_started(self._hass, self._refresh))
        while self._subscriptions and not pages:
            self._subscriptions.pop()()

    def _watch_entities(self) -> None:
        named = {name for page in self._pages for name in (page.source, page.while_on) if name}
        for (_, template, *_), follower in self._followers.items():
            # An id that a template puts together may be meant to miss.
            named.update(name for name in follower.entity_ids if name in (template or ""))
        self._entities.watch(named)

    def _with_value(self, page: Page, now: float, wall: float) -> Page:
        if self._renamed_until and (waiting := self._awaiting_rename(page, now)):
            return waiting
        paced, follower = self._paced[_pacing_key(page)], self._followers.get(_follower_key(page))
        interval = page.interval or 0
        reading: Reading = page.message
        if follower:
            reading, interval = follower.reading, max(interval, self._least_interval(follower))
        elif page.clock:
            reading = format_clock(self._hass, page.clock, page.time_format)
        if self._hass.state is not CoreState.running:
            paced.reset_interval()
        elif follower and follower.has_ticked and interval <= MINUTE:
            # A template that tells the time would otherwise lag by the same seconds for ever.
            paced.take_at_once(follower.reading, now, wall)
        paced.update(reading, now, wall, interval, page.interval or self._tick_interval)
        if page.while_on and not is_on(self._hass.states.get(page.while_on)):
            return replace(page, message=Message())
        ahead = paced.next_second
        return replace(
            page,
            message=_with_page_style(paced.message, page),
            changes_at=paced.changes_at,
            next_second=(_with_page_style(ahead[0], page), ahead[1]) if ahead else None,
        )

    def _with_start_time(self, page: Page, now: float, *, is_alone: bool) -> Page:
        """Start new text from its beginning, unless the old has not yet been seen to its end."""
        if not (page.source or page.template is not None or page.clock):
            return page
        last = self._last.get(page.id)
        # Among other pages its turn says when it began, so nothing need be measured.
        goes_on = last and (
            last.message == page.message
            or (is_alone and now - last.since < self._seconds_to_show(_as_placed(last)))
        )
        return replace(page, since=last.since if last and goes_on else now)

    def _least_interval(self, follower: Follower) -> float:
        signs = {mirrored_sign(self._hass, name) for name in follower.entity_ids} - {None}
        if self._entry.entry_id in signs:
            return _OWN_SCREEN_INTERVAL
        return _OTHER_SCREEN_INTERVAL if signs else 0

    def _awaiting_rename(self, page: Page, now: float) -> Page | None:
        for entity_id in (page.source, page.while_on):
            until = self._renamed_until.get(entity_id, -math.inf)
            if entity_id and now < until and not self._hass.states.get(entity_id):
                last = self._last.get(page.id)
                return replace(last, changes_at=until, next_second=None) if last else None
        return None

    def _renamed(self, old: str, new: str) -> None:
        now = self._hass.loop.time()
        self._renamed_until = {
            entity_id: until for entity_id, until in self._renamed_until.items() if until > now
        } | {new: now + _RENAME_SECONDS}
        # Done first, so that the pages do not count as edited, which would show them at once.
        self.configured = [page.renamed(old, new) for page in self.configured]
        self._on_rename(old, new)
        changes = [
            (
                subentry,
                {key: new for key in ("source", "while_on") if subentry.data.get(key) == old},
            )
            for subentry in self._entry.subentries.values()
        ]
        for subentry, changed in changes:
            if changed:
                data = {**subentry.data, **changed}
                self._hass.config_entries.async_update_subentry(self._entry, subentry, data=data)
        self._changed()

    @callback
    def _refresh(self, _: object = None) -> None:
        """Take up a new time zone or language, a step of the clock, or the end of the start."""
        for follower in self._followers.values():
            follower.refresh()
        self._entities.update_notices()
        self._changed()

    def _changed(self) -> None:
        """Announce a change once, however many pages it touches."""
        self._announcement = self._announcement or self._hass.loop.call_soon(self._announce)

    def _announce(self) -> None:
        self._announcement = None
        self._watch_entities()
        self._on_change()


def _follower_key(page: Page) -> _FollowerKey:
    style = page.message.style
    return page.source, page.template, view_of(page), bool(style.table), style.decimals is not None


def _with_page_style(value: Message, page: Page) -> Message:
    if value is SKIPPED:
        return value
    own = page.message
    return value._replace(style=own.style, route=own.route, caption=page.caption or "")


def _pacing_key(page: Page) -> object:
    """Return what must stay the same for a page's value to wait for its interval."""
    return page.id, page.clock, page.interval, _follower_key(page)


def _as_placed(page: Page) -> Content:
    return on_row(page.message, page.line) if page.line else page.message
