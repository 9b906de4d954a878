"""The running signs whose displays a flow has taken over."""

from collections.abc import Iterable

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import CALLBACK_TYPE

from ..sign.sign import SignConfigEntry


class Loans:
    """A sign leaves its display alone until it is given back, or somebody calls it."""

    def __init__(self) -> None:
        self.was_called = False
        self._give_back: dict[str, CALLBACK_TYPE] = {}

    def __bool__(self) -> bool:
        return bool(self._give_back)

    def __contains__(self, entry: ConfigEntry) -> bool:
        return entry.entry_id in self._give_back

    def borrow(self, entries: Iterable[ConfigEntry]) -> None:
        """Take over those that run; afresh, since one may have been reloaded meanwhile."""
        for entry in entries:
            if entry.state is ConfigEntryState.LOADED:
                earlier = self._give_back.get(entry.entry_id)
                self._give_back[entry.entry_id] = self._borrow(entry)
                if earlier:
                    earlier()

    def give_back(self) -> None:
        """Let each sign write what is due."""
        loans, self._give_back = self._give_back, {}
        for give_back in loans.values():
            give_back()

    def _borrow(self, entry: SignConfigEntry) -> CALLBACK_TYPE:
        lender = entry.runtime_data
        end_loan = lender.presenter.lend()

        def make_way() -> None:
            self.was_called = True
            self._give_back.pop(entry.entry_id)()

        def give_back() -> None:
            lender.requests.listeners.remove(make_way)
            end_loan()
            # A sign that was reloaded knows of no loan, and if idle would leave our picture.
            if entry.state is ConfigEntryState.LOADED and entry.runtime_data is not lender:
                entry.runtime_data.presenter.lend()()

        lender.requests.listeners.append(make_way)
        return give_back
