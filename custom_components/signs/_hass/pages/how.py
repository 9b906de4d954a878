"""How a page's value is shown: in the page's style, and with a warning past its limits."""

import math
from decimal import Decimal

from ..._engine.layout.content import Composite, Drawable, Warned
from ..._engine.model.capabilities import Blinking
from ..._engine.model.errors import InputError
from ..._engine.model.message import Message
from ..._engine.model.values import NumberValue
from ..._engine.model.wishes import Fields, Wish
from .drawn import has_a_number
from .entity import gives_a_number, may_give_a_number
from .feed import ANY_NUMBER, Draft, PageField, SignInfo, finite_number
from .tickers import SKIPPED

_LIMITS = ("warn_above", "warn_below")


def _can_warn(sign: SignInfo) -> bool:
    return (
        sign.client is None
        or sign.has_dots
        or sign.client.capabilities.blinking is not Blinking.NOTHING
    )


def _may_have_limits(draft: Draft) -> bool:
    return _can_warn(draft.sign) and may_give_a_number(draft)


FIELDS = tuple(
    PageField(name, finite_number, ANY_NUMBER, _may_have_limits, section="warning")
    for name in _LIMITS
)


def check_how(sign: SignInfo, wish: Wish) -> None:
    """Raise `InputError` for fields that cannot work."""
    for name in wish.how.keys() & _LIMITS:
        if "source" not in wish.what and wish.what.get("draw") != "bar":
            raise InputError("needs_source", field=name)
        if not (has_a_number if "draw" in wish.what else gives_a_number)(sign.hass, wish):
            raise InputError("needs_number", field=name, entity_id=wish.what["source"])
        if not _can_warn(sign):
            raise InputError("cannot_warn")
    if wish.how.get("warn_below", -math.inf) > wish.how.get("warn_above", math.inf):
        raise InputError("limits_crossed")


def shown_as(value: Drawable, number: NumberValue | None, wish: Wish) -> Drawable:
    """Return what a feed gave as its wish shows it; the number is the one that it stands for."""
    if value is SKIPPED:
        return value
    own = wish.message
    if isinstance(value, Message | Composite):
        # A feed's value brings its icon along, and an empty one has none.
        style = own.style._replace(icon=value.style.icon) if own.style.icon else own.style
        if isinstance(value, Message):
            value = value._replace(style=style, route=own.route, caption=own.caption)
        else:
            value = value.with_style(style, own.caption)
    return Warned(value) if number and _is_past(number.value, wish.how) else value


def _is_past(number: Decimal, how: Fields) -> bool:
    above, below = how.get("warn_above", math.inf), how.get("warn_below", -math.inf)
    return not Decimal(str(below)) <= number <= Decimal(str(above))
