"""Carries an edit, made in a box of one line, back into a message.

Such a box drops line breaks, and knows nothing of style or route. So the new text is compared with
what the box held. A character that stayed keeps its blink, its colour and the line breaks that it
stood for, and a new one looks like its neighbour. Text that is mostly new is no edit, and replaces
the whole message.
"""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

from ..model.bitmap import Bitmap
from ..model.errors import check_length
from ..model.message import Content, Message, Part, Rows

_BREAKS = "\r\n"
_BARE_LINE_BREAK = re.compile(r"(?<=\S)(?=[\r\n])")
# The share of the two texts that an edit leaves alike.
_LEAST_ALIKE = 0.5


class _Character(NamedTuple):
    """One character of a state."""

    shown: str
    # What it is in the message; the space before a line break is nothing there.
    text: str
    part: Part
    message: Message
    ends_row: bool = False


def as_state(content: Content, limit: int) -> str:
    """Return the start of the text, with spaces that keep `12` over `34` from reading `1234`."""
    return "" if isinstance(content, Bitmap) else _BARE_LINE_BREAK.sub(" ", content.text)[:limit]


def edited(content: Content, text: str, limit: int) -> Content:
    """Return the content that results when its state, of at most `limit`, is set to `text`."""
    characters = [] if isinstance(content, Bitmap) else list(_characters(content))
    state = characters[: len(as_state(content, limit))]
    has_breaks = any(char in _BREAKS for char in text)
    lead, box = ([], [[char] for char in state]) if has_breaks else _without_breaks(state)
    matcher = SequenceMatcher(None, [run[0].shown for run in box], list(text), autojunk=False)
    kept = sum(block.size for block in matcher.get_matching_blocks())
    is_edit = matcher.ratio() >= _LEAST_ALIKE or max(len(box), len(text)) - kept <= 1
    if not (is_edit and box and text.strip()):
        return Message.plain(text)
    result, changes = lead, matcher.get_opcodes()
    for change, start, end, new_start, new_end in changes:
        if change == "equal":
            result += [char for run in box[start:end] for char in run]
            continue
        # What is added looks like what it follows, unless it begins a line.
        follows = change == "insert" and start and box[start - 1][-1].shown not in _BREAKS
        like = box[min(start - 1 if follows else start, len(box) - 1)][0]
        result += [
            _Character(char, char, like.part, like.message, char == "\n")
            for char in text[new_start:new_end]
        ]
    if changes[-1][0] == "equal":
        # The part that the state had no room for still follows the same words.
        result += characters[len(state) :]
    check_length(len(result))
    return _content(_with_spaces(result), content)


def _characters(content: Message | Rows) -> Iterator[_Character]:
    last = " "
    for message in content.messages if isinstance(content, Rows) else (content,):
        own = [
            _Character(char, char, part, message) for part in message.parts for char in part.text
        ]
        if isinstance(content, Rows):
            own.append(_Character("\n", "\n", Part(""), message, ends_row=True))
        for char in own:
            if char.shown in _BREAKS and not last.isspace():
                yield char._replace(shown=" ", text="", ends_row=False)
            yield char
            last = char.shown


def _without_breaks(state: Sequence[_Character]) -> tuple[list[_Character], list[list[_Character]]]:
    """Return the leading line breaks, and each other character with the breaks that follow it."""
    runs: list[list[_Character]] = [[]]
    for char in state:
        if char.shown in _BREAKS:
            runs[-1].append(char)
        else:
            runs.append([char])
    return runs[0], runs[1:]


def _with_spaces(characters: Sequence[_Character]) -> list[_Character]:
    """Turn the space before a line break into a real one, where that break is gone."""
    following = [*(char.shown for char in characters[1:]), "\n"]
    return [
        char if after in _BREAKS else char._replace(text=char.shown)
        for char, after in zip(characters, following, strict=True)
    ]


def _content(characters: Sequence[_Character], before: Content) -> Content:
    if isinstance(before, Rows):
        rows: list[list[_Character]] = [[]]
        for char in characters:
            if char.ends_row:
                rows.append([])
            else:
                rows[-1].append(char)
        count = len(before.messages)
        if not any(rows[count:]):
            return Rows(tuple(map(_message, (rows + [[]] * count)[:count])))
    return _message(characters)


def _message(characters: Sequence[_Character]) -> Message:
    if not characters:
        return Message()
    runs = groupby(characters, lambda char: (char.part.blink, char.part.color))
    parts = (Part("".join(char.text for char in run), *looks) for looks, run in runs)
    return characters[0].message._replace(parts=tuple(parts))
