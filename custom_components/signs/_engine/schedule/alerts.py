"""Alerts over time: notifications that each get a turn, and the events of all alerts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ..model.errors import InputError
from ..model.message import Message
from ..model.wishes import DEFAULT_DWELL, Alert, Wishes
from .rotation import EPSILON

# A flood of notifications must leave room for an alarm.
MAX_NOTIFICATIONS = 16
_PREFIX = "notification:"
_PRIORITY = "normal"


class Notifications:
    """Alerts take turns newest first, so a notification that has yet to be read must wait."""

    def __init__(self, seconds: float, stay: Callable[[Message, float], float]) -> None:
        self._seconds = seconds
        self._stay = stay
        # When each notification will have had its first whole turn.
        self._read_at: dict[str, float] = {}

    def added(self, wishes: Wishes, message: Message, unique: str, now: float) -> Wishes:
        """Return the wishes with one more notification, which is their last alert."""
        if message.is_empty:
            raise InputError("empty_alert")
        end = now + max(self._seconds, self._stay(message, EPSILON))
        wishes = wishes.with_alert(new := Alert(_PREFIX + unique, message, _PRIORITY, now, end))
        # One that was raised again with another priority is an alert like any other.
        peers = [alert for alert in wishes.alerts if alert.priority == _PRIORITY]
        ids = [alert.id for alert in peers if alert.id.startswith(_PREFIX)]
        ends = dict.fromkeys(ids[:-MAX_NOTIFICATIONS], now)
        unread = {name for name in ids[-MAX_NOTIFICATIONS:] if self._read_at.get(name, now) > now}
        if unread:
            turns = self._turn_ends([alert for alert in peers if alert.id not in ends], now)
            self._read_at = {name: turns[name] for name in (*unread, new.id)}
            # They end together, since the turns would start afresh if the newest left first.
            ends |= dict.fromkeys(self._read_at, max(end, *self._read_at.values()))
        else:
            self._read_at = {new.id: self._turn_ends([new], now)[new.id]}
        alerts = (replace(alert, until=ends.get(alert.id, alert.until)) for alert in wishes.alerts)
        return wishes._replace(alerts=tuple(alerts))

    def _turn_ends(self, alerts: Sequence[Alert], now: float) -> dict[str, float]:
        """Return when each alert's turn is over, in a round that starts now."""
        ends = {}
        for alert in reversed(alerts):
            ends[alert.id] = now = now + self._stay(alert.message, DEFAULT_DWELL)
        return ends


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
        elif new.is_like(old):
            going_on.add(old.id)
    yield from ((RAISED, alert) for alert in after if alert.id not in going_on)
