"""Pages that are set up in the UI."""

import pytest
from homeassistant.data_entry_flow import InvalidData

from tests.support.flows import field_names, fill, open_form, starting_values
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
        ("combi", {"template": "{{ 1 }}"}, "table decimals interval line"),
        ("nd48", {"source": "sensor.out"}, f"{ENTITY} {LIMITS} unit"),
        ("nd48", {"source": "sensor.words"}, ENTITY),
        ("nd48", {"source": "timer.tea"}, f"{ENTITY} {LIMITS} time_format"),
        ("nd48", {"source": "sensor.absent"}, f"{ENTITY} {LIMITS} unit time_format skip keys"),
        ("nd48", {"source": "weather.home"}, f"{ENTITY} {LIMITS} unit skip keys"),
        ("fokgyem", {"source": "weather.home"}, f"{ENTITY} {LIMITS} unit symbol skip keys"),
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
