"""Tells what a sign shows in place of what was typed."""

from ..model.locale import Locale
from ..model.message import Message, Style
from ..text.charset import split_lines
from ..text.reader import Between, read, visible
from .surface import Surface


def replacements(
    message: Message, surface: Surface, defaults: Style, screens: str
) -> dict[str, str]:
    """Return what stands in for characters and figures; `screens` is how the message reads."""
    found: dict[str, str] = {}
    style, charset = message.style.over(defaults), surface.charset
    for line in dict.fromkeys(split_lines(visible(f"{message.route}\n{message.text}"))):
        pieces = {line[a:b]: what for a, b, what in read(line, style.locale or Locale())}
        for typed, what in pieces.items():
            if what is Between.MARK:
                if (meaning := charset.meaning(typed)) != typed:
                    found[typed] = meaning
            elif isinstance(what, Between):
                found |= charset.replacements(typed)
            else:
                decimals = style.decimals if typed.strip() == line.strip() else None
                alone = Style(decimals=decimals, locale=style.locale)
                found |= _of_figure(typed, surface, alone, screens)
    return found


def _of_figure(typed: str, surface: Surface, style: Style, screens: str) -> dict[str, str]:
    """Name a figure whole where it is rounded or loses a mark, which no character explains."""
    shown = surface.lay_out(Message.plain(typed), style).sheet(0).text
    if _squeezed(shown) == _squeezed(surface.charset.fold(typed)):
        return surface.charset.replacements(typed)
    # Among other text it may have come out otherwise.
    return {typed.strip(): shown} if shown in screens and typed not in screens else {}


def _squeezed(text: str) -> str:
    return "".join(text.lower().split())
