"""Stands in for a card on Home Assistant's websocket."""

import asyncio

import pytest

from .rig import until


class Watcher:
    """Keeps the state that a card would have."""

    def __init__(self, socket):
        self.socket = socket
        self.state = {}
        self.events = []

    @property
    def sign(self):
        return self.state["sign"]

    async def listen(self):
        async for received in self.socket:
            if event := received.json().get("event"):
                self.events.append(event)
                self.state |= event


@pytest.fixture
async def watch(rig, hass, hass_ws_client):
    tasks = []

    async def start(sign):
        socket = await hass_ws_client(hass)
        await socket.send_json({"id": 1, "type": "signs/subscribe", "entity_id": sign.entity_id()})
        assert (await socket.receive_json())["success"]
        watcher = Watcher(socket)
        tasks.append(asyncio.create_task(watcher.listen()))
        await until(lambda: watcher.state)
        return watcher

    yield start
    for task in tasks:
        task.cancel()


def permit(user, policy):
    user.groups = []
    user.mock_policy({"entities": {"entity_ids": policy}})
