"""Released names of links, clients and delivery that moved, were renamed, or are no longer used."""

from .._engine.link import Port
from .keep import keep

keep(Port, manner=Port.connection_key)
