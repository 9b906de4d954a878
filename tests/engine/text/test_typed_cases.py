"""Typed text that was once taken for a number, or lost a character, and others of its kind."""

import asyncio

import pytest

from tests.support.checks import fails
from tests.support.looking import PACE, follow, screens, texts
from tests.support.rig import TYPES
from tests.support.text_judge import rows_on

SIGNS = {
    "nd48": ("nd48", {}),
    "fixed": ("nd48", {"fixed_decimals": 2}),
    "board": ("mnum", {"lines": 2}),
    "wide": ("mnum", {"digits": 12}),
    "combi": ("combi", {}),
    "narrow": ("combi", {"rows_1": 1, "columns_1": 8}),
    "itext": ("itext", {}),
}
TYPED = {
    "nd48": {
        "7A": ["7A"],
        "7B": ["7 B"],
        "Flat 4B": ["Flat", "4 B"],
        "Dec 1st": ["Dec", "1 st"],
        "Platform 8D": ["Platf", "orm", "8 D"],
        "5 kg": ["5 kg"],
        "HUF-123": ["HUF", "-123"],
        "CAD 123": ["CAD", "123"],
        "Fr. 10.30": ["Fr.", "10.30"],
        "CHF 12 345": ["CHF", "12345"],
        "USD 12345m": ["USD", "-----"],
        "R$5": ["R 5"],
        "+34 612 345 678": ["+34", "612", "345", "678"],
        "1 234 567": ["-----"],
        "98 102": ["98102"],
        "4.60,9.19": ["4.60", "9.19"],
        "#80e560": ["#80e", "560"],
        "Lane 4,5": ["Lane", "4 5"],
        "Out 4,5°C": ["Out", "4.5C"],
        "🔔": ["bell"],
    },
    "board": {"482 913": ["482\n913"], "12 345": ["12345"], "1 234 567 kg": ["-----"]},
    "wide": {"the 80s": ["the 80 s"], "5 m/s": ["5"], "42 in 3 min": ["42 in 3 min"]},
    "combi": {
        **{typed: [typed] for typed in ("3e2", "#00e676", "4-3E-1", "10^3", "Lane 4,5", "(5.00)")},
        "1e-05": ["0.00001"],
        "1.2E-7": ["0.00000012"],
        "Wash █████░░░░░": ["Wash #####_____"],
        "🟩🟩⬜ ★★☆": ["##_ **_"],
        "🔴 Stop": ["Stop"],
        "Go🚀now": ["Go now"],
        "🦊👍🏽": ["fox thumbsup"],
        "🇭🇺": ["HU"],
    },
    "narrow": {"00:11:22:33:44:55": ["00:11:", "22:33:", "44:55"]},
    "itext": {
        "VOID (5.00)": ["VOID -5.00"],
        "Film (2019)": ["FILM 2019"],
        "Qty=2": ["QTY 2"],
        "ACME&SON": ["ACME+SON"],
        "1.250kg@$4.99/kg": ["1.250KG 4.99/KG"],
        "10%": ["10PCT"],
        "Lane 4,5": ["LANE 4 5"],
        "Lanes 4, 5,6,7": ["LANES 4 5 6 7"],
        "10^3": ["1000"],
        "■■□": ["**-"],
        "?": ["----"],
    },
}
LITERAL = {
    "nd48": {
        "98 102": ["98", "102"],
        "3.14159": ["-----"],
        "123456": ["-----"],
        "1.85kW": ["1.85", "kW"],
        "121.5°C": ["121.5", "C"],
        "12 s": ["12 s"],
        "$5": ["$ 5"],
        "1,234": ["1 234"],
        "12:34:56": ["-----"],
    },
    "fixed": {"98 102": ["98.00", "102.00"], "1.239 V": ["1.24"]},
    "combi": {"1e-05": ["1e-05"], "21.456": ["21.456"]},
}


async def add(rig, name, **options):
    kind, settings = SIGNS[name]
    return await rig.add(kind, options=PACE | options, **settings)


async def shown(sign, cases, **style):
    found = {}
    for typed in cases:
        await sign.show(typed, **style)
        found[typed] = await texts(sign)
    return found


@pytest.mark.parametrize("name", TYPED)
async def test_typed(rig, name):
    assert await shown(await add(rig, name), TYPED[name]) == TYPED[name]


@pytest.mark.parametrize("name", LITERAL)
async def test_literal(rig, name):
    sign = await add(rig, name, decimals=1)
    assert await shown(sign, LITERAL[name], literal=True) == LITERAL[name]


async def test_literal_outlasts_a_restart_in_alerts_and_pages(rig):
    sign = await add(rig, "nd48")
    await sign.call("set_page", id="score", message="98 102", literal=True)
    await sign.call("alert", id="score", message="76 543", literal=True)
    await sign.reload()
    assert set(await texts(sign)) == {"76", "543"}
    await sign.call("dismiss")
    assert set(await texts(sign)) == {"98", "102"}


async def test_a_literal_page_keeps_its_caption_and_its_unit(rig):
    sign = await add(rig, "narrow")
    unit = {"unit_of_measurement": "kWh"}
    await follow(sign, "1234.56", attributes=unit, caption="Meter", literal=True)
    assert await texts(sign) == ["Meter", "1234.56", "kWh"]


async def test_a_comma_is_a_decimal_mark_for_those_who_write_one(rig):
    sign = await add(rig, "itext", decimal_mark="comma")
    await sign.show("Out 4,5")
    assert sign.text == "OUT 4.5"


async def test_groups_share_the_rows_of_a_flip_dot(rig):
    sign = await rig.add("fokgyem", width=28, height=16, options=PACE)
    await sign.show("482 913")
    assert [[row.strip() for row in rows] for rows in await screens(sign)] == [["482", "913"]]


async def test_the_decimals_option_pads_only_bare_numbers_and_leaves_money(rig):
    same = ("1st", "4K", "5 min", "$1.99", "1.99 EUR", "15k", "0042")
    cases = {typed: [typed] for typed in same}
    cases |= {"21": ["21.0"], "21°C": ["21.0C"], "5 %": ["5.0 %"], "1.85 kW": ["1.9 kW"]}
    sign = await add(rig, "combi", decimals=1)
    assert await shown(sign, cases) == cases
    await sign.show("5 min", decimals=1)
    assert sign.text == "5.0 min"


async def test_a_row_that_was_laid_out_is_never_read_again(rig):
    sign = await add(rig, "combi", decimals=1)
    await sign.show("Next meeting in room 2.14")
    await sign.show("10:30", line=4)
    await sign.reload()
    await asyncio.sleep(2)
    rows = [row.rstrip() for row in rows_on(sign.device)]
    assert rows == ["Next meeting in room", "2.14", "", "10:30"]


@pytest.mark.parametrize("kind", TYPES)
async def test_emoji_without_a_name_are_refused(rig, kind):
    sign = await rig.add(kind)
    await sign.show("1")
    nameless = "\U0001faef"
    for action, data in (
        ("show", {}),
        ("show", {"line": 1}),
        ("alert", {}),
        ("set_page", {"id": 1}),
    ):
        with fails("nothing_to_show", sign.entry.title):
            await sign.call(action, message=nameless, **data)
    with fails("nothing_to_show"):
        await sign.use("notify.send_message", "message", message=nameless)
    assert await sign.watch(2) == ["1"]
