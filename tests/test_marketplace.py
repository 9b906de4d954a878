"""Home Assistant's own Marketplace checks and installs our repository, from a stand-in GitHub."""

import base64
import json
import subprocess
import sys
from dataclasses import replace
from logging import INFO
from pathlib import Path

import homeassistant
import pytest
from aiohttp import web
from homeassistant.components.marketplace import profiles
from homeassistant.components.marketplace.utils.validate import (
    INTEGRATION_MANIFEST_VALUES,
    REPOSITORY_MANIFEST_VALUES,
)
from homeassistant.helpers import issue_registry as ir
from pytest_homeassistant.common import MockConfigEntry

from tests.support.files import ROOT, SIGNS

MANIFEST = json.loads((SIGNS / "manifest.json").read_text())
NAME, TAG = "owner/signs", f"v{MANIFEST['version']}"


def contents(folder, base):
    found = (path for path in folder.rglob("*") if "__pycache__" not in path.parts)
    return {str(path.relative_to(base)): path.read_bytes() for path in found if path.is_file()}


@pytest.fixture
def files():
    """Return the files of the repository that the Marketplace may look at."""
    top = {path.name: path.read_bytes() for path in ROOT.iterdir() if path.is_file()}
    return top | contents(ROOT / "custom_components", ROOT) | contents(ROOT / "blueprints", ROOT)


@pytest.fixture
def assets(tmp_path):
    subprocess.run([sys.executable, "scripts/package", tmp_path / "dist"], cwd=ROOT, check=True)
    return contents(tmp_path / "dist", tmp_path / "dist")


@pytest.fixture
async def github(aiohttp_server, monkeypatch, files, assets):
    """Serve one repository with one release, and an empty catalog."""

    def answer(path):
        repository = f"/api/repos/{NAME}"
        if path == repository:
            return {"id": 1, "full_name": NAME, "default_branch": "main", "description": "Signs"}
        if path == f"{repository}/releases":
            listed = [{"name": name, "download_count": 0} for name in assets]
            return [{"tag_name": TAG, "draft": False, "prerelease": False, "assets": listed}]
        if path.startswith(f"{repository}/git/trees/"):
            folders = {str(each) for name in files for each in Path(name).parents[:-1]}
            kinds = dict.fromkeys(folders, "tree") | dict.fromkeys(files, "blob")
            return {"tree": [{"path": name, "type": kinds[name]} for name in sorted(kinds)]}
        if path.startswith(f"{repository}/branches/"):
            return {"commit": {"sha": "0" * 40}}
        if (name := path.removeprefix(f"{repository}/contents/")) in files:
            return {"content": base64.b64encode(files[name]).decode()}
        if path.startswith("/catalog/"):
            return [] if "removed" in path or "critical" in path else {}
        if path == "/api/rate_limit":
            return {"resources": {"core": {"remaining": 5000}}}
        return files.get(path.removeprefix(f"/raw/{NAME}/{TAG}/")) or assets.get(
            path.removeprefix(f"/github/{NAME}/releases/download/{TAG}/")
        )

    async def handle(request):
        if (body := answer(request.path)) is None:
            return web.json_response({"message": "Not Found"}, status=404)
        return web.Response(body=body) if isinstance(body, bytes) else web.json_response(body)

    app = web.Application()
    app.router.add_get("/{path:.*}", handle)
    server = await aiohttp_server(app)
    urls = {name: str(server.make_url(f"/{name}")) for name in ("api", "github", "raw", "catalog")}
    monkeypatch.setitem(profiles.PROFILES, profiles.GITHUB.id, replace(profiles.GITHUB, **urls))


@pytest.fixture
async def ask(github, hass, hass_ws_client, tmp_path):
    """Send a command as the Marketplace's panel does, in a home that has no Signs yet."""
    hass.config.config_dir = str(tmp_path)
    entry = MockConfigEntry(domain="marketplace", data={"token": "made-up"})
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await hass.async_block_till_done()
    client = await hass_ws_client(hass)

    async def ask(command, **data):
        await client.send_json_auto_id({"type": f"marketplace/{command}", **data})
        reply = await client.receive_json()
        if not reply["success"]:
            raise RuntimeError(reply["error"])
        return reply["result"]

    await ask("warning/accept")
    yield ask
    assert await hass.config_entries.async_unload(entry.entry_id)


async def install(ask):
    link = f"https://github.com/{NAME}"
    assert await ask("repositories/detect", repository=link) == {"categories": ["integration"]}
    await ask("repositories/add", repository=link, category="integration")
    await ask("repository/install", repository="1", version=TAG)


async def test_it_installs_from_a_link(hass, ask, tmp_path, caplog):
    await install(ask)
    installed = tmp_path / "custom_components/signs"
    licence = {"LICENSE": (ROOT / "LICENSE").read_bytes()}
    assert contents(installed, installed) == contents(SIGNS, SIGNS) | licence
    page = await ask("repository/info", repository_id="1")
    assert (page["name"], page["domain"], page["installed_version"]) == ("Signs", "signs", TAG)
    assert page["additional_info"].startswith("# Signs")
    # Not even a restart is asked for.
    assert [issue for domain, issue in ir.async_get(hass).issues if domain == "marketplace"] == []
    warnings = [
        text for name, level, text in caplog.record_tuples if "marketplace" in name and level > INFO
    ]
    # 2026.11 warns of the optional keys that it has itself filled with None.
    assert [text for text in warnings if not text.endswith("None is not valid")] == []


@pytest.mark.parametrize(
    ("change", "complaint"),
    [({"homeassistant": "2999.1.0"}, "2999"), ({"filename": "a.zip"}, "install_checks_failed")],
)
async def test_these_checks_can_fail(ask, files, change, complaint):
    files["hacs.json"] = json.dumps(json.loads(files["hacs.json"]) | change).encode()
    with pytest.raises(RuntimeError, match=complaint):
        await install(ask)


def test_the_manifests_hold_only_values_that_the_marketplace_knows():
    for key, value in json.loads((ROOT / "hacs.json").read_text()).items():
        assert REPOSITORY_MANIFEST_VALUES[key](value) == value
    for key, check in INTEGRATION_MANIFEST_VALUES.items():
        assert check(MANIFEST[key]) == MANIFEST[key]
    for key in ("categories", "connectivity"):
        listed = Path(homeassistant.__file__).with_name("generated") / f"integration_{key}.json"
        known = set()
        for each in json.loads(listed.read_text()):
            known.add(each["slug"])
            known.update(f"{each['slug']}.{sub['slug']}" for sub in each.get("subcategories", ()))
        assert set() < set(MANIFEST[key]) <= known
