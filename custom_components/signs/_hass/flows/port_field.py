"""The port in a form.

Home Assistant's list of ports shows a URL that was typed by hand as an unknown item, which cannot
be edited. So a form that starts with such a URL has a text box for it, with its secrets hidden,
and the list beneath.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import voluptuous as vol

from ..._engine.link.port import redact
from ..device_types.field import Field, TextBox, schema
from ..device_types.form import DEVICE

_LISTED_PORT = replace(DEVICE, name="listed_port", optional=True)
# What `redact` puts in a secret's place.
_HIDDEN = "REDACTED"


def schema_with_port(fields: Iterable[Field], values: Mapping[str, Any]) -> vol.Schema:
    """Return a form that starts with these values, and shows no secret."""
    device = values.get("device", "")
    if "://" not in device or device.startswith("esphome-hass://"):
        return schema(fields, values)
    shown: list[Field] = []
    for field in fields:
        is_port = field.name == DEVICE.name
        shown += (replace(field, selector=TextBox()), _LISTED_PORT) if is_port else (field,)
    return schema(shown, {**values, "device": redact(device)})


def chosen_port(user_input: Mapping[str, Any], before: str) -> str:
    """Return the port that was picked or typed, with the secrets that the form had hidden."""
    device: str = user_input.get(_LISTED_PORT.name) or user_input.get("device", "")
    if device == (shown := redact(before)):
        return before
    # The secrets are whatever the form left out between the parts that it showed.
    pattern = "(.*)".join(map(re.escape, shown.partition("://")[2].split(_HIDDEN)))
    if _HIDDEN in shown and (match := re.search(f"{pattern}$", before)):
        for secret in match.groups():
            device = device.replace(_HIDDEN, secret, 1)
    return device
