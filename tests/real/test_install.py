"""A Home Assistant outside the checkout drives a sign, however the integration got there."""

import json
import os
import tomllib
from contextlib import closing

import pytest

from demo.instance import Instance
from emulator import Bus, FokGyem, TcpPort
from tests.support.files import ROOT, SIGNS
from tests.support.installs import (
    complaints,
    from_git,
    from_wheel,
    from_zip,
    over_an_older_release,
)
from tests.support.rig import text_on, until


def files(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder) for path in found if "__pycache__" not in path.parts}


@pytest.mark.parametrize("install", [from_zip, over_an_older_release, from_wheel, from_git])
async def test_installed(tmp_path, install):
    instance, sign = Instance(tmp_path / "config"), FokGyem()
    site = install(tmp_path, instance.folder)
    assert files(site / "custom_components/signs") >= files(SIGNS)
    with closing(await TcpPort(Bus(sign, timed=False)).start()) as port:
        async with instance.running(os.environ | {"PYTHONPATH": str(site)}) as api:
            await api.add_sign("fokgyem", device=port.device)
            # The entity's id comes from the translations, and its letters from the fonts.
            await api.call("notify.send_message", "notify.fok_gyem_4_message", message="Győr")
            await until(lambda: text_on(sign) == "Győr")
            icon = await api.download("/api/brands/integration/signs/icon.png")
    assert icon == (SIGNS / "brand/icon.png").read_bytes()
    assert complaints(instance.log) == []


def test_the_manifest_and_the_wheel_agree():
    manifest = json.loads((SIGNS / "manifest.json").read_text())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert (manifest["version"], manifest["requirements"]) == (
        project["version"],
        project["dependencies"],
    )
