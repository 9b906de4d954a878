"""Released names of the sign and its schedule that moved, were renamed, or are no longer used."""

from collections.abc import Callable, Sequence
from functools import wraps
from operator import attrgetter
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant

from .. import binary_sensor, button, select, switch
from .._engine.model.message import Content
from .._engine.model.wishes import STANDING, Alert, Page, Settings, Wishes
from .._engine.schedule.layouts import DEFAULT_PAGE_SECONDS, DEFAULT_SCROLL_SECONDS, Pace, Stay
from .._engine.schedule.planner import MessagePreview, Planner
from .._engine.schedule.playlist import DEFAULT_ALERT_SECONDS, Playlist
from .._engine.schedule.rotation import Contender, Schedule, Turn
from .._hass.sign.presenter import Presenter
from .._hass.sign.requests import Requests
from .._hass.sign.sign import Sign
from .._hass.storage.file import VERSION
from .._hass.storage.store import SignStore
from .keep import keep, kept_in

_BUTTONS = ("ClearButton", "CommandButton", "IdentifyButton", "NextPageButton")
keep("binary_sensor", Connection=binary_sensor.ConnectionSensor)
keep("button", **dict.fromkeys(_BUTTONS, button.SignButton))
keep("switch", **dict.fromkeys(("Blink", "Hold", "Quiet"), switch.SignSwitch))
keep("select", Choice=select.SettingSelect)
keep("store", VERSION=VERSION)
keep(
    "content.director",
    DEFAULT_ALERT_SECONDS=DEFAULT_ALERT_SECONDS,
    DEFAULT_PAGE_SECONDS=DEFAULT_PAGE_SECONDS,
    DEFAULT_SCROLL_SECONDS=DEFAULT_SCROLL_SECONDS,
    Director=Planner,
    Foresight=MessagePreview,
    Pace=Pace,
)


@kept_in("store")
class WishStore(SignStore):
    """One file per sign."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        *,
        stillness: Any = None,
        on_corrected: Callable[[Wishes], None] = lambda wishes: None,
    ) -> None:
        super().__init__(hass, entry, stillness, on_corrected)

    async def async_remove(self) -> None:
        """Delete the file."""
        await self._file.async_remove()


@kept_in(Wishes)
def with_settings(self: Wishes, settings: Settings) -> Wishes:
    """Replace the settings."""
    return self._replace(settings=settings)


@kept_in(Planner)
def stay(self: Planner, content: Content, least: float, settings: Settings) -> float:
    """Return how long content must stay to be seen whole, and for the wire to keep up."""
    return self.layouts.stay(content, least, settings)


@kept_in("content.schedule")
def winner(wishes: Wishes, pages: Sequence[Page], now: float, stay: Stay) -> Turn | None:
    """Return what to show, or None when the sign is quiet."""
    return Schedule().winner(wishes, pages, now, stay, lambda _: ())


@kept_in("content.schedule")
def rotation(wishes: Wishes, pages: Sequence[Page], now: float) -> list[Contender]:
    """Return the standing message and the pages that have something to show, in their order."""
    everyone = [Contender(STANDING, wishes.standing, wishes.standing_since)] + [
        Contender(page.key, page.message, page.since, page.dwell)
        for page in pages
        if page.until is None or page.until > now
    ]
    keys = [contender.key for contender in everyone]
    first = keys.index(wishes.rotation_first) if wishes.rotation_first in keys else 0
    return [wish for wish in everyone[first:] + everyone[:first] if not wish.content.is_empty]


def _handed_to(part: str, method: Callable[..., Any]) -> Callable[..., Any]:
    """Return a method of `Sign` that one of its parts now has."""

    @wraps(method)
    def call(self: Sign, *arguments: Any, **named: Any) -> Any:
        return method(getattr(self, part), *arguments, **named)

    return call


_REQUESTS = (
    "alert clear command dismiss identify next_page notify set set_blink set_brightness set_hold "
    "set_page show show_line show_when_ready"
)
for _name in (f"async_{request}" for request in _REQUESTS.split()):
    keep(Sign, **{_name: _handed_to("requests", getattr(Requests, _name))})


def _settings(self: Sign) -> Settings:
    own, initial = self.playlist.wishes.settings, self.client.capabilities.initial
    return own._replace(**{key: initial[key] for key in initial if getattr(own, key) is None})


@kept_in(Sign)
def async_add_alert_listener(self: Sign, listener: Callable[[str, Alert], None]) -> CALLBACK_TYPE:
    """Call back when an alert is raised, dismissed or expired."""
    listeners = self.playlist.alert_events.listeners
    listeners.append(listener)
    return lambda: listeners.remove(listener)


keep(
    Sign,
    async_add_listener=_handed_to("presenter", Presenter.add_listener),
    async_lend=_handed_to("presenter", Presenter.lend),
    async_pages_configured=_handed_to("presenter", Presenter.pages_configured),
    preview=_handed_to("playlist", Playlist.preview),
    blank_screen=property(attrgetter("playlist.planner.blank_screen")),
    pages=property(attrgetter("playlist.pages")),
    rows=property(attrgetter("playlist.rows")),
    settings=property(_settings),
    wishes=property(attrgetter("playlist.wishes")),
)
