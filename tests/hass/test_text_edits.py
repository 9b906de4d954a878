"""Edits of the Message and Line entities, made as the frontend's box of one line makes them."""

import pytest

from tests.support.live import rows_of


async def edit(sign, old, new, key="message"):
    in_box = sign.state("text", key).state.replace("\n", "")
    assert old in in_box
    await sign.use("text.set_value", key, value=in_box.replace(old, new))


@pytest.mark.parametrize(
    ("message", "old", "new", "rows"),
    [
        ("Soup 4\nPie 6", "4", "5", ["Soup 5", "Pie 6"]),
        ("12\n34", "12", "125", ["125", "34"]),
        ("12\n34", "34", "534", ["12", "534"]),
        ("1 of 7\nOpen\n1 left", "1", "2", ["2 of 7", "Open", "2 left"]),
        ("\nSoup\n\nPie", "Pie", "Pies", ["", "Soup", "", "Pies"]),
        ("Soup\nand\nPie", "and", "", ["Soup", "", "Pie"]),
        ("Work\nshop\nopen", "k s", "ks", ["Workshop", "open"]),
        ("Soup\nPie", "Soup Pie", "Soup\nPie\nTea", ["Soup", "Pie", "Tea"]),
        ("5", "5", "6", ["6"]),
    ],
)
async def test_rows_and_alignment_outlast_an_edit(rig, message, old, new, rows):
    sign = await rig.add("combi")
    await sign.show(message, align="right")
    await edit(sign, old, new)
    assert await rows_of(sign) == [row.rjust(20).rstrip() for row in rows]


async def test_other_text_is_a_new_message(rig):
    sign = await rig.add("combi")
    await sign.show("Soup 4\nPie 6", align="right")
    await sign.use("text.set_value", "message", value="Back at ten")
    assert await rows_of(sign) == ["Back at ten"]


async def test_rows_that_were_set_one_by_one_keep_their_own_style(rig):
    sign = await rig.add("combi")
    await sign.show("Soup", line=2, align="right")
    await sign.show("Pie", line=4, align="center")
    await edit(sign, "Pie", "Pies")
    assert await rows_of(sign) == ["", "Soup".rjust(20), "", "Pies".rjust(12)]
    await edit(sign, "Soup", "Soap", "line_2")
    assert await rows_of(sign) == ["", "Soap".rjust(20), "", "Pies".rjust(12)]


@pytest.mark.parametrize(
    ("kind", "fields", "before", "after"),
    [
        ("fokgyem", {"route": "7E"}, "Kelati", "Keleti"),
        (
            "combi",
            {},
            ["Gate ", {"text": "shat", "blink": True}, " now"],
            ["Gate ", {"text": "shet", "blink": True}, " now"],
        ),
        ("combi", {"overflow": "cut"}, "hat" + " word" * 80, "het" + " word" * 80),
    ],
)
async def test_an_edit_leaves_what_showing_the_new_text_would(rig, kind, fields, before, after):
    edited, shown = await rig.add(kind), await rig.add(kind)
    await edited.show(before, **fields)
    await edit(edited, *(("hat", "het") if kind == "combi" else ("lat", "let")))
    await shown.show(after, **fields)
    assert edited.device.lines == shown.device.lines
    standing = [sign.entry.runtime_data.state.wishes.standing for sign in (edited, shown)]
    assert standing[0] == standing[1]


async def test_empty_text_clears_the_route_too(rig):
    sign = await rig.add("fokgyem")
    await sign.show("A", route="7")
    await sign.use("text.set_value", "message", value="")
    assert "#" not in "".join(sign.device.lines)
