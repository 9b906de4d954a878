"""How a page's value is shown: in the page's style, and with a warning past its limits."""

import math
from decimal import Decimal

import voluptuous as vol
from homeassistant.helpers import selector

from ..._engine.layout.content import Composite, Drawable, Warned
from ..._engine.model.capabilities import Blinking
from ..._engine.model.errors import InputError
from ..._engine.model.message import Message
from ..._engine.model.values import NumberValue
from ..._engine.model.wishes import Fields, Wish
from .entity import gives_a_number, may_give_a_number
from .feed import Draft, PageField, SignInfo
from .tickers import SKIPPED

_LIMITS = ("warn_above", "warn_below")
_ANY_NUMBER = selector.NumberSelector({"step": "any", "mode": selector.NumberSelectorMode.BOX})


def finite_number(value: object) -> float:
    """Return a field that is any number."""
    if not math.isfinite(number := vol.Coerce(float)(value)):
        raise vol.Invalid("expected a number")
    return float(number)


def _can_warn(sign: SignInfo) -> bool:
    return (
        sign.client is None
        or sign.has_dots
        or sign.client.capabilities.blinking is not Blinking.NOTHING
    )


def _may_have_limits(draft: Draft) -> bool:
    return _can_warn(draft.sign) and may_give_a_number(draft)


FIELDS = tuple(
    PageField(name, finite_number, _ANY_NUMBER, _may_have_limits, section="warning")
    for name in _LIMITS
)


def check_how(sign: SignInfo, wish: Wish) -> None:
    """Raise `InputError` for fields that cannot work."""
    for name in wish.how.keys() & _LIMITS:
        if "source" not in wish.what:
            raise InputError("needs_source", field=name)
        if not gives_a_number(sign.hass, wish):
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
    if isinstance(value, Message):
        value = value._replace(style=own.style, route=own.route, caption=own.caption)
    elif isinstance(value, Composite):
        value = value.with_style(own.style, own.caption)
    return Warned(value) if number and _is_past(number.value, wish.how) else value


def _is_past(number: Decimal, how: Fields) -> bool:
    above, below = how.get("warn_above", math.inf), how.get("warn_below", -math.inf)
    return not Decimal(str(below)) <= number <= Decimal(str(above))
