"""Released names of links, clients and delivery that moved, were renamed, or are no longer used."""

from .._engine.delivery import Worker
from .._engine.link import Link, Port
from .._engine.link.link import Watcher
from .keep import keep, kept_in

keep(Port, manner=Port.connection_key)
keep(Link, is_forsaken=Link.unanswered_too_long)
keep(Watcher, bear_witness=Watcher.probe_if_responsive)
keep(Worker, bear_witness=Worker.probe_if_responsive)


@kept_in(Watcher)
@kept_in(Worker)
def owes_broadcast(self: Worker, model: str) -> bool:
    """Return whether this is a broadcast address of that model that is about to resend."""
    client = self.broadcasts.client
    return client.is_broadcast and client.model == model and self.is_about_to_resend


@kept_in(Watcher)
@kept_in(Worker)
def broadcast_repeated(self: Worker, model: str) -> None:
    """Put this sign's own message back over an older broadcast to that model."""
    if self.broadcasts.client.model == model:
        self.resend_over_broadcast()
