"""A picture, with its caption beside it, or after it where a word has no room there."""

from dataclasses import dataclass, replace
from typing import Self, override

from ..layout.content import Composite
from ..layout.dots import DotGrid, dot_grid
from ..layout.icons import led_by, splits_a_word
from ..layout.surface import Layout, Surface
from ..model.bitmap import Bitmap
from ..model.message import NO_STYLE, Message, Style

_GAP = (0, 0, 0)


@dataclass(frozen=True, slots=True)
class Picture(Composite):
    """A bitmap that was fitted to its region, or to half of it if it has a caption."""

    bitmap: Bitmap
    style: Style = NO_STYLE
    caption: str = ""

    @property
    @override
    def text(self) -> str:
        return self.caption

    @override
    def with_style(self, style: Style, caption: str) -> Self:
        return replace(self, style=style._replace(icon=None), caption=caption)

    @override
    def lay_out(self, surface: Surface, defaults: Style) -> Layout:
        if not (self.caption and isinstance(surface, DotGrid)):
            return surface.lay_out(self.bitmap, defaults)
        caption, ink = Message.plain(self.caption, self.style), self.bitmap.trimmed()
        words = surface.lay_out(caption, defaults)
        lead = ink.centered(ink.width, surface.height).columns + _GAP
        if len(lead) < surface.width:
            beside = dot_grid(surface.width - len(lead), surface.height).lay_out(caption, defaults)
            if not splits_a_word(beside, words):
                return led_by(lead, beside)
        picture = surface.lay_out(self.bitmap, defaults).sheet(0)
        return replace(
            words,
            count=1 + words.count,
            sheet=lambda index: words.sheet(index - 1) if index else picture,
        )
