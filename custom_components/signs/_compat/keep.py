"""Adds a released name to the module or the class that had it."""

import sys
from collections.abc import Callable
from typing import Any

ROOT = __name__.rsplit(".", 2)[0]


def keep(owner: str | type, **names: object) -> None:
    """Add names to a class, or to the module at an old path."""
    target = sys.modules[f"{ROOT}.{owner}"] if isinstance(owner, str) else owner
    for name, value in names.items():
        setattr(target, name, value)


def kept_in[T: Callable[..., Any]](owner: str | type) -> Callable[[T], T]:
    """Add a function or a class under its own name."""

    def add(retired: T) -> T:
        keep(owner, **{retired.__name__: retired})
        return retired

    return add
