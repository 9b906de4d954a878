"""The one test that imports through the paths of 0.1 and 0.2."""

import json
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
