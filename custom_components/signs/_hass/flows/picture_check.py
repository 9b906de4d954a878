"""Sends the test picture, and follows the owner's answers to the settings that work."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HassJob
from homeassistant.helpers.event import async_call_later

from ..._engine.link import ExchangeError, PortError
from ..._engine.model.bitmap import Bitmap
from ..._engine.model.capabilities import Look
from ..._engine.model.screen import SPACE, Screen
from ..._engine.protocols.check import NOTHING, RIGHT, Remedy, Sent
from ..._engine.protocols.client import Client, Config
from ..device_types import config_of
from ..device_types.field import FormError
from ..device_types.neighbours import async_neighbours, is_same_sign
from .draft import Draft
from .wire import async_borrow_signs, async_channel, overhearing

# Closing a browser tab does not end its flow, so a running sign is not kept waiting for ever.
LOAN_SECONDS = 300
# Nobody waits for a new sign, and its owner may have a long way to walk.
PICTURE_SECONDS = 1800


class Trial(NamedTuple):
    """A test picture that was sent."""

    config: Config
    screen: Screen
    look: Look
    sent: Sent


class PictureCheck:
    """Holds the port only while it sends, and changes the draft only when the picture is right."""

    def __init__(self, draft: Draft) -> None:
        self.trial: Trial | None = None
        self.history: list[tuple[Trial, str]] = []
        # Remedies that the sign's silence or the port ruled out, with no question asked.
        self.ruled_out: list[Config] = []
        self._draft = draft
        self._check = draft.form.check
        self._port_of = draft.form.client.port
        self._loans: dict[str, CALLBACK_TYPE] = {}
        self._cancel_timer: CALLBACK_TYPE | None = None
        # The settings that may have lit a sign: the last that the owner saw do so, and the latest.
        self._seen_with: Config | None = None
        self._sent_with: Config | None = None
        self._writing = asyncio.Lock()

    @property
    def config(self) -> Config:
        """Return the settings that are on trial."""
        return self.trial.config if self.trial else self._draft.config

    @property
    def answers(self) -> list[str]:
        """Return what the owner may see."""
        return [RIGHT, *self._check.possible_symptoms(self.config)]

    @property
    def is_covered(self) -> bool:
        """Return whether an urgent alert has taken the picture's place."""
        entry = self._draft.entry
        if not entry or entry.state is not ConfigEntryState.LOADED:
            return False
        return any(alert.priority == "urgent" for alert in entry.runtime_data.wishes.alerts)

    async def async_send(self) -> bool:
        """Send the picture with the present settings; raises `PortError`."""
        return await self._async_try(Remedy({}), await self._draft.async_neighbours())

    async def async_follow(self, answer: str) -> bool:
        """Send the picture with the next settings worth trying, and return whether any were."""
        assert self.trial is not None
        self.history.append((self.trial, answer))
        if answer != NOTHING:
            self._seen_with = self._sent_with
        neighbours = await self._draft.async_neighbours()
        for remedy in self._check.remedies([(trial.config, seen) for trial, seen in self.history]):
            config = {**self.config, **remedy.changes}
            if config in self.ruled_out or not self._may_try(config, neighbours):
                continue
            try:
                if await self._async_try(remedy, neighbours):
                    return True
            except PortError:
                # Not every adapter can do every speed and parity.
                if self._port_of(config) == self._port_of(self.config):
                    raise
            self.ruled_out.append(config)
        return False

    async def async_accept(self) -> None:
        """Put the settings on trial into the draft, and take the picture down."""
        assert self.trial is not None
        draft, before = self._draft, self._draft.config
        config = {**self.trial.config, **self.trial.sent.learnt}
        draft.settings |= {key: value for key, value in config.items() if value != before.get(key)}
        async with self._writing:
            self._seen_with = None
            await self._async_take_down()

    async def async_end(self, _now: object = None) -> None:
        """Take the picture down, and let the running signs show what is due again."""
        async with self._writing:
            try:
                await self._async_take_down()
            finally:
                if self._cancel_timer:
                    self._cancel_timer()
                loans, self._loans, self._cancel_timer = self._loans, {}, None
                for give_back in loans.values():
                    give_back()

    async def _async_take_down(self) -> None:
        seen, sent, self._seen_with, self._sent_with = self._seen_with, self._sent_with, None, None
        for config in (sent,) if seen == sent else (sent, seen):
            # An upload must not begin while Home Assistant stops.
            if config and not (self._draft.hass.is_stopping or self._is_running_with(config)):
                with suppress(ExchangeError):
                    await self._async_blank(config)

    def _is_running_with(self, config: Config) -> bool:
        """Return whether the sign itself will write over a picture sent with these settings."""
        entry = self._draft.entry
        return bool(entry and entry.state is ConfigEntryState.LOADED and config == config_of(entry))

    async def _async_blank(self, config: Config) -> None:
        draft, port = self._draft, self._port_of(config)
        neighbours = await async_neighbours(draft.hass, port, draft.entry)
        async with async_channel(draft.hass, port) as channel:
            client = draft.form.client(config, channel)
            with self._writing_over(_covered(client, config, neighbours)):
                async with channel:
                    await client.show(_emptied(self._check.screen(client)))

    def _may_try(self, config: Config, neighbours: list[ConfigEntry]) -> bool:
        """Return whether the settings are valid, and would work beside the other signs."""
        draft = self._draft
        try:
            draft.form.checked(dict(config))
        except FormError:
            return False
        port = self._port_of(config)
        if port.line != draft.port.line and (neighbours or not port.sets_line):
            return False
        if draft.others and config["address"] != draft.config["address"]:
            return False
        return not any(is_same_sign(other, config) for other in neighbours)

    async def _async_try(self, remedy: Remedy, neighbours: list[ConfigEntry]) -> bool:
        draft, config = self._draft, {**self.config, **remedy.changes}
        await draft.form.async_prepare(draft.hass, config)
        async with self._writing, async_channel(draft.hass, self._port_of(config)) as channel:
            client = draft.form.client(config, channel)
            # Only the owner's own choice of settings may write over a neighbour.
            covered = _covered(client, config, neighbours)
            if remedy.changes and any(entry.entry_id not in self._loans for entry in covered):
                return False
            with self._writing_over(covered):
                async with channel:
                    earlier, self._sent_with = self._sent_with, config
                    sent = await self._check.send(client, config)
            if remedy.needs_answer and not sent.answered:
                self._sent_with = earlier
                return False
            self._sent_with = {**config, **sent.learnt}
        screen, look = self._check.screen(client), client.capabilities.look
        self.trial = Trial(config, screen, look, sent)
        return True

    @contextmanager
    def _writing_over(self, covered: list[ConfigEntry]) -> Iterator[None]:
        entries = [self._draft.entry, *covered] if self._draft.entry else covered
        self._borrow(entries)
        try:
            yield
        finally:
            # Again, which puts an urgent alert back on top.
            self._borrow(entries)

    def _borrow(self, entries: list[ConfigEntry]) -> None:
        # Afresh each time, since a sign may have been reloaded while the owner was looking.
        for entry_id, give_back in async_borrow_signs(entries).items():
            earlier, self._loans[entry_id] = self._loans.get(entry_id), give_back
            if earlier:
                earlier()
        if self._cancel_timer:
            self._cancel_timer()
        job = HassJob(self.async_end, cancel_on_shutdown=True)
        seconds = LOAN_SECONDS if self._loans else PICTURE_SECONDS
        self._cancel_timer = async_call_later(self._draft.hass, seconds, job)


def _covered(client: Client, config: Config, neighbours: list[ConfigEntry]) -> list[ConfigEntry]:
    alike = [entry for entry in neighbours if entry.data["type"] == config["type"]]
    # Another flow may have added this very sign meanwhile.
    addressed = [entry for entry in alike if client.is_broadcast or is_same_sign(entry, config)]
    return overhearing(neighbours, config) + addressed


def _emptied(screen: Screen) -> Screen:
    if picture := screen.picture:
        return screen._replace(picture=Bitmap((0,) * picture.width, picture.height))
    return screen._replace(rows=tuple((SPACE,) * len(row) for row in screen.rows))
