"""Print what the installed Home Assistant needs to start with Signs and no package index."""

import json
from pathlib import Path

from homeassistant import bootstrap, components

COMPONENTS = Path(components.__file__).parent
EXTRA_DOMAINS = ("usb", "media_source", "stream", "image_upload", "local_calendar", "local_todo")


def main() -> None:
    """Walk the manifests of every integration that a bare start or the demo loads."""
    pending = {*bootstrap.DEFAULT_INTEGRATIONS, *EXTRA_DOMAINS}
    seen: set[str] = set()
    esphome = json.loads((COMPONENTS / "esphome" / "manifest.json").read_text())["requirements"]
    # serialx opens ESPHome URLs only if their library is there.
    requirements = {"aiohasupervisor", *(each for each in esphome if "aioesphomeapi" in each)}
    while pending:
        seen.add(domain := pending.pop())
        manifest = json.loads((COMPONENTS / domain / "manifest.json").read_text())
        requirements.update(manifest.get("requirements", ()))
        pending.update(set(manifest.get("dependencies", ())) - seen)
    print("\n".join(sorted(requirements)))


if __name__ == "__main__":
    main()
