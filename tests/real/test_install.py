"""A Home Assistant outside the checkout drives a sign, however the integration got there."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from contextlib import closing
from zipfile import ZipFile

import pytest

from demo.instance import ROOT, Instance
from emulator import Bus, FokGyem, TcpPort

from ..support.rig import text_on, until
from .conftest import complaints

SOURCE = ROOT / "custom_components/signs"
OFFLINE = "--no-index", "--no-deps", "--no-build-isolation", "--disable-pip-version-check"


def run(*command, cwd=ROOT):
    subprocess.run(command, cwd=cwd, check=True)


def pip(action, *arguments):
    run(sys.executable, "-m", "pip", action, *OFFLINE, *arguments)


def from_zip(work, config):
    run(sys.executable, "scripts/package", work)
    with ZipFile(work / json.loads((ROOT / "hacs.json").read_text())["filename"]) as archive:
        archive.extractall(config / "custom_components/signs")
    return config


def from_wheel(work, config):
    pip("wheel", "--wheel-dir", work, ROOT)
    pip("install", "--target", work / "site", *work.glob("signs-*.whl"))
    return work / "site"


def from_git(work, config):
    # A repository of the working tree, so that changes are tested before they are committed.
    repository = work / "repository"
    shutil.copytree(SOURCE, repository / "custom_components/signs")
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, repository)
    git = (
        "git",
        "-c",
        "user.name=Test",
        "-c",
        "user.email=test@example.com",
        "-c",
        "commit.gpgsign=false",
    )
    for step in (("init",), ("add", "."), ("commit", "--message", "Test")):
        run(*git, *step, cwd=repository)
    pip("install", "--target", work / "site", f"git+{repository.as_uri()}")
    return work / "site"


def files(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder) for path in found if "__pycache__" not in path.parts}


@pytest.mark.parametrize("install", [from_zip, from_wheel, from_git])
async def test_installed(tmp_path, install):
    instance, sign = Instance(tmp_path / "config"), FokGyem()
    site = install(tmp_path, instance.folder)
    assert files(site / "custom_components/signs") >= files(SOURCE)
    with closing(await TcpPort(Bus(sign, timed=False)).start()) as port:
        async with instance.running(os.environ | {"PYTHONPATH": str(site)}) as api:
            await api.add_sign("fokgyem", device=port.device)
            # The entity's id comes from the translations, and its letters from the fonts.
            await api.call("notify.send_message", "notify.fok_gyem_4_message", message="Győr")
            await until(lambda: text_on(sign) == "Győr")
            icon = await api.download("/api/brands/integration/signs/icon.png")
    assert icon == (SOURCE / "brand/icon.png").read_bytes()
    assert complaints(instance.log) == []


def test_the_manifest_and_the_wheel_agree():
    manifest = json.loads((SOURCE / "manifest.json").read_text())
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert (manifest["version"], manifest["requirements"]) == (
        project["version"],
        project["dependencies"],
    )
