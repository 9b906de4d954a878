"""Lets a field's check say what it takes, so that no field needs an error text of its own.

`Takes` names a sentence under `exceptions` in the translations, such as "Give a whole number from
1 to 50". Our own checks carry one. For Home Assistant's checks and selectors, `takes_of` reads it
from what they are.
"""

from collections.abc import Callable, Iterable
from types import FunctionType
from typing import Any

import voluptuous as vol
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import selector


def _spelled(value: object) -> str:
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


class Takes:
    """What a field takes; as a decorator, it gives that to a check."""

    def __init__(self, key: str, **details: object) -> None:
        self.key = key
        self.details = {name: _spelled(value) for name, value in details.items()}

    def __call__[T: Callable[..., Any]](self, check: T) -> T:
        vars(check)["takes"] = self
        return check


TEXT = Takes("takes_text")
ANY_FINITE_NUMBER = Takes("takes_any_number")
_BOOLEAN, _ENTITY = Takes("takes_boolean"), Takes("takes_entity")
_FUNCTIONS: dict[object, Takes] = {cv.boolean: _BOOLEAN, cv.entity_id: _ENTITY}
_SELECTORS = (
    (selector.BooleanSelector, _BOOLEAN),
    (selector.EntitySelector, _ENTITY),
    (selector.NumberSelector, ANY_FINITE_NUMBER),
    (selector.SelectSelector, TEXT),
    (selector.SerialPortSelector, TEXT),
    (selector.TextSelector, TEXT),
)


def takes_of(check: object) -> Takes | None:
    """Return what a check or a selector takes, if it says."""
    match check:
        case object(takes=Takes() as own):
            return own
        case vol.In():
            return one_of(check.container)
        case selector.SelectSelector() if not check.config.get("custom_value"):
            options = check.config["options"]
            takes = one_of(each if isinstance(each, str) else each["value"] for each in options)
            return Takes("takes_some_of", **takes.details) if check.config["multiple"] else takes
        case selector.NumberSelector() if "min" in check.config and "max" in check.config:
            key = "takes_whole_number" if check.config["step"] == 1 else "takes_number"
            return Takes(key, least=check.config["min"], most=check.config["max"])
    return _FUNCTIONS.get(check) if isinstance(check, FunctionType) else _of_selector(check)


def one_of(options: Iterable[object]) -> Takes:
    """Return what a field with a few choices takes."""
    return Takes("takes_one_of", options=", ".join(map(str, options)))


def _of_selector(check: object) -> Takes | None:
    return next((takes for kind, takes in _SELECTORS if isinstance(check, kind)), None)
