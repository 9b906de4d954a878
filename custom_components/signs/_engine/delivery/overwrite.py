"""Decides whether what is due may be written, since a sign is not always ours to change."""

from ..model.wishes import Wishes
from ..schedule.planner import Plan


class Claim:
    """A sign is left as it was found until somebody asks for something."""

    def __init__(self, *, retains: bool, is_broadcast: bool) -> None:
        self.is_in_use = False
        # A lit broadcast address holds other signs' text, which a mere setting must not erase.
        self.may_erase = False
        self.borrowers: list[object] = []
        self.stillness = Stillness()
        self.target: Plan | None = None
        self._retains = retains
        self._is_shared = is_broadcast and not retains

    def aim(self, due: Plan, wishes: Wishes, *, is_premature: bool) -> Plan | None:
        """Return what to deliver, or None to leave the sign as it is."""
        self.is_in_use = self.is_in_use or not due.screen.is_blank
        if due.urgent:
            # It takes the borrower's place, so what follows it must be shown too.
            self.borrowers.clear()
        if not self.is_in_use or is_premature or self.borrowers:
            self.target = None
        elif self._retains:
            self.target = self.stillness.target(due)
        else:
            self.target = self._sparing(due, wishes) if self._is_shared else due
        return self.target

    def _sparing(self, due: Plan, wishes: Wishes) -> Plan:
        self.may_erase |= not (wishes.standing.is_empty and due.screen.is_blank) or bool(
            wishes.alerts
        )
        if self.may_erase:
            return due
        return due._replace(
            screen=due.screen._replace(keeps_text=True, blink=wishes.settings.blink)
        )


class Stillness:
    """Remembers whether something urgent may be up, and the picture that it covered."""

    def __init__(self) -> None:
        # From the moment it is due, since an upload may arrive without our learning of it.
        self.is_disturbed = False
        self.covered: Plan | None = None

    def target(self, due: Plan) -> Plan | None:
        """Return what to deliver, or None to leave the sign as it is."""
        self.is_disturbed |= due.urgent
        if due.key is not None:
            return due
        return (self.covered or due)._replace(key=None) if self.is_disturbed else None

    def delivered(self, shown: Plan | None, target: Plan | None) -> None:
        """Note what the sign shows, given what it was last asked for."""
        if shown is None or shown.urgent:
            return
        self.covered = shown
        self.is_disturbed &= target is not None and target.urgent
