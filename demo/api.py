"""The parts of Home Assistant's API that set signs up and drive them."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from itertools import count
from typing import Any

import aiohttp


class Api:
    """Does over HTTP what a user does in the UI."""

    def __init__(self, session: aiohttp.ClientSession, token: str) -> None:
        self._session = session
        self._token = token
        self._headers = {"Authorization": f"Bearer {token}"}

    async def get(self, path: str) -> Any:
        """Return the JSON at a path."""
        return await self._request("GET", path)

    async def download(self, path: str) -> bytes:
        """Return the file at a path."""
        return await (await self._session.get(path, headers=self._headers)).read()

    async def post(self, path: str, body: object) -> Any:
        """Post JSON, and return the answer."""
        return await self._request("POST", path, body)

    async def delete(self, path: str) -> Any:
        """Delete what is at a path."""
        return await self._request("DELETE", path)

    async def call(self, action: str, entity_id: str | list[str], **data: object) -> None:
        """Run an action, and wait for it."""
        await self.post(
            f"/api/services/{action.replace('.', '/')}", {"entity_id": entity_id, **data}
        )

    async def add_sign(self, sign_type: str, **answers: object) -> str:
        """Go through the config flow, and return the new entry's id."""
        steps = {"next_step_id": sign_type}, answers
        return str((await self._flow("flow", "signs", *steps))["result"]["entry_id"])

    async def add_integration(self, domain: str, **answers: object) -> None:
        """Go through another integration's flow of one step."""
        await self._flow("flow", domain, answers)

    async def add_page(self, entry_id: str, **answers: object) -> None:
        """Go through the form that adds a page."""
        await self._flow("subentries/flow", [entry_id, "page"], answers)

    @asynccontextmanager
    async def websocket(self) -> AsyncIterator[Websocket]:
        """Connect as the frontend does."""
        async with self._session.ws_connect("/api/websocket") as connection:
            await connection.receive_json()
            await connection.send_json({"type": "auth", "access_token": self._token})
            await connection.receive_json()
            yield Websocket(connection)

    async def _flow(self, kind: str, handler: object, *steps: object) -> Any:
        path = f"/api/config/config_entries/{kind}"
        result = await self.post(path, {"handler": handler})
        for step in steps:
            result = await self.post(f"{path}/{result['flow_id']}", step)
        told = []
        # Submitting again overrules a warning; an error comes back.
        while (errors := result.get("errors")) and errors not in told:
            told.append(errors)
            result = await self.post(f"{path}/{result['flow_id']}", steps[-1])
        if result["type"] != "create_entry":
            raise RuntimeError(f"The flow stopped at {result['step_id']}: {result.get('errors')}")
        return result

    async def _request(self, method: str, path: str, body: object = None) -> Any:
        response = await self._session.request(
            method, path, json=body, headers=self._headers, raise_for_status=True
        )
        return await response.json(content_type=None)


class Websocket:
    """Sends commands, and collects their results."""

    def __init__(self, connection: aiohttp.ClientWebSocketResponse[Any]) -> None:
        self._connection = connection
        self._ids = count(1)

    async def send(self, action: str, **data: object) -> None:
        """Start an action."""
        domain, service = action.split(".")
        await self.command("call_service", domain=domain, service=service, service_data=data)

    async def command(self, kind: str, **fields: object) -> None:
        """Send any command."""
        await self._connection.send_json({"id": next(self._ids), "type": kind, **fields})

    async def succeeded(self) -> bool:
        """Wait for the next result, passing over events, and return whether it is a success."""
        while (answer := await self._connection.receive_json())["type"] != "result":
            pass
        return bool(answer["success"])

    async def result(self) -> None:
        """Wait for one action to end."""
        if not (answer := await self._connection.receive_json())["success"]:
            raise RuntimeError(answer["error"])
