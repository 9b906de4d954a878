"""The installed frontend's icons, whose files are no public API."""

import json
import random
from importlib.resources import files
from itertools import zip_longest
from pathlib import Path

import hass_frontend
import pytest

from custom_components.signs._engine.fonts import read_art
from custom_components.signs._engine.fonts.icon_names import SMALL_STAND_INS, SYMBOLS
from custom_components.signs._engine.fonts.icons import draw_icon, load_icon
from custom_components.signs._engine.fonts.outlines import fill, read_path
from scripts import icon_sheets

CHUNKS = [
    list(json.loads(path.read_bytes()))
    for path in sorted(Path(hass_frontend.where(), "static/mdi").glob("[0-9a-f]*.json"))
]
NAMES = sorted(name for chunk in CHUNKS for name in chunk)


def test_icons_from_every_file_are_found_and_drawn():
    assert len(NAMES) > 7000
    ends = [end(chunk) for chunk in CHUNKS for end in (min, max)]
    for name in (*ends, *random.Random(1).sample(NAMES, 150)):
        assert load_icon(f"mdi:{name}"), name
        assert [draw_icon(f"mdi:{name}", height).height for height in (7, 16)] == [7, 16]


def test_our_own_art_is_for_icons_that_exist():
    drawn = {name for name, _ in read_art("7/icons") if not name.startswith("-")}
    ours = {*SYMBOLS, *SMALL_STAND_INS, *drawn}
    assert {name for name in ours if {name, f"{name}-outline"}.isdisjoint(NAMES)} == set()


@pytest.mark.parametrize("height", icon_sheets.HEIGHTS)
def test_the_states_of_a_binary_sensor_or_a_cover_look_different(height):
    for domain, states in (("binary_sensor", ("on", "off")), ("cover", ("open", "closed"))):
        path = Path(str(files("homeassistant")), "components", domain, "icons.json")
        for table in json.loads(path.read_bytes())["entity_component"].values():
            icons = {table.get("state", {}).get(state, table["default"]) for state in states}
            assert all(map(load_icon, icons))
            if len(icons) == 2:
                columns = zip_longest(*(draw_icon(i, height).columns for i in icons), fillvalue=0)
                # One dot, which may well be stuck, must not be all that tells open from locked.
                assert sum((a ^ b).bit_count() for a, b in columns) >= 5, icons


@pytest.mark.parametrize(
    "path",
    [
        "M0,0H14V14H0ZM4,4V10H10V4Z",
        "m0 0 14 0 0 14-14 0zm4 4v6h6v-6z",
        "M0,0C5,0 9,0 14,0Q14,7 14,14L0,14ZM4,4L4,10H10V4Z",
    ],
)
def test_a_square_with_a_hole(path):
    solid, pierced = "#" * 14, "####......####"
    assert fill(read_path(path), 14).to_rows() == [solid] * 4 + [pierced] * 6 + [solid] * 4


@pytest.mark.parametrize(("sweep", "widest_row"), [(1, -1), (0, 0)])
def test_an_arc_bulges_to_its_side(sweep, widest_row):
    rows = [
        row for row in fill(read_path(f"M0,0A10,10 0 0,{sweep} 20,0Z"), 24).to_rows() if "#" in row
    ]
    assert rows[widest_row].count("#") > 1.5 * rows[-1 - widest_row].count("#")


def test_the_contact_sheets_are_drawn(tmp_path, monkeypatch):
    assert "mdi:garage-open" in icon_sheets.core_icons()
    monkeypatch.setattr(icon_sheets, "core_icons", lambda: ["mdi:garage-open"])
    icon_sheets.draw(tmp_path)
    assert len(list(tmp_path.glob("*.png"))) == 7
