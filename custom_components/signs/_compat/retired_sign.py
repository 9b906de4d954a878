"""Released names of the sign and its schedule that moved, were renamed, or are no longer used."""

from collections.abc import Sequence

from .._engine.model.wishes import Page, Wishes
from .._engine.schedule.rotation import Stay, Turn, _Schedule
from .._hass.storage.file import VERSION
from .keep import keep, kept_in

keep("store", VERSION=VERSION)


@kept_in("content.schedule")
def winner(wishes: Wishes, pages: Sequence[Page], now: float, stay: Stay) -> Turn | None:
    """Return what to show, or None when the sign is quiet."""
    return _Schedule().winner(wishes, pages, now, stay, lambda _: ())
