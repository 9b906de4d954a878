"""Released names of the sign that moved, were renamed, or are no longer used."""

from collections.abc import Callable
from functools import wraps
from operator import attrgetter
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant

from .. import binary_sensor, button, select, switch
from .._engine.model.message import Message
from .._engine.model.wishes import Alert, Page, Settings, Wishes
from .._engine.schedule.playlist import Playlist
from .._hass.sign.presenter import Presenter
from .._hass.sign.requests import Requests
from .._hass.sign.sign import Sign
from .._hass.storage.file import VERSION
from .._hass.storage.store import SignStore
from .keep import keep, kept_in
from .retired_schedule import filled_in

_BUTTONS = ("ClearButton", "CommandButton", "IdentifyButton", "NextPageButton")
keep("binary_sensor", Connection=binary_sensor.ConnectionSensor)
keep("button", **dict.fromkeys(_BUTTONS, button.SignButton))
keep("switch", **dict.fromkeys(("Blink", "Hold", "Quiet"), switch.SignSwitch))
keep("select", Choice=select.SettingSelect)
keep("store", VERSION=VERSION)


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


def _handed_to(part: str, method: Callable[..., Any]) -> Callable[..., Any]:
    """Return a method of `Sign` that one of its parts now has."""

    @wraps(method)
    def call(self: Sign, *arguments: Any, **named: Any) -> Any:
        return method(getattr(self, part), *arguments, **named)

    return call


_REQUESTS = (
    "clear command dismiss identify next_page notify set set_blink set_brightness set_hold "
    "set_page show show_line show_when_ready"
)
for _name in (f"async_{request}" for request in _REQUESTS.split()):
    keep(Sign, **{_name: _handed_to("requests", getattr(Requests, _name))})


@kept_in(Sign)
async def async_alert(
    self: Sign, message: Message, alert_id: str | None, priority: str, duration: float | None
) -> None:
    """Raise an alert."""
    await self.requests.async_alert(Alert(alert_id or "", message, priority), duration)


def _pages(self: Sign) -> list[Page]:
    return [filled_in(page, candidate) for page, candidate in self.state.all_of(Page)]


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
    pages=property(_pages),
    rows=property(attrgetter("playlist.rows")),
    settings=property(_settings),
    wishes=property(attrgetter("playlist.wishes")),
)
