"""The suggested refresh, and a flip-dot's polling as an option."""

import pytest

from tests.support.checks import fails
from tests.support.flows import go_on, start, starting_values, submit
from tests.support.rig import SETTINGS, TYPES, device_for, where


@pytest.mark.parametrize("kind", TYPES)
async def test_a_refresh_is_suggested_where_it_is_cheap(rig, hass, kind):
    suggested = starting_values(await start(hass, kind)).get("refresh_seconds")
    assert suggested == (60 if kind in ("nd48", "mnum", "combi") else None)


@pytest.mark.parametrize("kind", ["mnum", "combi"])
@pytest.mark.parametrize("given", [{}, {"refresh_seconds": 45}])
async def test_it_becomes_the_option_and_is_off_when_left_out(rig, hass, kind, given):
    port = await rig.port(device_for(kind, SETTINGS[kind]))
    result = await go_on(hass, await start(hass, kind), **where(kind, port), **given)
    assert "refresh_seconds" not in result["data"]
    assert result["result"].runtime_data.config["refresh_seconds"] == given.get(
        "refresh_seconds", 0
    )


@pytest.mark.parametrize(
    ("kind", "suggested", "given"),
    [("combi", 60, {"refresh_seconds": 45}), ("combi", 60, {}), ("itext", None, {})],
)
async def test_the_search_suggests_it_for_all_that_it_adds(rig, hass, kind, suggested, given):
    port = await rig.port(*(device_for(kind, SETTINGS[kind] | {"address": n}) for n in (2, 5)))
    notice = await go_on(hass, await start(hass, "search"), device=port.device, type=kind)
    found = await go_on(hass, notice)
    assert starting_values(found).get("refresh_seconds") == suggested
    await go_on(hass, found, signs=["2", "5"], **given)
    entries = hass.config_entries.async_entries("signs")
    intervals = [entry.runtime_data.config["refresh_seconds"] for entry in entries]
    assert intervals == [given.get("refresh_seconds", 0)] * 2
    assert not any("refresh_seconds" in entry.data for entry in entries)


async def test_reconfiguring_does_not_ask_for_it(rig, hass):
    sign = await rig.add("combi")
    assert "refresh_seconds" not in starting_values(await sign.entry.start_reconfigure_flow(hass))


async def test_reconfiguring_a_flip_dot_that_is_off_keeps_its_polls(rig, hass):
    sign = await rig.add("fokgyem")
    sign.device.dead = True
    result = await go_on(hass, await sign.entry.start_reconfigure_flow(hass), width=64)
    await go_on(hass, result, next_step_id="add_anyway")
    with fails("no_answer_kept"):
        await sign.show("A")


async def test_polling_is_an_option(rig, hass):
    sign, flows = await rig.add("fokgyem"), hass.config_entries.options
    for before, after in ((True, True), (True, False), (False, True)):
        form = await flows.async_init(sign.entry.entry_id)
        assert starting_values(form)["answers_poll"] is before
        await submit(hass, flows, form, answers_poll=after)
        assert sign.entry.runtime_data.client.capabilities.confirms is after
        assert ("answers_poll" in sign.entry.options) is not after
