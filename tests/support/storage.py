"""A sign's stored file, and a disk that fails."""

import errno
from types import SimpleNamespace
from unittest.mock import patch

import pytest
from homeassistant.helpers import storage
from homeassistant.util import file, json


def key(sign):
    return f"signs.{sign.entry.entry_id}"


@pytest.fixture
def disk(hass_storage, monkeypatch):
    """Fails inside Home Assistant's own file functions, whose logged errors fail the rig."""
    disk = SimpleNamespace(is_full=False, failing_reads=0)
    files = storage._FileStoreIO
    load, write = files.async_load, files.async_write

    async def async_load(self):
        if self._key.startswith("signs.") and disk.failing_reads:
            disk.failing_reads -= 1
            error = OSError(errno.EIO, "Input/output error")
            with patch.object(json, "open", side_effect=error, create=True):
                json.load_json(self.path)
        return await load(self)

    async def async_write(self, *args):
        if self._key.startswith("signs.") and disk.is_full:
            error = OSError(errno.ENOSPC, "No space left on device")
            with patch.object(file, "AtomicWriter", side_effect=error):
                file.write_utf8_file_atomic(self.path, "")
        await write(self, *args)

    monkeypatch.setattr(files, "async_load", async_load)
    monkeypatch.setattr(files, "async_write", async_write)
    return disk
