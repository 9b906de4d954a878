"""What a failed picture check tried, to paste into an issue."""

from textwrap import fill

from homeassistant.const import __version__ as core_version
from homeassistant.loader import async_get_loaded_integration

from ..._engine.protocols.client import Config
from ...const import DOMAIN
from .draft import Draft
from .picture_check import PictureCheck

# A path may hold an adapter's serial number, and a URL a host and a key.
_PRIVATE = {"device", "host"}
# What a phone shows without scrolling.
_WIDTH = 33


def report(draft: Draft, check: PictureCheck) -> str:
    """Return a Markdown code block that names no path, host or key."""
    version = async_get_loaded_integration(draft.hass, DOMAIN).version
    config, port = draft.config, draft.port
    shown = {field.name for field in (*draft.form.fields, *draft.form.readings)}
    shown = (shown | set(draft.form.unprobed)) - _PRIVATE
    scheme = port.device.partition("://")[0] if port.is_remote else "a local port"
    lines = [
        f"Signs {version}, Home Assistant {core_version}",
        f"{draft.form.client.model} on {scheme}",
        " ".join(f"{key}={value}" for key, value in config.items() if key in shown),
    ]
    tries = list(check.history)
    if check.trial and not any(trial is check.trial for trial, _ in tries):
        tries.append((check.trial, "something else"))
    for number, (trial, seen) in enumerate(tries, 1):
        answer = "answered" if trial.sent.answered else "no answer"
        lines.append(f"{number}. {_changes(config, trial.config)}: {answer}, saw {seen}")
    if check.ruled_out:
        lines.append(
            "Ruled out: " + "; ".join(_changes(config, tried) for tried in check.ruled_out)
        )
    return "\n".join(
        ("```", *(fill(line, _WIDTH, subsequent_indent="  ") for line in lines), "```")
    )


def _changes(config: Config, tried: Config) -> str:
    changed = (key for key in tried if tried[key] != config.get(key) and key not in _PRIVATE)
    return " ".join(f"{key}={tried[key]}" for key in changed) or "as above"
