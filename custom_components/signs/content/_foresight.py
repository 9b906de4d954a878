"""Which screens a preview shows of a standing message."""

from collections.abc import Callable, Sequence

from .surface import SCROLL_REST, Layout, Sheet


def side_by_side(layouts: Sequence[Layout]) -> tuple[int, Callable[[int], list[Sheet]]]:
    """Return how many screens show all of each layout, and the layouts' sheets on each."""
    steps = list(map(_steps, layouts))

    def sheets(index: int) -> list[Sheet]:
        return [each.sheet(own[index % len(own)]) for each, own in zip(layouts, steps, strict=True)]

    return max(map(len, steps)), sheets


def _steps(layout: Layout) -> Sequence[int]:
    """Return every page, or steps of a scroll that lie a row's width apart."""
    if not layout.scrolling_rows:
        return range(layout.count)
    last = layout.count - 1 - SCROLL_REST
    return [*range(SCROLL_REST, last, len(layout.sheet(0).rows[0])), last]
