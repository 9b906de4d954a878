"""Redraws the pictures in docs/guides/: `python -m scripts.guide_pictures [GUIDE]...`.

It starts the demo and runs each guide's YAML from the top. Where the guide has a picture, it draws
what the emulated sign holds by then. The previews' painters give it its look, but the characters,
colors and dots are those that came over the wire.
"""

import argparse
import asyncio
import re
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from homeassistant.util.yaml import parse_yaml
from PIL import Image

from custom_components.signs._engine.model.bitmap import Bitmap
from custom_components.signs._engine.model.screen import SPACE, Cell, Row, Screen
from custom_components.signs._engine.preview.characters import draw_panel, draw_video
from custom_components.signs._engine.preview.discs import draw_discs
from custom_components.signs._engine.preview.segments import draw_segments
from demo.api import Api
from demo.instance import ROOT
from demo.showroom import emulated_buses, open_showroom, prepare
from emulator import Bus, Combi, Device, FokGyem, Itext, Mnum, Nd48, TcpPort
from emulator.device import digits_of

GUIDES = ROOT / "docs/guides"
_STEP = re.compile(r"```yaml\n(?P<block>.*?)```|!\[[^]]*\]\((?P<picture>[^)]+)\)", re.DOTALL)
_MNUM_COLORS = (None, "red", "green", "amber", "blue", "magenta", "cyan", "white")
# Time for a value to reach its sign, and for a flip-dot's upload.
_SETTLE_SECONDS = 2


def _board_rows(board: Mnum) -> tuple[Row, ...]:
    rows = []
    for written in board.written:
        cells: list[Cell] = []
        for char, _, color in written:
            if char == "." and cells:
                cells[-1] = cells[-1]._replace(dot=True)
            else:
                cells.append(Cell(char, color=_MNUM_COLORS[color or 0]))
        rows.append((*cells, *[SPACE] * (board.digits - len(cells))))
    return tuple(rows)


def draw(device: Device) -> Image.Image:
    """Draw what an emulated sign shows."""
    if isinstance(device, FokGyem):
        return draw_discs(Screen(picture=Bitmap.from_rows(device.lines)))
    if isinstance(device, Mnum):
        return draw_segments(Screen(_board_rows(device)))
    if isinstance(device, Nd48):
        cells = (Cell(digit[0], dot=len(digit) > 1) for digit in digits_of(device.lines[0]))
        return draw_segments(Screen((tuple(cells),)))
    assert isinstance(device, Combi | Itext)
    screen = Screen(tuple(tuple(map(Cell, line)) for line in device.lines))
    return draw_panel(screen) if isinstance(device, Combi) else draw_video(screen)


async def _run(api: Api, block: str) -> None:
    config = parse_yaml(block)
    assert isinstance(config, dict)
    if "use_blueprint" in config:
        await api.post("/api/config/automation/config/guide", config)
        return
    async with api.websocket() as websocket:
        await websocket.command("execute_script", sequence=[config])
        await websocket.result()


async def redraw(guides: list[Path], folder: Path) -> None:
    """Follow each guide in the demo, and save its pictures."""
    display = Nd48(address=2, config_byte=True, data_length=None)
    with closing(await TcpPort(Bus(display, timed=False)).start()) as line:
        async with open_showroom(prepare(folder), emulated_buses()) as showroom:
            await showroom.api.add_sign(
                "nd48",
                device=line.device,
                address="02",
                config_byte=True,
                frame={"data_length": "none"},
            )
            devices = {
                "home": showroom.device("combi"),
                "workshop": display,
                "flip-dot": showroom.device("fokgyem"),
                "scoreboard": showroom.device("mnum"),
                "video-overlay": showroom.device("itext"),
            }
            for guide in guides:
                await showroom.api.post("/api/services/script/empty_signs", {})
                for step in _STEP.finditer(guide.read_text()):
                    if step["block"]:
                        await _run(showroom.api, step["block"])
                        await asyncio.sleep(_SETTLE_SECONDS)
                    else:
                        draw(devices[guide.stem]).save(GUIDES / step["picture"], optimize=True)
                        print(step["picture"], devices[guide.stem].render(), sep="\n")


def main() -> None:
    """Read the command line, and run the demo in a folder that is removed afterwards."""
    parser = argparse.ArgumentParser(prog="python -m scripts.guide_pictures", description=__doc__)
    parser.add_argument("guides", nargs="*", type=Path, help="all of them if none is named")
    guides = parser.parse_args().guides or sorted(GUIDES.glob("*.md"))
    with TemporaryDirectory(prefix="signs-guides-") as folder:
        asyncio.run(redraw(guides, Path(folder)))


if __name__ == "__main__":
    main()
