"""Content that lays itself out in any region.

A surface knows how to lay out text and bitmaps. Every other kind of content is a `Composite`, which
is given the surface of its region and builds its layout from those two.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Self, override

from ..model.bitmap import Bitmap
from ..model.message import COLORS, NO_STYLE, Content, Message, Rows, Style
from ..model.region import Region
from .dots import DotGrid
from .surface import Layout, Sheet, Surface


class Composite(ABC):
    """Subclasses are frozen dataclasses, since layouts are cached by their content."""

    is_empty = False
    style: Style = NO_STYLE

    @property
    @abstractmethod
    def text(self) -> str:
        """Return it in words."""

    @abstractmethod
    def lay_out(self, surface: Surface, defaults: Style) -> Layout:
        """Return its sheets."""

    def with_style(self, style: Style, caption: str) -> Self:
        """Return it with a page's style and caption, as far as it can show them."""
        return self

    def lay_out_inverted(self, grid: DotGrid, defaults: Style) -> Layout:
        """Return its sheets as a warning on a field of dots."""
        return _as_warning(self.lay_out(grid, defaults))

    def in_rows(self, surface: Surface, defaults: Style) -> Drawable | None:
        """Return it in a form whose rows can each be shown without the others, if it has one."""
        return None if isinstance(surface, DotGrid) else self


type Drawable = Content | Composite


def lay_out(content: Drawable, surface: Surface, defaults: Style) -> Layout:
    """Return the sheets for any content."""
    if isinstance(content, Composite):
        return content.lay_out(surface, defaults)
    return surface.lay_out(content, defaults)


def in_region(content: Drawable, region: Region) -> Drawable:
    """Return content as it is laid out there; one row of a sign has no room for a route."""
    return Rows((content,)) if region.is_one_row and isinstance(content, Message) else content


def text_of_content(content: Drawable) -> str:
    """Return content in words; a bitmap has none."""
    return "" if isinstance(content, Bitmap) else content.text


def split_rows(content: Content, surface: Surface, defaults: Style) -> tuple[Message, ...]:
    """Return content row by row, or nothing if some of it would be lost."""
    if isinstance(content, Bitmap):
        return ()
    if isinstance(content, Message) and (
        content.route or surface.lay_out(content, defaults).count > 1
    ):
        return ()
    return surface.split(content, defaults)


def in_rows(content: Drawable, surface: Surface, defaults: Style) -> Drawable | None:
    """Return content in a form whose rows can each be shown without the others, if it has one."""
    if isinstance(content, Composite):
        return content.in_rows(surface, defaults)
    if not isinstance(surface, DotGrid):
        return content
    # Large letters, a route and a picture reach across the rows of a flip-dot.
    rows = split_rows(content, surface, defaults)
    return Rows(rows) if rows else None


@dataclass(frozen=True, slots=True)
class Warned(Composite):
    """Content that is past a limit: it blinks in red, or is inverted on a flip-dot."""

    content: Drawable

    @property
    @override
    def text(self) -> str:
        return text_of_content(self.content)

    @override
    def lay_out(self, surface: Surface, defaults: Style) -> Layout:
        if isinstance(self.content, Composite) and isinstance(surface, DotGrid):
            return self.content.lay_out_inverted(surface, defaults)
        return _as_warning(lay_out(self.content, surface, defaults))

    @override
    def in_rows(self, surface: Surface, defaults: Style) -> Drawable | None:
        rows = in_rows(self.content, surface, defaults)
        return rows and Warned(rows)


def _as_warning(plain: Layout) -> Layout:
    return replace(plain, sheet=lambda index: _warning(plain.sheet(index)))


def _warning(sheet: Sheet) -> Sheet:
    if picture := sheet.picture:
        full = (1 << picture.height) - 1
        columns = tuple(column ^ full for column in picture.columns)
        return sheet._replace(picture=Bitmap(columns, picture.height))
    rows = (
        tuple(
            cell._replace(blink=True, color=COLORS[0]) if cell.char != " " or cell.dot else cell
            for cell in row
        )
        for row in sheet.rows
    )
    return sheet._replace(rows=tuple(rows))
