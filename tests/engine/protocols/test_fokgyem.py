import asyncio
import random

import pytest

from custom_components.signs._engine.fonts import FONT_HEIGHTS, load_font
from tests.support.dots import read_dots


def block_heads(sign):
    return [frame[3:7].decode() for frame in sign.frames[1:-1]]


@pytest.mark.parametrize(
    ("settings", "options", "heads"),
    [
        ({"width": 112, "height": 16}, {}, ["01C0", "0220", "03C0", "0420"]),
        ({"width": 112, "height": 16}, {"block_cut": "half"}, ["0170", "0270", "0370", "0470"]),
        ({"width": 28, "height": 14}, {}, ["0180"]),
        ({"width": 28, "height": 14}, {"single_block": False}, ["0138", "0238"]),
    ],
)
async def test_blocks(rig, settings, options, heads):
    sign = await rig.add("fokgyem", options=options, **settings)
    await sign.show("A")
    assert block_heads(sign) == heads


async def test_volan_sends_the_33rd_column_first(rig):
    sign = await rig.add("fokgyem", width=40, volan=True)
    await sign.call("show_image", bitmap=["#".ljust(40, "."), "." * 32 + "#", *"....."])
    assert sign.frames[1][7:-3] == b"02" + b"00" * 7 + b"01" + b"00" * 31


@pytest.mark.parametrize("seed", range(40))
async def test_any_bitmap_at_any_size_comes_out_unchanged(rig, seed):
    pick = random.Random(seed)
    width = pick.choice((8, 28, 32, 33, 96, 97, 192, 256, pick.randint(8, 256)))
    height = pick.choice((7, 8, 9, 14, 16, 17, 32, pick.randint(7, 32)))
    # A Volán sign is wider than the 32 columns that it moves.
    volan = width > 32 and pick.random() < 0.5
    options = {"block_cut": pick.choice(("column_96", "half")), "single_block": pick.random() < 0.7}
    sign = await rig.add("fokgyem", width=width, height=height, volan=volan, options=options)
    for density in (0.01, 0.5, 1, 0):
        rows = ["".join(pick.choices("#.", (density, 1 - density), k=width)) for _ in range(height)]
        await sign.call("show_image", bitmap="\n".join(rows))
        assert sign.device.lines == rows


@pytest.mark.parametrize("pause", [0.2, 0.25, 0.5])
async def test_pauses_count_from_the_last_byte_on_the_wire(rig, clock, pause):
    sign = await rig.add(
        "fokgyem", width=112, height=16, answers_poll=False, options={"pause": pause}
    )
    start = clock.now
    await sign.show("A")
    wire = sum(map(len, sign.frames)) * 12 / 19200
    assert sign.bus.free_at - start == pytest.approx(wire + 5 * pause, abs=0.01)


@pytest.mark.parametrize("height", FONT_HEIGHTS)
async def test_the_largest_font_that_fits(rig, height):
    sign = await rig.add("fokgyem", width=112, height=height)
    await sign.show("Győr")
    assert read_dots(sign.device.lines, height) == "Győr"


async def test_two_lines_on_a_tall_sign(rig):
    sign = await rig.add("fokgyem", width=112, height=16)
    await sign.show("Keleti pályaudvar Budapest")
    top, bottom = sign.device.lines[:7], sign.device.lines[9:]
    assert (read_dots(top), read_dots(bottom)) == ("Keleti pályaudvar", "Budapest")
    await sign.show("Pécs", line=2)
    top, bottom = sign.device.lines[:7], sign.device.lines[9:]
    assert (read_dots(top), read_dots(bottom)) == ("Keleti pályaudvar", "Pécs")
    await sign.show("Pécs", font=7)
    assert read_dots(sign.device.lines[4:11]) == "Pécs"


async def test_a_route_beside_a_destination(rig):
    sign = await rig.add("fokgyem", width=112, height=16)
    await sign.show("Keleti\npályaudvar", route=7)
    route, rest = [row[:11] for row in sign.device.lines], [row[11:] for row in sign.device.lines]
    assert read_dots(route, 16) == "7"
    assert (read_dots(rest[:7]), read_dots(rest[9:])) == ("Keleti", "pályaudvar")
    panel = await rig.add("combi")
    await panel.show("Keleti", route=7)
    assert panel.text == "7 Keleti"


@pytest.mark.parametrize("height", FONT_HEIGHTS)
def test_fonts_cover_five_languages_and_no_two_letters_look_alike(height):
    letters = "áéíóöőúüűąćęłńśźżàâæçèêëîïôœùûÿñä"
    glyphs = load_font(height).glyphs
    needed = set(letters + letters.upper() + "ß¿¡°€←↑→↓" + "".join(map(chr, range(32, 127))))
    assert needed - glyphs.keys() == set()
    assert len({glyphs[char] for char in letters}) == len(letters)
    assert max(column for glyph in glyphs.values() for column in glyph) < 2**height


async def test_a_call_ends_a_test_pattern(rig):
    sign = await rig.add("fokgyem")
    await sign.show("A")
    await sign.use("button.press", "self_test")
    await asyncio.sleep(30)
    assert sign.text is None
    await sign.show("A")
    assert sign.text == "A"


async def test_a_sign_that_never_answered_is_not_polled(rig):
    sign = await rig.add("fokgyem", answers_poll=False)
    await sign.show("A")
    assert (sign.text, sign.connection) == ("A", "on")
    assert sign.bus.bytes_received == sum(map(len, sign.frames))
