"""The one test that imports through the paths of 0.1 and 0.2."""

import json
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

# What each public module of those releases defined.
RELEASED = json.loads(Path(__file__).with_name("released_names.json").read_text())


def old(path):
    return import_module(f"custom_components.signs.{path}".rstrip("."))


@pytest.mark.parametrize("path", RELEASED)
def test_every_released_name_is_there(path):
    def find(name):
        return reduce(lambda owner, part: getattr(owner, part, ...), name.split("."), old(path))

    assert [name for name in RELEASED[path].split() if find(name) is ...] == []


def test_an_old_path_gives_the_same_module():
    import custom_components.signs.content.message

    from custom_components.signs._engine.model import message

    assert custom_components.signs.content.message is message
