"""Tells what a sign shows in place of what was typed, from the notes that the layout took."""

from collections.abc import Iterator

from ..model.message import Style
from ..model.screen import as_sent, text_of
from ..text.reader import visible
from .content import Drawable, lay_out, text_of_content
from .strip import Change
from .surface import Layout, Surface


def replacements(content: Drawable, surface: Surface, defaults: Style) -> dict[str, str]:
    """Return what stands in for characters and figures, and nothing for what is left out."""
    layout, charset = lay_out(content, surface, defaults), surface.charset
    # Full-width forms are replaced before the text is read.
    found = {
        char: plain
        for char in text_of_content(content)
        if (plain := visible(char)) not in ("", char)
    }
    for typed, shown in dict.fromkeys((*layout.changes, *_hidden_zeros(layout, surface))):
        if shown.strip().lower() == charset.fold(typed).strip().lower():
            found |= charset.replacements(typed)
        else:
            # Such as a rounded number, which no single character explains.
            found[typed.strip()] = shown.strip()
    return found


def _hidden_zeros(layout: Layout, surface: Surface) -> Iterator[Change]:
    if not surface.ruler.hides_zeros:
        return
    for index in range(1 if layout.scrolling_rows else layout.count):
        for row in layout.sheet(index).rows:
            yield text_of(as_sent(row)), text_of(row)
