"""Draws contact sheets of the icons of core's device classes, and of bars and charts.

python -m scripts.icon_sheets FOLDER
"""

import argparse
import json
import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from importlib.resources import files
from pathlib import Path

from PIL import Image, ImageDraw

from custom_components.signs._engine.fonts.icons import draw_icon, load_icon
from custom_components.signs._engine.layout.content import Drawable, Warned, lay_out
from custom_components.signs._engine.layout.dots import DotGrid
from custom_components.signs._engine.model.bitmap import Bitmap
from custom_components.signs._engine.model.message import NO_STYLE, Message, Style
from custom_components.signs._engine.model.values import NumberValue
from custom_components.signs._engine.pictures.bars import Bar
from custom_components.signs._engine.pictures.charts import Chart, slots_of

HEIGHTS = (7, 14, 16, 24)
SIGNS = ((28, 7), (96, 7), (112, 16))
WIDTH = 1560

type Labelled = tuple[str, Bitmap]


def core_icons() -> list[str]:
    """Return every icon that core gives to a domain or a device class."""
    found: set[str] = set()
    for path in Path(str(files("homeassistant")), "components").glob("*/icons.json"):
        classes = json.loads(path.read_bytes()).get("entity_component", {})
        for table in classes.values():
            table.pop("state_attributes", None)
        found.update(re.findall(r"mdi:[\w-]+", json.dumps(classes)))
    return sorted(found)


def samples() -> Iterator[tuple[str, Drawable]]:
    """Yield bars, charts and texts with an icon."""
    water = Style(icon="mdi:water")
    for percent in (0, 1, 42, 99, 100):
        bar = Bar(NumberValue(Decimal(percent), unit="%"), Decimal(0), Decimal(100))
        yield f"bar {percent}", bar
        yield f"bar {percent}, caption, icon", bar.with_style(water, "Tank")
    now = NumberValue(Decimal("21.5"), unit="°C")
    series: dict[str, Sequence[float | None]] = {
        "prices": [22, 20, 19, 18, 19, 24, 31, 38, 35, 28, 21, 15, 12, 11, 14, 22, 33, 45, 42, 30],
        "negative": [10 * math.sin(x / 8) + 3 for x in range(96)],
        "all negative": [-18 + math.sin(x / 5) for x in range(96)],
        "gap": [None if 30 < x < 45 else x for x in range(96)],
        "one peak, one dip": [{3000: 9, 7000: 1}.get(x, 5) for x in range(10_000)],
        "flat": [5] * 10,
    }
    for name, values in series.items():
        chart = Chart(slots_of(values), now)
        yield name, chart
        yield f"{name}, caption", chart.with_style(NO_STYLE, "Power")
    yield "warning", Warned(bar.with_style(water, "Tank"))
    yield "value", Message(style=Style(icon="mdi:weather-rainy"), value=now)
    yield "text", Message.plain("Door open", Style(icon="mdi:door-open"))
    yield "caption", Message(style=Style(icon="mdi:thermometer"), value=now, caption="Hall")


def sheet(pictures: Sequence[Labelled], zoom: int) -> Image.Image:
    """Return pictures in a grid, each above its name."""
    wide = max(86, max(picture.width for _, picture in pictures) * zoom + 12)
    high, across = pictures[0][1].height * zoom + 20, WIDTH // wide
    image = Image.new("RGB", (WIDTH, high * -(-len(pictures) // across)), "#223")
    pen = ImageDraw.Draw(image)
    for number, (name, picture) in enumerate(pictures):
        left, top = number % across * wide, number // across * high
        pen.text((left, top + high - 19), name[: wide // 5], fill="#8af")
        for y, row in enumerate(picture.to_rows()):
            for x, dot in enumerate(row):
                corner = left + x * zoom, top + y * zoom
                box = *corner, corner[0] + zoom - 1, corner[1] + zoom - 1
                pen.rectangle(box, "#fe4" if dot == "#" else "black")
    return image


def draw(folder: Path) -> None:
    """Write the sheets."""
    folder.mkdir(parents=True, exist_ok=True)
    icons = list(filter(load_icon, core_icons()))
    for height in HEIGHTS:
        drawn = [(icon[4:], art) for icon in icons if (art := draw_icon(icon, height))]
        sheet(drawn, min(64 // height, 5)).save(folder / f"icons-{height}.png")
    for width, height in SIGNS:
        grid = DotGrid(width, height)
        first = ((name, lay_out(content, grid, NO_STYLE).sheet(0)) for name, content in samples())
        drawn = [(name, screen.picture) for name, screen in first if screen.picture]
        sheet(drawn, 8 if width < 32 else 3).save(folder / f"sign-{width}x{height}.png")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    draw(parser.parse_args().folder)
