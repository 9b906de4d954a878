"""A sign's pages, pushed and configured, each with its current text."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from .const import PAGE_SUBENTRY
from .content.message import Message
from .content.wishes import Page
from .fields import style_from
from .followers import EntityFollower, Follower, TemplateFollower

type _Origin = tuple[str | None, str | None]


class LivePages:
    """Follows just the entities and templates that some page needs."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        seconds_to_show: Callable[[Message], float],
        on_change: Callable[[], None],
    ) -> None:
        self.configured: Sequence[Page] = ()
        self._hass = hass
        self._entry = entry
        self._seconds_to_show = seconds_to_show
        self._on_change = on_change
        self._followers: dict[_Origin, Follower] = {}
        self._last: dict[str, Page] = {}

    def read_configured(self) -> list[Page]:
        """Read the pages that were set up in the UI, and return the new and the edited ones."""
        before = self.configured
        self.configured = [
            Page(
                subentry.subentry_id,
                Message(style=style_from(subentry.data)),
                subentry.data.get("source"),
                subentry.data.get("template"),
                subentry.data["dwell"],
            )
            for subentry in self._entry.subentries.values()
            if subentry.subentry_type == PAGE_SUBENTRY
        ]
        return [page for page in self.configured if page not in before]

    def current(self, pushed: Sequence[Page], now: float) -> list[Page]:
        """Return every page with its text filled in."""
        if not (pages := (*self.configured, *pushed)) and not self._last:
            return []
        self._follow({(page.source, page.template) for page in pages} - {(None, None)})
        filled = [self._filled(page, now) for page in pages]
        self._last = {page.id: page for page in filled}
        return filled

    def stop(self) -> None:
        """Stop following."""
        self._follow(set())

    def _follow(self, origins: set[_Origin]) -> None:
        for origin in self._followers.keys() - origins:
            self._followers.pop(origin).stop()
        for origin in origins - self._followers.keys():
            source, template = origin
            self._followers[origin] = (
                EntityFollower(self._hass, source, self._on_change)
                if source
                else TemplateFollower(
                    self._hass, template or "", self._entry.title, self._on_change
                )
            )

    def _filled(self, page: Page, now: float) -> Page:
        if (follower := self._followers.get((page.source, page.template))) is None:
            return page
        own, value = page.message, follower.message
        message = value._replace(style=own.style.over(value.style), route=own.route)
        since = now
        # New text starts from its beginning, unless the old has not yet been seen to its end.
        if (last := self._last.get(page.id)) and (
            last.message == message or now - last.since < self._seconds_to_show(last.message)
        ):
            since = last.since
        return replace(page, message=message, since=since)
