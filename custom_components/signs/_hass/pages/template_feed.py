"""The feed that renders a template, which may be given the value and the items of a source."""

import re
from collections.abc import Callable
from typing import Any, override

from homeassistant.core import State
from homeassistant.helpers import selector

from ..._engine.layout.content import Drawable
from ..._engine.layout.items import written
from ..._engine.model.message import Message
from ..._engine.model.values import NumberValue
from ..._engine.model.wishes import Wish
from .. import fields
from ..errors import name_of
from .entity import EntityFeed
from .feed import Feed, PageField, SignInfo
from .follower import Follower
from .lists import ListFeed, ListReading
from .template import TemplateFollower, async_try_template
from .tickers import MISSING, SKIPPED, Reading, tick_of

# The variable, and not a dictionary's method of that name.
_ITEMS = re.compile(r"\{[{%][^}]*(?<![\w.'\"])items\b")


def _has_items(wish: Wish) -> bool:
    return "items" in wish.what or bool(_ITEMS.search(wish.what["template"]))


class TemplateFeed(Feed):
    """Whatever a template prints."""

    chosen_by = "template"
    fields = (PageField("template", fields.text, selector.TemplateSelector(), needs="template"),)

    @override
    async def async_check(self, sign: SignInfo, wish: Wish) -> None:
        if "source" in wish.what:
            await (ListFeed() if _has_items(wish) else EntityFeed()).async_check(sign, wish)
        await async_try_template(sign.hass, wish.what["template"])

    @override
    def follow(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> Follower:
        if "source" in wish.what:
            return _SourcedTemplate(sign, wish, on_change)
        return _follow_template(sign, wish, on_change)

    @override
    def reads(self, wish: Wish) -> list[str | None]:
        return [None]


class _SourcedTemplate(Follower):
    """Renders a template afresh each time that its source changes or ticks."""

    def __init__(self, sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> None:
        super().__init__(on_change)
        self._sign = sign
        self._wish = wish
        self._value = EntityFeed().follow(sign, wish, on_change)
        self._list = ListFeed().follow(sign, wish, on_change) if _has_items(wish) else None
        self._template: TemplateFollower | None = None
        self._variables: dict[str, Any] = {}
        self._number: NumberValue | None = None
        self._subscriptions += (part.stop for part in (self._value, self._list) if part)

    @override
    def refresh(self) -> None:
        for part in filter(None, (self._value, self._list, self._template)):
            part.refresh()

    @override
    def catch_up(self, wall: float, tick_interval: float) -> float:
        value, until, _ = tick_of(self._value.reading, wall, tick_interval)
        assert isinstance(value, Message)
        self._number = self._value.number_in(value)
        style = self._wish.message.style._replace(align=None, overflow=None)
        variables: dict[str, Any] = {
            "value": None if value.missing else written(value.restyled(style), self._sign.style),
            "items": [],
        }
        if self._list:
            until = min(until, self._list.catch_up(wall, tick_interval))
            self.is_loading, value = self._list.is_loading, MISSING
            if isinstance(self._list.reading, ListReading):
                members, _, rows_until = self._list.reading.rows(wall, tick_interval)
                variables["items"] = [self._as_item(member) for member in members]
                value, until = Message.plain(""), min(until, rows_until)
        # Without its source, the page does what it would without the template.
        self.reading = value if value.missing or value is SKIPPED else self._rendered(variables)
        self.entity_ids = {
            *self._value.entity_ids,
            *(self._template.entity_ids if self._template else ()),
        }
        return until

    @override
    def number_in(self, value: Drawable) -> NumberValue | None:
        return self._number

    def _as_item(self, member: object) -> object:
        """Return a report as its value, and any other member as it is."""
        if not isinstance(member, State):
            return member
        attribute = self._wish.what.get("attribute")
        return member.attributes.get(attribute) if attribute else member.state

    def _rendered(self, variables: dict[str, Any]) -> Reading:
        has_changed = variables != self._variables
        self._variables.update(variables)
        if self._template is None:
            self._template = _follow_template(
                self._sign, self._wish, self._on_change, self._variables
            )
            self._subscriptions.append(self._template.stop)
        elif has_changed:
            self._template.refresh()
        self.has_ticked = self._template.has_ticked and not has_changed
        return self._template.reading


def _follow_template(
    sign: SignInfo,
    wish: Wish,
    on_change: Callable[[], None],
    variables: dict[str, Any] | None = None,
) -> TemplateFollower:
    name, is_table = name_of(sign.hass, sign.entry), bool(wish.message.style.table)
    return TemplateFollower(
        sign.hass, wish.what["template"], name, on_change, is_table=is_table, variables=variables
    )
