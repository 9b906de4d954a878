"""Puts the parts of one sign together, and starts and stops them."""

import asyncio
from collections.abc import Sequence
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Event, HomeAssistant, callback

from ..._engine.link import LinkPool
from ..._engine.model.screen import Screen
from ..._engine.model.wishes import Wish, Wishes
from ..._engine.protocols.client import Client
from ..._engine.schedule.layouts import Pace
from ..._engine.schedule.lineup import Candidate
from ..._engine.schedule.planner import Plan, Planner
from ..._engine.schedule.playlist import IDENTIFY, Playlist
from ...const import DOMAIN
from ..device_types import config_of
from ..errors import name_of
from ..fields import default_style
from ..icons import async_load_icons_of
from ..pages.feed import SignInfo
from ..resources import async_wait_turn
from ..storage.store import SignStore
from .notice import OutageNotice
from .presenter import Presenter
from .requests import Requests

type SignConfigEntry = ConfigEntry[Sign]


class SignState(NamedTuple):
    """What entities and cards report of a sign, at one moment."""

    wishes: Wishes
    # The configured pages, the pushed ones and the alerts, and what each has to show.
    listed: Sequence[Wish]
    candidates: Sequence[Candidate]
    # What is on the sign, or None if that is unknown; `screen` is then blank.
    shown: Plan | None
    screen: Screen
    connected: bool | None

    def all_of[T: Wish](self, kind: type[T]) -> list[tuple[T, Candidate]]:
        """Return the pages or the alerts, each with what it has to show."""
        pairs = zip(self.listed, self.candidates, strict=True)
        return [(wish, candidate) for wish, candidate in pairs if isinstance(wish, kind)]


class Sign:
    """An entry's runtime data: callers use `requests`, and entities read `state`."""

    def __init__(
        self, hass: HomeAssistant, entry: SignConfigEntry, client: Client, links: LinkPool
    ) -> None:
        self.hass = hass
        self.entry = entry
        self.client = client
        self.config = config = config_of(entry)
        self.language = hass.config.language
        self.style = default_style(config, self.language)
        pace = Pace(
            config["page_seconds"],
            config["scroll_seconds"],
            client.delivery_seconds,
            lambda: len(client.channel.link.watchers),
        )
        planner = Planner(client.surface, client.capabilities, self.style, pace)
        self.playlist = Playlist(planner, config["notify_seconds"])
        self.info = SignInfo(hass, entry, client, self.style)
        self.presenter = Presenter(self.info, self.playlist, self._save)
        self.requests = Requests(client, self.playlist, self.presenter)
        self.worker = self.presenter.worker
        self._links = links
        self._store = SignStore(hass, entry, self.presenter.rule, self._async_clock_corrected)
        self._notice = OutageNotice(hass, entry, client.channel.port)
        self._stopped: asyncio.Task[None] | None = None
        # The last call for text when this broadcast address's Identify went over the other signs.
        self._identified_after_call: int | None = None
        self.presenter.add_listener(self._async_changed)

    @property
    def name(self) -> str:
        """Return the name that the user knows the sign by."""
        return name_of(self.hass, self.entry)

    @property
    def state(self) -> SignState:
        playlist, shown = self.playlist, self.worker.shown
        screen = shown.screen if shown else playlist.planner.blank_screen
        return SignState(
            playlist.wishes,
            self.presenter.live.wishes,
            playlist.candidates,
            shown,
            screen,
            self.worker.health.connected,
        )

    async def async_start(self) -> None:
        """Restore the wishes, and begin to deliver them."""
        restored = await self._store.async_load(self.client.capabilities)
        if restored:
            await async_load_icons_of(self.hass, restored[0])
            await async_wait_turn(self.hass)
        self.playlist.wishes, left_showing = restored or (Wishes(), None)
        live = self.playlist.wishes.pruned(self.hass.loop.time())
        self.playlist.alert_events.announced = live.alerts
        if self._store.was_left_mid_upload:
            self.client.assume_cut_upload()
        self.worker.assume(left_showing)
        if self.hass.is_stopping:
            # A reload that Home Assistant's stop overtook must not begin an upload.
            await self.async_stop()
        else:
            self.worker.start(self.presenter.first_plan(has_store=restored is not None))
            for old, new in self._store.renames.items():
                self.presenter.live.renamed(old, new)

    async def async_stop(self, event: Event | None = None) -> None:
        """Stop, once, however many ask; wishes that come later are kept for the next start."""
        if self._stopped is None:
            is_for_good = event is not None or self.hass.is_stopping
            self._stopped = self.hass.async_create_task(self._async_shut_down(is_for_good))
        await asyncio.shield(self._stopped)

    async def async_unload(self) -> None:
        """Stop, save the wishes that came meanwhile, and take no more."""
        await self.async_stop()
        self.requests.is_closed = True
        await self._async_close_store()

    async def _async_shut_down(self, is_for_good: bool) -> None:
        self.presenter.stop()
        await self.worker.stop(self.presenter.last_plan() if is_for_good else None)
        self._notice.update(None)
        await self._async_close_store()
        await self._links.release(self.client.channel)

    async def _async_close_store(self) -> None:
        picture = self.presenter.known_picture
        await self._store.async_close(picture, mid_upload=self.client.may_be_mid_upload)

    def _save(self) -> None:
        self._store.async_keep(self.playlist.wishes)

    @callback
    def _async_clock_corrected(self, wishes: Wishes) -> None:
        self.playlist.move_ends(wishes)
        self.presenter.save_and_update()

    @callback
    def _async_changed(self) -> None:
        if self._stopped is None:
            self._notice.update(self.worker.health.problem)
        if self.client.is_broadcast:
            self._follow_identify()

    def _follow_identify(self) -> None:
        """Give the signs under a broadcast Identify their own text back once it is over."""
        if (shown := self.worker.delivered) and shown.key == IDENTIFY:
            if self._identified_after_call is None:
                self._identified_after_call = self.requests.last_text_call
        elif not self.playlist.wishes.alerts:
            call, self._identified_after_call = self._identified_after_call, None
            # A message or a clear that came meanwhile was meant for them all.
            if call == self.requests.last_text_call:
                self.hass.loop.call_soon(self._async_uncover_neighbours)

    @callback
    def _async_uncover_neighbours(self) -> None:
        for entry in self.hass.config_entries.async_loaded_entries(DOMAIN):
            other: Sign = entry.runtime_data
            client, shown = other.client, other.worker.delivered
            is_alike = client.model == self.client.model and not client.is_broadcast
            is_beside = client.channel.link is self.client.channel.link
            if is_alike and is_beside and shown and not shown.screen.is_blank:
                other.presenter.lend()()
