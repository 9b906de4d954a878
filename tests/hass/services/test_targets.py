"""An action reaches a sign through whatever leads to it, or fails aloud."""

import asyncio

# Descriptions import it, and it logs an error where libturbojpeg is missing.
import homeassistant.components.camera  # noqa: F401
import pytest
from homeassistant.components.websocket_api.automation import async_get_services_for_target
from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, Unauthorized, UnknownUser
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import label_registry as lr
from homeassistant.setup import async_setup_component
from pytest_homeassistant.common import MockUser

from custom_components.signs._hass.services import ACTIONS
from tests.support.checks import fails
from tests.support.home import device_of, entities_of, group_of, put_in_hall


async def call(hass, action, user=None, response=False, **data):
    context = Context(user_id=user and user.id)
    result = await hass.services.async_call("signs", action, data, True, context, None, response)
    await asyncio.sleep(0.1)
    return result


def user_with(hass, *entity_ids):
    user = MockUser().add_to_hass(hass)
    user.mock_policy({"entities": {"entity_ids": dict.fromkeys(entity_ids, True)}})
    return user


async def test_each_entity_leads_to_its_sign_and_to_no_other(hass, rig):
    sign, other = await rig.add("itext"), await rig.add("itext")
    entities = entities_of(sign)
    assert any(each.disabled for each in entities)
    for number, entity in enumerate(entities):
        await call(hass, "show", entity_id=entity.entity_id, message=f"N{number}")
        assert (sign.text, other.text) == (f"N{number}", "")


async def test_a_sign_that_is_named_many_times_gets_one_alert(hass, rig):
    sign = await rig.add("combi")
    put_in_hall(hass, sign)
    everything = [each.entity_id for each in entities_of(sign)]
    await call(hass, "alert", entity_id=everything, area_id="hall", message="Once")
    assert len(sign.state("sensor", "showing").attributes["alerts"]) == 1


async def test_a_device_leads_to_its_sign_with_every_entity_hidden(hass, rig):
    sign = await rig.add("combi")
    for each in entities_of(sign):
        er.async_get(hass).async_update_entity(each.entity_id, hidden_by=er.RegistryEntryHider.USER)
    await call(hass, "show", device_id=device_of(sign), message="Found")
    assert sign.text == "Found"


async def test_groups_of_every_kind_lead_to_their_signs(hass, rig):
    first, second = await rig.add("combi"), await rig.add("combi")
    hass.states.async_set("notify.phone", "unknown")
    inner = await group_of(hass, "inner", first.entity_id(), "notify.phone")
    nested = await group_of(hass, "outer", inner, second.entity_id(), "notify.outer")
    quiet = [each.entity_id("switch", "quiet") for each in (first, second)]
    switches = await group_of(hass, "quiet", *quiet)
    for name, members in (("a", ["group.b", inner]), ("b", ["group.a", second.entity_id("text")])):
        hass.states.async_set(f"group.{name}", "unknown", {"entity_id": members})
    for group in (nested, switches, "group.a"):
        await call(hass, "show", entity_id=group, message=group)
        assert (first.text, second.text) == (group, group)
    lr.async_get(hass).async_create("Family")
    er.async_get(hass).async_update_entity(inner, labels={"family"})
    await call(hass, "clear", label_id="family")
    assert (first.text, second.text) == ("", "group.a")


@pytest.mark.parametrize(
    "target",
    [{"area_id": "hall"}, {"floor_id": "ground"}, {"label_id": "loud"}, {"entity_id": "all"}],
    ids=str,
)
async def test_unable_signs_are_skipped_unless_named(hass, rig, target):
    display, video, dots = [await rig.add(kind) for kind in ("nd48", "itext", "fokgyem")]
    put_in_hall(hass, display, video, dots)
    await call(hass, "set_brightness", brightness=25, **target)
    await call(hass, "show_image", bitmap="###", **target)
    await call(hass, "send_function", function="keys", **target)
    await call(hass, "save_bank", bank=1, message="KEPT", **target)
    assert display.state("number", "brightness").state == "25"
    assert "".join(dots.device.lines).count("#") == 3
    answers = await call(hass, "read_bank", response=True, bank=1, **target)
    assert answers == {video.entity_id(): {"message": "KEPT", "line": 1}}
    with fails("no_sign_responds"):
        await call(hass, "send_function", response=True, function="keys", **target)
    with fails("no_brightness", "itext 2"):
        await call(hass, "set_brightness", brightness=50, device_id=device_of(video), **target)
    assert display.state("number", "brightness").state == "50"


async def test_a_sign_is_excluded_through_any_entity(hass, rig):
    first, second = await rig.add("combi"), await rig.add("combi")
    put_in_hall(hass, first, second)
    exclude = {"entity_id": second.entity_id("text")}
    for target in ({"area_id": "hall"}, {"entity_id": "all"}, {"entity_id": second.entity_id()}):
        await call(hass, "show", message="Hi", exclude=exclude, **target)
        assert (first.text, second.text) == ("Hi", "")


async def test_a_target_without_a_sign(hass, rig, caplog):
    sign = await rig.add("combi")
    put_in_hall(hass)
    hass.states.async_set("notify.phone", "unknown")
    phones = await group_of(hass, "phones", "notify.phone")
    for target in ({"entity_id": "notify.typo"}, {"entity_id": phones}, {"device_id": "gone"}):
        with fails("no_sign_targeted", *target.values()):
            await call(hass, "show", message="Lost", **target)
    for target in ({"area_id": "hall"}, {"entity_id": "none"}, {"entity_id": []}):
        await call(hass, "show", message="Nobody", **target)
    assert sign.text == ""
    await call(hass, "show", entity_id=["notify.other_typo", sign.entity_id()], message="Hi")
    assert sign.text == "Hi"
    assert "notify.other_typo are missing" in caplog.text


async def test_a_disabled_sign_fails_aloud_when_named(hass, rig):
    sign, other = await rig.add("combi"), await rig.add("combi")
    put_in_hall(hass, sign, other)
    group = await group_of(hass, "both", sign.entity_id(), other.entity_id())
    await hass.config_entries.async_set_disabled_by(sign.entry.entry_id, ConfigEntryDisabler.USER)
    for target in (
        {"entity_id": sign.entity_id()},
        {"device_id": device_of(sign)},
        {"entity_id": group},
    ):
        with fails("not_loaded", "combi 1"):
            await call(hass, "show", message="Named", **target)
    assert other.text == "Named"
    await call(hass, "show", message="Area", area_id="hall")
    assert (sign.text, other.text) == ("", "Area")


async def test_a_call_during_a_reload_waits_for_it(hass, rig):
    sign = await rig.add("combi")
    reload = hass.async_create_task(hass.config_entries.async_reload(sign.entry.entry_id))
    assert not reload.done()
    await sign.show("After")
    assert (reload.done(), sign.text) == (True, "After")


async def test_a_dead_sign_does_not_keep_the_call_from_the_others(hass, rig):
    dead, sign = await rig.add("combi"), await rig.add("combi")
    dead.port.go_down()
    with pytest.raises(HomeAssistantError, match="combi 1"):
        await call(hass, "show", entity_id="all", message="Hi")
    assert sign.text == "Hi"


async def test_permissions_hold_on_every_way_to_a_sign(hass, rig):
    own, other = await rig.add("itext"), await rig.add("itext")
    put_in_hall(hass, own, other)
    group = await group_of(hass, "both", own.entity_id(), other.entity_id())
    preview = other.entity_id("image", "preview")
    user = user_with(hass, own.entity_id(), group, preview)
    for target in (
        *({"entity_id": each} for each in (other.entity_id(), preview, group)),
        {"entity_id": own.entity_id("text")},
        {"device_id": device_of(other)},
        {"area_id": "hall"},
    ):
        with pytest.raises(Unauthorized):
            await call(hass, "show", user, message="NO", **target)
    with pytest.raises(Unauthorized):
        await call(hass, "reset_banks", user, entity_id=own.entity_id())
    with pytest.raises(UnknownUser):
        await call(hass, "show", MockUser(), entity_id=own.entity_id(), message="NO")
    assert (own.text, other.text) == ("", "")
    for text, entity_id in (("ONE", own.entity_id()), ("ALL", "all")):
        await call(hass, "show", user, entity_id=entity_id, message=text)
        assert (own.text, other.text) == (text, "")


BANKS = "save_bank read_bank clear_bank reset_banks"
SPECIAL = f"set_brightness set_blink show_image {BANKS} set_address send_function"


@pytest.mark.parametrize(
    ("kind", "settings", "own"),
    [
        ("nd48", {}, "set_brightness set_blink"),
        ("nd48", {"config_byte": False}, ""),
        ("mnum", {}, "set_brightness set_blink"),
        ("combi", {}, "set_blink send_function"),
        ("itext", {}, f"set_blink {BANKS} set_address"),
        ("fokgyem", {}, "show_image"),
    ],
)
async def test_the_editor_offers_only_what_a_sign_has(hass, rig, kind, settings, own):
    assert await async_setup_component(hass, "websocket_api", {})
    sign = await rig.add(kind, **settings)
    offered = await async_get_services_for_target(hass, {"device_id": device_of(sign)}, True)
    expected = {each.name for each in ACTIONS} - set(SPECIAL.split()) | set(own.split())
    assert {each[6:] for each in offered if each.startswith("signs.")} == expected


async def test_a_sign_that_is_not_loaded_is_called_by_its_owners_name(hass, rig):
    sign = await rig.add("combi")
    devices = dr.async_get(hass)
    (device,) = dr.async_entries_for_config_entry(devices, sign.entry.entry_id)
    devices.async_update_device(device.id, name_by_user="Hall panel")
    await sign.unload()
    with pytest.raises(HomeAssistantError, match="Hall panel is disabled"):
        await sign.show("Hello")


async def test_calls_keep_their_order_while_a_long_text_is_laid_out(rig, hass):
    signs = [await rig.add("combi") for _ in range(4)]
    everyone = [sign.entity_id() for sign in signs]
    await asyncio.gather(
        call(hass, "show", entity_id=everyone, message="1.5 kW " * 580),
        *(call(hass, "show", entity_id=each, message="Later") for each in everyone),
    )
    assert [sign.text for sign in signs] == ["Later"] * 4
