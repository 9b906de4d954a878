"""Tells what became of a sign's alerts between two moments."""

from collections.abc import Callable, Iterator, Sequence

from ..model.wishes import Alert

RAISED, DISMISSED, EXPIRED = ALERT_EVENTS = ("raised", "dismissed", "expired")


class AlertEvents:
    """Calls its listeners for each change since the last announcement."""

    def __init__(self) -> None:
        self.listeners: list[Callable[[str, Alert], None]] = []
        self.announced: tuple[Alert, ...] = ()

    def announce(self, alerts: tuple[Alert, ...], now: float) -> None:
        """Announce how these alerts differ from the last."""
        if alerts is not self.announced:
            before, self.announced = self.announced, alerts
            for event_type, alert in _changes(before, alerts, now):
                for listener in self.listeners:
                    listener(event_type, alert)

    def ends_moved(self, alerts: Sequence[Alert]) -> None:
        """Take up corrected ends, so that an alert which they cut short counts as expired."""
        moved = {alert.id: alert for alert in alerts}
        self.announced = tuple(moved.get(alert.id, alert) for alert in self.announced)


def _changes(
    before: Sequence[Alert], after: Sequence[Alert], now: float
) -> Iterator[tuple[str, Alert]]:
    """Yield each end and each beginning; an alert that is only repeated has no event."""
    live = {alert.id: alert for alert in after}
    going_on = set()
    for old in before:
        if old.until is not None and old.until <= now:
            yield EXPIRED, old
        elif (new := live.get(old.id)) is None:
            yield DISMISSED, old
        elif (new.message, new.priority) == (old.message, old.priority):
            going_on.add(old.id)
    yield from ((RAISED, alert) for alert in after if alert.id not in going_on)
