"""One sign: takes wishes, keeps them, and aims the worker at what is due."""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable, Hashable
from dataclasses import replace
from functools import lru_cache, partial
from itertools import count
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Event, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.ulid import ulid_now

from ..._engine.delivery import Worker
from ..._engine.delivery.overwrite import Claim
from ..._engine.link import LinkPool
from ..._engine.model.capabilities import Blinking
from ..._engine.model.errors import InputError
from ..._engine.model.message import Content, Message, Rows
from ..._engine.model.screen import Screen
from ..._engine.model.wishes import STANDING, Alert, Key, Page, Settings, Wishes
from ..._engine.protocols.client import Client
from ..._engine.schedule.alert_events import AlertNews
from ..._engine.schedule.identify import IDENTIFY_SECONDS, INTERLUDE, Interlude
from ..._engine.schedule.notifications import Notifications
from ..._engine.schedule.planner import DEFAULT_ALERT_SECONDS, Director, Foresight, Pace, Plan
from ..._engine.schedule.rotation import EPSILON
from ...const import DOMAIN
from ..device_types import config_of
from ..errors import explained, name_of
from ..fields import default_style
from ..pages.live import LivePages
from ..resources import _async_wait_turn
from ..storage.store import WishStore
from .notice import OutageNotice

_LOGGER = logging.getLogger(__name__)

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
        self.worker = Worker(
            lambda: self.name,
            client,
            self._refresh_seconds(),
            self._delivered,
            may_start=lambda: not hass.is_stopping,
        )
        self._links = links
        retains = client.capabilities.retains
        self._claim = Claim(retains=retains, is_broadcast=client.is_broadcast)
        self._store = WishStore(
            hass, entry, stillness=self._claim.stillness, on_corrected=self._async_clock_corrected
        )
        self._notice = OutageNotice(hass, entry, client.channel.port)
        self._live = LivePages(
            hass,
            entry,
            self._seconds_to_show,
            self._async_update,
            self._async_renamed,
            wears=retains,
        )
        pace = Pace(
            config["page_seconds"],
            config["scroll_seconds"],
            client.delivery_seconds,
            lambda: len(client.channel.link.watchers),
        )
        self.language = hass.config.language
        self.style = style = default_style(config, self.language)
        self._director = Director(client.surface, client.capabilities, style, pace)
        self._split = lru_cache(1)(lambda content, form: client.surface(form).split(content, style))
        self._listeners: list[CALLBACK_TYPE] = []
        self._news = AlertNews()
        self._notifications = Notifications(
            config["notify_seconds"],
            lambda message, least: self._director.stay(message, least, self.wishes.settings),
        )
        self._timer: asyncio.TimerHandle | None = None
        self._interlude: Interlude | None = None
        # Calls for the standing message are numbered, since a picture is slow to prepare.
        self._tickets = count(1)
        self._standing_ticket = 0
        # The latest such call when a broadcast address's interlude went over the other signs.
        self._covered_at_ticket: int | None = None
        self._stopped: asyncio.Task[None] | None = None
        self._is_unloaded = False

    @property
    def name(self) -> str:
        """Return the name that the user knows the sign by."""
        return name_of(self.hass, self.entry)

    async def async_start(self) -> None:
        """Restore the wishes, and begin to deliver them."""
        restored = await self._store.async_load(self.client.capabilities)
        if restored:
            await _async_wait_turn(self.hass)
        self.wishes, left_showing = restored or (Wishes(), None)
        if self._store.was_left_mid_upload:
            self.client.assume_cut_upload()
        self._news.told = self.wishes.pruned(self.hass.loop.time()).alerts
        self._claim.is_in_use = bool(self._live.read_configured() or restored)
        plan = self._plan()
        # An idle broadcast address must not blank the whole bus at each start.
        self._claim.is_in_use &= not (self.client.is_broadcast and plan.screen.is_blank)
        self.worker.assume(left_showing)
        if self.hass.is_stopping:
            # A reload that Home Assistant's stop overtook must not begin an upload.
            await self.async_stop()
        else:
            self.worker.start(self._aim_at(plan))

    async def async_stop(self, event: Event | None = None) -> None:
        """Stop, once, however many ask; wishes that come later are kept for the next start."""
        self._stopped = self._stopped or self.hass.async_create_task(self._async_shut_down())
        await asyncio.shield(self._stopped)

    async def async_unload(self) -> None:
        """Stop, save the wishes that came meanwhile, and take no more."""
        await self.async_stop()
        self._is_unloaded = True
        await self._async_close_store()

    @callback
    def async_add_listener(self, listener: CALLBACK_TYPE) -> CALLBACK_TYPE:
        """Call back after each change, until the returned function is called."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    @callback
    def async_add_alert_listener(self, listener: Callable[[str, Alert], None]) -> CALLBACK_TYPE:
        """Call back when an alert is raised, dismissed or expired."""
        self._news.listeners.append(listener)
        return lambda: self._news.listeners.remove(listener)

    @callback
    def async_lend(self) -> CALLBACK_TYPE:
        """Leave the display to somebody else, until the returned function is called."""

        def hand_over() -> None:
            self._claim.is_in_use = True
            self._claim.stillness.is_disturbed = self.client.capabilities.retains
            self.worker.aim(None)
            self.worker.overwritten()
            # Showing must not claim the old message while somebody else's is up.
            self.worker.delivered = None
            self._async_update()

        def give_back() -> None:
            if borrower in self._claim.borrowers:
                self._claim.borrowers.remove(borrower)
                if self._stopped is None:
                    hand_over()

        # An interlude counts as urgent, and would take the borrower's place.
        self._interlude = None
        self._claim.borrowers.append(borrower := object())
        hand_over()
        return give_back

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
        await self.async_show(self._with_line(message, line), (STANDING, line))

    def preview(self, message: Message, line: int | None) -> Callable[[], Foresight]:
        """Return a job for a thread, which lays a message out as showing it now would."""
        content = message if line is None else self._with_line(message, line)
        wishes = self.wishes.with_standing(content, self.hass.loop.time())
        return partial(self._director.preview, wishes, self.pages)

    async def async_clear(self) -> None:
        """Remove the standing message, the alerts and the pushed pages."""
        self._standing_ticket, self._claim.may_erase = next(self._tickets), True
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

    async def async_notify(self, message: Message) -> None:
        """Raise an alert that passes, and leave earlier ones the time for their turn."""
        wishes = self._notifications.added(self.wishes, message, ulid_now(), self.hass.loop.time())
        self._news.ends_moved(wishes.alerts)
        key = wishes.alerts[-1].key
        await self._async_wish(wishes, key, key)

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
        on = [each.key for each in shown.rows or (shown,)] if shown else []
        was_on = any(wish_id in (None, key[1]) and key not in left for key in on)
        await self._async_wish(wishes, "dismiss", None if was_on else ("dismissed", ""))

    async def async_next_page(self) -> None:
        """Move the rotation on by one, held or not."""
        now = self.hass.loop.time()
        await self._async_wish(self._director.pinned(self.wishes, self.pages, now, 1), "next_page")

    async def async_set_hold(self, hold: bool) -> None:
        """Stop the rotation where it is, or let it go on from there."""
        wishes = self._director.pinned(self.wishes, self.pages, self.hass.loop.time())
        await self._async_wish(wishes.with_settings(wishes.settings._replace(hold=hold)), "hold")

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
        await self._async_adjust(self.wishes.with_blink(blink), "blink", STANDING)

    async def async_set(self, **settings: Any) -> None:
        """Change settings."""
        wishes = self.wishes.with_settings(self.wishes.settings._replace(**settings))
        await self._async_adjust(wishes, tuple(settings))

    async def async_identify(self) -> None:
        """Show which sign this is for a while, then what is due."""
        now = self.hass.loop.time()
        interlude = Interlude(
            self.client.identity(), now, now + IDENTIFY_SECONDS, self.client.identity_row()
        )
        with explained(self, kept=False):
            await self._async_wish(self.wishes, "identify", interlude=interlude)

    async def async_command[T](self, run: Callable[[], Awaitable[T]], *, repeatable: bool) -> T:
        """Run a one-off exchange, which is not kept if it fails."""
        with explained(self, kept=False):
            return await self.worker.command(run, repeatable=repeatable)

    def _with_line(self, message: Message, line: int) -> Content:
        rows = self.rows
        if line > len(rows):
            raise InputError("no_such_line", line=line, rows=len(rows))
        return Rows((*rows[: line - 1], message, *rows[line:])) if len(rows) > 1 else message

    async def _async_stand(self, content: Content, slot: Hashable, ticket: int) -> None:
        self._standing_ticket, self._claim.may_erase = ticket, True
        now = self.hass.loop.time()
        wishes = self.wishes.with_standing(content, now)
        if self.pages and wishes.settings.hold:
            # A title that outgrows its row becomes the held screen, which must survive a restart.
            pinned = self._director.pinned(wishes, self.pages, now)
            if pinned.rotation_first == STANDING != wishes.rotation_first:
                wishes = pinned
        elif self.pages and wishes is not self.wishes:
            # It jumps the queue once a round, so that frequent calls cannot starve the pages.
            round_seconds = self._director.rotation_seconds(self.wishes, self.pages, now)
            if self.wishes.standing.is_empty or now - wishes.rotation_since >= round_seconds:
                wishes = wishes.rotated_to(STANDING, now)
        await self._async_wish(wishes, slot, STANDING)

    async def _async_adjust(self, wishes: Wishes, slot: Hashable, key: Key | None = None) -> None:
        if (shown := self.worker.delivered) and shown.screen.is_blank:
            self._claim.may_erase = False
        await self._async_wish(wishes, slot, key)

    async def _async_wish(
        self,
        wishes: Wishes,
        slot: Hashable,
        key: Key | None = None,
        interlude: Interlude | None = None,
    ) -> None:
        self._take(wishes)
        # Any other wish ends an interlude, or a short alert could pass unseen behind it.
        self._interlude = interlude
        plan = self._plan()
        if key in plan.in_view:
            # A row is delivered with the screen that holds it.
            key = plan.key
        if key not in (None, plan.key):
            delivered = None
            self.worker.aim(self._aim_at(plan))
        else:
            # The write starts here, ahead of the store and the entities' updates.
            delivered = self.worker.deliver(self._aim_at(plan), slot, key)
        self._store.async_keep(self.wishes)
        self._tell_listeners()
        if delivered is not None:
            await delivered

    def _keep(self, wishes: Wishes) -> None:
        self._take(wishes)
        self._store.async_keep(wishes)

    def _take(self, wishes: Wishes) -> None:
        if self._is_unloaded:
            raise HomeAssistantError(
                translation_domain=DOMAIN,
                translation_key="unloaded",
                translation_placeholders={"name": self.name},
            )
        self.wishes, self._claim.is_in_use = wishes, True

    @callback
    def _async_clock_corrected(self, wishes: Wishes) -> None:
        self._news.ends_moved(wishes.alerts)
        self._keep(wishes)
        self._async_update()

    @callback
    def _async_renamed(self, old: str, new: str) -> None:
        if (wishes := self.wishes.with_renamed(old, new)) != self.wishes:
            self._keep(wishes)

    @callback
    def _async_drop_refused(self) -> None:
        if self._stopped is None and (dropped := self._refused_settings()):
            _LOGGER.warning(
                "%s does not take its %s, which is now unset", self.name, " and ".join(dropped)
            )
            self._keep(self.wishes.with_settings(self.wishes.settings._replace(**dropped)))
            self._async_update()

    def _refused_settings(self) -> dict[str, Any]:
        own = self.wishes.settings
        return {key: None for key, option in self.client.refused if getattr(own, key) == option}

    @callback
    def _async_update(self) -> None:
        self.worker.aim(self._aim_at(self._plan()))
        self._tell_listeners()

    def _plan(self) -> Plan:
        """Return what is due, and set the timer for when that changes."""
        now = self.hass.loop.time()
        may_end = self.wishes.alerts or self.wishes.pages
        if may_end and (pruned := self.wishes.pruned(now)) is not self.wishes:
            # Saved, since the clock at the next start may be too old to tell that it has ended.
            self.wishes = pruned
            self._store.async_keep(pruned)
        if self._stopped is None:
            self.pages = self._live.current(self.wishes.pages, now)
        plan = self._director.plan(self.wishes, self.pages, now)
        if self._interlude:
            plan = self._interlude.over(plan, self._director, self.wishes.settings, now)
        if self._timer or plan.until < math.inf:
            self._set_timer(math.inf if self._stopped else plan.until)
        return plan

    def _set_timer(self, when: float) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = None
        if when < math.inf:
            self._timer = self.hass.loop.call_at(when + EPSILON, self._async_update)

    def _aim_at(self, plan: Plan) -> Plan | None:
        # Dashes for a source that is about to load would cost a flip-dot two flips.
        is_premature = self.client.capabilities.retains and self._live.is_loading(plan)
        target = self._claim.aim(plan, self.wishes, is_premature=is_premature)
        if self._claim.stillness.is_disturbed:
            self._store.async_keep(self.wishes)
        return target

    @property
    def _known_picture(self) -> Plan | None:
        """Return the picture that the sign is known to hold without power."""
        shown = None if self._claim.borrowers else self.worker.delivered
        return shown if shown and shown.screen.picture and self.client.shows(shown.screen) else None

    def _delivered(self) -> None:
        self._notice.update(self.worker.health.problem)
        if self.client.capabilities.retains:
            was_disturbed = self._claim.stillness.is_disturbed
            self._claim.stillness.delivered(self._known_picture, self._claim.target)
            if was_disturbed and not self._claim.stillness.is_disturbed:
                self._store.async_keep(self.wishes)
                # A quiet sign is left alone again, even by its refresh.
                self.hass.loop.call_soon(self._async_update)
        if self.client.refused and self._refused_settings():
            self.hass.loop.call_soon(self._async_drop_refused)
        if self.client.is_broadcast:
            self._follow_interlude()
        self._tell_listeners()

    def _follow_interlude(self) -> None:
        """Give the signs under a broadcast interlude their own text back once it is over."""
        if (shown := self.worker.delivered) and shown.key == INTERLUDE:
            if self._covered_at_ticket is None:
                self._covered_at_ticket = self._standing_ticket
        elif not self.wishes.alerts:
            ticket, self._covered_at_ticket = self._covered_at_ticket, None
            # A message or a clear that came meanwhile was meant for them all.
            if ticket == self._standing_ticket:
                self.hass.loop.call_soon(self._async_uncover_neighbours)

    @callback
    def _async_uncover_neighbours(self) -> None:
        for entry in self.hass.config_entries.async_loaded_entries(DOMAIN):
            other: Sign = entry.runtime_data
            client, shown = other.client, other.worker.delivered
            is_alike = client.model == self.client.model and not client.is_broadcast
            is_beside = client.channel.link is self.client.channel.link
            if is_alike and is_beside and shown and not shown.screen.is_blank:
                other.async_lend()()

    def _tell_listeners(self) -> None:
        for listener in self._listeners:
            listener()
        self._news.tell(self.wishes.alerts, self.hass.loop.time())

    def _seconds_to_show(self, message: Content) -> float:
        return self._director.stay(message, EPSILON, self.wishes.settings)

    def _refresh_seconds(self) -> float:
        keepalive = self.client.capabilities.keepalive_seconds or math.inf
        wanted: float = min(self.config["refresh_seconds"] or math.inf, keepalive)
        return max(wanted, 2 * self.client.delivery_seconds(self.client.max_rows))

    async def _async_close_store(self) -> None:
        await self._store.async_close(self._known_picture, mid_upload=self.client.may_be_mid_upload)

    async def _async_shut_down(self) -> None:
        self._set_timer(math.inf)
        self._live.stop()
        await self.worker.stop()
        self._notice.update(None)
        await self._async_close_store()
        await self._links.release(self.client.channel)
