"""The examples of docs/home-assistant.md, for the tests that follow its advice."""

import re

import yaml

from .files import ROOT

_GUIDE = (ROOT / "docs/home-assistant.md").read_text()


def block(start):
    """Return the one code block that begins so."""
    blocks = re.findall(r"```\w+\n(.*?)```", _GUIDE, re.S)
    (found,) = (each for each in blocks if each.startswith(start))
    return found


def configuration(domain):
    return yaml.safe_load(block(f"{domain}:"))
