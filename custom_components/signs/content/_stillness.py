"""The rule for a quiet sign with moving parts: keep still, but never on an alarm that is over."""

from .director import Plan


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
