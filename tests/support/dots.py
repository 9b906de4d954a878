"""Reads text back from a flip-dot picture."""

from functools import cache

from custom_components.signs.content.fonts import load_font


def read_dots(lines, height=7):
    """Return one row of text in the font of that height, or None if the picture is not that."""
    font = load_font(height)
    columns = tuple(
        sum(1 << y for y, dot in enumerate(column) if dot == "#")
        for column in zip(*lines, strict=True)
    )

    @cache
    def read(at):
        start = next((x for x in range(at, len(columns)) if columns[x]), None)
        if start is None:
            return ""
        gap = " " if at and start - at > font.spacing + 1 else ""
        for char, glyph in font.glyphs.items():
            end = start + len(glyph)
            is_whole = (
                char != " " and columns[start:end] == glyph and not any(columns[end : end + 1])
            )
            if is_whole and (rest := read(end)) is not None:
                return gap + char + rest
        return None

    return read(0)
