"""Sends the test picture, and follows the owner's answers to the settings that work.

Another address, frame shape or speed may reach other signs on the line, also ones that Home
Assistant does not know. So those are tried only once the owner has said that the sign is alone.
"""

import asyncio
from collections.abc import Hashable, Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HassJob
from homeassistant.helpers.event import async_call_later

from ..._engine.link import ExchangeError, PortError
from ..._engine.model.capabilities import Look
from ..._engine.model.screen import Screen
from ..._engine.protocols.check import RIGHT, Remedy, Sent
from ..._engine.protocols.client import Client, Config
from ..device_types import config_of
from ..device_types.field import FormError
from ..device_types.neighbours import async_neighbours, is_same_sign
from .draft import Draft
from .loans import Loans
from .wire import async_channel, overhearing

# Closing a browser tab does not end its flow, so a running sign is not kept waiting for ever.
LOAN_SECONDS = 300
# Nobody waits for a new sign, and its owner may have a long way to walk.
PICTURE_SECONDS = 1800


class Outcome(Enum):
    """What came of looking for the next picture to send."""

    SENT = auto()
    NOTHING_LEFT = auto()
    # The next one may reach other signs, and the owner has not said whether there are any.
    ASK_IF_ALONE = auto()


class Trial(NamedTuple):
    """A test picture that was sent."""

    config: Config
    screen: Screen
    look: Look
    is_broadcast: bool
    sent: Sent

    @property
    def working_config(self) -> Config:
        """Return the settings, with what the sign's answers have shown about them."""
        return {**self.config, **self.sent.learnt}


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
        self._loans = Loans()
        self._has_asked_if_alone = False
        self._cancel_timer: CALLBACK_TYPE | None = None
        # The settings of each picture that may still be up; a sign may have ignored later ones.
        self._sent_with: list[Config] = []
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
        """Return whether a call or an urgent alert has taken the picture's place."""
        entry = self._draft.entry
        is_running = entry and entry.state is ConfigEntryState.LOADED
        alerts = entry.runtime_data.state.wishes.alerts if entry and is_running else ()
        return self._loans.was_called or any(alert.priority == "urgent" for alert in alerts)

    @property
    def second_picture(self) -> Remedy | None:
        """Return the try that must follow if the present picture is right."""
        return self._check.second_picture(self._draft.config, self.config)

    def take_answer(self, answer: str) -> None:
        """Note what the owner sees."""
        assert self.trial is not None
        self.history.append((self.trial, answer))

    def take_alone(self, is_alone: bool) -> None:
        """Note whether the owner says that the sign is alone on its line."""
        self._draft.alone, self._has_asked_if_alone = is_alone, True

    async def async_send(self, remedy: Remedy | None = None) -> Outcome:
        """Send the picture, by default with the present settings; raises `PortError`."""
        was_sent = await self._async_try(remedy or Remedy({}), await self._draft.async_neighbours())
        return Outcome.SENT if was_sent else Outcome.NOTHING_LEFT

    async def async_send_next(self) -> Outcome:
        """Send the picture with the next settings worth trying; raises `PortError`."""
        neighbours = await self._draft.async_neighbours()
        may_be_alone = not (neighbours or self._draft.others)
        for remedy in self._check.remedies([(trial.config, seen) for trial, seen in self.history]):
            config = {**self.config, **remedy.changes}
            if config in self.ruled_out or not self._would_work(config, neighbours):
                continue
            if self._must_be_alone(remedy, config) and not (may_be_alone and self._draft.alone):
                if may_be_alone and self._draft.alone is False and not self._has_asked_if_alone:
                    return Outcome.ASK_IF_ALONE
                continue
            try:
                if await self._async_try(remedy, neighbours):
                    return Outcome.SENT
            except PortError:
                # Not every adapter can do every speed and parity.
                if self._port_of(config) == self._port_of(self.config):
                    raise
            self.ruled_out.append(config)
        return Outcome.NOTHING_LEFT

    async def async_accept(self) -> None:
        """Put the settings on trial into the draft, and take the picture down."""
        assert self.trial is not None
        config, before = self.trial.working_config, self._draft.config
        self._draft.settings |= {key: config[key] for key in before if config[key] != before[key]}
        async with self._writing:
            # The right picture has replaced all earlier ones.
            self._sent_with = [config] if self._sent_with else []
            await self._async_take_down()

    async def async_end(self, _now: object = None) -> None:
        """Take the picture down, and let the running signs show what is due again."""
        async with self._writing:
            try:
                await self._async_take_down()
            finally:
                if self._cancel_timer:
                    self._cancel_timer()
                self._cancel_timer = None
                self._loans.give_back()

    async def _async_take_down(self) -> None:
        configs, self._sent_with = self._sent_with, []
        if not configs:
            return
        # Borrowed once for all, so that the port is not opened anew for each.
        async with async_channel(self._draft.hass, self._draft.port) as channel:
            channel.link.dialler.refusal_is_final = True
            for number, config in enumerate(configs, 1):
                # An upload must not begin while Home Assistant stops.
                if self._draft.hass.is_stopping:
                    return
                if config not in configs[number:] and not self._is_running_with(config):
                    with suppress(ExchangeError):
                        await self._async_blank(config)

    def _is_running_with(self, config: Config) -> bool:
        """Return whether the sign itself will write over a picture sent with these settings."""
        entry = self._draft.entry
        if not entry or entry.state is not ConfigEntryState.LOADED:
            return False
        return all(config.get(key) == value for key, value in config_of(entry).items())

    async def _async_blank(self, config: Config) -> None:
        draft, port = self._draft, self._port_of(config)
        neighbours = await async_neighbours(draft.hass, port, draft.entry)
        async with async_channel(draft.hass, port) as channel:
            client = draft.form.client(config, channel)
            with self._writing_over(_covered(client, config, neighbours)):
                async with channel:
                    await self._check.take_down(client, config)

    def _audience(self, config: Config) -> Hashable:
        """Return all that decides which signs take a frame."""
        shape = (config[key] for key in self._check.frame_shape)
        return config.get("address"), self._port_of(config).line, *shape

    def _must_be_alone(self, remedy: Remedy, config: Config) -> bool:
        given = self._draft.config
        if remedy.is_repeat:
            return False
        if self._draft.alone is None:
            # A program written for 0.2 cannot be asked, and counts on other shapes and speeds.
            return config.get("address") not in (given.get("address"), self.config.get("address"))
        return self._audience(config) != self._audience(given)

    def _would_work(self, config: Config, neighbours: list[ConfigEntry]) -> bool:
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
            if remedy.changes and any(entry not in self._loans for entry in covered):
                return False
            self._loans.was_called = False
            with self._writing_over(covered):
                async with channel:
                    self._sent_with.append(config)
                    sent = await self._check.send(client, config)
                    self._sent_with[-1] = working = {**config, **sent.learnt}
                    if remedy.needs_answer and not sent.answered:
                        # The owner is not asked about it, so it goes while its port is open.
                        await self._check.take_down(draft.form.client(working, channel), working)
                        self._sent_with.pop()
                        return False
        screen, look = self._check.screen(client, config), client.capabilities.look
        self.trial = Trial({**config, **sent.measured}, screen, look, client.is_broadcast, sent)
        return True

    @contextmanager
    def _writing_over(self, covered: list[ConfigEntry]) -> Iterator[None]:
        entries = [self._draft.entry, *covered] if self._draft.entry else covered
        self._loans.borrow(entries)
        try:
            yield
        finally:
            # Again, which puts an urgent alert back on top.
            self._loans.borrow(entries)
            if self._loans.was_called:
                self._loans.give_back()
            self._restart_timer()

    def _restart_timer(self) -> None:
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
