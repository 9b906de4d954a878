"""Which configured signs share a wire."""

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from ..._engine.link import Port
from ..._engine.link.pool import same_ports
from ..._engine.protocols.client import Config
from ...const import DOMAIN
from . import FORMS, config_of, form_of


def port_of(entry: ConfigEntry) -> Port:
    """Return where a configured sign is connected."""
    return form_of(entry).client.port(config_of(entry))


async def async_neighbours(
    hass: HomeAssistant, port: Port, besides: ConfigEntry | None
) -> list[ConfigEntry]:
    """Return the other signs on a port, under whatever name they know it."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    ports = [(entry, port_of(entry)) for entry in entries if entry is not besides]
    same = await same_ports(port, (other for _, other in ports))
    return [entry for entry, other in ports if other in same]


def is_same_sign(neighbour: ConfigEntry, config: Config) -> bool:
    """Return whether settings name the very sign that a neighbour's do."""
    return all(neighbour.data.get(key) == config.get(key) for key in ("type", "address"))


def overhears(listener: Config, sender: Config) -> bool:
    """Return whether one sign may take the frames that are meant for another."""
    return FORMS[listener["type"]].may_accept(listener, FORMS[sender["type"]].framing(sender))
