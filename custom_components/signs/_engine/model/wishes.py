"""Everything that a sign has been asked to show; times are on a steady clock."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, ClassVar, NamedTuple, Self

from .errors import MAX_ALERTS, MAX_PAGES, InputError
from .message import Content, Message, Rows
from .region import WHOLE, Region

PRIORITIES = ("low", "normal", "high", "urgent")
DEFAULT_DWELL = 5.0

# Names one wish among a sign's others: its layer, and its id there.
type Key = tuple[str, str]
STANDING: Key = ("standing", "")


# Some of a page's fields, by their names in the actions. The engine only stores them.
type Fields = Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Wish:
    """What a page or an alert shows, how, where and when."""

    layer: ClassVar[str]

    id: str
    # With a feed, only the style, the route and the caption are fixed.
    message: Message
    priority: str = "normal"
    since: float = 0.0
    until: float | None = None
    _: KW_ONLY
    # The feed and its fields; a fixed message has none.
    what: Fields = field(default_factory=dict, hash=False)
    how: Fields = field(default_factory=dict, hash=False)
    where: Region = WHOLE
    when: Fields = field(default_factory=dict, hash=False)
    dwell: float = DEFAULT_DWELL

    @property
    def key(self) -> Key:
        return (self.layer, self.id)

    def is_like(self, other: Wish) -> bool:
        """Return whether the two differ only in when they began and end."""
        return replace(self, since=other.since, until=other.until) == other

    def renamed(self, old: str, new: str) -> Self:
        """Return it with an entity's new id in place of its old one."""
        what, when = with_new_id(self.what, old, new), with_new_id(self.when, old, new)
        return replace(self, what=what, when=when)


class Alert(Wish):
    """Covers every page in its region, and has events."""

    layer = "alert"


class Page(Wish):
    """Takes turns with the other pages of its region and priority."""

    layer = "page"


def with_new_id(value: Any, old: str, new: str) -> Any:
    """Return a field's value with an entity's id replaced, however deep in a condition it is."""
    if isinstance(value, Mapping):
        return {name: with_new_id(inner, old, new) for name, inner in value.items()}
    if isinstance(value, list):
        return [with_new_id(inner, old, new) for inner in value]
    return new if value == old else value


class Settings(NamedTuple):
    """Choices that outlast messages; None leaves the sign as it is."""

    brightness: int | None = None
    blink: bool = False
    quiet: bool = False
    color: str | None = None
    format: str | None = None
    background: str | None = None
    hold: bool | None = None


class Wishes(NamedTuple):
    """An immutable record; each change returns a new one."""

    standing: Content = Message()
    standing_since: float = 0.0
    # Oldest first.
    alerts: tuple[Alert, ...] = ()
    pages: tuple[Page, ...] = ()
    settings: Settings = Settings()
    # The pages' rotation began at this time, with this page.
    rotation_since: float = 0.0
    rotation_first: Key = STANDING
    # What the other rotations began with then: those of regions, and of other priorities.
    rotation_rows: tuple[Key, ...] = ()
    # The latest alerts that were dismissed before their time, which a renewal must not bring back.
    dismissed_ids: tuple[str, ...] = ()

    def with_standing(self, content: Content, now: float) -> Self:
        """Set the standing message; repeating it does not restart its pages."""
        if content == self.standing:
            return self
        return self._replace(standing=content, standing_since=now)

    def with_blink(self, blink: bool) -> Self:
        """Set the blink switch, which overrules the standing message's own style."""
        standing = self.standing
        if isinstance(standing, Message):
            standing = _without_blink(standing)
        elif isinstance(standing, Rows):
            standing = Rows(tuple(map(_without_blink, standing.messages)))
        return self._replace(standing=standing, settings=self.settings._replace(blink=blink))

    @property
    def standing_blinks(self) -> bool:
        """Return whether the whole standing message blinks."""
        own = self.standing.style.blink if isinstance(self.standing, Message) else None
        return self.settings.blink if own is None else own

    def with_alert(self, alert: Alert) -> Self:
        """Add an alert, or replace the one with its id."""
        alerts = self.pruned(alert.since).alerts
        for index, old in enumerate(alerts):
            if old.is_like(alert):
                # A repeated alert keeps its place, or its long text would never reach its end.
                renewed = replace(old, until=alert.until)
                return self._replace(alerts=(*alerts[:index], renewed, *alerts[index + 1 :]))
        others = tuple(old for old in alerts if old.id != alert.id)
        if len(others) >= MAX_ALERTS:
            raise InputError("too_many_alerts", limit=MAX_ALERTS)
        return self.forgotten(alert.id)._replace(alerts=(*others, alert))

    def with_page(self, page: Page, configured_pages: int = 0) -> Self:
        """Add a page, or replace the one with its id where it stands."""
        pages = self.pruned(page.since).pages
        for index, old in enumerate(pages):
            if old.id == page.id:
                if old.is_like(page):
                    page = replace(page, since=old.since)
                return self._replace(pages=(*pages[:index], page, *pages[index + 1 :]))
        if len(pages) + configured_pages >= MAX_PAGES:
            raise InputError("too_many_pages", limit=MAX_PAGES)
        return self._replace(pages=(*pages, page)).rotated_to(page.key, page.since)

    def with_renamed(self, old: str, new: str) -> Self:
        """Let the alerts and the pages follow an entity to its new id."""
        return self._replace(
            alerts=tuple(alert.renamed(old, new) for alert in self.alerts),
            pages=tuple(page.renamed(old, new) for page in self.pages),
        )

    def rotated_to(self, key: Key, now: float) -> Self:
        """Start the rotation afresh with that page, unless it is held."""
        if self.settings.hold:
            return self
        return self._replace(rotation_since=now, rotation_first=key, rotation_rows=())

    def dismissed(self, wish_id: str | None) -> Self:
        """Remove the alert and the page with that id; without one, every alert."""
        gone = [alert for alert in self.alerts if wish_id in (None, alert.id)]
        timed_ids = (alert.id for alert in gone if alert.until is not None)
        return self._replace(
            alerts=tuple(alert for alert in self.alerts if alert not in gone),
            pages=tuple(page for page in self.pages if page.id != wish_id),
            dismissed_ids=(*self.dismissed_ids, *timed_ids)[-MAX_ALERTS:],
        )

    def forgotten(self, wish_id: str | None) -> Self:
        """Forget that the alert with that id was dismissed; without one, that any was."""
        kept = tuple(other for other in self.dismissed_ids if wish_id not in (None, other))
        return self._replace(dismissed_ids=kept)

    def cleared(self) -> Self:
        """Remove everything but the settings."""
        return self.dismissed(None)._replace(standing=Message(), pages=())

    def pruned(self, now: float) -> Self:
        """Remove what has ended."""
        if (end := self.next_end) is None or end > now:
            return self
        return self._replace(
            alerts=tuple(
                alert for alert in self.alerts if alert.until is None or alert.until > now
            ),
            pages=tuple(page for page in self.pages if page.until is None or page.until > now),
        )

    @property
    def keys(self) -> set[Key]:
        return {wish.key for wish in self.timed}

    @property
    def next_end(self) -> float | None:
        """Return when the first alert or page ends."""
        return min([wish.until for wish in self.timed if wish.until is not None], default=None)

    @property
    def timed(self) -> tuple[Wish, ...]:
        return self.alerts + self.pages


def _without_blink(message: Message) -> Message:
    return message.restyled(message.style._replace(blink=None))
