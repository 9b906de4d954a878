"""Who may import what, which modules are public, and who may know a device type."""

import ast
import re
from graphlib import TopologicalSorter

import pytest

from custom_components.signs._compat.paths import OLD_PATHS
from tests.support.files import ROOT, SIGNS
from tests.support.rig import TYPES

PACKAGE = "custom_components.signs"
PLATFORMS = "binary_sensor button event image notify number select sensor switch text"
PUBLIC = {
    "__init__",
    "config_flow",
    "const",
    "diagnostics",
    "entity",
    "repairs",
    *PLATFORMS.split(),
}
# Each part, and those that it may import, along with all that they may.
MAY_IMPORT = {
    "_engine.model": [],
    "_engine.text": ["_engine.model"],
    "_engine.fonts": ["_engine.text"],
    "_engine.layout": ["_engine.fonts"],
    "_engine.pictures": ["_engine.layout"],
    "_engine.preview": ["_engine.fonts"],
    "_engine.schedule": ["_engine.layout"],
    "_engine.link": [],
    "_engine.protocols": ["_engine.layout", "_engine.link"],
    "_engine.delivery": ["_engine.protocols", "_engine.schedule"],
    "_engine": [],
    "const": [],
    # The modules that all of its packages share.
    "_hass": ["const", "_engine.delivery", "_engine.pictures", "_engine.preview"],
    "_hass.device_types": ["_hass"],
    "_hass.pages": ["_hass"],
    "_hass.storage": ["_hass.device_types", "_hass.pages"],
    "_hass.sign": ["_hass.storage"],
    "_hass.services": ["_hass.sign"],
    "_hass.flows": ["_hass.sign"],
    "_hass.card": ["_hass.sign"],
    "public": ["_hass.services", "_hass.flows", "_hass.card"],
    "_compat": ["public"],
}


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


MODULES = {module_name(path): path for path in SIGNS.rglob("*.py")}


def imports(path):
    """Yield the absolute name of everything that a file imports, for typing too."""
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            yield from (
                ".".join(filter(None, (*base, node.module, each.name))) for each in node.names
            )


def our_imports(path):
    names = (name for name in imports(path) if name.startswith(PACKAGE))
    return {name if name in MODULES else name.rpartition(".")[0] for name in names}


def part_of(module):
    inner = module.removeprefix(PACKAGE).lstrip(".")
    parts = (part for part in MAY_IMPORT if f"{inner}.".startswith(f"{part}."))
    return max(parts, key=len, default="public")


def allowed(part):
    return {part}.union(*map(allowed, MAY_IMPORT[part]))


def test_imports_run_one_way_and_only_the_start_imports_compat():
    against_the_rule = [
        (module, imported)
        for module, path in MODULES.items()
        for imported in our_imports(path)
        if part_of(imported) not in allowed(part_of(module))
    ]
    assert against_the_rule == [(PACKAGE, f"{PACKAGE}._compat")]


def test_no_modules_import_each_other():
    graph = {module: our_imports(path) for module, path in MODULES.items()}
    assert set(TopologicalSorter(graph).static_order()) == set(MODULES)


def test_every_package_has_its_place_and_its_tests():
    packages = [path.parent for path in SIGNS.glob("_[eh]*/*/__init__.py")]
    assert packages
    for package in packages:
        assert f"{package.parent.name}.{package.name}" in MAY_IMPORT
        assert list((ROOT / "tests" / package.parent.name[1:] / package.name).glob("test_*.py"))


def test_the_public_modules():
    assert {path.stem for path in SIGNS.glob("*.py")} == PUBLIC
    roots = {path.parent.name for path in SIGNS.glob("*/__init__.py")}
    assert roots == {"_compat", "_engine", "_hass"}
    assert list(SIGNS.glob("*/**/_[!_]*.py")) == []


@pytest.mark.parametrize(
    ("files", "forbidden"),
    [
        ("custom_components/signs/_engine/**/*.py", r"homeassistant|voluptuous"),
        *(
            (f"custom_components/signs/_engine/{pure}/*.py", r"asyncio")
            for pure in ("model", "text", "fonts", "layout", "pictures", "preview", "schedule")
        ),
        ("custom_components/signs/_engine/protocols/*/frames.py", r"asyncio|custom_components"),
        ("emulator/*.py", r"homeassistant|custom_components"),
        ("tests/**/*.py", r"tests\.(?!support)"),
    ],
)
def test_forbidden_imports(files, forbidden):
    names = [name for path in ROOT.glob(files) for name in imports(path)]
    assert names
    assert [name for name in names if re.match(forbidden, name)] == []


def test_only_one_test_uses_the_old_paths():
    old = tuple(f"{PACKAGE}.{path}." for path in OLD_PATHS)
    folders = ("benchmarks", "custom_components", "demo", "scripts", "tests")
    users = {
        path.name
        for folder in folders
        for path in (ROOT / folder).rglob("*.py")
        if any(f"{name}.".startswith(old) for name in imports(path))
    }
    assert users == {"test_old_paths.py"}


def test_only_protocols_and_device_types_name_a_type():
    may_name = {"protocols", "device_types", "_compat"}
    others = [path for path in MODULES.values() if may_name.isdisjoint(path.parts)]
    assert others
    assert [
        path.name
        for path in others
        if re.search(rf"\b({'|'.join(TYPES)})(?!n[aei])", path.read_text(), re.I)
    ] == []
