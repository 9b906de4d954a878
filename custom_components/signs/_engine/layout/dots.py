"""Signs made of dots, on which we draw the letters ourselves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import override

from ..fonts import FONT_HEIGHTS, Font, FontCharset, load_font
from ..model.bitmap import Bitmap
from ..model.message import NO_STYLE, Content, Message, Rows, Style
from ..model.screen import text_of
from ..text.reader import visible
from .icons import beside_icon, icon_alone
from .ruler import Ruler
from .surface import DOT_PAD, Flow, Layout, Placed, Sheet, Surface, offset, reading

_ROW_HEIGHT = min(FONT_HEIGHTS)


@dataclass(eq=False)
class DotGrid(Surface):
    """A field of dots that takes the largest font in which the message fits."""

    width: int
    height: int

    default_align = "center"
    can_scroll = False

    def __post_init__(self) -> None:
        self.rows = self.height // _ROW_HEIGHT
        self._fonts = [load_font(size) for size in FONT_HEIGHTS if size <= self.height]
        self._small = self._fonts[0]
        self.charset = FontCharset([*self._small.glyphs, DOT_PAD])

    @property
    @override
    def ruler(self) -> Ruler:
        return _ruler(self._small.height, self.width)

    @override
    def draw(self, rows: Sequence[Placed]) -> Sheet:
        columns = self._paint(rows, self._small, self.width, self.rows)
        return Sheet(reading(rows), picture=Bitmap(tuple(columns), self.height))

    @override
    def lay_out(self, content: Content, defaults: Style) -> Layout:
        if isinstance(content, Rows) and any(row.style.icon for row in content.messages):
            return self._lay_out_rows_with_icons(content.messages[: self.rows], defaults)
        if not (isinstance(content, Message) and (icon := content.style.icon)):
            return super().lay_out(content, defaults)
        text = _without_icon(content)
        if text.is_empty and not text.caption:
            return icon_alone(icon, self.width, self.height)
        return self.beside_icon(icon, lambda rest: rest.lay_out(text, defaults))

    def beside_icon(self, icon: str, lay_out: Callable[[DotGrid], Layout]) -> Layout:
        """Return an icon beside what `lay_out` makes of the rest of the field."""
        height = self.height
        return beside_icon(icon, self.width, height, lambda width: lay_out(dot_grid(width, height)))

    @override
    def split(self, content: Content, defaults: Style = NO_STYLE) -> tuple[Message, ...]:
        if not (isinstance(content, Message) and content.style.icon):
            return super().split(content, defaults)
        first, *rest = super().split(_without_icon(content), defaults)
        return first.restyled(first.style._replace(icon=content.style.icon)), *rest

    def _lay_out_rows_with_icons(self, rows: Sequence[Message], defaults: Style) -> Layout:
        """Lay out each row that has an icon by itself, over the others."""
        others = self.lay_out(
            Rows(tuple(Message() if row.style.icon else row for row in rows)), defaults
        )
        one_row, tops = dot_grid(self.width, _ROW_HEIGHT), self.row_tops(_ROW_HEIGHT, self.rows)
        own = {
            number: one_row.lay_out(row._replace(route=""), defaults)
            for number, row in enumerate(rows)
            if row.style.icon
        }

        def drawn(layout: Layout, index: int) -> tuple[str, tuple[int, ...]]:
            text, _, picture = layout.sheet(min(index, layout.count - 1))
            assert picture is not None
            return text, picture.columns

        def sheet(index: int) -> Sheet:
            text, columns = drawn(others, index)
            lines = text.split("\n") + [""] * len(rows)
            for number, layout in own.items():
                lines[number], row = drawn(layout, index)
                columns = tuple(a | b << tops[number] for a, b in zip(columns, row, strict=True))
            return Sheet("\n".join(lines).rstrip(), picture=Bitmap(columns, self.height))

        layouts = (others, *own.values())
        changes = tuple(change for layout in layouts for change in layout.changes)
        return Layout(max(layout.count for layout in layouts), sheet, changes=changes)

    @override
    def _lay_out_picture(self, picture: Bitmap) -> Layout:
        sheet = Sheet("", picture=picture.centered(self.width, self.height))
        return Layout(1, lambda _: sheet)

    @override
    def _lay_out_message(self, message: Message, style: Style) -> Layout:
        typed_route = visible(message.route)
        route = self.charset.fold(typed_route).strip()
        lead = self._paint_route(route) if route else []
        if lead:
            message = message._replace(route="")
        else:
            route = ""
        width = self.width - len(lead)
        font = self._choose_font(message, style, width)
        flow = self._flow_in(font, message, style, width)

        def sheet(index: int) -> Sheet:
            rows = flow.rows(index)
            slots = len(rows) if flow.count == 1 else self.height // font.height
            columns = (*lead, *self._paint(rows, font, width, slots))
            return Sheet(f"{route} {reading(rows)}".strip(), picture=Bitmap(columns, self.height))

        changes = ((typed_route, route), *flow.changes) if route else flow.changes
        return Layout(flow.count, sheet, changes=changes)

    def row_tops(self, font_height: int, count: int) -> list[int]:
        """Return the top dot of each of that many rows of text."""
        spare = self.height - count * font_height
        gap = min(spare // (count - 1), 2) if count > 1 else 0
        top = (spare - gap * (count - 1)) // 2
        return [top + number * (font_height + gap) for number in range(count)]

    def _flow_in(self, font: Font, message: Message, style: Style, width: int) -> Flow:
        return self._flow(message, style, _ruler(font.height, width), self.height // font.height)

    def _choose_font(self, message: Message, style: Style, width: int) -> Font:
        for font in self._fonts:
            if str(font.height) == style.font:
                return font
        if len(self._fonts) == 1 or len(message.text) > self.width * self.rows:
            return self._small
        # A larger font must show just what the small one does: no word split, no decimal lost.
        whole = style._replace(overflow="page")
        small = self._flow_in(self._small, message, whole, width)
        wanted = reading(small.rows(0))
        for font in reversed(self._fonts[1:]):
            flow = self._flow_in(font, message, whole, width)
            if small.count == flow.count == 1 and reading(flow.rows(0)) == wanted:
                return font
        return self._small

    def _paint_route(self, route: str) -> list[int]:
        """Return the route in the largest font that leaves half the sign, and a gap."""
        for font in reversed(self._fonts):
            columns = _render(font, route) + [0] * (font.spacing + 2)
            if len(columns) <= self.width // 2:
                return [column << (self.height - font.height) // 2 for column in columns]
        return []

    def _paint(self, rows: Sequence[Placed], font: Font, width: int, slots: int) -> list[int]:
        tops = self.row_tops(font.height, slots)
        columns = [0] * width
        for top, row in zip(tops, rows, strict=False):
            ink = _render(font, text_of(row.cells))[:width]
            for x, column in enumerate(ink, offset(width - len(ink), row.align)):
                columns[x] |= column << top
        return columns


@lru_cache(64)
def dot_grid(width: int, height: int) -> DotGrid:
    """Return a field of that size; making one is slow, because of its characters."""
    return DotGrid(width, height)


def _without_icon(message: Message) -> Message:
    return message.restyled(message.style._replace(icon=None))


def _render(font: Font, text: str) -> list[int]:
    return [column for run in text.split(DOT_PAD) for column in (0, *font.render(run))][1:]


@lru_cache(64)
def _ruler(font_height: int, width: int) -> Ruler:
    font = load_font(font_height)

    def spare(text: str) -> int:
        runs = text.split(DOT_PAD)
        return width - sum(font.width(run) for run in runs if run) - (len(runs) - 1)

    return Ruler(
        lambda text: len(text) <= width and spare(text) >= 0,
        usual_length=max(width // (font.width("0") + font.spacing), 1),
        spare=spare,
        pad=DOT_PAD,
        gap=font.width(" ") + 2 * font.spacing,
    )
