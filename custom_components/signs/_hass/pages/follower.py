"""The base of everything that a page can follow."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection

from homeassistant.util import dt as dt_util

from ..._engine.model.message import Message
from .readings import MISSING
from .tickers import Reading


class Follower(ABC):
    """Calls back whenever `reading` has changed."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.reading: Reading = MISSING
        self.entity_ids: Collection[str] = ()
        # The reading last changed because the time had moved on, and not because an entity did.
        self.has_ticked = False
        self._on_change = on_change

    @property
    def message(self) -> Message:
        """Return the reading as it is at this moment."""
        if isinstance(self.reading, Message):
            return self.reading
        return Message(value=self.reading.at(dt_util.utcnow().timestamp(), 0).value)

    def refresh(self) -> None:  # noqa: B027
        """Read again, since Home Assistant's own settings have changed."""

    @abstractmethod
    def stop(self) -> None:
        """Stop following."""

    def _set(self, reading: Reading) -> None:
        if reading != self.reading:
            self.reading = reading
            self._on_change()
