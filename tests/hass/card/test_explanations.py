"""What the card says about places, and about what waits for what, beside what the sign shows."""

import asyncio
import random

import pytest

from tests.support.card_feed import permit
from tests.support.live import rows_of


async def reasons(card):
    await asyncio.sleep(1)
    return {wish["id"]: wish["why"] for wish in card.sign["wishes"]}


@pytest.fixture
async def ask(rig, hass, hass_ws_client):
    async def foresee(sign, priority="normal", **draft):
        socket = await hass_ws_client(hass)
        command = {"type": "signs/foresee", "entity_id": sign.entity_id(), "priority": priority}
        await socket.send_json_auto_id(command | {"draft": draft})
        answer = await socket.receive_json()
        await socket.close()
        return answer["result"] if answer["success"] else answer["error"]["code"]

    return foresee


async def test_the_list_has_place_priority_and_time_left(rig, watch):
    sign = await rig.add("combi")
    card = await watch(sign)
    await sign.call("set_page", id="menu", message="Soup", line="2-3", column="1-10")
    await sign.call("set_page", id="all", message="Hello", line="1-4", priority="low")
    await sign.call("alert", id="fire", message="Fire", priority="urgent", duration=3600)
    await asyncio.sleep(1)
    fire, *pages = card.sign["wishes"]
    assert fire["priority"] == "urgent"
    assert fire["until"] - card.state["now"] == pytest.approx(3600, abs=1)
    assert [(page["rows"], page["columns"], page["priority"], page["until"]) for page in pages] == [
        ([2, 3], [1, 10], "normal", None),
        (None, None, "low", None),
    ]


async def test_why_a_page_is_skipped(rig, hass, watch, hass_admin_user):
    sign = await rig.add("combi")
    hass.states.async_set("switch.oven", "off")
    is_on = {"condition": "state", "entity_id": "switch.oven", "state": "on"}
    await sign.call("set_page", id="a", message="Hot", while_on="switch.oven")
    await sign.call("set_page", id="b", message="Hot", when=[is_on])
    await sign.call("set_page", id="c", template="{{ 'Hot' if is_state('switch.oven', 'on') }}")
    card = await watch(sign)
    assert await reasons(card) == {
        "a": {"reason": "off", "entity": "switch.oven"},
        "b": {"reason": "condition"},
        "c": {"reason": "empty"},
    }
    assert card.sign["settings_path"].endswith(f"signs#config_entry={sign.entry.entry_id}")

    permit(hass_admin_user, {sign.entity_id(): True, sign.entity_id("sensor", "showing"): True})
    guest = await watch(sign)
    assert (await reasons(guest))["a"] == {"reason": "condition"}
    assert guest.sign["settings_path"] is None
    hass.states.async_set("switch.oven", "on")
    assert await reasons(guest) == dict.fromkeys("abc")


async def test_why_a_page_is_covered_held_or_quiet(rig, watch):
    sign = await rig.add("combi")
    card = await watch(sign)
    await sign.call("set_page", id="top", message="Top", line=1)
    await sign.call("set_page", id="rest", message="A\nB\nC", line="2-4")
    await sign.call("alert", id="door", message="Door", line=3)
    door = [["alert", "door"]]
    assert await reasons(card) == {
        "door": None,
        "top": None,
        "rest": {"reason": "partly", "by": door, "rows": [3]},
    }
    assert await rows_of(sign) == ["Top", "A", "Door", "C"]
    await sign.use("switch.turn_on", "hold")
    await sign.call("set_page", id="next", message="Next", line=1)
    assert (await reasons(card))["next"] == {"reason": "hold"}
    await sign.call("set_page", id="news", message="News", line=1, priority="high")
    assert (await reasons(card))["top"] == {"reason": "covered", "by": [["page", "news"]]}
    await sign.call("alert", id="fire", message="Fire", line=4, priority="urgent")
    await sign.quiet(True)
    told = await reasons(card)
    assert told.pop("fire") is None
    assert list(told.values()) == [{"reason": "quiet"}] * 5
    assert await rows_of(sign) == ["", "", "", "Fire"]


async def test_a_picture_is_covered_whole_by_an_alert_on_one_row(rig, watch, ask):
    sign = await rig.add("fokgyem", height=16)
    card = await watch(sign)
    await sign.call("set_page", id="bus", message="Keleti", route="7", priority="low")
    await sign.call("alert", id="door", message="Door", line=2)
    assert (await reasons(card))["bus"]["reason"] == "covered"
    assert card.sign["waits"] == "alert"
    assert card.state["dots"] == list(sign.device.lines)
    assert (await ask(sign, message="Hi"))["show"] is None
    assert (await ask(sign, message="Hi", route="7"))["show"] == "alert"
    await sign.call("dismiss", id="bus")
    assert (await ask(sign, message="", icon="mdi:door"))["show"] is None
    await sign.show("", icon="mdi:door")
    assert "#" in "".join(sign.device.lines[:7])


@pytest.mark.parametrize(
    ("others", "draft", "show", "alert"),
    [
        ([("alert", {"line": 4})], {}, None, "peers"),
        ([("alert", {"line": 2, "priority": "low"})], {}, "alert_partly", None),
        ([("alert", {"line": 2, "priority": "high"})], {"line": 2}, "alert", "higher"),
        ([("alert", {"while_on": "switch.none"})], {}, None, None),
        ([("set_page", {"priority": "high"})], {}, "page", None),
        ([("set_page", {"priority": "high", "line": 1})], {}, "page_partly", None),
        ([("set_page", {"priority": "low"})], {}, None, None),
        ([("set_page", {"line": 4})], {}, None, None),
        ([("set_page", {"line": 2})], {}, "pages", None),
        ([("set_page", {})], {}, "pages", None),
    ],
)
async def test_what_a_draft_would_wait_for(rig, ask, others, draft, show, alert):
    sign = await rig.add("combi")
    for action, fields in others:
        await sign.call(action, id="other", message="Other", **fields)
    assert await ask(sign, message="One\nTwo", **draft) == {"show": show, "alert": alert}


async def test_a_quiet_sign_is_not_said_to_be_under_its_alert(rig, ask):
    sign = await rig.add("combi")
    await sign.call("alert", id="door", message="Door")
    await sign.quiet(True)
    assert await ask(sign, message="Hi") == {"show": "quiet", "alert": "quiet"}
    assert await ask(sign, "urgent", message="Hi") == {"show": "quiet", "alert": None}


async def test_the_remark_about_a_draft_comes_true(rig, ask):
    sign, dice = await rig.add("combi"), random.Random(24)
    seen = set()
    for _ in range(30):
        await sign.call("clear")
        kinds = [("alert", "normal"), *(("set_page", it) for it in ("low", "normal", "high"))]
        for action, priority in dice.sample(kinds, dice.randint(1, 2)):
            place = dice.choice([{}, {"line": 1}, {"line": 2}, {"line": 4}, {"line": "2-3"}])
            await sign.call(action, id=action + priority, message="X", priority=priority, **place)
        remark = (await ask(sign, message="One\nTwo"))["show"]
        await sign.show("One\nTwo")
        screens = [await rows_of(sign, 2) for _ in range(10)]
        counts = {len({"One", "Two"} & set(rows)) for rows in screens}
        seen.add(remark)
        if remark is None:
            assert counts == {2}
        elif remark == "pages":
            assert 2 in counts
            assert len(counts) > 1
        else:
            assert max(counts) == remark.endswith("partly")
    assert seen >= {None, "pages", "alert", "alert_partly", "page", "page_partly"}


async def test_only_a_user_who_may_write_and_read_is_told(rig, ask, hass_admin_user):
    sign = await rig.add("combi")
    await sign.call("alert", id="door", message="Door")
    for wrong in ({"line": 5}, {"align": "up"}, {"icon": "mdi:no-such-icon"}):
        assert await ask(sign, message="Hi", **wrong) == "invalid_format"
    permit(hass_admin_user, {sign.entity_id(): True})
    assert await ask(sign, message="Hi") == {"show": None, "alert": None}
    permit(hass_admin_user, {sign.entity_id(): {"read": True}})
    assert await ask(sign, message="Hi") == "not_found"


async def test_blink_and_clear_are_explained(rig, watch):
    sign = await rig.add("combi")
    card = await watch(sign)
    await sign.use("switch.turn_on", "blink")
    await asyncio.sleep(1)
    assert (card.sign["blink_is_partial"], card.sign["clear_is_harmless"]) == (False, True)
    await sign.call("set_page", id="menu", message="Soup")
    await asyncio.sleep(1)
    assert (card.sign["blink_is_partial"], card.sign["clear_is_harmless"]) == (True, False)
