"""The signs that a flow is about to add or change; nothing is stored until it ends."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import AbortFlow

from ..._engine.link import Line, Port
from ..._engine.protocols.client import Config
from ..device_types import FORMS
from ..device_types.addresses import is_address_list, listed_addresses
from ..device_types.field import Field, FormError
from ..device_types.neighbours import async_neighbours, is_same_sign, port_of
from ..device_types.style import REFRESH_SECONDS


class Draft:
    """One sign's settings, and the signs that are added along with it."""

    def __init__(
        self, hass: HomeAssistant, sign_type: str, entry: ConfigEntry | None = None
    ) -> None:
        self.hass = hass
        self.entry = entry
        self.form = FORMS[sign_type]
        # Data, and any options that the probe or the picture check has settled.
        self.settings: dict[str, Any] = {"type": sign_type}
        if entry:
            self.settings |= {k: v for k, v in entry.data.items() if k not in entry.options}
        # How each further sign differs from the first.
        self.others: list[Config] = []
        self.skipped: list[str] = []
        # The further signs that were ticked after a search; they outlast a change of the settings.
        self.ticked: list[Config] = []
        # Whether the owner says that the sign is alone on its line; None from a program that
        # does not know the question.
        self.alone: bool | None = False
        # Whether the other signs on the entry's port get its new port and line settings.
        self.all_on_port = False
        self._typed_list: Config = {}

    @property
    def config(self) -> dict[str, Any]:
        """Return all that a client of the first sign needs."""
        return {**self.form.defaults, **(self.entry.options if self.entry else {}), **self.settings}

    @property
    def port(self) -> Port:
        return self.form.client.port(self.config)

    @property
    def line(self) -> Line:
        """Return the line settings, which only a sign on a serial line has."""
        assert self.port.line is not None
        return self.port.line

    @property
    def first_options(self) -> list[Field]:
        """Return the options that a new sign's form has; they count only if they are answered."""
        if self.entry or not self.form.suggested_refresh:
            return []
        return [replace(REFRESH_SECONDS, default=self.form.suggested_refresh, optional=True)]

    @property
    def as_typed(self) -> Config:
        """Return what the form starts with."""
        return {**self.settings, **self._typed_list}

    @property
    def addresses(self) -> list[str]:
        """Return the address of each sign."""
        return [str(sign["address"]) for sign in (self.settings, *self.others)]

    @property
    def list_looks_decimal(self) -> bool:
        """Return whether a range without letters, such as `1-12`, gave addresses with some."""
        typed = self._typed_list.get("address", "a")
        return not any(map(str.isalpha, typed)) and not "".join(self.addresses).isdigit()

    def take(self, answers: Config) -> None:
        """Take a form's answers, or raise `FormError` and keep them as they were typed."""
        self.settings |= answers
        self.others = [sign for sign in self.ticked if sign["address"] != answers["address"]]
        self.skipped, self._typed_list = [], {}
        if self.form.takes_address_list and not self.entry and is_address_list(answers["address"]):
            self._typed_list = {"address": answers["address"]}
            first, *others = listed_addresses(answers["address"])
            self.settings["address"] = first
            self.others = [{"address": address} for address in others]
        self.settings = self.form.checked(self.settings)

    def take_first_options(self, user_input: Config) -> None:
        """Take the answers to `first_options`; one that was emptied is off."""
        for option in self.first_options:
            if option.name in user_input or option.name in self.settings:
                self.settings[option.name] = user_input.get(option.name, 0)

    def stored(self, differences: Config) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return one sign's data and options."""
        data = {**self.settings, **differences}
        names = {field.name for field in self.form.options}.difference(self.form.unprobed)
        settled = {name: data.pop(name) for name in names & data.keys()}
        return data, {**(self.entry.options if self.entry else {}), **settled}

    async def async_on_old_port(self) -> list[ConfigEntry]:
        """Return the other signs on the serial line that the entry has now."""
        if not (self.entry and (port := port_of(self.entry)).line):
            return []
        neighbours = await async_neighbours(self.hass, port, self.entry)
        return [other for other in neighbours if port_of(other).line]

    async def async_moving(self) -> list[ConfigEntry]:
        """Return the other signs that are changed along with the entry."""
        return await self.async_on_old_port() if self.all_on_port else []

    async def async_neighbours(self) -> list[ConfigEntry]:
        """Return the configured signs that will share the port."""
        there = await async_neighbours(self.hass, self.port, self.entry)
        return there + [other for other in await self.async_moving() if other not in there]

    def moved(self, other: ConfigEntry) -> dict[str, Any]:
        """Return another sign's data on the new port."""
        assert self.entry is not None
        data = dict(other.data)
        if self.settings["device"] != self.entry.data["device"]:
            data["device"] = self.settings["device"]
        return data if port_of(other).line == self.line else data | self.line._asdict()

    def skip_existing(self, neighbours: list[ConfigEntry]) -> None:
        """Leave out the signs that are set up already, and abort if that is all of them."""
        new = []
        for sign in ({}, *self.others):
            settings = {**self.settings, **sign}
            if same := [other.title for other in neighbours if is_same_sign(other, settings)]:
                self.skipped.append(same[0])
            else:
                new.append(sign)
        if not new and self.entry:
            raise FormError("address_in_use", other=self.skipped[0])
        if not new:
            reason = "all_configured" if len(self.skipped) > 1 else "already_configured"
            raise AbortFlow(reason, {"other": ", ".join(self.skipped)})
        self.settings |= new[0]
        self.others = new[1:]

    def clashing(self, neighbours: list[ConfigEntry]) -> list[ConfigEntry]:
        """Return the neighbours that have other line settings."""
        line = self.port.line
        return [other for other in neighbours if port_of(other).line != line]

    def refuse_clash(
        self, neighbours: list[ConfigEntry], moving: Sequence[ConfigEntry] = ()
    ) -> None:
        """Raise `FormError` if a sign that stays as it is clashes with a changed one."""
        staying = [other for other in neighbours if other not in moving]
        if clashing := self.clashing(staying):
            raise FormError("line_clash", other=clashing[0].title)
        for other, mover in product(staying, moving):
            if is_same_sign(other, mover.data):
                raise FormError("moved_address_in_use", name=mover.title, other=other.title)
