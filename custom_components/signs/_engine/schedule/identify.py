"""Shows which sign this is for a while, in place of its wishes."""

from typing import NamedTuple

from ..model.message import Content
from ..model.screen import Row, text_of
from ..model.wishes import Settings, Wishes
from .planner import Plan, Planner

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
