"""Released names of forms and flows that moved, were renamed, or are no longer used."""

from .._engine.model.locale import decimal_mark_for
from .._hass.device_types.field import Dropdown, NumberBox, TextBox
from .keep import keep, kept_in

keep("forms.field", Choice=Dropdown, Number=NumberBox, Text=TextBox)


@kept_in("forms.style")
def decimal_mark_in(language: str) -> str:
    """Return the decimal mark of one of Home Assistant's languages."""
    return decimal_mark_for(language)
