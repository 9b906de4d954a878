"""Translations, icons and descriptions stay in step with the code."""

import re
from pathlib import Path

import homeassistant.components
import pytest
import yaml

from custom_components.signs._hass.device_types import FORMS
from custom_components.signs._hass.services import ACTIONS
from tests.support.files import SIGNS
from tests.support.strings import ENGLISH, labelled, read


def flat(tree, path=()):
    found = {}
    for key, value in tree.items():
        found |= flat(value, (*path, key)) if isinstance(value, dict) else {(*path, key): value}
    return found


def leaves(fields):
    """Return an action's fields without their sections."""
    return {
        name: leaf
        for key, field in fields.items()
        for name, leaf in field.get("fields", {key: field}).items()
    }


@pytest.mark.parametrize("language", ["es", "fr", "hu", "pl"])
def test_a_language_has_the_keys_and_placeholders_of_english(language):
    def marks(texts):
        return {key: sorted(re.findall(r"\{.*?\}|`.*?`", text)) for key, text in texts.items()}

    english, other = flat(ENGLISH), flat(read(f"translations/{language}.json"))
    assert marks(other) == marks(english)
    assert [key for key, text in other.items() if text != text.strip() or not text] == []
    sentences = (key for key, text in english.items() if text.endswith(".") and len(text) > 20)
    assert [key for key in sentences if other[key] == english[key]] == []
    # The frontend reads an apostrophe before a placeholder as a quote.
    assert [key for key, text in other.items() if "'{" in text] == []


def test_texts_that_are_not_markdown_get_none():
    texts = flat(ENGLISH)
    titles = [text for key, text in texts.items() if key[0] == "issues" and key[-1] == "title"]
    assert [title for title in titles if "{name}" in title] == []
    page_errors = ENGLISH["config_subentries"]["page"]["error"].values()
    assert [text for text in page_errors if "`" in text] == []


def test_every_action_is_described_and_has_an_icon():
    names = {action.name for action in ACTIONS}
    assert set(read("services.yaml")) == set(ENGLISH["services"]) == names
    assert set(read("icons.json")["services"]) == names


@pytest.mark.parametrize("action", ACTIONS, ids=lambda action: action.name)
def test_an_actions_form_matches_its_schema(action):
    form, texts = (
        read("services.yaml")[action.name].get("fields", {}),
        ENGLISH["services"][action.name],
    )
    fields = leaves(form)
    assert {name: field.get("required", False) for name, field in fields.items()} == {
        str(key): type(key).__name__ == "Required" for key in action.fields
    }
    assert {name: set(text) for name, text in texts.get("fields", {}).items()} == {
        name: {"name", "description"} for name in fields
    }
    sections = {name for name, field in form.items() if "fields" in field}
    assert set(texts.get("sections", {})) == sections
    assert set(read("icons.json")["services"][action.name].get("sections", {})) == sections
    checks = {str(key): check for key, check in action.fields.items()}
    for name, field in fields.items():
        if select := field["selector"].get("select"):
            options = ENGLISH["selector"][select["translation_key"]]["options"]
            assert [checks[name](option) for option in select["options"]] == list(options)


@pytest.mark.parametrize("kind", FORMS)
def test_every_field_has_a_label_and_help(kind):
    steps = (
        (ENGLISH["config"]["step"][kind], FORMS[kind].fields),
        (ENGLISH["options"]["step"]["init"], FORMS[kind].options),
    )
    assert kind in ENGLISH["config"]["step"]["user"]["menu_options"]
    for step, fields in steps:
        assert [each.name for each in fields if each.name not in labelled(step, each.section)] == []


@pytest.mark.parametrize(
    ("error", "texts"),
    [
        ("FormError", ENGLISH["config"]["error"]),
        ("InputError", ENGLISH["exceptions"] | ENGLISH["config_subentries"]["page"]["error"]),
    ],
)
def test_every_error_has_a_text(error, texts):
    source = "".join(path.read_text() for path in SIGNS.rglob("*.py"))
    keys = set(re.findall(rf'{error}\([\w. ]*"(\w+)"', source))
    assert len(keys) > 10
    assert keys - set(texts) == set()


def test_every_quality_rule_is_met_or_has_a_reason():
    model = Path(homeassistant.components.__file__).with_name("lametric") / "quality_scale.yaml"
    rules = read("quality_scale.yaml")["rules"]
    assert set(rules) >= set(yaml.safe_load(model.read_text())["rules"])
    assert [name for name, rule in rules.items() if rule != "done" and not rule["comment"]] == []
