"""A message's text as lines, still in the characters that were typed."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..model.message import Part, Style
from ..text.charset import split_lines
from ..text.reader import visible
from .strip import Ink


@dataclass(slots=True)
class Typed:
    """One line as it was typed, with the ink of each character."""

    text: str
    inks: list[Ink]

    def columns(self) -> list[Typed]:
        """Return what lies between its tabs."""
        columns, start = [], 0
        for text in self.text.split("\t"):
            columns.append(Typed(text, self.inks[start : start + len(text)]))
            start += len(text) + 1
        return columns


def typed_lines(parts: Sequence[Part], style: Style) -> list[Typed]:
    """Return the lines of a message's parts."""
    lines: list[Typed] = []
    for typed, blink, color in parts:
        ink = (blink or bool(style.blink), color or style.color)
        runs_on = bool(lines)
        for text in split_lines(visible(typed)):
            if runs_on:
                lines[-1].text += text
                lines[-1].inks += [ink] * len(text)
            else:
                lines.append(Typed(text, [ink] * len(text)))
            runs_on = False
    return lines or [Typed("", [])]
