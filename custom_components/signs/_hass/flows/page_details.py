"""Which of a page's details it keeps when it is given something else to show."""

from typing import Any

from homeassistant.core import HomeAssistant

from ..._engine.model.errors import InputError
from ..._engine.model.wishes import Fields, Page, with_new_id
from ..pages.feed import SignInfo
from ..pages.fields import async_check, wish_from

# These were chosen for one entity, and suit only another of its kind.
_OF_THE_SOURCE = (
    "attribute",
    "unit",
    "time_format",
    "symbol",
    "items",
    "skip",
    "keys",
    "draw",
    "history",
    "min",
    "max",
    "max_age",
    "warn_above",
    "warn_below",
)
# These say how a value is written, and stay wherever they still work.
_OF_THE_VALUE = ("unit", "time_format")


async def async_carried_over(sign: SignInfo, before: Fields, subject: Fields) -> dict[str, Any]:
    """Return a page's details as they suit its new subject."""
    old, new = before.get("source"), subject.get("source")
    stale = [*_OF_THE_SOURCE] if old != new else []
    if "template" not in subject:
        stale.append("table")
    if not subject.keys() & {"camera", "image", "bitmap"}:
        stale += ("fit", "dither", "invert")
    kept = {name: value for name, value in before.items() if name not in stale}
    if not (isinstance(new, str) and old and old != new):
        return kept
    kept = dict(with_new_id(kept, old, new))
    was, now = sign.hass.states.get(old), sign.hass.states.get(new)
    if was and now and kept.get("caption", "").casefold() == was.name.casefold():
        kept["caption"] = now.name
    suited = {"source": new}
    for name in _OF_THE_SOURCE if _is_alike(sign.hass, old, new) else _OF_THE_VALUE:
        if name in before and await _async_works(sign, suited | {name: before[name]}):
            suited[name] = before[name]
    return kept | suited


def _is_alike(hass: HomeAssistant, old: str, new: str) -> bool:
    """Return whether two entities are known to measure the same thing in the same unit."""
    kinds = [
        (state.domain, *map(state.attributes.get, ("device_class", "unit_of_measurement")))
        for state in map(hass.states.get, (old, new))
        if state
    ]
    return len(kinds) > 1 and kinds[0] == kinds[1]


async def _async_works(sign: SignInfo, data: Fields) -> bool:
    state = sign.hass.states.get(data["source"])
    if state is None or ("attribute" in data and data["attribute"] not in state.attributes):
        return False
    try:
        await async_check(sign, wish_from(Page, "", data))
    except InputError:
        return False
    return True
