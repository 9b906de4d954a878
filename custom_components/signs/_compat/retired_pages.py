"""Released names of live pages that moved, were renamed, or are no longer used."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.util import dt as dt_util

from .._engine.layout.content import text_of_content
from .._engine.model.message import Message
from .._engine.model.wishes import Page, Wishes
from .._hass.pages.entity import EntityFollower
from .._hass.pages.feed import SignInfo
from .._hass.pages.follower import Follower
from .._hass.pages.live import LiveWishes
from .._hass.pages.template import TemplateFollower, check_template
from .keep import keep, kept_in
from .retired_schedule import filled_in

keep(
    "followers",
    EntityFollower=EntityFollower,
    Follower=Follower,
    TemplateFollower=TemplateFollower,
    check_template=check_template,
)


def _message(follower: Follower) -> Message:
    if isinstance(follower.reading, Message):
        return follower.reading
    value = follower.reading.at(dt_util.utcnow().timestamp(), 0).message
    return value if isinstance(value, Message) else Message.plain(text_of_content(value))


keep(Follower, message=property(_message))


@dataclass(frozen=True)
class _AnySign(SignInfo):
    wears: bool = False


@kept_in("pages")
class LivePages(LiveWishes):
    """Gives pages with their text filled in."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        seconds_to_show: Callable[[Any], float],
        on_change: Callable[[], None],
        on_rename: Callable[[str, str], None] = lambda old, new: None,
        wears: bool = False,
    ) -> None:
        sign = _AnySign(hass, entry, wears=wears)
        super().__init__(sign, lambda page: seconds_to_show(page.content), on_change, on_rename)

    def current(self, pushed: Sequence[Page], now: float) -> list[Page]:  # type: ignore[override]
        candidates = super().current(Wishes(pages=tuple(pushed)), now)
        return list(map(filled_in, (*self.configured, *pushed), candidates, strict=True))
