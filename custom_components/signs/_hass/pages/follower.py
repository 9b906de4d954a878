"""The base of everything that a page can follow."""

from collections.abc import Callable, Collection

from .tickers import MISSING, Reading


class Follower:
    """Calls back whenever `reading` has changed."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self.reading: Reading = MISSING
        self.entity_ids: Collection[str] = ()
        # The reading last changed because the time had moved on, and not because an entity did.
        self.has_ticked = False
        self._on_change = on_change
        self._subscriptions: list[Callable[[], None]] = []

    def refresh(self) -> None:
        """Read again, since Home Assistant's own settings have changed."""

    def stop(self) -> None:
        while self._subscriptions:
            self._subscriptions.pop()()

    def _set(self, reading: Reading) -> None:
        if reading != self.reading:
            self.reading = reading
            self._on_change()
