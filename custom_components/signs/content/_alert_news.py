"""Tells what became of a sign's alerts between two moments."""

from collections.abc import Iterator, Sequence

from .wishes import Alert

RAISED, DISMISSED, EXPIRED = ALERT_EVENTS = ("raised", "dismissed", "expired")


def alert_news(
    before: Sequence[Alert], after: Sequence[Alert], now: float
) -> Iterator[tuple[str, Alert]]:
    """Yield each end and each beginning; an alert that is only repeated is no news."""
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
