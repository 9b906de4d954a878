"""Any Unicode string gives valid frames under any valid settings; the strict emulator judges."""

import asyncio
import random
import unicodedata

import pytest

from custom_components.signs._hass.device_types import FORMS
from custom_components.signs._hass.device_types.field import FormError
from tests.support.rig import SETTINGS, TERMINATORS, TYPES

TRICKY = [
    *"\n\r\t .,-:%°½ì\x00\x02\x03\x05\x06\x0d\x10\x17\x1b\xec\ue060\u202e\u0301",
    "12",
    "0.5",
    "1e+30",
]


def any_settings(pick, kind):
    def marker():
        return f"{pick.randrange(256):02X}"

    def flag():
        return pick.random() < 0.5

    if kind == "nd48":
        return {
            "digits": pick.randint(1, 16),
            "address": pick.choice(("none", marker())),
            "start_marker": pick.choice(("none", marker())),
            "end_marker": pick.choice(("0D0A", marker())),
            "config_byte": flag(),
            "dot_byte": flag(),
            "data_length": pick.choice(("none", pick.randint(1, 32), pick.randint(1, 6))),
            "skip_before": pick.choice((0, 3)),
            "skip_after": pick.choice((0, 255)),
            "fixed_decimals": pick.choice((0, 0, pick.randint(1, 4))),
        }
    if kind == "mnum":
        terminator = pick.choice(list(TERMINATORS))
        return {
            "lines": pick.randint(1, 8),
            "digits": pick.randint(1, 32),
            "terminator": terminator,
        }
    if kind == "combi":
        return {"rows_1": pick.randint(1, 5), "columns_1": pick.choice((1, 2, 16, 19, 99))}
    if kind == "itext":
        return {
            "rows": pick.randint(1, 24),
            "columns": pick.choice((1, 28, 64)),
            "charset": pick.choice(("capitals", "latin_1")),
            "effect_order": pick.choice(("seconds_first", "code_first")),
            "blink_seconds": pick.choice((1, 2, 236)),
        }
    return {"width": pick.choice((8, 28, 96, 256)), "height": pick.randint(7, 32)}


def valid_settings(pick, kind):
    form = FORMS[kind]
    while True:
        settings = any_settings(pick, kind)
        try:
            form.checked(form.defaults | SETTINGS[kind] | {"device": "/dev/any"} | settings)
        except FormError:
            continue
        return settings


def any_text(pick):
    def piece():
        limit = pick.choice((0x80, 0x80, 0x250, 0x3000, 0x20000, 0x110000))
        return pick.choice(TRICKY) if pick.random() < 0.4 else chr(pick.randrange(limit))

    return "".join(piece() for _ in range(pick.choice((0, 1, 2, 5, 12, 60))))


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("seed", range(12))
async def test_any_text_under_any_settings(rig, kind, seed):
    pick = random.Random(f"{kind}{seed}")
    sign = await rig.add(kind, **valid_settings(pick, kind))
    preview = rig.hass.data["image"].get_entity(sign.entity_id("image", "preview"))
    for _ in range(25):
        parts = [
            {"text": any_text(pick), "blink": pick.random() < 0.3}
            for _ in range(pick.randint(1, 3))
        ]
        style = {
            "align": pick.choice(("left", "center", "right")),
            "overflow": pick.choice(("page", "scroll", "cut")),
            "decimals": pick.randint(0, 8),
            "color": pick.randint(1, 7),
            "font": pick.choice((7, 14, 16)),
            "route": any_text(pick)[:4],
            "line": 1,
        }
        await sign.show(parts, **dict(pick.sample(list(style.items()), pick.randint(0, 3))))
        await asyncio.sleep(pick.choice((0, 0, 4)))
        assert sign.bus.errors == []
        assert not any(
            unicodedata.category(char) == "Cs" for char in sign.state("text", "message").state
        )
    assert (await preview.async_image()).startswith(b"\x89PNG")
    assert sign.frames
