"""On every screen, the number read is the number given, rounded once; or there are dashes."""

import ast
import asyncio
import random
from decimal import Decimal
from itertools import cycle
from pathlib import Path

import pytest
from homeassistant.components.number.const import DEVICE_CLASS_UNITS as NUMBER_UNITS
from homeassistant.components.sensor.const import (
    DEVICE_CLASS_UNITS,
    NON_NUMERIC_DEVICE_CLASSES,
    SensorDeviceClass,
)

from tests.support import number_judge as judge
from tests.support.looking import PACE, follow, screens
from tests.support.rig import TYPES

ROUTES = ("show", "notify", "text", "sensor")
CLASSES_AND_UNITS = sorted(
    {
        (str(kind), str(unit or ""))
        for table in (DEVICE_CLASS_UNITS, NUMBER_UNITS)
        for kind, units in table.items()
        for unit in units
    }
    | {(str(kind), "") for kind in SensorDeviceClass if kind not in NON_NUMERIC_DEVICE_CLASSES}
    | {("monetary", unit) for unit in ("EUR", "USD", "$", "€", "£", "zł", "€/kWh")}
    | {("", unit) for unit in ("Ω", "kΩ", "rpm", "‰")}
)
UNITS = sorted({unit for _, unit in CLASSES_AND_UNITS if unit})
LABELS = ("Temp ", "No.", "Max.", "Pos", "T=", "Air: ", "🌡 ", "T\xa0")


def any_value(pick):
    digits = pick.choice(("0123456789", "0123456789", "09", "459"))
    whole = "".join(pick.choices(digits, k=pick.choice((1, 1, 2, 3, 4, 4, 5, 7))))
    fraction = "".join(pick.choices(digits, k=pick.choice((0, 0, 1, 2, 3, 6))))
    return Decimal(f"{pick.choice(('', '', '-'))}{whole}.{fraction}")


def any_spelling(pick, value, unit, *, comma, alone):
    """Return a number as someone might type it, with a decimal comma or a point."""
    marks = ["", "", "\xa0", "\u202f", "'", *" " * alone]
    # A lone dot is always a decimal point.
    if not comma or abs(value) >= 10**6 or value.as_tuple().exponent:
        marks.append("." if comma else ",")
    table = {ord(","): pick.choice(marks), ord("."): "," if comma else "."}
    digits = f"{abs(value):,f}".translate(table)
    if alone and pick.random() < 0.1:
        digits = format(abs(value), pick.choice("eE"))
    minus = pick.choice("--−–") * value.is_signed()
    if not unit and pick.random() < 0.3:
        currency = pick.choice("$€£")
        return pick.choice((minus + currency, currency + minus)) + digits
    if not unit:
        return minus + digits
    space = pick.choice(("", " ", "\xa0"))
    # Typed against digits, an s must stay, and on segments this judge would read it as a 5.
    return minus + digits + (space or " " * (unit == "s")) + unit


def any_settings(pick, kind):
    """Return settings, and the most whole digits and minus that must then fit."""
    if kind == "nd48":
        digits = pick.randint(3, 8)
        fixed = pick.choice((0, pick.randint(1, min(4, digits - 1))))
        length = pick.choice(("none", digits, digits + 1, max(digits - 1, 3), 32))
        settings = {"digits": digits, "data_length": length, "fixed_decimals": fixed}
        room = digits - fixed if fixed or length == "none" else min(digits, length)
        return settings | {"dot_byte": pick.random() < 0.3}, room
    if kind == "mnum":
        digits = pick.randint(3, 8)
        return {"digits": digits, "lines": pick.randint(1, 2)}, digits
    columns = pick.choice((4, 6, 9, 20))
    if kind == "combi":
        return {"rows_1": pick.randint(1, 2), "columns_1": columns}, columns
    if kind == "itext":
        charset = pick.choice(("capitals", "latin_1"))
        return {"rows": pick.randint(1, 2), "columns": columns, "charset": charset}, columns
    width = pick.choice((28, 48, 96))
    return {"width": width, "height": pick.choice((7, 16))}, width // 6


async def hold(sign, given, what, *, room, comma=False, may_hide=False):
    """Judge every screen, and insist that the number shows if it has the room."""
    on_segments = sign.entry.data["type"] in ("nd48", "mnum")
    seen = await screens(sign)
    rows = [row for screen in seen for row in screen]
    read = [
        number
        for row in rows
        for number in judge.numbers_in(row, decimal_comma=comma, on_segments=on_segments)
    ]
    case = f"{what!r} on {sign.entry.data} reads {seen}"
    assert all(judge.is_true(number, given) for number in read), case
    if not (read or may_hide):
        assert any(map(judge.has_dashes, rows)), case
        assert len(f"{abs(given) + Decimal('0.5'):f}".split(".")[0]) + (given < 0) > room, case


async def send(sign, route, text, **style):
    if route == "show":
        await sign.show(text, **style)
    elif route == "notify":
        await sign.use("notify.send_message", "message", message=text)
    else:
        await sign.use("text.set_value", "message", value=text)


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("seed", range(8))
async def test_any_number_on_any_sign(rig, hass, kind, seed):
    pick = random.Random(f"{kind}{seed}")
    settings, room = any_settings(pick, kind)
    comma = seed % 2 == 1
    hass.config.language = "de" if comma else "en"
    options = PACE | {"decimal_mark": "comma" if comma else "point"}
    sign = await rig.add(kind, options=options, **settings)
    for route in ROUTES * 6:
        value, unit = any_value(pick), pick.choice(("", pick.choice(UNITS)))
        styles = {
            "decimals": pick.randint(0, 4),
            "align": pick.choice(("left", "center", "right")),
            "overflow": pick.choice(("scroll", "scroll", "cut")),
        }
        style = dict(pick.sample(list(styles.items()), pick.randint(0, 3)))
        label = pick.choice(("", pick.choice(LABELS)))
        if route == "sensor":
            await sign.show("")
            what = format(value, pick.choice("ffE"))
            # The judge reads one size of letters to a row, and a tall sign draws its route large.
            field = pick.choice(("route", "caption"))
            style |= {"caption" if settings.get("height") == 16 else field: "Temp"} if label else {}
            await follow(sign, what, attributes={"unit_of_measurement": unit}, **style)
        else:
            what = label + any_spelling(pick, value, unit, comma=comma, alone=not label)
            await send(sign, route, what, **style)
        # A label may take the whole of a cut row.
        may_hide = bool(label) and route in ("show", "sensor") and style.get("overflow") == "cut"
        await hold(sign, value, (what, unit, style), room=room, comma=comma, may_hide=may_hide)
        if route == "sensor":
            await sign.call("clear")


@pytest.mark.parametrize("kind", TYPES)
async def test_every_unit_and_device_class(rig, hass, kind):
    pick = random.Random(kind)
    sign = await rig.add(kind, options=PACE)
    values = [Decimal(each) for each in ("7", "-3.25", "470", "1234", "21.449", "0.5")]
    await follow(sign, "0")
    for device_class, unit in CLASSES_AND_UNITS:
        value = pick.choice(values)
        attributes = {"device_class": device_class, "unit_of_measurement": unit}
        hass.states.async_set("sensor.followed", str(value), attributes)
        await asyncio.sleep(2)
        await hold(sign, value, (value, unit), room=5)
    await sign.call("clear")
    for unit, route in zip(UNITS, cycle(ROUTES[:3]), strict=False):
        value = pick.choice(values)
        await send(sign, route, text := f"{value}{pick.choice(('', ' '))}{unit}")
        await hold(sign, value, text, room=5)


@pytest.mark.parametrize("kind", ["combi", "itext"])
async def test_no_unit_is_drawn_as_another_of_its_class(rig, hass, kind):
    sign = await rig.add(kind)
    await follow(sign, "0")
    meant = {}
    for device_class, unit in CLASSES_AND_UNITS:
        hass.states.async_set("sensor.followed", "7", {"unit_of_measurement": unit})
        await asyncio.sleep(2)
        if sign.text != "7" and device_class != "monetary":
            assert meant.setdefault((device_class, sign.text), unit) == unit
    assert len(meant) > len(UNITS)


def test_the_judge_knows_nothing_of_the_integration():
    tree = ast.parse(Path(judge.__file__).read_text())
    imported = [ast.unparse(node) for node in tree.body if "Import" in type(node).__name__]
    assert imported
    assert not [each for each in imported if "custom_components" in each or "from ." in each]


@pytest.mark.parametrize(
    ("row", "given", "verdict"),
    [
        ("21.5", "21.45", True),
        ("21.5", "21.449", False),
        ("230.0", "2300", False),
        ("12.5", "-12.5", False),
        ("1.234.5", "1234.5", False),
        ("97.250", "97250", False),
        ("-$1,234", "-1234", True),
    ],
)
def test_the_judge(row, given, verdict):
    (read,) = judge.numbers_in(row)
    assert judge.is_true(read, Decimal(given)) is verdict
