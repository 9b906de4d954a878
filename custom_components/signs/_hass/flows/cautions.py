"""What looks like a mistake but may be meant, so that the owner is told once."""

from collections.abc import Sequence

from homeassistant.components.usb import SerialDevice, async_get_serial_port_consumers
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..._engine.link import Port
from ..._engine.link.pool import same_ports
from ...const import DOMAIN
from ..device_types import config_of
from ..device_types.field import FormError
from ..device_types.neighbours import overhears
from ..errors import as_markdown_text, name_of, some_of
from .draft import Draft


def names_of(hass: HomeAssistant, entries: Sequence[ConfigEntry]) -> str:
    """Return every name, for a form that is about to change these signs."""
    return ", ".join(as_markdown_text(name_of(hass, entry)) for entry in entries)


class Cautions:
    """Raises each doubt as a form's error; submitting the form again overrules it."""

    def __init__(self) -> None:
        self._told: list[tuple[str, dict[str, str]]] = []

    async def async_raise_next(self, draft: Draft, neighbours: list[ConfigEntry]) -> None:
        """Raise the first doubt that the owner has not been told yet."""
        port, config = draft.port, draft.config
        doubts = list(draft.form.doubts(config))
        if users := await _async_other_users(draft.hass, port):
            doubts.append(FormError("port_in_use", port=port.label, other=", ".join(users)))
        signs = [config, *(config | dict(other) for other in draft.others)]
        confused = [
            entry.title
            for entry, other in zip(neighbours, map(config_of, neighbours), strict=True)
            if any(overhears(own, other) or overhears(other, own) for own in signs)
        ]
        if confused:
            doubts.append(FormError("overhears", other=some_of(confused)))
        for doubt in doubts:
            if (doubt.key, doubt.details) not in self._told:
                self._told.append((doubt.key, doubt.details))
                raise doubt


async def _async_other_users(hass: HomeAssistant, port: Port) -> list[str]:
    """Return the names of the other integrations and apps that hold a port."""
    ours = SerialDevice(device=port.device, serial_number=None, manufacturer=None, description=None)
    users: dict[Port, list[str]] = {}
    for device, consumers in (await async_get_serial_port_consumers(hass, [ours])).items():
        names = [user.title for user in consumers if user.active and user.domain != DOMAIN]
        # Home Assistant lists a URL without its query, which may hold a key.
        is_ours = device == port.device.partition("?")[0]
        if names and (other := Port(port.device if is_ours else device, None)).is_well_formed():
            users.setdefault(other, []).extend(names)
    return sorted({name for other in await same_ports(port, users) for name in users[other]})
