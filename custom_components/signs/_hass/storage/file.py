"""One sign's file, which is tried again when the disk fails."""

import asyncio
import logging
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, override

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryNotReady, HomeAssistantError
from homeassistant.helpers.storage import Store
from homeassistant.util.file import WriteError
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ..errors import translated
from .format import Json

_LOGGER = logging.getLogger(__name__)

VERSION = 1
MINOR_VERSION = 3
_READ_PAUSES = (0.1, 0.5, 2.0)
_FIRST_WRITE_PAUSE = 1.0
_LONGEST_WRITE_PAUSE = 30.0
# A full disk still lets a file's date be set, so this date marks one that missed a write.
_OUTDATED = 0
# Files whose last write failed; a reloaded sign must read what they hold, not the disk.
_UNWRITTEN: HassKey[dict[str, SignFile]] = HassKey(f"{DOMAIN}_unwritten")


class SignFile(Store[Json]):
    """Home Assistant's store forgets what it failed to write, and rewrites a newer format."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        key = f"{DOMAIN}.{entry.entry_id}"
        super().__init__(hass, VERSION, key, atomic_writes=True, minor_version=MINOR_VERSION)
        self._entry = entry
        self._unwritten = hass.data.setdefault(_UNWRITTEN, {})
        self._write_pause = _FIRST_WRITE_PAUSE
        self._is_newer = False
        report_ourselves(self.path)

    @classmethod
    def of(cls, hass: HomeAssistant, entry: ConfigEntry) -> SignFile:
        return hass.data.get(_UNWRITTEN, {}).get(entry.entry_id) or cls(hass, entry)

    async def async_read(self) -> Json | None:
        """Return the data; a disk that keeps failing puts off the set-up, which spares the file."""
        pauses = iter(_READ_PAUSES)
        while True:
            try:
                return await self.async_load()
            except HomeAssistantError as error:
                if not isinstance(cause := error.__cause__, OSError):
                    raise
            if (pause := next(pauses, None)) is None:
                raise translated(
                    ConfigEntryNotReady,
                    "store_unreadable",
                    file=self.path,
                    reason=str(cause.strerror),
                )
            await asyncio.sleep(pause)

    async def async_is_current(self) -> bool:
        """Return whether what was read is the last that there was to write."""
        if self._is_newer:
            return False
        if self._entry.entry_id in self._unwritten:
            return True
        with suppress(OSError):
            status = await self.hass.async_add_executor_job(Path(self.path).stat)
            return status.st_mtime != _OUTDATED
        return True

    def leave_to_newer_release(self) -> None:
        """Never write to this file."""
        self.make_read_only()
        self._is_newer = True
        _LOGGER.warning(
            "A newer release stored the messages of %s, so changes to them are not saved",
            self._entry.title,
        )

    @override
    async def async_remove(self) -> None:
        self._unwritten.pop(self._entry.entry_id, None)
        await super().async_remove()

    @override
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: Json
    ) -> Json:
        if old_major_version != VERSION:
            raise ValueError(old_major_version)
        if old_minor_version > MINOR_VERSION:
            self.leave_to_newer_release()
        # Minor versions only add keys that may be absent.
        return old_data

    @override
    async def _async_write_data(self, data: dict[str, Any]) -> None:
        try:
            await super()._async_write_data(data)
        except (WriteError, OSError) as error:
            self._write_again(data["data"], error)
            with suppress(OSError):
                await self.hass.async_add_executor_job(os.utime, self.path, (_OUTDATED, _OUTDATED))
        else:
            self._write_pause = _FIRST_WRITE_PAUSE
            if self._unwritten.pop(self._entry.entry_id, None):
                _LOGGER.info("The messages of %s are saved again", self._entry.title)

    def _write_again(self, data: Json, error: Exception) -> None:
        if self._entry.entry_id not in self._unwritten:
            self._unwritten[self._entry.entry_id] = self
            _LOGGER.warning("Cannot save the messages of %s for now: %s", self._entry.title, error)
        # Newer data may have come during the write.
        if self._data is None:
            self.async_delay_save(lambda: data, self._write_pause)
        self._write_pause = min(2 * self._write_pause, _LONGEST_WRITE_PAUSE)


_LIBRARY = [logging.getLogger(f"homeassistant.util.{name}") for name in ("file", "json")]
_OUR_PATHS: set[str] = set()


def _is_news(record: logging.LogRecord) -> bool:
    is_disk_error = record.exc_info and isinstance(record.exc_info[1], OSError)
    is_ours = is_disk_error and any(str(each) in _OUR_PATHS for each in record.args or ())
    return not is_ours or logging.getLogger(record.name).isEnabledFor(logging.DEBUG)


def report_ourselves(path: str) -> None:
    """Drop the library's disk errors about a file, since we report each spell of them once."""
    _OUR_PATHS.add(path)
    for logger in _LIBRARY:
        logger.addFilter(_is_news)
