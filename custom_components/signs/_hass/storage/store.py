"""Keeps a sign's wishes on disk, with as few writes as that takes."""

import asyncio
import hashlib
import logging
from collections.abc import Callable
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CoreState, HomeAssistant, callback
from homeassistant.exceptions import (
    ConfigEntryNotReady,
    HomeAssistantError,
    UnsupportedStorageVersionError,
)

from ..._engine.delivery.overwrite import FlipDotRule, OverwriteRule
from ..._engine.model.capabilities import Capabilities
from ..._engine.model.wishes import Wishes
from ..._engine.schedule.planner import Plan
from ..device_types import config_of, form_of
from ..pages.renames import registry_ids, renames_since
from .file import SignFile
from .format import Json, Reader, dump_picture, dump_wishes
from .wall_clock import WallClock

_LOGGER = logging.getLogger(__name__)

# From the first unsaved change, so that a flood neither delays the write nor multiplies it.
SAVE_DELAY = 0.75


class Restored(NamedTuple):
    """What a store held."""

    wishes: Wishes
    left_showing: Plan | None


class SignStore:
    """One file per sign."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        rule: OverwriteRule,
        on_corrected: Callable[[Wishes], None],
    ) -> None:
        self._hass = hass
        self._entry = entry
        # Only a flip-dot's rule has anything to store.
        self._rule = rule if isinstance(rule, FlipDotRule) else FlipDotRule()
        self._on_corrected = on_corrected
        # A picture that was left on the sign counts only under the settings that put it there.
        self._settings = _fingerprint(entry)
        self._file = SignFile.of(hass, entry)
        self._clock = WallClock(hass, self._clock_stepped)
        self._wishes: Wishes | None = None
        self._saved_urgent_alert = False
        self._left_showing: Plan | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._has_changed = self._is_closed = False
        # On disk for as long as a flip-dot runs, so that it is what a crash leaves behind.
        self._mid_upload = False
        # Whether the last run may have ended in an upload; known once loaded.
        self.was_left_mid_upload = False
        # The entities that were renamed since the last run, by their old ids; known once loaded.
        self.renames: dict[str, str] = {}
        self._saved_ids: object = {}
        self._save_delay = SAVE_DELAY

    async def async_load(self, capabilities: Capabilities) -> Restored | None:
        """Return what can be read, or None when there is nothing."""
        if capabilities.retains and not self._is_closed:
            # The first write does not wait, since an upload may begin at once.
            self._mid_upload, self._save_delay = True, 0
        try:
            if (data := await self._file.async_read()) is None:
                return None
            # If the file missed a write, the sign may have been given another picture since.
            is_current = capabilities.retains and await self._file.async_is_current()
            reader = Reader(data, self._clock.restoring(float(data["saved_at"])))
        except ConfigEntryNotReady:
            raise
        except UnsupportedStorageVersionError:
            self._file.leave_to_newer_release()
            return None
        except HomeAssistantError, LookupError, TypeError, ValueError:
            _LOGGER.warning("The stored messages of %s are damaged", self._entry.title)
            return None
        self._wishes = reader.wishes(capabilities)
        self._saved_ids = data.get("entities", {})
        self.renames = renames_since(self._hass, self._saved_ids)
        self._clock.restored(self._wishes, at_start=self._hass.state is not CoreState.running)
        if not self._is_closed:
            self._clock.watch(self._wishes)
        left_showing = self._read_pictures(reader, data)
        if reader.damaged:
            _LOGGER.warning("Some stored messages of %s are damaged", self._entry.title)
        if not capabilities.retains:
            return Restored(self._wishes, None)
        # After a crash the picture would be out of date, so it is good for one start only.
        self._save_soon()
        self.was_left_mid_upload = not is_current or bool(data.get("mid_upload"))
        return Restored(self._wishes, left_showing if is_current else None)

    @callback
    def async_keep(self, wishes: Wishes) -> None:
        """Have the wishes, and whether an alarm may be up, on disk within a second."""
        urgent_alert = self._rule.urgent_alert_may_be_showing
        if (wishes, urgent_alert) != (self._wishes, self._saved_urgent_alert):
            self._wishes, self._saved_urgent_alert = wishes, urgent_alert
            self._save_soon()

    async def async_close(self, left_showing: Plan | None, *, mid_upload: bool = False) -> None:
        """Write what is unsaved, and the picture that a flip-dot keeps; it may be called again."""
        self._is_closed = True
        self._clock.stop()
        if self._timer:
            self._timer.cancel()
        self._has_changed |= left_showing != self._left_showing
        # A sign that was never used gets no file, which would make the next start blank it.
        self._has_changed |= mid_upload != self._mid_upload and self._wishes is not None
        if self._wishes is not None:
            ids = registry_ids(self._hass, self._entry, self._wishes)
            self._has_changed |= ids != self._saved_ids
        self._left_showing, self._mid_upload = left_showing, mid_upload
        # Even if it was saved since: this also waits for a write that is under way.
        while self._has_changed:
            self._has_changed = False
            await self._file.async_save(self._dump())

    def _read_pictures(self, reader: Reader, data: Json) -> Plan | None:
        rule, holds = self._rule, data.get("left_under") == self._settings
        left = reader.picture(data["left_showing"]) if "left_showing" in data else None
        if holds and "covered" in data:
            rule.covered = reader.picture(data["covered"])
        elif holds and left and not left.urgent:
            rule.covered = left
        rule.urgent_alert_may_be_showing = bool(data.get("disturbed") or (left and left.urgent))
        self._saved_urgent_alert = rule.urgent_alert_may_be_showing
        return left if holds else None

    def _clock_stepped(self) -> None:
        assert self._wishes is not None
        # Even if no end has moved, each is now at another time of day.
        self._on_corrected(self._clock.corrected(self._wishes))
        self._save_soon()

    def _save_soon(self) -> None:
        self._has_changed = True
        if self._is_closed:
            # Automations still run as Home Assistant stops; its final write takes this along.
            self._file.async_delay_save(self._dump)
        elif self._timer is None:
            self._timer = self._hass.loop.call_later(self._save_delay, self._save)

    def _save(self) -> None:
        self._timer, self._save_delay = None, SAVE_DELAY
        self._clock.watch(self._wishes or Wishes())
        self._hass.async_create_task(self._file.async_save(self._dump()))

    def _dump(self) -> Json:
        offset = self._clock.offset
        data = dump_wishes(self._wishes or Wishes(), offset)
        pictures = {"left_showing": self._left_showing}
        self._saved_ids = registry_ids(self._hass, self._entry, self._wishes or Wishes())
        if self._saved_ids:
            data["entities"] = self._saved_ids
        if self._mid_upload:
            data["mid_upload"] = True
        if self._rule.urgent_alert_may_be_showing:
            data["disturbed"], pictures["covered"] = True, self._rule.covered
        if dumped := {name: dump_picture(plan) for name, plan in pictures.items() if plan}:
            data |= dumped | {"left_under": self._settings}
        return data | {"saved_at": self._hass.loop.time() + offset}


def _fingerprint(entry: ConfigEntry) -> str:
    names = {*entry.data, *entry.options, *form_of(entry).fingerprinted_defaults}
    settings = sorted(item for item in config_of(entry).items() if item[0] in names)
    return hashlib.sha256(repr(settings).encode()).hexdigest()
