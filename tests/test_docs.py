"""Runs every YAML example in the docs; a `# Shows:` comment is checked on the emulator."""

import asyncio
import re

import pytest
import yaml
from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.loader import async_get_integration
from homeassistant.setup import async_setup_component
from PIL import Image

from tests.support.dots import read_dots
from tests.support.files import ROOT
from tests.support.live import set_recipe_states

PAGES = [ROOT / "README.md", ROOT / "info.md", *sorted(ROOT.glob("docs/*.md"))]
EXAMPLES = {
    f"{page.stem}-{number}": block
    for page in PAGES
    for number, block in enumerate(re.findall(r"```yaml\n(.*?)```", page.read_text(), re.S), 1)
    # The card's own test puts the first on a dashboard, and test_home.py runs the second.
    if not block.startswith(("type: custom:signs-card", "automation:"))
}
SIGNS = {
    "display": ("nd48", {"data_length": "none"}),
    "board": ("mnum", {"lines": 2}),
    "panel": ("combi", {}),
    "video": ("itext", {}),
    "bus_sign": ("fokgyem", {"width": 112, "height": 16}),
}


def reading(sign):
    if sign.entry.data["type"] != "fokgyem":
        return sign.text.replace("\n", " / ")
    rows = sign.device.lines
    top = next(number for number, row in enumerate(rows) if "#" in row)
    return read_dots(rows[top : top + 7])


@pytest.mark.parametrize("example", EXAMPLES.values(), ids=EXAMPLES)
async def test_example(hass, rig, clock, tmp_path, example):
    if isinstance(config := yaml.safe_load(example), dict):
        (domain,) = config
        component = await (await async_get_integration(hass, domain)).async_get_component()
        assert component.CONFIG_SCHEMA(config)[domain]
        return
    Image.radial_gradient("L").save(tmp_path / "logo.png")
    hass.config.media_dirs = {"local": str(tmp_path)}
    assert await async_setup_component(hass, "media_source", {})
    hass.states.async_set("sensor.outdoor_temperature", "21.5", {"unit_of_measurement": "°C"})
    (name,) = set(re.findall(r"notify\.(\w+)_message\b", example)) - {"send"}
    kind, settings = SIGNS[name]
    sign = await rig.add(kind, load=False, **settings)
    hass.config_entries.async_update_entry(sign.entry, title=name)
    await sign.load()
    await set_recipe_states(hass, clock)
    seen = []

    async def look(call):
        await asyncio.sleep(0.1)
        seen.append(reading(sign))

    hass.services.async_register("test", "look", look)
    shows = re.compile(r"^ *# Shows: (.*)$", re.M)
    steps = cv.SCRIPT_SCHEMA(yaml.safe_load(shows.sub("- action: test.look", example)))
    await Script(hass, steps, "example", "test").async_run(context=Context())
    # A change of address reloads the sign.
    await asyncio.sleep(5)
    assert seen == shows.findall(example)
    assert sign.frames


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in slugs
