"""What bars, charts and forecasts share: short texts as dots, and room for an icon."""

from ..layout.dots import DotGrid, dot_grid
from ..layout.icons import leads
from ..layout.surface import Layout, Sheet
from ..model.bitmap import Bitmap
from ..model.message import Message, Style

type Columns = tuple[int, ...]

ROW_HEIGHT = 7
# Wider than any label that a sign has room for.
_WIDE = 512


def words_of(message: Message, defaults: Style) -> str:
    """Return a value with its caption, rounded as it is drawn."""
    layout = dot_grid(_WIDE, ROW_HEIGHT).lay_out(bare(message), defaults)
    return f"{message.caption} {layout.sheet(0).text}".strip()


def bare(message: Message) -> Message:
    """Return a message without what goes beside it."""
    return message._replace(caption="", route="", style=message.style._replace(icon=None))


def label(message: Message, defaults: Style, height: int = ROW_HEIGHT) -> Columns:
    """Return a message on one line, as wide as it needs and with nothing left out."""
    layout = dot_grid(_WIDE, height).lay_out(bare(message), defaults)
    picture = layout.sheet(0).picture
    assert picture is not None
    return picture.trimmed().columns if layout.count == 1 else picture.columns


def lowered(columns: Columns, rows: int) -> Columns:
    """Return columns moved down."""
    return tuple(column << rows for column in columns)


def padded(columns: Columns, width: int, before: int = 0) -> Columns:
    """Return columns with dark ones around them."""
    return (0,) * before + columns + (0,) * (width - before - len(columns))


def overlaid(one: Columns, other: Columns) -> Columns:
    """Return the dots of two pictures of one width."""
    return tuple(a | b for a, b in zip(one, other, strict=True))


def icon_lead(icon: str | None, grid: DotGrid) -> Columns:
    """Return the columns of an icon and its gap, if they leave half of the field."""
    fitting = (lead for lead in leads(icon, grid.width, grid.height) if len(lead) <= grid.width / 2)
    return next(fitting, ())


def one_screen(text: str, columns: Columns, height: int) -> Layout:
    """Return a picture, and how it reads."""
    sheet = Sheet(text, picture=Bitmap(columns, height))
    return Layout(1, lambda _: sheet)
