"""Pages that are set up in the UI."""

import asyncio

import pytest

from .support.flows import starting_values, submit


async def open_form(sign, subentry_id=None):
    context = (
        {"source": "reconfigure", "subentry_id": subentry_id} if subentry_id else {"source": "user"}
    )
    return await sign.hass.config_entries.subentries.async_init(
        (sign.entry.entry_id, "page"), context=context
    )


async def fill(sign, form, **answers):
    result = await submit(sign.hass, sign.hass.config_entries.subentries, form, **answers)
    await asyncio.sleep(0.1)
    return result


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
        ({"source": "sensor.out", "template": "A"}, "source_or_template"),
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
