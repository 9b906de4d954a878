"""Keeps a sign's wishes on disk, with as few writes as that takes."""

import asyncio
import hashlib
import logging
import time
from typing import NamedTuple

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, UnsupportedStorageVersionError
from homeassistant.helpers.storage import Store

from .const import DOMAIN
from .content.capabilities import Capabilities
from .content.director import Plan
from .content.wishes import Wishes
from .forms import config_of
from .stored import Json, Reader, dump_picture, dump_wishes

_LOGGER = logging.getLogger(__name__)

VERSION = 1
# From the first unsaved change, so that a flood neither delays the write nor multiplies it.
SAVE_DELAY = 0.75


class Restored(NamedTuple):
    """What a store held."""

    wishes: Wishes
    left_showing: Plan | None


class WishStore:
    """One file per sign."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        self._loop = hass.loop
        self._entry = entry
        # A picture that was left on the sign counts only under the settings that put it there.
        self._settings = hashlib.sha256(repr(sorted(config_of(entry).items())).encode()).hexdigest()
        self._store = Store[Json](hass, VERSION, f"{DOMAIN}.{entry.entry_id}", atomic_writes=True)
        self._wishes: Wishes | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._has_changed = False

    async def async_load(self, capabilities: Capabilities) -> Restored | None:
        """Return what can be read, or None when there is nothing."""
        try:
            if (data := await self._store.async_load()) is None:
                return None
            # A clock that went back, as on a machine without one, must not stretch an alert.
            wall_clock = max(time.time(), float(data["saved_at"]))
        except UnsupportedStorageVersionError:
            self._store.make_read_only()
            _LOGGER.warning("A newer release stored the messages of %s", self._entry.title)
            return None
        except HomeAssistantError, LookupError, TypeError, ValueError, NotImplementedError:
            _LOGGER.warning("The stored messages of %s are damaged", self._entry.title)
            return None
        reader = Reader(data, wall_clock - self._loop.time())
        self._wishes = reader.wishes(capabilities)
        left_showing = None
        if "left_showing" in data:
            if data.get("left_under") == self._settings:
                left_showing = reader.picture(data["left_showing"])
            # After a crash the picture would be out of date, so it is good for one start only.
            self._save_soon()
        if reader.damaged:
            _LOGGER.warning("Some stored messages of %s are damaged", self._entry.title)
        return Restored(self._wishes, left_showing)

    @callback
    def async_keep(self, wishes: Wishes) -> None:
        """Have the wishes on disk within a second."""
        if wishes != self._wishes:
            self._wishes = wishes
            self._save_soon()

    async def async_close(self, left_showing: Plan | None) -> None:
        """Write what is unsaved, and the picture that a flip-dot sign keeps."""
        if self._timer:
            self._timer.cancel()
        if left_showing:
            picture = {"left_showing": dump_picture(left_showing), "left_under": self._settings}
            await self._store.async_save(self._dump() | picture)
        elif self._has_changed:
            # Even if it was saved since: this also waits for a write that is under way.
            await self._store.async_save(self._dump())

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._store.async_remove()

    def _save_soon(self) -> None:
        self._has_changed = True
        if self._timer is None:
            self._timer = self._loop.call_later(SAVE_DELAY, self._save)

    def _save(self) -> None:
        self._timer = None
        self._store.async_delay_save(self._dump)

    def _dump(self) -> Json:
        wall_clock = time.time()
        data = dump_wishes(self._wishes or Wishes(), wall_clock - self._loop.time())
        return data | {"saved_at": wall_clock}
