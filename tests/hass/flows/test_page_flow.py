"""Pages that are set up in the UI."""

import asyncio
from io import BytesIO

import pytest
from homeassistant.data_entry_flow import InvalidData, section
from PIL import Image

from tests.support.flows import field_names, fill, open_form, starting_values
from tests.support.lists import Todo, provide
from tests.support.live import rows_of
from tests.support.strings import ENGLISH, labelled


async def test_add_edit_and_remove_a_page(rig, hass):
    sign = await rig.add("nd48")
    hass.states.async_set("sensor.out", "21.5", {"friendly_name": "Outdoor"})
    result = await fill(sign, await open_form(sign), source="sensor.out")
    assert (result["title"], sign.text) == ("Outdoor", "21.5")

    await sign.call("clear")
    await sign.reload()
    hass.states.async_set("sensor.out", "22.5", {"friendly_name": "Outdoor"})
    await sign.comes_to_show("22.5")

    (page_id,) = sign.entry.subentries
    form, accepted = await open_form(sign, page_id), sign.port.accepted
    assert starting_values(form)["source"] == "sensor.out"
    await fill(sign, form, template="{{ 2 * 4 }}", blink=True)
    assert (sign.text, sign.device.blink) == ("8", True)
    assert sign.entry.subentries[page_id].title == "{{ 2 * 4 }}"

    hass.config_entries.async_remove_subentry(sign.entry, page_id)
    await sign.comes_to_show("")
    assert sign.port.accepted == accepted


@pytest.mark.parametrize(
    ("answers", "error"),
    [
        ({"dwell": 3}, "source_or_template"),
        ({"template": "  "}, "source_or_template"),
        ({"clock": "time", "template": "A"}, "source_or_template"),
        ({"source": "sensor.out", "clock": "time"}, "source_or_template"),
        ({"clock": "time", "line": 2}, "no_such_line"),
        ({"clock": "time", "column": "4-2"}, "bad_range"),
        ({"clock": "time", "line": 0}, "bad_value"),
        ({"clock": "time", "when": [{"condition": "moon"}]}, "invalid_condition"),
        ({"clock": "time", "unit": "kW"}, "needs_source"),
        ({"template": "{% if %}", "details": True}, "invalid_template"),
        ({"template": "{% if %}"}, "invalid_template"),
        ({"template": "A" * 4097}, "message_too_long"),
    ],
)
async def test_bad_answers(rig, answers, error):
    sign = await rig.add("nd48")
    form = await fill(sign, await open_form(sign), **answers)
    assert form["errors"] == {"base": error}
    assert (await fill(sign, form, template="OK"))["type"] == "create_entry"


@pytest.mark.parametrize(
    ("answers", "said"),
    [
        (
            {"when": ["{{ true }}", {"condition": "state", "state": "on"}]},
            "Condition 2 in “Conditions” is unfinished or not valid. Correct it, or remove it."
            " Home Assistant says: required key not provided (entity_id)",
        ),
        ({"max_age": 60}, "“Dashes after” works only on a page that follows an entity."),
        ({"column": "4-2"}, "“Columns” cannot be 4-2."),
        ({"draw": "bar"}, "“Draw as: bar” does not work together with “Clock”."),
    ],
)
async def test_an_error_names_a_field_by_its_label(rig, answers, said):
    sign = await rig.add("fokgyem")
    form = await fill(sign, await open_form(sign), clock="time", **answers)
    text = ENGLISH["config_subentries"]["page"]["error"][form["errors"]["base"]]
    assert text.format_map(form["description_placeholders"]).startswith(said)


async def test_a_65th_page_is_refused(rig):
    sign = await rig.add("nd48")
    for number in range(64):
        await sign.call("set_page", id=number, message=number)
    result = await open_form(sign)
    assert (result["reason"], result["description_placeholders"]) == (
        "too_many_pages",
        {"limit": "64"},
    )


async def second_step(sign, subentry_id=None, **subject):
    """Submit the first step as the frontend does, with what the form starts with."""
    form = await open_form(sign, subentry_id)
    return await fill(sign, form, **starting_values(form) | subject)


async def test_the_first_step_asks_only_what_to_show(rig):
    form = await open_form(await rig.add("combi"))
    assert field_names(form) == {"source", "clock", "template", "details"}


ENTITY, LIMITS = "attribute decimals interval items max_age", "warn_above warn_below"
WEATHER = {"temperature": 20, "temperature_unit": "°C"}


@pytest.mark.parametrize(
    ("kind", "subject", "own"),
    [
        ("nd48", {"clock": "time"}, "interval time_format"),
        ("nd48", {"template": "Open"}, "table decimals"),
        ("combi", {"template": "{{ 1 }}"}, "table decimals interval line draw min max"),
        ("nd48", {"source": "sensor.out"}, f"{ENTITY} {LIMITS} unit"),
        ("nd48", {"source": "sensor.words"}, ENTITY),
        ("nd48", {"source": "timer.tea"}, f"{ENTITY} {LIMITS} time_format"),
        ("nd48", {"source": "sensor.absent"}, f"{ENTITY} {LIMITS} unit time_format skip keys"),
        ("nd48", {"source": "weather.home"}, f"{ENTITY} {LIMITS} unit skip keys"),
        (
            "fokgyem",
            {"source": "weather.home"},
            f"{ENTITY} {LIMITS} unit symbol skip keys icon draw min max history",
        ),
    ],
)
async def test_the_second_step_asks_only_what_applies(rig, hass, kind, subject, own):
    hass.states.async_set("sensor.out", "21.5", {"unit_of_measurement": "°C"})
    hass.states.async_set("sensor.words", "Rinsing")
    hass.states.async_set("timer.tea", "idle")
    hass.states.async_set("weather.home", "sunny", WEATHER)
    form = await second_step(await rig.add(kind), **subject)
    always = {
        "caption",
        "column",
        "when",
        "while_on",
        "priority",
        "dwell",
        "align",
        "overflow",
        "literal",
        "picture",
    }
    assert field_names(form) - {"blink", "font"} == always | set(own.split())
    texts = ENGLISH["config_subentries"]["page"]["step"]["details"]
    assert field_names(form) <= set().union(
        *(labelled(texts, name) for name in (None, *texts["sections"]))
    )


async def test_a_reading_in_two_steps_and_its_edit(rig, hass):
    sign = await rig.add("combi")
    hass.states.async_set("weather.home", "sunny", WEATHER)
    form = await second_step(sign, source="weather.home")
    answers = {"attribute": "temperature", "caption": "Out", "line": 2, "decimals": 0}
    form = await fill(sign, form, unit="kg", **answers)
    assert form["errors"] == {"base": "wrong_unit"}
    assert form["description_placeholders"]["units"] == "K, °C, °F, none"
    assert starting_values(form).items() >= answers.items()
    assert (await fill(sign, form, unit="°F", **answers))["title"] == "Out"
    assert await rows_of(sign) == ["", "Out              68F"]

    (page_id,) = sign.entry.subentries
    form = await second_step(sign, page_id)
    kept = {name: value for name, value in starting_values(form).items() if name != "unit"}
    await fill(sign, form, **kept)
    assert await rows_of(sign) == ["", "Out              20C"]

    # Another source keeps the place and the looks, but not the old one's attribute.
    hass.states.async_set("sensor.out", "7")
    await fill(sign, await open_form(sign, page_id), source="sensor.out")
    assert await rows_of(sign) == ["", "Out                7"]


@pytest.mark.parametrize(("kind", "suggested"), [("fokgyem", 60), ("combi", None)])
async def test_a_flip_dot_is_offered_a_minute_which_can_be_declined(rig, kind, suggested):
    sign = await rig.add(kind)
    form = await second_step(sign, clock="time")
    assert starting_values(form).get("interval") == suggested
    result = await fill(sign, form, dwell=5)
    assert (result["title"], "interval" in result["data"]) == ("Time", False)


async def test_a_call_may_fill_the_whole_form_in_one_step(rig, hass):
    sign, flows = await rig.add("nd48"), hass.config_entries.subentries
    whole = {"template": "A", "dwell": 7, "style": {"align": "right", "blink": True}}
    result = await flows.async_configure((await open_form(sign))["flow_id"], whole)
    assert result["data"] == {"template": "A", "dwell": 7, "align": "right", "blink": True}

    (page_id,) = sign.entry.subentries
    await fill(sign, await open_form(sign, page_id), template="B")
    assert sign.entry.subentries[page_id].data == result["data"] | {"template": "B"}

    for wrong in ({"dwell": 0}, {"style": {"align": "up"}}, {"colour": "red"}):
        with pytest.raises(InvalidData):
            await flows.async_configure((await open_form(sign))["flow_id"], whole | wrong)


async def test_a_page_can_be_added_while_its_sign_is_not_loaded(rig):
    sign = await rig.add("combi", load=False)
    await fill(sign, await second_step(sign, template="Open"), line=2)
    await sign.load()
    assert await rows_of(sign) == ["", "Open"]


@pytest.mark.parametrize(
    ("source", "state", "attributes", "suggested"),
    [
        ("calendar.family", "off", {}, {"items": 3}),
        ("todo.jobs", "2", {}, {"items": 10}),
        ("sensor.bins", "2026-12-25", {"device_class": "date"}, {"time_format": "day"}),
        ("sensor.out", "21.5", {}, {}),
    ],
)
async def test_what_most_people_want_is_suggested(rig, hass, source, state, attributes, suggested):
    sign = await rig.add("combi")
    await provide(hass, Todo("Sweep"))
    hass.states.async_set(source, state, attributes)
    values = starting_values(await second_step(sign, source=source))
    assert {name: values[name] for name in values.keys() & {"items", "time_format"}} == suggested


async def test_an_attribute_that_is_a_table_brings_the_questions_about_lists(rig, hass):
    sign = await rig.add("combi")
    hass.states.async_set("sensor.stop", "2", {"buses": [{"to": "Pest"}, {"to": "Buda"}]})
    form = await fill(sign, await second_step(sign, source="sensor.stop"), attribute="buses")
    assert "keys" in field_names(form)
    await fill(sign, form, **starting_values(form))
    assert await rows_of(sign) == ["Pest", "Buda"]


async def test_a_picture_comes_before_the_page_is_saved(rig, hass, hass_client):
    sign, browser = await rig.add("nd48"), await hass_client(None)
    # The link is signed while the test's clock is well ahead of the real one.
    await asyncio.sleep(60)
    flows, frames = hass.config_entries.subentries, len(sign.frames)
    menu = await fill(sign, await second_step(sign, template="42"), picture=True)
    link = menu["description_placeholders"]["picture"]
    picture = await (await browser.get(link)).read()
    assert (menu["step_id"], len(sign.frames), sign.entry.subentries) == ("picture", frames, {})

    form = await flows.async_configure(menu["flow_id"], {"next_step_id": "details"})
    menu = await fill(sign, form, picture=True, while_on="switch.absent")
    assert menu["step_id"] == "picture_skipped"
    form = await flows.async_configure(menu["flow_id"], {"next_step_id": "details"})
    menu = await fill(sign, form, picture=True)
    await flows.async_configure(menu["flow_id"], {"next_step_id": "save"})
    await sign.comes_to_show("42")
    shown = await hass.data["image"].get_entity(sign.entity_id("image", "preview")).async_image()
    assert Image.open(BytesIO(picture)).tobytes() == Image.open(BytesIO(shown)).tobytes()
    assert (await browser.get(link)).status == 404


async def test_details_follow_a_new_entity(rig, hass):
    sign = await rig.add("combi")
    for name in ("Tea", "Eggs"):
        hass.states.async_set(f"timer.{name.lower()}", "idle", {"friendly_name": name})
    hass.states.async_set("sensor.out", "21", {"unit_of_measurement": "°C"})
    details = {"caption": "Tea", "while_on": "timer.tea", "time_format": "minutes", "max_age": 60}
    await fill(sign, await open_form(sign), source="timer.tea", **details)
    (page_id,) = sign.entry.subentries

    form = await fill(sign, await open_form(sign, page_id), source="timer.eggs", details=True)
    followed = details | {"caption": "Eggs", "while_on": "timer.eggs"}
    assert starting_values(form).items() >= followed.items()

    form = await fill(sign, await open_form(sign, page_id), source="sensor.out", details=True)
    assert starting_values(form).keys() & details == {"caption", "while_on"}


async def test_a_calendar_opens_no_section_and_has_no_limits(rig, hass):
    hass.states.async_set("calendar.family", "off", {"supported_features": 7})
    form = await second_step(await rig.add("fokgyem"), source="calendar.family")
    fields = form["data_schema"].schema
    assert {"items", "interval"} <= fields.keys()
    assert all(one.options["collapsed"] for one in fields.values() if isinstance(one, section))
    assert field_names(form).isdisjoint({"warn_above", "draw"})
