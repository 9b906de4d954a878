"""A while in which a sign shows something other than its wishes, as to identify itself."""

from typing import NamedTuple

from ..model.message import Content
from ..model.screen import Row, text_of
from ..model.wishes import Settings, Wishes
from .planner import Director, Plan

IDENTIFY_SECONDS = 15.0
INTERLUDE = ("interlude", "")


class Interlude(NamedTuple):
    """Never stored, and never in the way of an urgent alert."""

    content: Content
    since: float
    until: float
    # Ready cells in place of the content, since an address such as 0A would be read as amperes.
    row: Row | None = None

    def over(self, due: Plan, director: Director, settings: Settings, now: float) -> Plan:
        """Return what to show in place of what is due."""
        if now >= self.until:
            return due
        if due.urgent:
            return due._replace(until=min(due.until, self.until))
        lit = Settings(settings.brightness, format=settings.format, background=settings.background)
        own = director.plan(Wishes(self.content, self.since, settings=lit), (), now)
        if self.row:
            screen = own.screen._replace(rows=(self.row,))
            own = Plan(screen, text_of(self.row).strip(), None, self.until)
        # Marked urgent, so that a quiet flip-dot takes it down again.
        until = min(own.until, due.until, self.until)
        return own._replace(key=INTERLUDE, until=until, urgent=True)
