"""These tests start real `hass` processes, on the real clock."""

import asyncio

import pytest

from demo.showroom import emulated_buses, open_showroom, prepare
from tests.support.installs import complaints


@pytest.fixture(autouse=True)
async def plain_loop(enable_event_loop_debug):
    asyncio.get_running_loop().set_debug(False)


@pytest.fixture
async def showroom(tmp_path):
    instance, buses = prepare(tmp_path), emulated_buses()
    async with open_showroom(instance, buses) as running:
        yield running
    assert instance.process.returncode == 0
    assert complaints(instance.log) == []
    assert [error for bus in buses.values() for error in bus.errors] == []
