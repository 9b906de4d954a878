"""The notice about an entity that is gone, and its repair."""

import asyncio

import pytest
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.config_entries import ConfigSubentry
from homeassistant.setup import async_setup_component


@pytest.fixture
def register(hass, entity_registry):
    def register(name, state, **attributes):
        entry = entity_registry.async_get_or_create(
            "sensor", "test", name, suggested_object_id=name
        )
        hass.states.async_set(entry.entity_id, state, attributes)
        return entry

    return register


@pytest.fixture
async def repair(hass, issue_registry):
    assert await async_setup_component(hass, "repairs", {})
    flows = repairs_flow_manager(hass)

    async def repair(*answers):
        """Open the only notice, and return each step that the answers lead to."""
        ((_, issue_id),) = issue_registry.issues
        steps = [await flows.async_init("signs", context={"issue_id": issue_id})]
        for answer in answers:
            given = {"next_step_id": answer} if isinstance(answer, str) else answer
            steps.append(await flows.async_configure(steps[0]["flow_id"], given))
        await asyncio.sleep(1)
        return steps

    return repair


def add_page(sign, title, **data):
    page = ConfigSubentry(data=data, subentry_type="page", title=title, unique_id=None)
    sign.hass.config_entries.async_add_subentry(sign.entry, page)


def rows(sign):
    return [row.strip() for row in sign.text.splitlines()]


async def test_removing_takes_only_what_needs_the_entity(rig, repair, issue_registry):
    sign = await rig.add("combi")
    add_page(sign, "[Oven]", source="sensor.gone", line=1)
    add_page(sign, "Other", template="Open", line=2)
    await sign.call("set_page", id="fire", source="sensor.gone", line=3)
    await sign.call("alert", id="fire", message="FIRE", priority="urgent", line=4)
    menu, _, done = await repair("remove", {})
    assert menu["description_placeholders"]["pages"] == "- \\[Oven\\]\n- fire"
    assert (done["type"], issue_registry.issues) == ("create_entry", {})
    assert rows(sign) == ["Open", "", "FIRE"]
    assert [page.title for page in sign.entry.subentries.values()] == ["Other"]


async def test_another_entity_takes_its_place(rig, repair, register, issue_registry):
    sign = await rig.add("combi")
    add_page(sign, "Power", source="sensor.gone", unit="kW", line=1)
    await sign.call("set_page", id="p", source="sensor.gone", line=2)
    register("warmth", "20", unit_of_measurement="°C")
    register("power", "2000", unit_of_measurement="W")
    choices = ({"entity": f"sensor.{name}"} for name in ("gone", "warmth", "power"))
    _, _, missing, unsuited, done = await repair("replace", *choices)
    assert "does not exist" in missing["description_placeholders"]["reason"]
    assert "cannot be converted to kW" in unsuited["description_placeholders"]["reason"]
    assert done["type"] == "create_entry"
    await sign.reload()
    await asyncio.sleep(1)
    assert (rows(sign), issue_registry.issues) == (["2.000 kW", "2000 W"], {})


async def test_a_template_is_offered_the_new_id(hass, rig, repair, register, entity_registry):
    sign = await rig.add("combi")
    register("old", "A")
    register("old_2", "B")
    template = "{{ states('sensor.old') }} {{ states('sensor.old_2') }}"
    await sign.call("set_page", id="p", template=template)
    hass.states.async_remove("sensor.old")
    entity_registry.async_update_entity("sensor.old", new_entity_id="sensor.new")
    hass.states.async_set("sensor.new", "A")
    await asyncio.sleep(1)
    menu, _, _ = await repair("replace", {"entity": "sensor.new"})
    assert (menu["step_id"], menu["description_placeholders"]["new_id"]) == (
        "renamed",
        "sensor.new",
    )
    assert sign.text == "A B"


async def test_nothing_is_removed_once_the_entity_is_back(hass, rig, repair):
    sign = await rig.add("combi")
    await sign.call("set_page", id="p", source="sensor.gone")
    _, question = await repair("remove")
    hass.states.async_set("sensor.gone", "Back")
    done = await repairs_flow_manager(hass).async_configure(question["flow_id"], {})
    assert done["reason"] == "nothing_to_fix"
    await sign.comes_to_show("Back", 1)


async def test_a_sensor_that_was_taken_out_of_yaml(hass, rig, register, issue_registry):
    sign, entity = await rig.add("combi"), register("a", "1")
    await sign.call("set_page", id="p", source="sensor.a")
    for seconds, notices in ((2, 0), (11, 1)):
        entity.write_unavailable_state(hass)
        await asyncio.sleep(seconds)
        assert len(issue_registry.issues) == notices
        hass.states.async_set("sensor.a", "unavailable")
        await asyncio.sleep(20)
        assert issue_registry.issues == {}


async def test_a_rename_while_the_sign_is_off(hass, rig, register, entity_registry, issue_registry):
    sign = await rig.add("combi")
    register("old", "A")
    add_page(sign, "Mine", source="sensor.old", line=1)
    await sign.call("set_page", id="p", source="sensor.old", line=2)
    await sign.unload()
    entity_registry.async_update_entity("sensor.old", new_entity_id="sensor.new")
    hass.states.async_remove("sensor.old")
    hass.states.async_set("sensor.new", "B")
    await sign.load()
    assert (await sign.watch(2))[-1] == "B\nB"
    assert issue_registry.issues == {}
