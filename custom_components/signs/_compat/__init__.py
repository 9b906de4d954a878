"""Keeps the import paths and the names of earlier releases working.

Each old path is put into `sys.modules`, as another name for the module that took its place. Python
looks there before it looks at the disk. So an old path reads no file in the event loop, and the
files that an upgrade leaves behind are never loaded. The `retired_*` modules then add the names
that the product no longer has to the modules and classes that had them.
"""

import sys
from importlib import import_module
from types import ModuleType

from .keep import ROOT
from .paths import OLD_PATHS


def install() -> None:
    """Make every released name importable."""
    for old, new in OLD_PATHS.items():
        path = f"{ROOT}.{old}"
        sys.modules[path] = module = import_module(f"{ROOT}.{new}") if new else ModuleType(path)
        parent, _, name = path.rpartition(".")
        setattr(sys.modules[parent], name, module)
    for area in ("forms", "pages", "schedule", "sign", "text", "wire"):
        import_module(f".retired_{area}", __name__)
