"""Puts an icon to the left of whatever a field of dots shows.

The icon is as tall as the field, or smaller if the text then shows more. It takes more than half
the width only from a text that loses nothing by it, and it gives way before a word is split
or a number turns into dashes.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ..fonts import FONT_HEIGHTS
from ..fonts.icons import draw_icon
from ..model.bitmap import Bitmap
from .surface import Layout, Sheet

_TALLEST = 32
_DASHES = "--"
_SMALL, _BOLD = FONT_HEIGHTS[:2]


def leads(icon: str | None, width: int, height: int) -> Iterator[tuple[int, ...]]:
    """Yield the columns of an icon and its gap, in each size that fits, the largest first."""
    sizes = (size for size in (min(height, _TALLEST), _BOLD, _SMALL) if size <= height)
    for size in dict.fromkeys(sizes):
        if icon and (art := draw_icon(icon, size)) and art.width <= width:
            gap = (0,) * (2 if size < _BOLD else 3)
            yield art.centered(art.width, height).columns + gap


def icon_alone(icon: str, width: int, height: int) -> Layout:
    """Return an icon in the middle of a field."""
    largest = next(leads(icon, width, height), ())
    sheet = Sheet("", picture=Bitmap(largest, height).trimmed().centered(width, height))
    return Layout(1, lambda _: sheet)


def beside_icon(icon: str, width: int, height: int, lay_out: Callable[[int], Layout]) -> Layout:
    """Return an icon beside what `lay_out` makes of the width that is left."""
    # Each size takes a while to draw, and the first is usually kept.
    fitting: Iterable[tuple[int, ...]] = (
        lead for lead in leads(icon, width, height) if len(lead) < width
    )
    plain = lay_out(width)
    if plain.count > 1:
        # Long text is slow to lay out, and takes several screens beside any icon.
        sizes = list(fitting)
        fitting = [lead for lead in sizes if len(lead) <= width // 4][:1] or sizes[-1:]
    best, wanted = plain, _words(plain)
    for lead in fitting:
        rest = lay_out(width - len(lead))
        words = _words(rest)
        if rest.count == plain.count and words == wanted:
            return led_by(lead, rest)
        loses_number = _DASHES in words and _DASHES not in wanted
        if len(lead) <= width // 2 and not (loses_number or splits_a_word(rest, plain)):
            best = led_by(lead, rest)
    return best


def splits_a_word(narrow: Layout, wide: Layout) -> bool:
    """Return whether a text with less room has a word in pieces, on more screens."""
    return narrow.count > wide.count and not {*_words(narrow).split()} <= {*_words(wide).split()}


def _words(layout: Layout) -> str:
    """Return what the first screens say, and all that stands in for something else."""
    screens = (layout.sheet(index).text for index in range(min(layout.count, 2)))
    return " ".join(" ".join((*screens, *(shown for _, shown in layout.changes))).split())


def led_by(lead: tuple[int, ...], rest: Layout) -> Layout:
    """Return a layout with more columns on its left."""

    def sheet(index: int) -> Sheet:
        drawn = rest.sheet(index)
        assert drawn.picture is not None
        columns = drawn.picture.columns
        # It stands by its text, but does not jump about from page to page.
        at = drawn.picture.lit_columns.start if rest.count == 1 else 0
        picture = Bitmap(columns[:at] + lead + columns[at:], drawn.picture.height)
        return drawn._replace(picture=picture)

    return replace(rest, sheet=sheet)
