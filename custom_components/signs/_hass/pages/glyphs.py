"""Keeps a followed value from making special glyphs, which only a typed message may ask for."""

from dataclasses import fields, is_dataclass, replace
from typing import Any

from ..._engine.model.message import NO_STYLE, SPECIAL_GLYPH_BASE, SPECIAL_GLYPH_CODES

_GAPS = {SPECIAL_GLYPH_BASE + code: " " for code in SPECIAL_GLYPH_CODES}


def without_special_glyphs(value: Any) -> Any:
    """Return any content with a gap for each glyph, be it in a text, a unit or a list's cell."""
    if not value or value is NO_STYLE:
        return value
    if isinstance(value, str):
        return value.translate(_GAPS)
    if isinstance(value, tuple):
        items = tuple(map(without_special_glyphs, value))
        # A named tuple has `_make`.
        return value if items == value else getattr(value, "_make", tuple)(items)
    if is_dataclass(value) and not isinstance(value, type):
        before = {field.name: getattr(value, field.name) for field in fields(value) if field.init}
        after = {name: without_special_glyphs(item) for name, item in before.items()}
        return value if after == before else replace(value, **after)
    return value
