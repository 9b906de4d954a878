"""What a sign has been asked to show, and what each request changes about that.

The playlist has no timer and reads no clock: it is given the time. It holds the wishes, which are
stored, and what each page and alert has to show at present, which is not.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ..model.errors import InputError
from ..model.message import Content, Message, Rows
from ..model.screen import Row, text_of
from ..model.wishes import STANDING, Alert, Key, Page, Settings, Wishes
from .alerts import AlertEvents, Notifications
from .lineup import Candidate
from .planner import Plan, Planner
from .preview import MessagePreview, preview
from .rotation import EPSILON

DEFAULT_ALERT_SECONDS = 10.0


IDENTIFY_SECONDS = 15.0
IDENTIFY = ("identify", "")


class Identify(NamedTuple):
    """Never stored, and never in the way of an urgent alert."""

    content: Content
    since: float
    until: float
    # Ready cells in place of the content, since an address such as 0A would be read as amperes.
    row: Row | None = None

    def over(self, due: Plan, planner: Planner, settings: Settings, now: float) -> Plan:
        """Return what to show in place of what is due."""
        if now >= self.until:
            return due
        if due.urgent:
            return due._replace(until=min(due.until, self.until))
        lit = Settings(settings.brightness, format=settings.format, background=settings.background)
        own = planner.plan(Wishes(self.content, self.since, settings=lit), (), now)
        if self.row:
            screen = own.screen._replace(rows=(self.row,))
            own = Plan(screen, text_of(self.row).strip(), None, self.until)
        # Marked urgent, so that a quiet flip-dot takes it down again.
        until = min(own.until, due.until, self.until)
        return own._replace(key=IDENTIFY, until=until, urgent=True)


class Playlist:
    """A request that adds a wish returns its key."""

    def __init__(self, planner: Planner, notify_seconds: float) -> None:
        self.planner = planner
        self.wishes = Wishes()
        self.candidates: Sequence[Candidate] = ()
        self.identify: Identify | None = None
        self.alert_events = AlertEvents()
        self._notifications = Notifications(notify_seconds, self.seconds_to_show)

    def plan(self, now: float) -> Plan:
        plan = self.planner.plan(self.wishes, self.candidates, now)
        if self.identify:
            return self.identify.over(plan, self.planner, self.wishes.settings, now)
        return plan

    def seconds_to_show(self, content: Content, least: float = EPSILON) -> float:
        """Return how long content must stay to be seen whole."""
        return self.planner.layouts.stay(content, least, self.wishes.settings)

    @property
    def rows(self) -> tuple[Message, ...]:
        """Return the standing message, row by row."""
        return self.planner.rows(self.wishes.standing, self.wishes.settings.format)

    def with_line(self, message: Message, line: int) -> Content:
        """Return the standing message with one row replaced, counted from 1."""
        rows = self.rows
        if line > len(rows):
            raise InputError("no_such_line", line=line, rows=len(rows))
        return Rows((*rows[: line - 1], message, *rows[line:])) if len(rows) > 1 else message

    def preview(self, message: Message, line: int | None) -> Callable[[], MessagePreview]:
        """Return a job for a thread, which lays a message out as showing it now would."""
        content = message if line is None else self.with_line(message, line)
        wishes, subject = self.wishes._replace(standing=content), Candidate(STANDING, content, 0)
        return partial(preview, self.planner, wishes, self.candidates, subject)

    def preview_wish(self, candidate: Candidate) -> Callable[[], MessagePreview]:
        """Return such a job for a page or an alert, which is drawn even while it is skipped."""
        shown = candidate._replace(is_skipped=False)
        candidates = [shown, *(other for other in self.candidates if other.key != shown.key)]
        return partial(preview, self.planner, self.wishes, candidates, shown)

    def seconds_for(self, candidate: Candidate) -> float:
        """Return how long a candidate must stay to be seen whole in its region."""
        return self.planner.layouts.stay(
            candidate.content, EPSILON, self.wishes.settings, candidate.region
        )

    def show(self, content: Content, now: float) -> None:
        before, wishes = self.wishes, self.wishes.with_standing(content, now)
        has_pages = any(candidate.key[0] == Page.layer for candidate in self.candidates)
        if has_pages and wishes.settings.hold:
            # A title that outgrows its row becomes the held screen, which must survive a restart.
            pinned = self.planner.pinned(wishes, self.candidates, now)
            if pinned.rotation_first == STANDING != wishes.rotation_first:
                wishes = pinned
        elif has_pages and wishes is not before:
            # It goes first only once a round, so that frequent calls leave the pages their turns.
            round_seconds = self.planner.rotation_seconds(before, self.candidates, now)
            if before.standing.is_empty or now - wishes.rotation_since >= round_seconds:
                wishes = wishes.rotated_to(STANDING, now)
        self.wishes = wishes

    def alert(self, alert: Alert, duration: float | None, now: float) -> Key:
        if alert.message.is_empty and not alert.what:
            raise InputError("empty_alert")
        self.wishes = self.wishes.with_alert(replace(alert, since=now, until=_end(now, duration)))
        return alert.key

    def notify(self, message: Message, unique: str, now: float) -> Key:
        """Raise an alert that passes, and leave earlier ones the time for their turn."""
        self.move_ends(self._notifications.added(self.wishes, message, unique, now))
        return self.wishes.alerts[-1].key

    def move_ends(self, wishes: Wishes) -> None:
        """Take wishes whose ends have changed; an alert that is cut short counts as expired."""
        self.alert_events.ends_moved(wishes.alerts)
        self.wishes = wishes

    def set_page(self, page: Page, duration: float | None, configured: int, now: float) -> Key:
        """Add or replace a pushed page, beside that many configured ones."""
        page = replace(page, since=now, until=_end(now, duration))
        self.wishes = self.wishes.with_page(page, configured)
        return page.key

    def dismiss(self, wish_id: str | None, now: float) -> bool:
        """Remove an alert or a pushed page, or every alert; return whether one was in view."""
        in_view = self.planner.plan(self.wishes, self.candidates, now).in_view
        before, self.wishes = self.wishes.keys, self.wishes.dismissed(wish_id)
        return not (before - self.wishes.keys).isdisjoint(in_view)

    def next_page(self, now: float) -> None:
        """Move the rotation on by one, held or not."""
        self.wishes = self.planner.pinned(self.wishes, self.candidates, now, 1)

    def hold(self, hold: bool, now: float) -> None:
        """Stop the rotation where it is, or let it go on from there."""
        self.wishes = self.planner.pinned(self.wishes, self.candidates, now)
        self.set(hold=hold)

    def set(self, **settings: Any) -> None:
        self.wishes = self.wishes._replace(settings=self.wishes.settings._replace(**settings))


def _end(now: float, duration: float | None) -> float | None:
    return None if duration is None else now + duration
