"""The signs that a flow is about to add or change; nothing is stored until it ends."""

from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.data_entry_flow import AbortFlow

from ..._engine.link import Line, Port
from ..._engine.protocols.client import Config
from ..device_types import FORMS
from ..device_types.addresses import is_address_list, listed_addresses
from ..device_types.field import FormError
from ..device_types.neighbours import async_neighbours, is_same_sign, port_of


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
        self.changes_bus = False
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
    def as_typed(self) -> Config:
        """Return what the form starts with."""
        return {**self.settings, **self._typed_list}

    def take(self, answers: Config) -> None:
        """Take a form's answers, or raise `FormError` and keep them as they were typed."""
        self.settings |= answers
        self.others, self.skipped, self.changes_bus, self._typed_list = [], [], False, {}
        if self.form.takes_address_list and not self.entry and is_address_list(answers["address"]):
            self._typed_list = {"address": answers["address"]}
            first, *others = listed_addresses(answers["address"])
            self.settings["address"] = first
            self.others = [{"address": address} for address in others]
        self.settings = self.form.checked(self.settings)

    def stored(self, differences: Config) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return one sign's data and options."""
        data = {**self.settings, **differences}
        settled = {
            field.name: data.pop(field.name) for field in self.form.options if field.name in data
        }
        return data, {**(self.entry.options if self.entry else {}), **settled}

    async def async_neighbours(self) -> list[ConfigEntry]:
        """Return the configured signs that share the port."""
        return await async_neighbours(self.hass, self.port, self.entry)

    def skip_existing(self, neighbours: list[ConfigEntry]) -> None:
        """Leave out the signs that are set up already, and abort if that is all of them."""
        new = []
        for sign in ({}, *self.others):
            settings = {**self.settings, **sign}
            if same := [other.title for other in neighbours if is_same_sign(other, settings)]:
                self.skipped.append(same[0])
            else:
                new.append(sign)
        if not new:
            reason = "all_configured" if len(self.skipped) > 1 else "already_configured"
            raise AbortFlow(reason, {"other": ", ".join(self.skipped)})
        self.settings |= new[0]
        self.others = new[1:]

    def clashing(self, neighbours: list[ConfigEntry]) -> list[ConfigEntry]:
        """Return the neighbours that have other line settings."""
        line = self.port.line
        return [other for other in neighbours if port_of(other).line != line]

    def refuse_clash(self, neighbours: list[ConfigEntry]) -> None:
        """Raise `FormError` if a neighbour has other line settings."""
        if clashing := self.clashing(neighbours):
            raise FormError("line_clash", other=clashing[0].title)
