"""Reads text back from a flip-dot picture."""

from functools import cache

from custom_components.signs._engine.fonts import load_font


@cache
def _glyphs_by_first_column(height, like):
    glyphs = load_font(height).glyphs
    found = {}
    for char in sorted(glyphs, key=lambda char: (char not in like, not char.isascii())):
        found.setdefault(glyphs[char][0], []).append((char, glyphs[char]))
    return found


def read_dots(lines, height=7, like=""):
    """Return one row of text in the font of that height, or None if the picture is not that.

    Of characters that share a picture, those in `like` are read first, and then the Latin ones.
    """
    spacing = load_font(height).spacing
    glyphs = _glyphs_by_first_column(height, like)
    columns = tuple(
        sum(1 << y for y, dot in enumerate(column) if dot == "#")
        for column in zip(*lines, strict=True)
    )

    @cache
    def read(at):
        start = next((x for x in range(at, len(columns)) if columns[x]), None)
        if start is None:
            return ""
        gap = " " if at and start - at > spacing + 1 else ""
        for char, glyph in glyphs.get(columns[start], ()):
            end = start + len(glyph)
            is_whole = columns[start:end] == glyph and not any(columns[end : end + 1])
            if is_whole and (rest := read(end)) is not None:
                return gap + char + rest
        return None

    return read(0)
