"""These tests start real `hass` processes, on the real clock."""

import asyncio
import re

import pytest

from demo.showroom import emulated_buses, open_showroom, prepare


@pytest.fixture(autouse=True)
async def plain_loop(enable_event_loop_debug):
    asyncio.get_running_loop().set_debug(False)


def complaints(log):
    """Return the log entries about us, other than the notice that every custom integration gets."""
    entries = re.split(r"\n(?=\d{4}-\d\d-\d\d )", log)
    about_us = re.compile(
        r"custom_components.signs|integration.{1,3}signs|\bsigns\.|serialx|anyascii|blocking call"
    )
    return [each for each in entries if about_us.search(each) and "has not been tested" not in each]


@pytest.fixture
async def showroom(tmp_path):
    instance, buses = prepare(tmp_path), emulated_buses()
    async with open_showroom(instance, buses) as running:
        yield running
    assert instance.process.returncode == 0
    assert complaints(instance.log) == []
    assert [error for bus in buses.values() for error in bus.errors] == []
