"""Who may import what, and who may know a device type."""

import ast
import re
from pathlib import Path

import pytest

from .support.rig import TYPES

ROOT = Path(__file__).parent.parent
SIGNS = ROOT / "custom_components" / "signs"


def imports(path):
    """Yield the absolute name of everything that a file imports."""
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            yield from (
                ".".join(filter(None, (*base, node.module, each.name))) for each in node.names
            )


@pytest.mark.parametrize(
    ("files", "forbidden"),
    [
        ("custom_components/signs/content/**/*.py", r"homeassistant|asyncio|.*signs\.(?!content)"),
        ("custom_components/signs/link/*.py", r"homeassistant|.*signs\.(?!link)"),
        (
            "custom_components/signs/protocols/**/*.py",
            r"homeassistant|.*signs\.(?!content|link|protocols)",
        ),
        ("custom_components/signs/protocols/*/frames.py", r"asyncio|custom_components"),
        ("custom_components/signs/delivery/*.py", r"homeassistant"),
        ("emulator/*.py", r"homeassistant|custom_components"),
    ],
)
def test_imports(files, forbidden):
    names = [name for path in ROOT.glob(files) for name in imports(path)]
    assert names
    assert [name for name in names if re.match(forbidden, name)] == []


def test_only_protocols_and_forms_name_a_device_type():
    others = [
        path for path in SIGNS.rglob("*.py") if not {"protocols", "forms"} & set(path.parts[-3:])
    ]
    assert others
    assert [
        path.name
        for path in others
        if re.search(rf"\b({'|'.join(TYPES)})(?!n[aei])", path.read_text(), re.I)
    ] == []
