"""Starts and stops a `hass` process that is already onboarded and keeps to loopback."""

import asyncio
import json
import socket
import sys
import weakref
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any

import aiohttp
from homeassistant.components.http import config as http
from homeassistant.const import RESTART_EXIT_CODE

from .api import Api

ROOT = Path(__file__).parent.parent
HOST = "127.0.0.1"
USERNAME = PASSWORD = "demo"
_START_SECONDS = 300
_STOP_SECONDS = 60
_EPOCH = "2026-01-01T00:00:00+00:00"


class Instance:
    """One configuration folder, which can be run again and again."""

    process: asyncio.subprocess.Process

    def __init__(self, folder: Path, configuration: str = "", port: int = 0) -> None:
        self.folder = folder
        placeholder = _reserve_port(port)
        weakref.finalize(self, placeholder.close)
        self.port = int(placeholder.getsockname()[1])
        self.url = f"http://{HOST}:{self.port}"
        self.tokens: dict[str, Any] = {}
        self._environment: Mapping[str, str] | None = None
        (folder / ".storage").mkdir(parents=True)
        (folder / "configuration.yaml").write_text(configuration)
        self._write_storage()

    @property
    def log(self) -> str:
        """Return all that the process has printed, over all its runs."""
        return (self.folder / "output.log").read_text()

    def use_checkout(self) -> None:
        """Install the integration as a link to this checkout."""
        (self.folder / "custom_components").mkdir(exist_ok=True)
        (self.folder / "custom_components/signs").symlink_to(ROOT / "custom_components/signs")

    @asynccontextmanager
    async def running(self, environment: Mapping[str, str] | None = None) -> AsyncIterator[Api]:
        """Run Home Assistant, and yield its API once it has started."""
        self._environment = environment
        await self._start()
        try:
            async with aiohttp.ClientSession(self.url) as session:
                async with asyncio.timeout(_START_SECONDS):
                    api = await self._connect(session)
                yield api
        finally:
            await self._stop()

    async def wait_until_stopped(self) -> None:
        """Return once Home Assistant has ended; when it ends to restart, start it again."""
        while await self.process.wait() == RESTART_EXIT_CODE:
            await self._start()

    async def _start(self) -> None:
        hass = Path(sys.executable).with_name("hass")
        with (self.folder / "output.log").open("a") as output:
            self.process = await asyncio.create_subprocess_exec(
                *(hass, "--config", self.folder, "--skip-pip"),
                cwd=self.folder,
                env=self._environment,
                stdout=output,
                stderr=output,
                # Ctrl-C reaches only us, so that the signs outlive Home Assistant.
                start_new_session=True,
            )

    async def _connect(self, session: aiohttp.ClientSession) -> Api:
        while self.process.returncode is None:
            with suppress(aiohttp.ClientError):
                self.tokens = self.tokens or await self._onboard(session)
                api = Api(session, self.tokens["access_token"])
                if (await api.get("/api/core/state"))["state"] == "RUNNING":
                    return api
            await asyncio.sleep(0.2)
        raise RuntimeError(f"Home Assistant did not start:\n{self.log}")

    async def _onboard(self, session: aiohttp.ClientSession) -> dict[str, Any]:
        client = {"client_id": f"{self.url}/"}
        user = {"name": "Demo", "username": USERNAME, "password": PASSWORD, "language": "en"}
        created = await session.post(
            "/api/onboarding/users", json=user | client, raise_for_status=True
        )
        grant = {"grant_type": "authorization_code", "code": (await created.json())["auth_code"]}
        return dict(await (await session.post("/auth/token", data=grant | client)).json())

    async def _stop(self) -> None:
        with suppress(ProcessLookupError):
            self.process.terminate()
        try:
            await asyncio.wait_for(self.process.wait(), _STOP_SECONDS)
        finally:
            with suppress(ProcessLookupError):
                self.process.kill()

    def _write_storage(self) -> None:
        # `http:` in YAML is only a trial, which reverts to all interfaces after some minutes.
        settings = http.HTTP_STORAGE_SCHEMA({"server_host": [HOST], "server_port": self.port})
        stable = settings | {"created_at": _EPOCH, "error": None, "error_message": None}
        stored = {"stable": stable, "pending": None, "yaml_migration_done": True}
        self._store("http", http.STORAGE_VERSION, stored, http.STORAGE_MINOR_VERSION)
        # These steps would set up cloud integrations.
        self._store("onboarding", 4, {"done": ["core_config", "analytics", "integration"]})
        self._store("core.network", 1, {"configured_adapters": ["lo"]})
        # The Marketplace sets itself up and calls the cloud, unless it has a disabled entry.
        marketplace = {"domain": "marketplace", "title": "Marketplace", "disabled_by": "user"}
        entry = marketplace | {"entry_id": "marketplace", "source": "system", "version": 1}
        self._store("core.config_entries", 1, {"entries": [entry | {"data": {}}]})

    def _store(self, key: str, version: int, data: object, minor_version: int = 1) -> None:
        envelope = {"version": version, "minor_version": minor_version, "key": key, "data": data}
        (self.folder / ".storage" / key).write_text(json.dumps(envelope))


def _reserve_port(wanted: int) -> socket.socket:
    """Bind without listening: Home Assistant can take the port, but nobody is dealt it as free."""
    placeholder = socket.socket()
    placeholder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        placeholder.bind((HOST, wanted))
    except OSError:
        placeholder.bind((HOST, 0))
    return placeholder
