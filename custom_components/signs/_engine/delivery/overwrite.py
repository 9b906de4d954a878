"""Decides whether what is due may be written to a sign.

Every sign is left as it was found until somebody asks for something, and while the set-up has
borrowed it. A flip-dot and a lit broadcast address each have one more reason to hold back.
"""

from typing import override

from ..model.wishes import Wishes
from ..protocols.client import Client
from ..schedule.planner import Plan


class OverwriteRule:
    """The rule for a lit sign with an address of its own."""

    def __init__(self) -> None:
        self.is_in_use = False
        self.borrowers: list[object] = []

    def choose(self, due: Plan, wishes: Wishes, is_loading: bool) -> Plan | None:
        """Return what to deliver, or None to leave the sign as it is."""
        self.is_in_use = self.is_in_use or not due.screen.is_blank
        if due.urgent:
            # It takes the borrower's place, so what follows it must be shown too.
            self.borrowers.clear()
        return due if self.is_in_use and not self.borrowers else None

    def text_requested(self) -> None:
        """Note a call that sets or clears the standing message."""

    def setting_requested(self, delivered: Plan | None) -> None:
        """Note a call that changes only a setting."""

    def overwritten(self) -> None:
        """Note that somebody else has written to the sign, or is about to."""
        self.is_in_use = True


class FlipDotRule(OverwriteRule):
    """A quiet flip-dot keeps still, except to take down an urgent alert that is over."""

    def __init__(self) -> None:
        super().__init__()
        # From the moment it is due, since an upload may arrive without our learning of it.
        self.urgent_alert_may_be_showing = False
        # The last picture that was no urgent alert.
        self.covered: Plan | None = None
        self._urgent_is_due = False

    @override
    def choose(self, due: Plan, wishes: Wishes, is_loading: bool) -> Plan | None:
        # Dashes for a source that is about to load would cost two flips.
        may_write = super().choose(due, wishes, is_loading) and not is_loading
        self._urgent_is_due = bool(may_write) and due.urgent
        self.urgent_alert_may_be_showing |= self._urgent_is_due
        if not may_write:
            return None
        if due.key is not None:
            return due
        return (
            (self.covered or due)._replace(key=None) if self.urgent_alert_may_be_showing else None
        )

    @override
    def overwritten(self) -> None:
        super().overwritten()
        self.urgent_alert_may_be_showing = True

    def delivered(self, picture: Plan | None) -> bool:
        """Note the picture that the sign is known to hold; return whether an alert came down."""
        if picture is None or picture.urgent:
            return False
        self.covered = picture
        came_down = self.urgent_alert_may_be_showing and not self._urgent_is_due
        self.urgent_alert_may_be_showing &= not came_down
        return came_down


class BroadcastRule(OverwriteRule):
    """The signs under a lit broadcast address have text that a mere setting must not erase."""

    def __init__(self) -> None:
        super().__init__()
        self._may_erase = False

    @override
    def choose(self, due: Plan, wishes: Wishes, is_loading: bool) -> Plan | None:
        if super().choose(due, wishes, is_loading) is None:
            return None
        if wishes.alerts or not (wishes.standing.is_empty and due.screen.is_blank):
            self._may_erase = True
        if self._may_erase:
            return due
        screen = due.screen._replace(keeps_text=True, blink=wishes.settings.blink)
        return due._replace(screen=screen)

    @override
    def text_requested(self) -> None:
        self._may_erase = True

    @override
    def setting_requested(self, delivered: Plan | None) -> None:
        if delivered and delivered.screen.is_blank:
            self._may_erase = False


def rule_for(client: Client) -> OverwriteRule:
    """Return the rule for a sign."""
    if client.capabilities.retains:
        return FlipDotRule()
    return BroadcastRule() if client.is_broadcast else OverwriteRule()
