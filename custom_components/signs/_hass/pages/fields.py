"""A page's fields, gathered from its parts: what, how, where and when.

The actions, the page form and the store all read and write a page through this module, as one flat
dictionary of fields.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import voluptuous as vol
from homeassistant.helpers import selector
from homeassistant.helpers.typing import VolDictType

from ..._engine.model.errors import InputError
from ..._engine.model.message import Message
from ..._engine.model.wishes import DEFAULT_DWELL, Fields, Wish
from .. import fields
from ..icons import async_check_icon
from . import how, when, where
from .clock import ClockFeed
from .drawn import DrawnFeed
from .entity import EntityFeed
from .feed import Feed, PageField, SignInfo
from .follower import Follower
from .forecasts import DaysFollower, is_row_of_days
from .history import HistoryFeed
from .icons import ICON, IconFollower, beside_its_icon
from .lists import ListFeed
from .pictures import BitmapFeed, CameraFeed, ImageFeed
from .template_feed import TemplateFeed
from .times import checked_time_format

# A page is of the first kind whose `chosen_by` it has; a fixed message is of none.
FEEDS: Sequence[Feed] = (
    HistoryFeed(),
    DrawnFeed(),
    TemplateFeed(),
    ListFeed(),
    EntityFeed(),
    ClockFeed(),
    CameraFeed(),
    ImageFeed(),
    BitmapFeed(),
)

# Where two feeds have a field of one name, the first stands for both.
_WHAT: dict[str, PageField] = {}
for _feed in (EntityFeed(), ListFeed(), DrawnFeed(), *FEEDS):
    _WHAT |= {field.name: field for field in _feed.fields if field.name not in _WHAT}
# The fields that say what to show, of which a page has one.
SUBJECTS = tuple(field for field in _WHAT.values() if field.needs == field.name)
_CAPTION = PageField("caption", fields.text, selector.TextSelector())
_OTHERS = (_CAPTION, ICON, *where.FIELDS, *how.FIELDS, *when.FIELDS, when.PRIORITY, when.DWELL)
PAGE_FIELDS: VolDictType = {
    vol.Optional(field.name): field.check for field in (*_WHAT.values(), *_OTHERS)
}


def feed_of(what: Fields) -> Feed | None:
    """Return the kind of feed that some fields describe."""
    return next((feed for feed in FEEDS if feed.chosen_by in what), None)


def follow(sign: SignInfo, wish: Wish, on_change: Callable[[], None]) -> Follower | None:
    """Start following what a page shows; a fixed message needs nothing."""
    if (feed := feed_of(wish.what)) is None:
        return None
    if is_row_of_days(sign, wish):
        return DaysFollower(sign, wish, on_change)
    if not (wish.message.style.icon and sign.has_dots):
        return feed.follow(sign, wish, on_change)
    return IconFollower(sign, wish, on_change, feed.follow(sign, beside_its_icon(wish), on_change))


def details_of(what: Fields) -> list[PageField]:
    """Return every field but the subjects, as the feed of such a page declares them."""
    own = {field.name: field for field in feed.fields} if (feed := feed_of(what)) else {}
    return [field for field in (*(_WHAT | own).values(), *_OTHERS) if field.needs != field.name]


def wish_from[T: Wish](
    kind: type[T], wish_id: str, data: Fields, message: Message | None = None
) -> T:
    """Return the page or the alert that checked fields describe."""
    return kind(
        wish_id,
        message._replace(caption=data.get("caption", "")) if message else fields.message_from(data),
        data.get("priority", "normal"),
        what=_picked(data, _WHAT.values()),
        how=_picked(data, how.FIELDS),
        where=where.region_from(data),
        when=_picked(data, when.FIELDS),
        dwell=data.get("dwell", DEFAULT_DWELL),
    )


def fields_of(wish: Wish) -> dict[str, Any]:
    """Return the fields that `wish_from` needs besides the message."""
    caption = {"caption": wish.message.caption} if wish.message.caption else {}
    parts = wish.what, wish.how, where.fields_of_region(wish.where), wish.when, caption
    own = {name: value for part in parts for name, value in part.items()}
    return own | {"priority": wish.priority, "dwell": wish.dwell}


def has_one_subject(data: Fields, *others: str) -> bool:
    """Return whether fields say in one way what to show; a template may have a source."""
    given = {name for name in (*others, *(field.name for field in SUBJECTS)) if name in data}
    return len(given) == 1 or given == {"template", "source"}


def entities_read(sign: SignInfo, wish: Wish) -> set[str | None]:
    """Return the entities that a caller must be allowed to read; None stands for all."""
    feed = feed_of(wish.what)
    return {*(feed.reads(wish) if feed else ()), *when.entities_of_when(sign.hass, wish)}


async def async_check(sign: SignInfo, wish: Wish) -> None:
    """Refuse a page or an alert that cannot work on a sign."""
    where.check_size(sign, wish.where)
    if "time_format" in wish.what:
        checked_time_format(wish.what["time_format"])
    for field in details_of(wish.what):
        is_set = wish.what.get(field.name) not in (None, False, "auto", [])
        if is_set and field.needs and field.needs not in wish.what:
            if field.needs == "source":
                raise InputError("needs_source", field=field.name)
            raise InputError("needs_field", field=field.name, other=field.needs)
    if feed := feed_of(wish.what):
        await feed.async_check(sign, wish)
    how.check_how(sign, wish)
    await async_check_icon(sign.hass, wish.message.style.icon, has_source="source" in wish.what)
    await when.async_check_when(sign.hass, wish)


def _picked(data: Fields, declared: Iterable[PageField]) -> dict[str, Any]:
    return {field.name: data[field.name] for field in declared if field.name in data}
