"""What icons and charts cost the event loop."""

import math

from emulator import Bus, FokGyem

from .bench import Bench, Figure
from .limits import longest_stalls

_VALUES = 10_000
# The first two are among those with the most curves.
_ICONS = ("mdi:molecule", "mdi:virus", "mdi:washing-machine", "mdi:door-open", "mdi:weather-rainy")


async def icons_and_charts(bench: Bench) -> list[Figure]:
    """Show text, icons and long charts on a flip-dot, while timing the least action."""
    port = await bench.port(Bus(FokGyem(width=112, height=16), timed=False))
    sign = await bench.add("fokgyem", device=port, width=112, height=16)
    await bench.call("signs.show", entity_id=sign, message="Door open")
    await bench.call("signs.set_page", entity_id=sign, id="a", clock="time")
    await bench.call("signs.clear", entity_id=sign)
    loaded = (await bench.census())["icons"]
    waves = [round(math.sin(number / 500), 4) for number in range(_VALUES)]
    lists = {"numbers": waves, "rows": [{"at": "12:00", "price": value} for value in waves]}
    await bench.api.post("/api/states/sensor.prices", {"state": 1, "attributes": lists})

    async def icons() -> None:
        for icon in _ICONS:
            await bench.call("signs.show", entity_id=sign, message="Door open", icon=icon)

    async def charts() -> None:
        for attribute in lists:
            page = {"source": "sensor.prices", "attribute": attribute, "draw": "chart"}
            await bench.call("signs.alert", entity_id=sign, id="a", caption="Price", **page)

    longest, _ = await longest_stalls(bench, {"icons": icons, "charts": charts})
    after = f"{(await bench.census())['icons']} once icons are shown"
    return [
        Figure("The longest stall from an icon's first use", 1000 * longest["icons"], "ms", 20),
        Figure("The same from a chart of 10,000 values", 1000 * longest["charts"], "ms", 20),
        Figure("Icons and icon files loaded by a sign that uses none", loaded, "", 0, after),
    ]
