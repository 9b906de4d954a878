"""The fields for style and pace, which options and pages share."""

from homeassistant.helpers import selector

from ..._engine.model.errors import MAX_DECIMALS
from ..._engine.model.locale import decimal_mark_for
from ..._engine.model.message import ALIGNMENTS, COLORS, OVERFLOWS
from ..._engine.schedule.planner import DEFAULT_PAGE_SECONDS, DEFAULT_SCROLL_SECONDS
from ..fields import FONTS
from .field import Choice, Field, Number

_DAY = 24 * 3600

ALIGN = Field("align", Choice(ALIGNMENTS, "align"), optional=True)
DECIMALS = Field("decimals", Number(0, MAX_DECIMALS), optional=True)
OVERFLOW = Field("overflow", Choice(OVERFLOWS, "overflow"), optional=True)
STILL_OVERFLOW = Field("overflow", Choice(("page", "cut"), "overflow"), optional=True)
FONT = Field("font", Choice(FONTS, "font"), optional=True)
BLINK = Field("blink", selector.BooleanSelector(), False)
TABLE = Field("table", selector.BooleanSelector(), False)
COLOR = Field("color", Choice(COLORS, "color"), optional=True)

PAGE_SECONDS = Field("page_seconds", Number(0.5, _DAY, 0.1, "s"), DEFAULT_PAGE_SECONDS)
SCROLL_SECONDS = Field("scroll_seconds", Number(0.1, 10, 0.05, "s"), DEFAULT_SCROLL_SECONDS)
REFRESH_SECONDS = Field("refresh_seconds", Number(0, _DAY, unit="s"), 0)

DECIMAL_MARK = Field("decimal_mark", Choice(("point", "comma"), "decimal_mark"), "point")
NOTIFY_AS = Field("notify_as", Choice(("message", "alert"), "notify_as"), "message")
NOTIFY_SECONDS = Field("notify_seconds", Number(1, _DAY, unit="s"), 10)


def decimal_mark_in(language: str) -> str:
    """Return the decimal mark of one of Home Assistant's languages."""
    return decimal_mark_for(language)
