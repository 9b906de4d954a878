"""Every field of every action and form explains a wrong value; the fields are found, not listed."""

import re

import pytest
import voluptuous as vol
from homeassistant.core import Context
from homeassistant.data_entry_flow import InvalidData, section
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.helpers.selector import BooleanSelector
from homeassistant.helpers.translation import async_load_integrations

from custom_components.signs._hass.device_types.field import TextBox
from custom_components.signs._hass.services import ACTIONS
from tests.support.checks import fails
from tests.support.flows import fill, open_form, placed, start, starting_values
from tests.support.rig import TYPES
from tests.support.strings import ENGLISH, read

LANGUAGES = ["en", "es", "fr", "hu", "pl"]
# No field takes the first. The others are wrong for some.
NEVER_RIGHT = {"no": {"such": object()}}
SOMETIMES_WRONG = [None, "", "wrong", -1, 0, 1.5, 1e300, 10**400, "nan", [[]], "x" * 5000, "\ud800"]
RIGHT = {"message": "A", "id": "a", "bank": 1, "duration": 5, "function": "keys"}


async def speak(hass, language):
    """Set the language, and return a pattern for each sentence that says what a field takes."""
    hass.config.language = language
    await async_load_integrations(hass, {"signs"})
    texts = read(f"translations/{language}.json")
    return texts, [
        re.compile(re.sub(r"\\\{\w+\\\}", ".*", re.escape(text["message"])))
        for key, text in texts["exceptions"].items()
        if key.startswith("takes_") and key != "takes_another"
    ]


def explains(text, label, sentences):
    return label in text and len(text) < 400 and any(each.fullmatch(text) for each in sentences)


@pytest.mark.parametrize("language", LANGUAGES)
async def test_every_field_of_every_action(hass, rig, language):
    sign = await rig.add("combi")
    texts, sentences = await speak(hass, language)
    unexplained = []
    for action in ACTIONS:
        schema = hass.services.async_services_for_domain("signs")[action.name].schema
        needed = {str(key): RIGHT.get(key, 1) for key in action.fields if type(key) is vol.Required}
        for name in map(str, action.fields):
            label = f"{texts['services'][action.name]['fields'][name]['name']} ({name})"
            for value in (NEVER_RIGHT, *SOMETIMES_WRONG):
                try:
                    schema({"entity_id": sign.entity_id(), **needed, name: value})
                except ServiceValidationError as error:
                    if not explains(str(error), label, sentences):
                        unexplained.append((action.name, str(error)))
                else:
                    assert value is not NEVER_RIGHT, (action.name, name)
    assert unexplained == []


def questions(schema, path=()):
    for key, field in schema.schema.items():
        if isinstance(field, section):
            yield from questions(field.schema, (*path, "sections", str(key)))
        else:
            yield path, str(key), field


async def unexplained_in(flows, form, step_texts, sentences):
    """Give each question a wrong answer, and return what was said if it does not explain."""
    unexplained = []
    for path, name, field in questions(form["data_schema"]):
        # These take anything: a switch reads it as on, and a flow checks a text box itself.
        if isinstance(field, BooleanSelector | TextBox):
            continue
        answers = placed(form, starting_values(form) | {name: NEVER_RIGHT})
        try:
            result = await flows.async_configure(form["flow_id"], answers)
            said = [result["description_placeholders"]["reason"]]
        except InvalidData as error:
            said = [error.schema_errors.get(name, ""), *error.schema_errors.get("base", [])]
        labels = step_texts[path[0]][path[1]] if path else step_texts
        if not any(explains(text, labels["data"][name], sentences) for text in said):
            unexplained.append((form["step_id"], name, said))
    return unexplained


@pytest.mark.parametrize(("kind", "language"), list(zip(TYPES, LANGUAGES, strict=True)))
async def test_every_field_of_a_signs_forms(hass, rig, kind, language):
    sign, entries = await rig.add(kind), hass.config_entries
    texts, sentences = await speak(hass, language)
    editing = {"source": "reconfigure", "entry_id": sign.entry.entry_id}
    forms = [
        (entries.flow, "config", await start(hass, kind)),
        (entries.flow, "config", await start(hass, "search")),
        (entries.flow, "config", await entries.flow.async_init("signs", context=editing)),
        (entries.options, "options", await entries.options.async_init(sign.entry.entry_id)),
    ]
    for flows, category, form in forms:
        step_texts = texts[category]["step"][form["step_id"]]
        assert await unexplained_in(flows, form, step_texts, sentences) == []


@pytest.mark.parametrize(("kind", "language"), [("combi", "pl"), ("fokgyem", "en")])
@pytest.mark.parametrize(
    "subject",
    [{}, {"source": "sensor.a"}, {"source": "weather.a"}, {"template": "A"}, {"clock": "time"}],
)
async def test_every_field_of_the_page_form(hass, rig, kind, language, subject):
    sign = await rig.add(kind)
    texts, sentences = await speak(hass, language)
    form = await open_form(sign)
    if subject:
        form = await fill(sign, form, **subject, details=True)
    step_texts = texts["config_subentries"]["page"]["step"][form["step_id"]]
    assert await unexplained_in(hass.config_entries.subentries, form, step_texts, sentences) == []


async def test_what_a_caller_gets(hass, rig):
    sign = await rig.add("combi")
    frames = sign.frames
    sentence = (
        "Duration (duration) cannot be “0”. Give a time longer than zero and up to 366 days,"
        " such as 30 (seconds) or 00:05:00."
    )
    with pytest.raises(vol.MultipleInvalid) as caught:
        await sign.call("alert", message="A", duration=0)
    assert (str(caught.value), caught.value.path) == (sentence, ["duration"])
    with fails("takes_duration", "“0:00:00”"):
        await sign.call("alert", message="A", duration={"hours": 0, "minutes": 0, "seconds": 0})
    with fails("takes_duration", "“-0:03:00”"):
        await sign.call("alert", message="A", duration={"minutes": -3})
    with fails("missing_field", "Message (message)"):
        await sign.call("show")
    with fails("unknown_field", "colour"):
        await sign.call("show", message="A", colour="red")
    with fails("needs_target"):
        await hass.services.async_call("signs", "clear", {}, True)
    with fails("takes_ids", "entity_id cannot be “Kitchen sign”"):
        await hass.services.async_call("signs", "clear", {"entity_id": "Kitchen sign"}, True)
    with fails("takes_ids", "area_id cannot be “[7]”"):
        await sign.call("clear", area_id=[7])
    with fails("takes_target", "exclude cannot be “notify.hall”"):
        await sign.call("clear", exclude="notify.hall")
    assert sign.frames == frames


async def test_a_weather_page_is_told_which_attribute_has_the_unit(hass, rig):
    sign = await rig.add("combi")
    attributes = {"temperature": 20, "temperature_unit": "°C", "humidity": 50}
    hass.states.async_set("weather.home", "sunny", attributes)
    with fails("unit_needs_attribute", "°F", "attributes: temperature"):
        await sign.call("set_page", id="p", source="weather.home", unit="°F")


async def test_the_help_for_a_template_shows_one_that_stays_live(hass, rig):
    sign = await rig.add("combi")
    described = hass.services.async_services_for_domain("signs")["set_page"]
    example = described.description_placeholders["live_template"]
    assert "{live_template}" in ENGLISH["services"]["set_page"]["fields"]["template"]["description"]
    data = {"entity_id": sign.entity_id(), "id": "p", "template": example}
    steps = cv.SCRIPT_SCHEMA([{"action": "signs.set_page", "data": data}])
    await Script(hass, steps, "test", "test").async_run(context=Context())
    hass.states.async_set("sun.sun", "risen")
    await sign.comes_to_show("risen", 2)
