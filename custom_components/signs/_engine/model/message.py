"""What users ask a sign to show."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from .bitmap import Bitmap
from .locale import Locale
from .values import Value

ALIGNMENTS = ("left", "center", "right")
OVERFLOWS = ("page", "scroll", "cut")
# In the order of their codes, from 1.
COLORS = ("red", "green", "amber", "blue", "magenta", "cyan", "white")
# Special glyphs travel inside text as private-use characters: this plus the glyph's code.
SPECIAL_GLYPH_BASE = 0xE000
SPECIAL_GLYPH_CODES = range(0x60, 0x80)


class Style(NamedTuple):
    """How to show a message; None leaves the choice to the sign's defaults."""

    align: str | None = None
    decimals: int | None = None
    blink: bool | None = None
    color: str | None = None
    font: str | None = None
    overflow: str | None = None
    # Tabs separate columns.
    table: bool | None = None
    # Only a sign's defaults have one.
    locale: Locale | None = None
    # Nothing is rounded, dropped or joined.
    literal: bool | None = None
    # The layout puts the sign's option here, since it does less to typed text than `decimals`.
    sign_decimals: int | None = None
    # Such as `mdi:door`, left of the text on a field of dots.
    icon: str | None = None

    def over(self, defaults: Style) -> Style:
        """Return this style with its gaps filled from `defaults`."""
        pairs = zip(self, defaults, strict=True)
        return Style._make([default if own is None else own for own, default in pairs])


NO_STYLE = Style()


class Part(NamedTuple):
    """A stretch of plain text with its own blink and colour."""

    text: str
    blink: bool = False
    color: str | None = None


class Message(NamedTuple):
    """Text to show, in parts."""

    parts: tuple[Part, ...] = ()
    style: Style = NO_STYLE
    # A bus route number, drawn large beside the text.
    route: str = ""
    # Follows a number, but only where there is room.
    unit: str = ""
    # The followed entity has no value, which shows as dashes.
    missing: bool = False
    # Shown in place of the parts.
    value: Value | None = None
    # Goes on the left, and the text or value on the right.
    caption: str = ""

    @classmethod
    def plain(cls, text: str, style: Style = NO_STYLE) -> Self:
        """Return a message of one part."""
        return cls((Part(text),), style)

    @property
    def text(self) -> str:
        """Return the text as it was given."""
        if self.value is not None:
            return str(self.value)
        return "".join([part.text for part in self.parts])

    @property
    def is_empty(self) -> bool:
        """Return whether there is nothing to show."""
        return not (self.missing or self.route or self.style.icon or self.text.strip())

    def restyled(self, style: Style) -> Self:
        """Return the same text in another style."""
        return self._replace(style=style)


@dataclass(frozen=True, slots=True)
class Rows:
    """A standing message whose rows were set one by one."""

    messages: tuple[Message, ...]

    @property
    def text(self) -> str:
        """Return the rows as lines of text."""
        return "\n".join(message.text for message in self.messages).rstrip("\n")

    @property
    def is_empty(self) -> bool:
        """Return whether every row is empty."""
        return all(message.is_empty for message in self.messages)


type Content = Message | Rows | Bitmap
