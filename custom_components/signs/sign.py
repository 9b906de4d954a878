"""One sign: takes wishes, keeps them, and aims the worker at what is due."""

import asyncio
import math
from collections.abc import Awaitable, Callable, Hashable
from dataclasses import replace
from functools import lru_cache
from itertools import count
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Event, HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.util.ulid import ulid_now

from .content.capabilities import Blinking
from .content.director import DEFAULT_ALERT_SECONDS, Director, Pace, Plan
from .content.errors import InputError
from .content.message import Content, Message, Rows
from .content.schedule import EPSILON
from .content.screen import Screen
from .content.wishes import STANDING, Alert, Key, Page, Settings, Wishes
from .delivery import Worker
from .errors import explained
from .fields import style_from
from .forms import config_of
from .link import LinkPool
from .notice import OutageNotice
from .pages import LivePages
from .protocols.client import Client
from .store import WishStore

type SignConfigEntry = ConfigEntry[Sign]


class Sign:
    """Each wish returns once the sign shows it, or at once if something covers it."""

    def __init__(
        self, hass: HomeAssistant, entry: SignConfigEntry, client: Client, links: LinkPool
    ) -> None:
        self.hass = hass
        self.entry = entry
        self.client = client
        self.config = config = config_of(entry)
        self.wishes = Wishes()
        self.pages: list[Page] = []
        self.worker = Worker(lambda: self.name, client, self._refresh_seconds(), self._delivered)
        self._links = links
        self._store = WishStore(hass, entry)
        self._notice = OutageNotice(hass, entry, client.channel.port)
        self._live = LivePages(hass, entry, self._seconds_to_show, self._async_update)
        watchers = client.channel.link.watchers
        pace = Pace(
            config["page_seconds"],
            config["scroll_seconds"],
            client.delivery_seconds,
            lambda: len(watchers),
        )
        self._director = Director(client.surface, client.capabilities, style_from(config), pace)
        self._split = lru_cache(1)(lambda content, form: client.surface(form).split(content))
        self._listeners: list[CALLBACK_TYPE] = []
        self._timer: asyncio.TimerHandle | None = None
        # A new sign is left as it was found until somebody asks for something.
        self._is_in_use = False
        self._before_urgent: Plan | None = None
        # Calls for the standing message are numbered, since a picture is slow to prepare.
        self._tickets = count(1)
        self._standing_ticket = 0
        self._stopped: asyncio.Task[None] | None = None

    @property
    def name(self) -> str:
        """Return the name that the user knows the sign by."""
        devices = dr.async_entries_for_config_entry(dr.async_get(self.hass), self.entry.entry_id)
        return next((each.name_by_user for each in devices if each.name_by_user), self.entry.title)

    async def async_start(self) -> None:
        """Restore the wishes, and begin to deliver them."""
        restored = await self._store.async_load(self.client.capabilities)
        self.wishes, left_showing = restored or (Wishes(), None)
        if left_showing and not left_showing.urgent:
            self._before_urgent = left_showing
        self._is_in_use = bool(self._live.read_configured() or restored)
        plan = self._plan()
        # An idle broadcast address must not blank the whole bus at each start.
        self._is_in_use &= not (self.client.is_broadcast and plan.screen.is_blank)
        self.worker.assume(left_showing)
        self.worker.start(self._target(plan))

    async def async_stop(self, event: Event | None = None) -> None:
        """Stop, once, however many ask."""
        self._stopped = self._stopped or self.hass.async_create_task(self._async_shut_down())
        await asyncio.shield(self._stopped)

    @callback
    def async_add_listener(self, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call back after each change, until the returned function is called."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    @callback
    def async_pages_configured(self) -> None:
        """Take up the pages from the UI, showing a new or edited one first."""
        if changed := self._live.read_configured():
            self._keep(self.wishes.rotated_to(changed[-1].key, self.hass.loop.time()))
        self._async_update()

    @property
    def settings(self) -> Settings:
        """Return the user's settings, with what the sign starts with in their gaps."""
        own, initial = self.wishes.settings, self.client.capabilities.initial
        return own._replace(**{key: initial[key] for key in initial if getattr(own, key) is None})

    @property
    def rows(self) -> tuple[Message, ...]:
        """Return the standing message, row by row."""
        return self._split(self.wishes.standing, self.wishes.settings.format)

    @property
    def blank_screen(self) -> Screen:
        """Return the sign's face with nothing on it."""
        return self._director.plan(Wishes(), (), 0).screen

    async def async_show(self, content: Content, slot: Hashable = STANDING) -> None:
        """Set the standing message."""
        await self._async_stand(content, slot, next(self._tickets))

    async def async_show_when_ready(self, content: Awaitable[Content]) -> None:
        """Set the standing message once it is prepared, unless a later call has come since."""
        ticket = next(self._tickets)
        ready = await content
        if ticket > self._standing_ticket:
            await self._async_stand(ready, STANDING, ticket)

    async def async_show_line(self, message: Message, line: int) -> None:
        """Set one row of the standing message, from 1."""
        rows = self.rows
        if line > len(rows):
            raise InputError("no_such_line", line=line, rows=len(rows))
        content = Rows((*rows[: line - 1], message, *rows[line:])) if len(rows) > 1 else message
        await self.async_show(content, (STANDING, line))

    async def async_clear(self) -> None:
        """Remove the standing message, the alerts and the pushed pages."""
        self._standing_ticket = next(self._tickets)
        await self._async_wish(self.wishes.cleared(), "clear")

    async def async_alert(
        self, message: Message, alert_id: str | None, priority: str, duration: float | None
    ) -> None:
        """Raise an alert."""
        if message.is_empty:
            raise InputError("empty_alert")
        if alert_id is None and duration is None:
            duration = max(DEFAULT_ALERT_SECONDS, self._seconds_to_show(message))
        now = self.hass.loop.time()
        until = None if duration is None else now + duration
        alert = Alert(alert_id or ulid_now(), message, priority, now, until)
        await self._async_wish(self.wishes.with_alert(alert), alert.key, alert.key)

    async def async_set_page(self, page: Page, duration: float | None) -> None:
        """Add or replace a pushed page."""
        now = self.hass.loop.time()
        page = replace(page, since=now, until=None if duration is None else now + duration)
        wishes = self.wishes.with_page(page, len(self._live.configured))
        await self._async_wish(wishes, page.key, page.key)

    async def async_dismiss(self, wish_id: str | None) -> None:
        """Remove an alert or a pushed page; without an id, every alert."""
        if (wishes := self.wishes.dismissed(wish_id)) == self.wishes:
            return
        shown = self._director.turn(self.wishes, self.pages, self.hass.loop.time())
        left = {each.key for each in wishes.alerts} | {each.key for each in wishes.pages}
        was_on = shown and wish_id in (None, shown.key[1]) and shown.key not in left
        await self._async_wish(wishes, "dismiss", None if was_on else ("dismissed", ""))

    async def async_set_brightness(self, percent: float) -> None:
        """Set the brightness to the sign's nearest step."""
        if not (steps := self.client.capabilities.brightness_steps):
            raise InputError(self.client.capabilities.missing_reason or "no_brightness")
        # Only zero itself may mean automatic.
        candidates = [step for step in reversed(steps) if step or not percent]
        await self.async_set(brightness=min(candidates, key=lambda step: abs(step - percent)))

    async def async_set_blink(self, blink: bool) -> None:
        """Blink the whole standing message, or stop."""
        if self.client.capabilities.blinking is Blinking.NOTHING:
            raise InputError(self.client.capabilities.missing_reason or "no_blink")
        await self._async_wish(self.wishes.with_blink(blink), "blink", STANDING)

    async def async_set(self, **settings: Any) -> None:
        """Change settings."""
        wishes = self.wishes.with_settings(self.wishes.settings._replace(**settings))
        await self._async_wish(wishes, tuple(settings))

    async def async_command[T](self, run: Callable[[], Awaitable[T]], *, repeatable: bool) -> T:
        """Run a one-off exchange, which is not kept if it fails."""
        with explained(self, kept=False):
            return await self.worker.command(run, repeatable=repeatable)

    async def _async_stand(self, content: Content, slot: Hashable, ticket: int) -> None:
        self._standing_ticket = ticket
        now = self.hass.loop.time()
        wishes = self.wishes.with_standing(content, now)
        # It jumps the queue once a round, so that frequent calls cannot starve the pages.
        if self.pages and wishes is not self.wishes:
            round_seconds = self._director.rotation_seconds(self.wishes, self.pages, now)
            if self.wishes.standing.is_empty or now - wishes.rotation_since >= round_seconds:
                wishes = wishes.rotated_to(STANDING, now)
        await self._async_wish(wishes, slot, STANDING)

    async def _async_wish(self, wishes: Wishes, slot: Hashable, key: Key | None = None) -> None:
        self._keep(wishes)
        plan = self._plan()
        if key not in (None, plan.key):
            self.worker.aim(self._target(plan))
            self._tell_listeners()
            return
        # The write starts here, ahead of the entities' updates.
        delivered = self.worker.deliver(self._target(plan), slot, key)
        self._tell_listeners()
        await delivered

    def _keep(self, wishes: Wishes) -> None:
        self.wishes, self._is_in_use = wishes, True
        self._store.async_keep(wishes)

    @callback
    def _async_update(self) -> None:
        self.worker.aim(self._target(self._plan()))
        self._tell_listeners()

    def _plan(self) -> Plan:
        """Return what is due, and set the timer for when that changes."""
        now = self.hass.loop.time()
        self.wishes = self.wishes.pruned(now)
        if self._stopped is None:
            self.pages = self._live.current(self.wishes.pages, now)
        plan = self._director.plan(self.wishes, self.pages, now)
        self._set_timer(math.inf if self._stopped else plan.until)
        return plan

    def _set_timer(self, when: float) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = None
        if when < math.inf:
            self._timer = self.hass.loop.call_at(when + EPSILON, self._async_update)

    def _target(self, plan: Plan) -> Plan | None:
        """Return what to deliver, or None to leave the sign as it is."""
        self._is_in_use = self._is_in_use or not plan.screen.is_blank
        if not self._is_in_use:
            return None
        if plan.key is not None or not self.client.capabilities.retains:
            return plan
        # A quiet flip-dot keeps still, but must not be left with an alarm that is over.
        if (shown := self.worker.delivered) and shown.urgent:
            return (self._before_urgent or plan)._replace(key=None)
        return None

    def _delivered(self) -> None:
        self._notice.update(self.worker.health.problem)
        if (shown := self.worker.delivered) and self.client.capabilities.retains:
            if not shown.urgent:
                self._before_urgent = shown
            elif self.wishes.settings.quiet:
                # The alert may have ended while it was being uploaded.
                self.hass.loop.call_soon(self._async_update)
        self._tell_listeners()

    def _tell_listeners(self) -> None:
        for listener in self._listeners:
            listener()

    def _seconds_to_show(self, message: Message) -> float:
        return self._director.stay(message, EPSILON, self.wishes.settings)

    def _refresh_seconds(self) -> float:
        keepalive = self.client.capabilities.keepalive_seconds or math.inf
        wanted: float = min(self.config["refresh_seconds"] or math.inf, keepalive)
        return max(wanted, 2 * self.client.delivery_seconds(self.client.max_rows))

    async def _async_shut_down(self) -> None:
        self._set_timer(math.inf)
        self._live.stop()
        await self.worker.stop()
        self._notice.update(None)
        shown = self.worker.delivered
        await self._store.async_close(shown if shown and self.client.shows(shown.screen) else None)
        await self._links.release(self.client.channel)
