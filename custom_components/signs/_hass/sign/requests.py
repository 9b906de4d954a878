"""What actions and entities may ask of a sign.

Each request changes the playlist, and returns once the sign shows the result, or at once if
something covers it. Of two calls with the same slot, the earlier returns when the later comes.
"""

import asyncio
from collections.abc import Awaitable, Callable, Hashable
from dataclasses import replace
from itertools import count
from typing import Any

from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.ulid import ulid_now

from ..._engine.model.capabilities import Blinking
from ..._engine.model.errors import InputError
from ..._engine.model.message import Content, Message
from ..._engine.model.wishes import STANDING, Alert, Key, Page
from ..._engine.protocols.client import Client
from ..._engine.schedule.playlist import DEFAULT_ALERT_SECONDS, IDENTIFY_SECONDS, Identify, Playlist
from ..errors import explained, translated
from .presenter import Presenter


class Requests:
    """The requests to one sign."""

    def __init__(self, client: Client, playlist: Playlist, presenter: Presenter) -> None:
        self.client = client
        self.is_closed = False
        # Told of each request before it is planned, so that a borrower can make way for it.
        self.listeners: list[Callable[[], None]] = []
        # Calls for the standing message are numbered, since a picture is slow to prepare.
        self.last_text_call = 0
        self._text_calls = count(1)
        self._playlist = playlist
        self._presenter = presenter
        self._now = asyncio.get_running_loop().time

    @property
    def name(self) -> str:
        return self._presenter.worker.name

    async def async_show(self, content: Content, slot: Hashable = STANDING) -> None:
        await self._async_show(content, slot, next(self._text_calls))

    async def async_show_when_ready(self, content: Awaitable[Content]) -> None:
        """Set the standing message once it is prepared, unless a later call has come since."""
        number = next(self._text_calls)
        ready = await content
        if number > self.last_text_call:
            await self._async_show(ready, STANDING, number)

    async def async_show_line(self, message: Message, line: int) -> None:
        """Set one row of the standing message, from 1."""
        self._check(message)
        await self.async_show(self._playlist.with_line(message, line), (STANDING, line))

    async def async_clear(self) -> None:
        """Remove the standing message, the alerts and the pushed pages."""
        self._note_text_call(next(self._text_calls))
        self._playlist.wishes = self._playlist.wishes.cleared()
        # The sign may show something that we never sent, such as a bank.
        self._presenter.worker.write_whole()
        await self._async_present("clear")

    async def async_alert(self, alert: Alert, duration: float | None) -> None:
        """Raise an alert; one with neither id nor duration stays long enough to be read."""
        self._check(alert.message)
        if not alert.id and duration is None:
            candidate = await self._presenter.live.async_candidate_of(alert)
            duration = max(DEFAULT_ALERT_SECONDS, self._playlist.seconds_for(candidate))
        alert = replace(alert, id=alert.id or ulid_now())
        await self._async_present_wish(self._playlist.alert(alert, duration, self._now()))

    async def async_notify(self, message: Message) -> None:
        self._check(message)
        key = self._playlist.notify(message, ulid_now(), self._now())
        await self._async_present(key, key)

    async def async_set_page(self, page: Page, duration: float | None) -> None:
        self._check(page.message)
        configured = len(self._presenter.live.configured)
        key = self._playlist.set_page(page, duration, configured, self._now())
        await self._async_present_wish(key)

    async def async_dismiss(self, wish_id: str | None, *, forget: bool = False) -> None:
        """Remove an alert or a pushed page; with `forget`, a renewal may raise the alert anew."""
        playlist, before = self._playlist, self._playlist.wishes
        was_in_view = False
        if before.dismissed(wish_id) != before:
            was_in_view = playlist.dismiss(wish_id, self._now())
        if forget:
            playlist.wishes = playlist.wishes.forgotten(wish_id)
        if playlist.wishes != before:
            await self._async_present("dismiss", None if was_in_view else ("dismissed", ""))
        else:
            self._presenter.worker.rewrite_soon()

    async def async_next_page(self) -> None:
        self._playlist.next_page(self._now())
        await self._async_present("next_page")

    async def async_set_hold(self, hold: bool) -> None:
        self._playlist.hold(hold, self._now())
        await self._async_present("hold")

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
        self._playlist.wishes = self._playlist.wishes.with_blink(blink)
        self._presenter.rule.setting_requested(self._presenter.worker.delivered)
        await self._async_present("blink", STANDING)

    async def async_set(self, **settings: Any) -> None:
        self._playlist.set(**settings)
        self._presenter.rule.setting_requested(self._presenter.worker.delivered)
        await self._async_present(tuple(settings))

    async def async_identify(self) -> None:
        """Show which sign this is for a while, then what is due."""
        client, now = self.client, self._now()
        identify = Identify(client.identity(), now, now + IDENTIFY_SECONDS, client.identity_row())
        with explained(self, kept=False):
            await self._async_present("identify", identify=identify)

    async def async_command[T](self, run: Callable[[], Awaitable[T]], *, repeatable: bool) -> T:
        """Run a one-off exchange, which is not kept if it fails."""
        with explained(self, kept=False):
            return await self._presenter.worker.command(run, repeatable=repeatable)

    async def _async_show(self, content: Content, slot: Hashable, number: int) -> None:
        if isinstance(content, Message):
            self._check(content)
        self._note_text_call(number)
        self._playlist.show(content, self._now())
        await self._async_present(slot, STANDING)

    def _check(self, message: Message) -> None:
        self.client.surface(self._playlist.wishes.settings.format).check(message)

    def _note_text_call(self, number: int) -> None:
        self.last_text_call = number
        self._presenter.rule.text_requested()

    async def _async_present_wish(self, key: Key) -> None:
        await self._async_present(key, key)
        if live := self._presenter.live.loading(key):
            await live.async_wait_until_loaded()
            await self._async_present(key, key)

    async def _async_present(
        self, slot: Hashable, key: Key | None = None, identify: Identify | None = None
    ) -> None:
        if self.is_closed:
            raise translated(HomeAssistantError, "unloaded", name=self.name)
        for listener in list(self.listeners):
            listener()
        # Any other request ends Identify, or a short alert could pass unseen behind it.
        self._playlist.identify = identify
        if (delivered := self._presenter.present(slot, key)) is None:
            self._presenter.worker.rewrite_soon()
        else:
            await delivered
