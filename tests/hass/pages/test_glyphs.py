"""Only a typed message makes an ITEXT's special glyphs."""

import asyncio

import pytest

GLYPH = "\ue07e"


@pytest.mark.parametrize(
    ("page", "shown"),
    [
        ({"source": "sensor.text"}, "A B"),
        ({"source": "sensor.number"}, "5 A B"),
        ({"source": "sensor.text", "attribute": "names", "items": 2}, "A B\nC"),
        ({"template": "{{ states('sensor.text') }}"}, "A B"),
        ({"message": f"A{GLYPH}B"}, "A~B"),
        ({"source": "sensor.text", "route": GLYPH}, "~ A B"),
    ],
)
async def test_a_followed_value_makes_no_glyph(rig, hass, page, shown):
    hass.states.async_set("sensor.text", f"A{GLYPH}B", {"names": [f"A{GLYPH}B", "C"]})
    hass.states.async_set("sensor.number", "5", {"unit_of_measurement": f"A{GLYPH}B"})
    sign = await rig.add("itext")
    await sign.call("set_page", id="page", **page)
    await asyncio.sleep(1)
    assert sign.text == shown
