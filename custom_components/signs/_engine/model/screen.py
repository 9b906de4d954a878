"""What a sign displays at one moment."""

from collections.abc import Iterable
from typing import NamedTuple

from .bitmap import Bitmap


class Cell(NamedTuple):
    """One character that the sign has; on segment displays, with the dot after it."""

    char: str
    blink: bool = False
    color: str | None = None
    dot: bool = False
    # What is sent for it, where the sign shows another character than it gets.
    sent: str | None = None


SPACE = Cell(" ")

type Row = tuple[Cell, ...]


class Screen(NamedTuple):
    """Full rows of cells or a picture, with the settings that go to the sign beside them."""

    rows: tuple[Row, ...] = ()
    picture: Bitmap | None = None
    dark: bool = False
    brightness: int | None = None
    format: str | None = None
    background: str | None = None
    # Only the settings are sent, `blink` among them, and the text that is there stays.
    keeps_text: bool = False
    blink: bool = False

    @property
    def is_blank(self) -> bool:
        """Return whether nothing is lit, but for a dot that the sign draws by itself."""
        if self.picture:
            return self.picture.is_empty
        return {cell.char for row in self.rows for cell in row} <= {" "}


def text_of(cells: Iterable[Cell]) -> str:
    """Return the cells as they read."""
    return "".join([cell.char + "." if cell.dot else cell.char for cell in cells])


def as_sent(row: Row) -> Row:
    """Return a row with the characters that the sign must get in order to show it."""
    return tuple([cell._replace(char=cell.sent, sent=None) if cell.sent else cell for cell in row])


def blinks_wholly(row: Row) -> bool:
    """Return whether a row has something to show, and all of it blinks."""
    marks = {cell.blink for cell in row if cell.char != " "}
    return marks == {True}
