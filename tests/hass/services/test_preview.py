"""`signs.preview`, held against what `signs.show` then puts on the emulated sign."""

import asyncio
import threading
from base64 import b64decode
from io import BytesIO

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError, Unauthorized
from PIL import Image

from custom_components.signs._hass.services.preview import MAX_RESPONSE_CHARACTERS, MAX_SCREENS
from tests.support.dots import read_dots
from tests.support.rig import TYPES


async def preview(sign, message, **data):
    return await sign.call("preview", message=message, response=True, **data)


def texts(response):
    return [screen["text"] for screen in response["screens"]]


def picture(url):
    return Image.open(BytesIO(b64decode(url.removeprefix("data:image/png;base64,"))))


@pytest.mark.parametrize("kind", TYPES)
async def test_it_sends_nothing_and_foretells_every_screen(rig, kind):
    sign = await rig.add(kind)
    await sign.show("1")
    frames, showing = sign.frames, sign.state("sensor", "showing")
    message = "\n".join(map(str, range(1001, 1015)))
    response = await preview(sign, message, overflow="page")
    await asyncio.sleep(1)
    assert (sign.frames, sign.state("sensor", "showing")) == (frames, showing)
    assert 1 < len(response["screens"]) == response["total"]
    assert len({screen["image"] for screen in response["screens"]}) == response["total"]

    await sign.show(message, overflow="page")
    assert sign.text == texts(response)[0]
    for text in (*texts(response)[1:], texts(response)[0]):
        await sign.comes_to_show(text, seconds=6)


async def test_a_line_is_previewed_among_the_others(rig):
    sign = await rig.add("combi")
    await sign.show("One\nTwo\nThree")
    assert texts(await preview(sign, "New", line=2)) == ["One\nNew\nThree"]
    assert sign.text == "One\nTwo\nThree"


@pytest.mark.parametrize("kind", ["mnum", "combi", "itext", "fokgyem"])
async def test_pages_on_rows_are_drawn_with_the_message(rig, kind):
    sign = await rig.add(kind, **{"mnum": {"lines": 2}, "fokgyem": {"height": 16}}.get(kind, {}))
    await sign.call("set_page", id="row", message="22", line=2)
    response = await preview(sign, "11")
    assert (texts(response), response["shared_lines"]) == (["11\n22"], [])
    await sign.show("11")
    if kind == "fokgyem":
        dots = sign.device.lines
        assert (read_dots(dots[:7]), read_dots(dots[9:])) == ("11", "22")
    else:
        assert sign.text == "11\n22"
    await sign.call("clear")
    assert (await preview(sign, "11\n22"))["screens"] == response["screens"]


async def test_lines_that_take_turns_with_a_page_are_named(rig):
    sign = await rig.add("combi")
    for line in (2, 4):
        await sign.call("set_page", id=str(line), message=f"Page {line}", line=line)
    response = await preview(sign, "a\nb\nc")
    assert (texts(response), response["shared_lines"]) == (["a\nb\nc\nPage 4"], [2])
    # What cannot be cut into rows has its turn without them.
    response = await preview(sign, "a\nb\nc\nd\ne")
    assert (texts(response), response["shared_lines"]) == (["a\nb\nc\nd", "e"], [])


async def test_each_row_beside_a_page_turns_by_itself(rig):
    sign = await rig.add("combi")
    await sign.call("set_page", id="row", message="Page", line=3)
    await sign.show(f"{'a' * 15} {'b' * 15}", line=1)
    draft = f"{'x' * 15} {'y' * 15} {'z' * 15}"
    response = await preview(sign, draft, line=2)
    assert texts(response) == [f"{a * 15}\n{b * 15}\nPage" for a, b in ("ax", "by", "az")]
    await sign.show(draft, line=2)
    for text in texts(response):
        await sign.comes_to_show(text, seconds=6)


async def test_it_follows_the_format_and_ignores_what_covers_the_message(rig):
    sign = await rig.add("combi")
    await sign.use("select.select_option", "format", option="2")
    await sign.call("alert", message="Fire", id="fire")
    await sign.quiet(True)
    assert texts(await preview(sign, "The washing is done")) == ["The\nwashing is", "done"]


async def test_a_scroll_is_previewed_in_stretches_that_hide_nothing(rig):
    sign = await rig.add("nd48")
    response = await preview(sign, "ABCDEFGHJLPU", overflow="scroll")
    assert response["scrolls"]
    stretches = [await preview(sign, text) for text in ("ABCDE", "FGHJL", "HJLPU")]
    assert [screen["image"] for screen in response["screens"]] == [
        each["screens"][0]["image"] for each in stretches
    ]


@pytest.mark.parametrize(
    ("kind", "message", "replaced"),
    [
        ("combi", "Tür 5€", {"ü": "u", "€": "EUR"}),
        ("combi", "Plain", {}),
        ("fokgyem", "Győr", {}),
        ("itext", "tür >5 👍🏽 🇭🇺\tok", {"ü": "U", ">": "GT", "👍🏽": "", "🇭🇺": ""}),
        ("combi", "1,234.5 at 9:59", {}),
        ("nd48", "1,5", {",": "."}),
        ("nd48", "1,234", {"1,234": "1234"}),
        ("nd48", "12 s", {"12 s": "12"}),
        ("nd48", "9:59", {"9:59": "9.59"}),
        ("nd48", "1234567", {"1234567": "-----"}),
    ],
)
async def test_it_tells_what_is_replaced(rig, kind, message, replaced):
    response = await preview(await rig.add(kind), message)
    assert {each["typed"]: each["shown"] for each in response["replaced"]} == replaced


@pytest.mark.parametrize(
    "data", [{"message": "A", "line": 5}, {"message": "A" * 4097}], ids=["line", "length"]
)
async def test_it_refuses_what_showing_refuses(rig, data):
    sign = await rig.add("combi")
    with pytest.raises(ServiceValidationError) as previewing:
        await preview(sign, **data)
    with pytest.raises(ServiceValidationError) as showing:
        await sign.show(**data)
    assert str(previewing.value) == str(showing.value)


@pytest.mark.parametrize(("kind", "size"), [("nd48", {}), ("fokgyem", {"width": 256})])
async def test_the_longest_message_is_bounded_and_drawn_off_the_loop(rig, monkeypatch, kind, size):
    sign, threads, save = await rig.add(kind, **size), set(), Image.Image.save

    def note_thread(*args, **kwargs):
        threads.add(threading.current_thread())
        save(*args, **kwargs)

    monkeypatch.setattr(Image.Image, "save", note_thread)
    response = await preview(sign, "\n".join(map(str, range(1000, 1819))), overflow="page")
    screens = response["screens"]
    assert response["total"] > MAX_SCREENS
    assert 1 < len(screens) <= MAX_SCREENS
    assert sum(len(each["text"] + each["image"]) for each in screens) <= MAX_RESPONSE_CHARACTERS
    assert picture(screens[0]["image"]).width >= 900
    assert threads
    assert threading.current_thread() not in threads


async def test_it_takes_the_right_to_control_the_sign(rig, hass_read_only_user):
    sign = await rig.add("combi")
    with pytest.raises(Unauthorized):
        await preview(sign, "A", context=Context(user_id=hass_read_only_user.id))


@pytest.mark.parametrize(
    ("kind", "message", "style", "replaced"),
    [
        ("nd48", "7B", {}, {"7B": "7 B"}),
        ("nd48", "BUS12", {}, {"S1": "S 1"}),
        ("nd48", "98 102", {}, {"98 102": "98102"}),
        ("nd48", "98 102", {"literal": True}, {}),
        ("nd48", "Out 21.456 kWh", {}, {"21.456 kWh": "21.46"}),
        ("nd48", "ABCDEFG", {"overflow": "cut"}, {"ABCDEFG": "ABCDE"}),
        ("combi", "1\n2\n3\n4\nRest", {"overflow": "cut"}, {"Rest": ""}),
        ("combi", "1.25\nA 1.25", {"decimals": 1}, {"1.25": "1.3"}),
        (
            "combi",
            "The longest of names\t12",
            {"table": True},
            {"The longest of names": "The longest of na"},
        ),
        ("combi", "🌡 21", {}, {"🌡": ""}),
        ("combi", "🦊", {}, {"🦊": "fox"}),
        ("combi", "A ■■□ ５", {}, {"■■□": "##_", "５": "5"}),
        ("itext", "Qty=2 10% 4,5", {}, {"=": "", "%": "PCT", "4,5": "4 5"}),
        ("itext", "(5.00)", {}, {"(5.00": "-5.00", ")": ""}),
        ("fokgyem", "Go", {"route": "7🦊"}, {"🦊": ""}),
    ],
)
async def test_it_tells_every_change_of_the_layout(rig, kind, message, style, replaced):
    response = await preview(await rig.add(kind), message, **style)
    assert {change["typed"]: change["shown"] for change in response["replaced"]} == replaced
