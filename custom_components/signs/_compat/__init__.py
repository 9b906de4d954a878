"""Keeps the import paths and the names of earlier releases working.

Each old path is put into `sys.modules`, as another name for the module that took its place. Python
looks there before it looks at the disk. So an old path reads no file in the event loop, and the
files that an upgrade leaves behind are never loaded. `retired.py` then adds the names that the
product no longer has to the modules and classes that had them.
"""

import sys
from importlib import import_module
from types import ModuleType

from .paths import OLD_PATHS

_ROOT = __name__.rpartition(".")[0]


def install() -> None:
    """Make every released name importable."""
    for old, new in OLD_PATHS.items():
        path = f"{_ROOT}.{old}"
        sys.modules[path] = module = import_module(f"{_ROOT}.{new}") if new else ModuleType(path)
        parent, _, name = path.rpartition(".")
        setattr(sys.modules[parent], name, module)
    import_module(".retired", __name__)
