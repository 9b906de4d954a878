"""Limits on input, and what a user may not learn or inject."""

import pytest
from homeassistant.core import Context
from pytest_homeassistant.common import MockUser

from tests.support.checks import fails
from tests.support.strings import ENGLISH


async def test_a_message_has_at_most_256_parts(rig):
    sign = await rig.add("combi")
    await sign.show([{"text": ""}] * 255 + [{"text": "A"}])
    for count in (257, 100_000):
        with fails("too_many_parts", "256"):
            await sign.call("alert", message=[{"text": "B"}] * count)
    assert sign.text == "A"


async def test_a_connection_has_at_most_32_cards_of_a_sign(rig, hass, hass_ws_client):
    signs, socket = [await rig.add("nd48"), await rig.add("nd48")], await hass_ws_client(hass)

    async def ask(command, **data):
        await socket.send_json_auto_id({"type": command, **data})
        while (answer := await socket.receive_json())["type"] != "result":
            pass
        return answer

    answers = [await ask("signs/subscribe", entity_id=signs[0].entity_id()) for _ in range(33)]
    assert [answer["success"] for answer in answers] == [True] * 32 + [False]
    assert answers[-1]["error"]["translation_key"] == "too_many_cards"
    assert (await ask("signs/subscribe", entity_id=signs[1].entity_id()))["success"]
    await ask("unsubscribe_events", subscription=answers[0]["id"])
    assert (await ask("signs/subscribe", entity_id=signs[0].entity_id()))["success"]


@pytest.mark.parametrize(
    ("name", "escaped"),
    [
        ("[x](http://example.invalid)", r"\[x\](http\://example.invalid)"),
        ("<img src=x> *a* _b_ `c`", r"\<img src=x\> \*a\* \_b\_ \`c\`"),
        ("Hall_2 (R&D), east & west", r"Hall_2 (R\&D), east & west"),
    ],
)
async def test_a_signs_name_stays_text_in_a_repair(rig, hass, issue_registry, name, escaped):
    sign = await rig.add("nd48")
    hass.config_entries.async_update_entry(sign.entry, title=name)
    await sign.call("set_page", id="p", source="sensor.gone")
    (repair,) = issue_registry.issues.values()
    assert repair.translation_placeholders["name"] == escaped
    title = ENGLISH["issues"][repair.translation_key]["title"]
    assert title.format_map(repair.translation_placeholders) == f"{name} is missing sensor.gone"


@pytest.mark.parametrize(
    ("may_read", "texts"), [(True, ["Title\nA\nSecret", "A\n\nSecret"]), (False, ["\nA", "A"])]
)
async def test_a_preview_tells_no_more_than_showing(rig, hass, may_read, texts):
    sign, user = await rig.add("combi"), MockUser().add_to_hass(hass)
    await sign.show("Title")
    await sign.call("set_page", id="p", line=3, message="Secret")
    allowed = [sign.entity_id(), *[sign.entity_id("sensor", "showing")] * may_read]
    user.mock_policy({"entities": {"entity_ids": dict.fromkeys(allowed, True)}})
    how = {"message": "A", "response": True, "context": Context(user_id=user.id)}
    answers = [await sign.call("preview", **how, **line) for line in ({"line": 2}, {})]
    assert [answer["screens"][0]["text"] for answer in answers] == texts
    assert sign.text == "Title\n\nSecret"
