"""Asks each address on a port, one short turn at a time, so that working signs go on working."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry

from ..._engine.link import Line, PortError
from ..._engine.protocols.client import Config
from ..._engine.protocols.search import Search
from ..._engine.protocols.sweep import OnAnswer, OnProgress, Sweep
from ..device_types import config_of, form_of
from ..device_types.neighbours import port_of
from .draft import Draft
from .loans import Loans
from .wire import async_channel, async_probe, overhearing

# Most signs keep their factory address, so each other line is first tried on these few.
QUICK_ADDRESSES = 3
# A gateway on poor Wi-Fi may hold an answer for this long, however prompt the sign.
_LEAST_LATE_SECONDS = 2
# Every adapter can do this.
_PLAIN_LINE = Line(9600)


class Pass(NamedTuple):
    """Some addresses, asked with one set of line settings."""

    line: Line
    addresses: Sequence[int]


class Finder:
    """Makes pass after pass, until a full one finds something or none is left."""

    def __init__(self, draft: Draft, search: Search, neighbours: list[ConfigEntry]) -> None:
        self.known = [entry for entry in neighbours if entry.data["type"] == draft.settings["type"]]
        # What the probe learnt about each sign that answered.
        self.found: dict[int, Config] = {}
        self.passes_made = 0
        self._draft = draft
        self.search = replace(search, late_seconds=max(search.late_seconds, _LEAST_LATE_SECONDS))
        self._neighbours = neighbours
        taken = {entry.data["address"] for entry in self.known}
        self.addresses = [address for address in search.addresses if address not in taken]
        self.lines = self._lines()
        first, *others = self.lines
        self.passes = deque(
            [
                Pass(first, self.addresses),
                *(Pass(line, self.addresses[:QUICK_ADDRESSES]) for line in others),
                *(Pass(line, self.addresses) for line in others),
            ]
        )
        # A neighbour that needs a longer silence between frames may freeze without it.
        pauses = (form_of(entry).pause_seconds(config_of(entry)) for entry in neighbours)
        self._pause: float = max([search.pause_seconds, *pauses])

    def seconds(self, planned: Pass) -> float:
        """Estimate how long a pass takes."""
        search = self.search
        one = sum(
            len(frame) * planned.line.byte_seconds + max(search.gap_seconds, self._pause)
            for frame in search.probes(search.addresses[0])
        )
        return one * len(planned.addresses) + search.late_seconds

    async def async_make_pass(self, on_progress: OnProgress, on_answer: OnAnswer) -> None:
        """Make the next pass; raises `PortError` if the port fails."""
        line, addresses = self.passes.popleft()
        self.passes_made += 1
        self._draft.settings |= line._asdict()
        try:
            async with async_channel(self._draft.hass, self._draft.port) as channel:
                sweep = Sweep(channel, self.search, self._pause, on_answer)
                answered = await sweep.run(addresses, on_progress)
                if answered and len(addresses) < len(self.addresses):
                    self.passes = deque([Pass(line, self.addresses)])
                elif answered:
                    self.passes.clear()
                    for address in sorted(answered):
                        self.found[address] = await self._async_learn(address)
        except PortError:
            if line == _PLAIN_LINE or len(self.lines) == 1:
                raise
            # Not every adapter can do every speed and parity; one that is gone does none.
            port = replace(self._draft.port, line=_PLAIN_LINE)
            async with async_channel(self._draft.hass, port) as channel, channel:
                self.passes = deque(planned for planned in self.passes if planned.line != line)
                self.lines = [other for other in self.lines if other != line]
        finally:
            # A neighbour that took the probes for text is sent its own again.
            loans = Loans()
            loans.borrow(overhearing(self._neighbours, self._draft.config))
            loans.give_back()

    def _lines(self) -> Sequence[Line]:
        if shared := [line for entry in self._neighbours if (line := port_of(entry).line)]:
            return shared[:1]
        return self.search.lines if self._draft.port.sets_line else self.search.lines[:1]

    async def _async_learn(self, address: int) -> Config:
        form, config = self._draft.form, self._draft.config | {"address": address}
        trials = [
            trial for trial in form.trials(config) if trial.get("address", address) == address
        ]
        learnt = await async_probe(self._draft.hass, form.client, config, trials)
        return {**form.unprobed, **(learnt or {}), "address": address}
