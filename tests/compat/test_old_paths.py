"""The one test that imports through the paths of 0.1 and 0.2."""

import json
from dataclasses import replace
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
from custom_components.signs.content.charset import PRINTABLE_ASCII, Charset
from custom_components.signs.content.message import Message
from custom_components.signs.content.numbers import Quantity
from custom_components.signs.content.screen import Cell, text_of
from custom_components.signs.content.wrapping import Ruler, respell

# What each public module of those releases defined.
RELEASED = json.loads(Path(__file__).with_name("released_names.json").read_text())


def old(path):
    return import_module(f"custom_components.signs.{path}".rstrip("."))


@pytest.mark.parametrize("path", RELEASED)
def test_every_released_name_is_there(path):
    def find(name):
        return reduce(lambda owner, part: getattr(owner, part, ...), name.split("."), old(path))

    assert [name for name in RELEASED[path].split() if find(name) is ...] == []


def test_an_old_path_gives_the_same_module():
    import custom_components.signs.content.message

    from custom_components.signs._engine.model import message

    assert custom_components.signs.content.message is message


def test_a_quantity_by_itself():
    quantity = Quantity.parse(" −21,46 °C")
    assert quantity == Quantity("-21,46", " °C")
    assert list(quantity.spellings(1)) == ["-21,5 °C", "-21,5°C", "-21,5", "-21"]
    assert (quantity.rounded(3), Quantity("1e+300").rounded(0)) == ("-21,460", None)
    assert list(Quantity("1,234").spellings(None)) == ["1,234"]
    assert Quantity.parse("12 apples") is None


def test_a_ruler_takes_cells():
    ruler = Ruler(lambda text: len(text) <= 4)
    line = respell("AB 3.14159", Cell("", blink=True))
    assert list(ruler.wrap(line)) == [line[:2], line[3:7]]
    assert text_of(ruler.cut(line)) == "AB -"
    assert text_of(ruler.windows(line)(ruler.last_window(line))) == "3.14"
    assert ruler.first_fitting(["12345"]) == "----"
    assert Charset(PRINTABLE_ASCII).lines(Message.plain("1½\n")) == [respell("1 1/2", Cell(""))]


async def test_a_follower_has_its_message(hass):
    hass.states.async_set("input_text.note", "Back soon")
    follower = old("followers").EntityFollower(hass, "input_text.note", lambda: None)
    follower.stop()
    assert follower.message == Message.plain("Back soon")


def test_a_page_has_its_flat_fields():
    page = old("content.wishes").Page("p", Message(), "sensor.out", caption="Out", line=2)
    assert (page.source, page.caption, page.line, page.clock) == ("sensor.out", "Out", 2, None)
    moved = replace(page, line=3, source=None, clock="time")
    assert (moved.source, moved.caption, moved.line, moved.clock) == (None, "Out", 3, "time")


async def test_a_sign_takes_requests_and_gives_its_pages_filled_in(rig, hass):
    emulated = await rig.add("combi")
    sign, wishes = emulated.entry.runtime_data, old("content.wishes")
    hass.states.async_set("sensor.out", "7")
    await sign.async_set_page(wishes.Page("p", Message(), "sensor.out", line=2), None)
    await emulated.comes_to_show("7")
    assert [(page.id, page.message.text, page.line) for page in sign.pages] == [("p", "7", 2)]

    client, module = sign.client, old("content.director")
    pace = module.Pace(4, 0.5, client.delivery_seconds, lambda: 1)
    director = module.Director(client.surface, client.capabilities, sign.style, pace)
    plan = director.plan(sign.wishes, sign.pages, hass.loop.time())
    assert [text_of(row).strip() for row in plan.screen.rows] == ["", "7", "", ""]

    await sign.async_alert(Message.plain("Fire"), "fire", "urgent", None)
    assert emulated.text == "Fire"
