"""Released names of forms and flows that moved, were renamed, or are no longer used."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers.selector import BooleanSelector

from .._engine.model.locale import decimal_mark_for
from .._engine.protocols.client import Config
from .._hass.device_types import FORMS
from .._hass.device_types.field import Dropdown, Field, NumberBox, TextBox
from .._hass.device_types.form import Form
from .keep import keep, kept_in

keep("forms.field", Choice=Dropdown, Number=NumberBox, Text=TextBox)


@kept_in("forms.style")
def decimal_mark_in(language: str) -> str:
    """Return the decimal mark of one of Home Assistant's languages."""
    return decimal_mark_for(language)


@kept_in(Form)
def overhears(self: Form, config: Config, other: Config) -> bool:
    """Return whether this sign may take the frames of a neighbour, of any type, for its own."""
    sender = FORMS.get(other["type"], Form())
    return self.may_accept(config, sender.framing(other))


@kept_in("resources")
async def async_load_fonts(hass: HomeAssistant, config: Config) -> None:
    """Read the fonts that a sign with these settings draws in."""
    await FORMS["fokgyem"].async_prepare(hass, {"height": 0, **config})


keep("forms.style", TABLE=Field("table", BooleanSelector(), False))


@kept_in(Form)
def retitled(self: Form, entry: ConfigEntry, data: Config) -> str:
    """Return an entry's name under new settings; one that the user gave it stays."""
    return self.title(data) if entry.title == self.title(entry.data) else entry.title
