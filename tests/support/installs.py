"""Ways to install the integration, and what a real Home Assistant then logs about it."""

import json
import re
import shutil
import subprocess
import sys
from zipfile import ZipFile

from custom_components.signs._compat.paths import OLD_PATHS

from .files import ROOT, SIGNS


def complaints(log):
    """Return the log entries about us, other than the notice that every custom integration gets."""
    entries = re.split(r"\n(?=\d{4}-\d\d-\d\d )", log)
    about_us = re.compile(
        r"custom_components.signs|integration.{1,3}signs|\bsigns\.|serialx|anyascii|blocking call"
    )
    return [each for each in entries if about_us.search(each) and "has not been tested" not in each]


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


def over_an_older_release(work, config):
    """Unpack the zip over a file at each path of 0.2.0; loading any of those is an error."""
    for path in OLD_PATHS:
        is_package = any(other.startswith(f"{path}.") for other in OLD_PATHS)
        name = path.replace(".", "/") + ("/__init__.py" if is_package else ".py")
        leftover = config / "custom_components/signs" / name
        leftover.parent.mkdir(parents=True, exist_ok=True)
        leftover.write_text("raise RuntimeError('a file of the older release was loaded')")
    return from_zip(work, config)


def from_wheel(work, config):
    pip("wheel", "--wheel-dir", work, ROOT)
    pip("install", "--target", work / "site", *work.glob("signs-*.whl"))
    return work / "site"


def from_git(work, config):
    # A repository of the working tree, so that changes are tested before they are committed.
    repository = work / "repository"
    shutil.copytree(SIGNS, repository / "custom_components/signs")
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
