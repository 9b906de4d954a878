"""Home Assistant's icons as dots, at any height.

A symbol of our fonts comes first. Any other icon takes its shape from the installed frontend, whose
files are no public API: when they cannot be read, the icon is left out and nothing else is lost.
Below 12 rows most shapes turn to blots, so common ones have art of their own in `7/icons.txt`.

`load_icon` reads the disk, and must run before an icon is shown. `draw_icon` never does.
"""

import json
import logging
from bisect import bisect_right
from functools import cache, lru_cache
from importlib import import_module
from pathlib import Path

from ..model.bitmap import Bitmap
from . import FONT_HEIGHTS, load_font, read_art
from .icon_names import SMALL_STAND_INS, SYMBOLS
from .outlines import fill, read_path

_LOGGER = logging.getLogger(__name__)

PREFIX = "mdi:"
_SMALL, _BOLD = FONT_HEIGHTS[:2]
_SHAPES_READ_FROM = 12
# On a few rows, these endings become a mark beside the plain icon, since a stroke would hide it.
_MARKS = ("-off", "-alert", "-unknown")
_SAME_WHEN_SMALL = ("-outline", "-variant")

# The SVG path of each icon that was loaded; it is empty if the frontend could not be read.
_paths: dict[str, str] = {}


def is_loaded(icon: str) -> bool:
    """Return whether an icon is known, and can be drawn without reading the disk."""
    name = icon.removeprefix(PREFIX)
    return name in SYMBOLS or name in _paths


def load_icon(icon: str) -> bool:
    """Read an icon's shape; return False if the frontend has none of that name."""
    if not icon.startswith(PREFIX):
        return False
    if is_loaded(icon):
        return True
    name = icon.removeprefix(PREFIX)
    _small_art()
    try:
        if (path := _read_path(name)) is None:
            return False
        if plain := _without(name, _MARKS):
            load_icon(PREFIX + plain)
    except (ImportError, OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        _warn_once(type(error).__name__)
        path = ""
    _paths[name] = path
    return True


def draw_icon(icon: str, height: int) -> Bitmap | None:
    """Return an icon in that many rows, if it is loaded and has a shape."""
    return _draw(icon.removeprefix(PREFIX), height) if is_loaded(icon) else None


@lru_cache(256)
def _draw(name: str, height: int) -> Bitmap | None:
    path = _paths.get(name)
    art = None
    if name in SYMBOLS:
        art = symbol(SYMBOLS[name], height)
    elif height < _SHAPES_READ_FROM or not path:
        art = _small(name)
    if art is None and path:
        art = fill(read_path(path), height)
    return art.centered(art.width, height) if art and not art.is_empty else None


def symbol(char: str, height: int) -> Bitmap:
    """Return a symbol of the fonts, in the middle of that many rows."""
    size = _BOLD if height >= _BOLD else _SMALL
    columns = load_font(size).glyphs[char]
    return Bitmap(columns, size).centered(len(columns), height)


def _small(name: str) -> Bitmap | None:
    """Return our own seven rows for an icon, or for the one that it is a form of."""
    name = SYMBOLS.get(name) or SMALL_STAND_INS.get(name, name)
    if name in _small_art():
        return _small_art()[name]
    if not name.isascii():
        return symbol(name, _SMALL)
    if plain := _without(name, _SAME_WHEN_SMALL):
        return _small(plain)
    if plain := _without(name, _MARKS):
        # A full battery with a mark would say too much.
        art = _small("battery-outline" if plain == "battery" else plain)
        if art := art or draw_icon(plain, _SMALL):
            mark = _small_art()[name.removeprefix(plain)]
            return Bitmap((*art.columns, 0, *mark.columns), _SMALL)
    return None


def _without(name: str, endings: tuple[str, ...]) -> str:
    """Return a name without one of these endings, or nothing if it has none."""
    return name.rpartition("-")[0] if name.endswith(endings) else ""


@cache
def _small_art() -> dict[str, Bitmap]:
    return dict(read_art(f"{_SMALL}/icons"))


def _read_path(name: str) -> str | None:
    """Return an icon's path from the frontend, which keeps them in order in many files."""
    folder = Path(import_module("hass_frontend").where(), "static", "mdi")
    parts = json.loads((folder / "iconMetadata.json").read_bytes())["parts"]
    index = bisect_right(parts, name, key=lambda part: part.get("start", "")) - 1
    path: str | None = json.loads((folder / f"{parts[index]['file']}.json").read_bytes()).get(name)
    if path is not None:
        read_path(path)
    return path


@cache
def _warn_once(cause: str) -> None:
    _LOGGER.warning("The frontend's icons cannot be read (%s), so most icons are left out", cause)
