"""The identify button of a broadcast address, which writes on every sign of its type."""

import asyncio

import pytest

from tests.support.lines import BROADCASTS, identified


@pytest.mark.parametrize(("kind", "address"), BROADCASTS)
async def test_each_sign_gets_its_own_text_back(rig, kind, address):
    sign, _ = await identified(rig, kind, address)
    await asyncio.sleep(19)
    assert sign.text == "12"
    await asyncio.sleep(60)
    assert sign.text == "12"


@pytest.mark.parametrize(("kind", "address"), BROADCASTS)
async def test_a_broadcast_that_ends_it_stays(rig, kind, address):
    sign, every = await identified(rig, kind, address)
    await every.show("34")
    await asyncio.sleep(60)
    assert sign.text == "34"
