"""Sends the test picture, and follows the owner's answers to the settings that work."""

from contextlib import suppress
from functools import partial
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HassJob, callback
from homeassistant.helpers.event import async_call_later

from ..bus import is_same_sign
from ..content.bitmap import Bitmap
from ..content.capabilities import Look
from ..content.screen import SPACE, Screen
from ..forms import config_of
from ..forms._check import RIGHT, Lead, Sent
from ..forms.field import FormError
from ..link import ExchangeError, PortError
from ..protocols.client import Client, Config
from ..resources import async_load_fonts
from .draft import Draft
from .wire import async_borrow_signs, async_channel, async_patiently, overhearing

# Closing a browser tab does not end its flow, so a running sign is not kept waiting for ever.
LOAN_SECONDS = 300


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
        # Leads that the sign's silence or the port ruled out, with no question asked.
        self.ruled_out: list[Config] = []
        self._draft = draft
        self._check = draft.form.check
        self._loans: dict[str, CALLBACK_TYPE] = {}
        self._cancel_timer: CALLBACK_TYPE | None = None

    @property
    def config(self) -> Config:
        """Return the settings that are on trial."""
        return self.trial.config if self.trial else self._draft.config

    @property
    def answers(self) -> list[str]:
        """Return what the owner may see."""
        return [RIGHT, *self._check.answers(self.config)]

    async def async_send(self) -> bool:
        """Send the picture with the present settings; raises `PortError`."""
        return await self._async_try(Lead({}), await self._draft.async_neighbours())

    async def async_follow(self, answer: str) -> bool:
        """Send the picture with the next settings worth trying, and return whether any were."""
        assert self.trial is not None
        self.history.append((self.trial, answer))
        neighbours = await self._draft.async_neighbours()
        port_of = self._draft.form.client.port
        for lead in self._check.leads([(each.config, seen) for each, seen in self.history]):
            config = {**self.config, **lead.changes}
            if config in self.ruled_out or not self._may_try(config, neighbours):
                continue
            try:
                if await self._async_try(lead, neighbours):
                    return True
            except PortError:
                # Not every adapter can do every speed and parity.
                if port_of(config) == port_of(self.config):
                    raise
            self.ruled_out.append(config)
        return False

    async def async_accept(self) -> None:
        """Put the settings on trial into the draft, and take the picture down."""
        assert self.trial is not None
        draft, before = self._draft, self._draft.config
        config = {**self.trial.config, **self.trial.sent.learnt}
        draft.settings |= {key: value for key, value in config.items() if value != before.get(key)}
        if draft.entry and draft.entry.entry_id in self._loans and config == config_of(draft.entry):
            return
        async with async_channel(draft.hass, draft.port) as channel:
            with suppress(ExchangeError):
                async with channel:
                    await draft.form.client(config, channel).show(_emptied(self.trial.screen))

    @callback
    def async_give_back(self, _now: object = None) -> None:
        """Let the running signs show what is due again."""
        if self._cancel_timer:
            self._cancel_timer()
        loans, self._loans, self._cancel_timer = self._loans, {}, None
        for give_back in loans.values():
            give_back()

    def _may_try(self, config: Config, neighbours: list[ConfigEntry]) -> bool:
        """Return whether the settings are valid, and would work beside the other signs."""
        draft = self._draft
        try:
            draft.form.checked(dict(config))
        except FormError:
            return False
        port = draft.form.client.port(config)
        if port.line != draft.port.line and (neighbours or not port.sets_line):
            return False
        if draft.others and config["address"] != draft.config["address"]:
            return False
        return not any(is_same_sign(other, config) for other in neighbours)

    async def _async_try(self, lead: Lead, neighbours: list[ConfigEntry]) -> bool:
        attempt = partial(self._async_try_once, lead, neighbours)
        return await async_patiently(self._draft.port, attempt)

    async def _async_try_once(self, lead: Lead, neighbours: list[ConfigEntry]) -> bool:
        draft, config = self._draft, {**self.config, **lead.changes}
        await async_load_fonts(draft.hass, config)
        async with async_channel(draft.hass, draft.form.client.port(config)) as channel:
            client = draft.form.client(config, channel)
            # Only the owner's own choice of settings may write over a neighbour.
            covered = _covered(client, config, neighbours)
            if lead.changes and any(each.entry_id not in self._loans for each in covered):
                return False
            self._borrow([draft.entry, *covered] if draft.entry else covered)
            async with channel:
                sent = await self._check.send(client, config)
            if lead.needs_answer and not sent.answered:
                return False
        screen, look = self._check.screen(client), client.capabilities.look
        self.trial = Trial(config, screen, look, sent)
        return True

    def _borrow(self, entries: list[ConfigEntry]) -> None:
        # Afresh each time, since a sign may have been reloaded while the owner was looking.
        for entry_id, give_back in async_borrow_signs(entries).items():
            earlier, self._loans[entry_id] = self._loans.get(entry_id), give_back
            if earlier:
                earlier()
        if self._cancel_timer:
            self._cancel_timer()
        if self._loans:
            job = HassJob(self.async_give_back, cancel_on_shutdown=True)
            self._cancel_timer = async_call_later(self._draft.hass, LOAN_SECONDS, job)


def _covered(client: Client, config: Config, neighbours: list[ConfigEntry]) -> list[ConfigEntry]:
    alike = [each for each in neighbours if each.data["type"] == config["type"]]
    return overhearing(neighbours, config) + (alike if client.is_broadcast else [])


def _emptied(screen: Screen) -> Screen:
    if picture := screen.picture:
        return screen._replace(picture=Bitmap((0,) * picture.width, picture.height))
    return screen._replace(rows=tuple((SPACE,) * len(row) for row in screen.rows))
