"""The fields for style and pace, which options and pages share."""

from homeassistant.helpers import selector

from ..._engine.model.errors import MAX_DECIMALS
from ..._engine.model.message import ALIGNMENTS, COLORS, OVERFLOWS
from ..._engine.schedule.layouts import DEFAULT_PAGE_SECONDS, DEFAULT_SCROLL_SECONDS
from ..fields import FONTS
from .field import Dropdown, Field, NumberBox

_DAY = 24 * 3600

ALIGN = Field("align", Dropdown(ALIGNMENTS, "align"), optional=True)
DECIMALS = Field("decimals", NumberBox(0, MAX_DECIMALS), optional=True)
OVERFLOW = Field("overflow", Dropdown(OVERFLOWS, "overflow"), optional=True)
STILL_OVERFLOW = Field("overflow", Dropdown(("page", "cut"), "overflow"), optional=True)
FONT = Field("font", Dropdown(FONTS, "font"), optional=True)
BLINK = Field("blink", selector.BooleanSelector(), False)
COLOR = Field("color", Dropdown(COLORS, "color"), optional=True)

PAGE_SECONDS = Field("page_seconds", NumberBox(0.5, _DAY, 0.1, "s"), DEFAULT_PAGE_SECONDS)
SCROLL_SECONDS = Field("scroll_seconds", NumberBox(0.1, 10, 0.05, "s"), DEFAULT_SCROLL_SECONDS)
REFRESH_SECONDS = Field("refresh_seconds", NumberBox(0, _DAY, unit="s"), 0)

DECIMAL_MARK = Field("decimal_mark", Dropdown(("point", "comma"), "decimal_mark"), "point")
HOURS = Field("hours", Dropdown(("24", "12"), "hours"), "24")
NOTIFY_AS = Field("notify_as", Dropdown(("message", "alert"), "notify_as"), "message")
NOTIFY_SECONDS = Field("notify_seconds", NumberBox(1, _DAY, unit="s"), 10)
