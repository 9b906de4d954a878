"""The set-up form of each device type, and the registry of types."""

from typing import Any

from homeassistant.config_entries import ConfigEntry

from .combi import CombiForm
from .fokgyem import FokGyemForm
from .form import Form
from .itext import ItextForm
from .mnum import MnumForm
from .nd48 import Nd48Form

FORMS: dict[str, Form] = {
    "nd48": Nd48Form(),
    "mnum": MnumForm(),
    "combi": CombiForm(),
    "itext": ItextForm(),
    "fokgyem": FokGyemForm(),
}


def form_of(entry: ConfigEntry) -> Form:
    """Return the form of an entry's device type."""
    return FORMS[entry.data["type"]]


def config_of(entry: ConfigEntry) -> dict[str, Any]:
    """Return an entry's data and options together, with defaults for what it lacks."""
    return {**form_of(entry).defaults, **entry.data, **entry.options}
