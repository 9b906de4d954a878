"""The format of a sign's store; its times are seconds since 1970."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import voluptuous as vol

from ..._engine.model.bitmap import Bitmap
from ..._engine.model.capabilities import Capabilities
from ..._engine.model.errors import InputError
from ..._engine.model.message import COLORS, Content, Message, Part, Rows, Style
from ..._engine.model.screen import Screen
from ..._engine.model.wishes import PRIORITIES, Alert, Page, Settings, Wish, Wishes
from ..._engine.schedule.planner import Plan
from ..fields import STYLE_SCHEMA
from ..pages.fields import PAGE_FIELDS, fields_of, wish_from
from ..pages.times import checked_time_format

type Json = dict[str, Any]

_TIME = vol.All(vol.Coerce(float), vol.Range(-1e11, 1e11))
_PART = {vol.Required("text"): str, "blink": bool, "color": vol.In(COLORS)}
_MESSAGE = vol.Schema({vol.Required("parts"): [_PART], "style": STYLE_SCHEMA, "route": str})
_TIMED = {
    vol.Required("id"): str,
    vol.Required("message"): dict,
    vol.Required("since"): _TIME,
    "until": _TIME,
}
_PAGE = vol.Schema(
    {**_TIMED, **PAGE_FIELDS, vol.Optional("time_format"): vol.All(str, checked_time_format)}
)
_ALERT = _PAGE.extend({vol.Required("priority"): vol.In(PRIORITIES)})


def dump_wishes(wishes: Wishes, clock_offset: float) -> Json:
    """Return wishes as JSON; the offset is the wall clock less the steady one."""

    def dump_timed(wish: Wish) -> Json:
        until = None if wish.until is None else wish.until + clock_offset
        own = {"id": wish.id, "since": wish.since + clock_offset, "until": until}
        return _without_none(own) | fields_of(wish) | {"message": _dump_content(wish.message)}

    return {
        "standing": _dump_content(wishes.standing),
        "standing_since": wishes.standing_since + clock_offset,
        "alerts": [dump_timed(alert) for alert in wishes.alerts],
        "pages": [dump_timed(page) for page in wishes.pages],
        "settings": _without_none(wishes.settings._asdict()),
        "rotation_since": wishes.rotation_since + clock_offset,
        "rotation_first": list(wishes.rotation_first),
        "rotation_rows": [list(key) for key in wishes.rotation_rows],
    } | ({"dismissed": list(wishes.dismissed_ids)} if wishes.dismissed_ids else {})


def dump_picture(plan: Plan) -> Json:
    """Return the picture that a flip-dot sign is left with."""
    assert plan.screen.picture is not None
    return {"bitmap": plan.screen.picture.to_rows(), "text": plan.text, "urgent": plan.urgent}


class Reader:
    """Reads a store item by item, so that one damaged item costs only itself."""

    def __init__(self, data: Json, clock_offset: float) -> None:
        self.damaged = False
        self._data = data
        self._clock_offset = clock_offset

    def wishes(self, capabilities: Capabilities) -> Wishes:
        data, blank = self._data, Wishes()
        return Wishes(
            standing=self._try(lambda: _load_content(data["standing"])) or blank.standing,
            standing_since=self._try(lambda: self._time(data["standing_since"])) or 0.0,
            alerts=self._each("alerts", lambda item: self._wish(Alert, _ALERT(item))),
            pages=self._each("pages", lambda item: self._wish(Page, _PAGE(item))),
            settings=self._settings(capabilities),
            rotation_since=self._try(lambda: self._time(data["rotation_since"])) or 0.0,
            rotation_first=self._try(lambda: _key(data["rotation_first"])) or blank.rotation_first,
            rotation_rows=self._each("rotation_rows", _key) if "rotation_rows" in data else (),
            dismissed_ids=self._each("dismissed", str) if "dismissed" in data else (),
        )

    def picture(self, stored: Json) -> Plan | None:
        """Return the picture that a flip-dot sign was left with."""

        def load() -> Plan:
            screen = Screen(picture=Bitmap.from_rows(stored["bitmap"]))
            return Plan(screen, str(stored["text"]), None, math.inf, urgent=bool(stored["urgent"]))

        return self._try(load)

    def _settings(self, capabilities: Capabilities) -> Settings:
        stored = self._try(lambda: dict(self._data["settings"])) or {}
        switches = dict.fromkeys(("blink", "quiet", "hold"), (False, True))
        choices = {"brightness": range(101), **switches, **capabilities.choices}
        names = Settings._fields
        sound = {name: stored[name] for name in names if stored.get(name) in choices.get(name, ())}
        # An option may have taken a whole setting away, such as a board's colors.
        self.damaged |= any(name in choices or name not in names for name in stored.keys() - sound)
        return Settings(**sound)

    def _wish[T: Wish](self, kind: type[T], item: Json) -> T:
        until = self._time(item["until"]) if "until" in item else None
        wish = wish_from(kind, item["id"], item, _load_message(item["message"]))
        return replace(wish, since=self._time(item["since"]), until=until)

    def _time(self, stored: object) -> float:
        return float(_TIME(stored)) - self._clock_offset

    def _each[T](self, name: str, load: Callable[[Any], T]) -> tuple[T, ...]:
        items = self._try(lambda: list(self._data[name])) or []
        loaded = (self._try(lambda: load(item)) for item in items)  # noqa: B023
        return tuple(each for each in loaded if each is not None)

    def _try[T](self, load: Callable[[], T]) -> T | None:
        try:
            return load()
        except vol.Invalid, InputError, LookupError, TypeError, ValueError, AttributeError:
            self.damaged = True
            return None


def _dump_content(content: Content) -> Json:
    if isinstance(content, Bitmap):
        return {"bitmap": content.to_rows()}
    if isinstance(content, Rows):
        return {"rows": [_dump_content(message) for message in content.messages]}
    return {
        "parts": [_without_none(part._asdict()) for part in content.parts],
        "style": _without_none(content.style._asdict()),
        "route": content.route,
    }


def _load_content(stored: Json) -> Content:
    if "bitmap" in stored:
        return Bitmap.from_rows(stored["bitmap"])
    if "rows" in stored:
        return Rows(tuple(map(_load_message, stored["rows"])))
    return _load_message(stored)


def _load_message(stored: Json) -> Message:
    message = _MESSAGE(stored)
    parts = tuple(Part(**part) for part in message["parts"])
    return Message(parts, Style(**message.get("style", {})), message.get("route", ""))


def _key(stored: list[str]) -> tuple[str, str]:
    layer, wish_id = stored
    return str(layer), str(wish_id)


def _without_none(values: Mapping[str, Any]) -> Json:
    return {name: value for name, value in values.items() if value is not None}
