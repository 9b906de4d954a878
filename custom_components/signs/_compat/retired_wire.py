"""Released names of links, clients and delivery that moved, were renamed, or are no longer used."""

from .._engine.delivery.states import Event
from .._engine.delivery.worker import Worker
from .._engine.link import Link, Port
from .._engine.link.dialler import FREE_ATTEMPTS, MAX_BACKOFF, backoff
from .._engine.link.link import MAX_UNANSWERED_SECONDS, Watcher
from .keep import keep, kept_in

keep("link.link", FORSAKEN_SECONDS=MAX_UNANSWERED_SECONDS)
keep(Port, manner=Port.connection_key)
keep("link.link", FREE_ATTEMPTS=FREE_ATTEMPTS, MAX_BACKOFF=MAX_BACKOFF, backoff=backoff)
keep(Link, is_forsaken=Link.unanswered_too_long)
keep(Link, retry_at=property(lambda self: self.dialler.retry_at))
keep(Link, will_wait_out=lambda self, error: self.dialler.will_wait_out(error))
keep(Watcher, bear_witness=Watcher.probe_if_responsive)
keep(Worker, bear_witness=Worker.probe_if_responsive)


@kept_in(Watcher)
@kept_in(Worker)
def owes_broadcast(self: Worker, model: str) -> bool:
    """Return whether this is a broadcast address of that model that is about to resend."""
    client = self.broadcasts.client
    return client.is_broadcast and client.model == model and self.is_resending


@kept_in(Watcher)
@kept_in(Worker)
def broadcast_repeated(self: Worker, model: str) -> None:
    """Put this sign's own message back over an older broadcast to that model."""
    if self.broadcasts.client.model == model and self.target and not self.target.screen.is_blank:
        self._doubt(Event.WIPE)
        self._wake()


keep("delivery", Worker=Worker)
