"""Runs every YAML example in the docs; a `# Shows:` comment is checked on the emulator.

An example in a reference page stands alone. The README and the guides are followed from the top,
with the demo's signs and helpers, as a reader would follow them.
"""

import asyncio
import json
import re
import shutil

import pytest
import yaml
from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.entity_platform import async_get_platforms
from homeassistant.helpers.script import Script
from homeassistant.helpers.template import Template
from homeassistant.loader import async_get_integration
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import load_yaml_dict
from PIL import Image

from tests.support.dots import read_dots
from tests.support.files import ROOT
from tests.support.live import set_recipe_states
from tests.support.rig import until

GUIDES = [ROOT / "README.md", *sorted(ROOT.glob("docs/guides/*.md"))]
REFERENCE = [ROOT / "info.md", *sorted(ROOT.glob("docs/*.md"))]
YAML = re.compile(r"```yaml\n(.*?)```", re.S)
SHOWS = re.compile(r"^ *# Shows: (.*)$", re.M)
EXAMPLES = {
    f"{page.stem}-{number}": block
    for page in REFERENCE
    for number, block in enumerate(YAML.findall(page.read_text()), 1)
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
DEMO_SIGNS = {
    "nd48_rs_02": ("nd48", {"address": "02", "data_length": "none"}),
    "mnum_127_0_0_1": ("mnum", {"lines": 2, "digits": 6}),
    "combi_simplex_1": ("combi", {}),
    "itext_1": ("itext", {}),
    "fok_gyem_4": ("fokgyem", {"width": 112, "height": 16}),
}
DEMO_HELPERS = ("input_number", "input_text", "counter", "timer", "template", "conversation")


def reading(sign):
    if sign.entry.data["type"] != "fokgyem":
        return sign.text.replace("\n", " / ")
    rows = sign.device.lines
    top = next(number for number, row in enumerate(rows) if "#" in row)
    return read_dots(rows[top : top + 7])


async def add_named(hass, rig, name, kind, settings):
    sign = await rig.add(kind, load=False, **settings)
    hass.config_entries.async_update_entry(sign.entry, title=name)
    await sign.load()
    return sign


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
    sign = await add_named(hass, rig, name, *SIGNS[name])
    await set_recipe_states(hass, clock)
    seen = []

    async def look(call):
        await asyncio.sleep(0.1)
        seen.append(reading(sign))

    hass.services.async_register("test", "look", look)
    steps = cv.SCRIPT_SCHEMA(yaml.safe_load(SHOWS.sub("- action: test.look", example)))
    await Script(hass, steps, "example", "test").async_run(context=Context())
    # A change of address reloads the sign.
    await asyncio.sleep(5)
    assert seen == SHOWS.findall(example)
    assert sign.frames


@pytest.mark.parametrize("guide", GUIDES, ids=lambda guide: guide.name)
async def test_guide(hass, rig, clock, tmp_path, guide):
    text = guide.read_text()
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(ROOT / "blueprints", tmp_path / "blueprints")
    # Of the recipes' entities, the guides need the calendar; the demo brings the rest.
    await set_recipe_states(hass, clock)
    for entity_id in set(hass.states.async_entity_ids()) - {"calendar.family"}:
        hass.states.async_remove(entity_id)
    demo = await hass.async_add_executor_job(
        load_yaml_dict, ROOT / "demo/config/configuration.yaml"
    )
    for domain in ("homeassistant", *DEMO_HELPERS):
        assert await async_setup_component(
            hass, domain, {name: demo[name] or {} for name in DEMO_HELPERS}
        )
    (name,) = set(re.findall(r"notify\.(\w+)_message\b", text))
    sign = await add_named(hass, rig, name, *DEMO_SIGNS[name])

    for example in YAML.findall(text):
        config, before = yaml.safe_load(example), sign.device.lines
        if "use_blueprint" in config:
            assert await async_setup_component(hass, "automation", {"automation": config})
            continue
        await Script(hass, cv.SCRIPT_SCHEMA(config), "guide", "test").async_run(context=Context())
        await asyncio.sleep(2)
        assert sign.device.lines != before, example
        # Dashes would mean that the demo lacks an entity, or that a value does not fit.
        assert "--" not in sign.state("sensor", "showing").state, example
        for shown in SHOWS.findall(example):
            assert reading(sign) == shown
    # A running timer, or a template that reads the time, would outlast the test.
    await hass.services.async_call("timer", "cancel", {"entity_id": "all"}, blocking=True)
    for platform in async_get_platforms(hass, "template"):
        await platform.async_reset()


async def test_the_workshop_guide_lists_the_displays_that_are_down(hass, rig):
    guide = (ROOT / "docs/guides/workshop.md").read_text()
    template = Template(re.search(r"```jinja\n(.*?)```", guide, re.S)[1], hass)
    away, _ = await rig.add("nd48"), await rig.add("nd48")
    assert template.async_render() == "Down: none"
    away.port.go_down()
    await until(lambda: away.connection == "off", 30)
    assert template.async_render() == f"Down: {away.entry.title}"


def fields_of(form):
    """Return the names of an action's fields, inside its sections too."""
    return [
        name
        for key, field in form.get("fields", {}).items()
        for name in (fields_of(field) if "fields" in field else [key])
    ]


def test_the_table_of_fields_names_each_field_once_with_its_actions():
    section = (ROOT / "docs/actions.md").read_text().partition("\n## Fields")[2].partition("\n#")[0]
    rows = [row.split("|")[1:4] for row in section.splitlines() if row.startswith("| `")]
    listed = []
    for names, _, where in rows:
        places = re.findall(r"`(\w+)`", where) + ["set_page", "alert", "preview"] * (
            "Pages" in where
        )
        listed += [
            (name, sorted(places), "form" in where) for name in re.findall(r"`(\w+)`", names)
        ]
    actions = yaml.safe_load((ROOT / "custom_components/signs/services.yaml").read_text())
    taken_by = {}
    for action, form in actions.items():
        for name in fields_of(form):
            taken_by.setdefault(name, []).append(action)
    page_form = json.loads((ROOT / "custom_components/signs/translations/en.json").read_text())[
        "config_subentries"
    ]["page"]["step"]
    steps = [page_form["user"], page_form["details"], *page_form["details"]["sections"].values()]
    in_form = {name for step in steps for name in step["data"]}
    assert sorted(listed) == sorted(
        (name, sorted(places), name in in_form) for name, places in taken_by.items()
    )


@pytest.mark.parametrize("page", GUIDES + REFERENCE, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert anchor in slugs, path
