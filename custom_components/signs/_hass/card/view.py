"""What one user's card is told about a sign."""

from typing import Any

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.const import MAX_LENGTH_STATE_STATE
from homeassistant.helpers import entity_registry as er

from ..._engine.layout.content import Drawable, text_of_content
from ..._engine.model.capabilities import Blinking
from ..._engine.model.locale import Locale
from ..._engine.model.message import Message
from ..._engine.model.region import WHOLE
from ..._engine.model.screen import Screen
from ..._engine.model.values import Date, Time
from ..._engine.model.wishes import Alert, Page, Wish
from ..._engine.schedule.lineup import Candidate
from ...const import DOMAIN
from ..sign.sign import Sign

_CONTROLS = (
    ("switch", "quiet"),
    ("switch", "hold"),
    ("button", "next_page"),
    ("switch", "blink"),
    ("number", "brightness"),
    ("select", "color"),
    ("select", "format"),
    ("select", "background"),
    ("button", "identify"),
    ("button", "clear"),
)


class CardState:
    """Each fact goes only to a user who may read the entity that holds it."""

    def __init__(self, sign: Sign, user: User) -> None:
        self._sign = sign
        self._user = user

    @property
    def screen(self) -> Screen | None:
        """Return what was last delivered."""
        if not self._permitted("image", "preview", POLICY_READ):
            return None
        return self._sign.state.screen

    def describe(self) -> dict[str, Any]:
        """Return all but the picture; `SignState` in `www/types.d.ts` is its shape."""
        sign, shown = self._sign, self._sign.state.shown
        is_away = sign.state.connected is False
        is_quiet = sign.state.wishes.settings.quiet
        may_read = self._permitted("sensor", "showing", POLICY_READ)
        wishes = [*sign.state.all_of(Alert), *sign.state.all_of(Page)] if may_read else []
        controls = (self._permitted(*control, POLICY_CONTROL) for control in _CONTROLS)
        return {
            "name": sign.name,
            "away": is_away and bool(self._permitted("binary_sensor", "connection", POLICY_READ)),
            "quiet": is_quiet and bool(self._permitted("switch", "quiet", POLICY_READ)),
            "untouched": shown is None,
            "text": shown.text if shown and may_read else "",
            "wishes": [self._describe_wish(*wish) for wish in wishes],
            "controls": [name for name in controls if name and sign.hass.states.get(name)],
            "waits": self._waits() if may_read else None,
            "form": self._form() if self._permitted("notify", "message", POLICY_CONTROL) else None,
        }

    def _describe_wish(self, wish: Wish, candidate: Candidate) -> dict[str, Any]:
        sign, shown = self._sign, self._sign.state.shown
        message, is_page = wish.message, isinstance(wish, Page)
        configured = sign.entry.subentries.get(wish.id) if is_page else None
        value = self._text_of(candidate.content)
        words = () if candidate.is_skipped else (message.route, message.caption, value)
        text = " ".join(filter(None, words))
        return {
            "kind": wish.key[0],
            "id": wish.id,
            "title": configured.title if configured else wish.id if is_page else None,
            "text": " / ".join(filter(str.strip, text.splitlines()))[:MAX_LENGTH_STATE_STATE],
            "in_view": shown is not None and wish.key in shown.in_view,
            "dismissible": configured is None,
        }

    def _text_of(self, content: Drawable) -> str:
        """Return content in words, with dates and times as the sign writes them."""
        if isinstance(content, Message) and content.missing:
            return "---"
        if isinstance(content, Message) and isinstance(content.value, Date | Time):
            return content.value.texts(self._sign.style.locale or Locale())[0]
        return text_of_content(content)

    def _waits(self) -> str | None:
        """Return what may keep a new standing message from showing at once."""
        sign = self._sign
        if sign.state.wishes.alerts:
            return "alert"
        if any(not candidate.is_skipped for _, candidate in sign.state.all_of(Page)):
            return "hold" if sign.state.wishes.settings.hold else "pages"
        return None

    def _form(self) -> dict[str, Any]:
        """Return the fields of `signs.show` that make a difference on this sign, and its size."""
        sign, able = self._sign, self._sign.client.capabilities
        surface, dots = (
            sign.client.surface(sign.state.wishes.settings.format),
            sign.state.screen.picture,
        )
        applies = {
            "line": surface.rows > 1,
            "align": True,
            "decimals": surface.ruler.fixed_places is None,
            "overflow": True,
            "color": "color" in able.choices,
            "font": dots is not None and surface.rows > 1,
            "route": dots is not None,
            "blink": able.blinking is not Blinking.NOTHING,
            "table": surface.rows > 1 or dots is not None,
        }
        return {
            "fields": [name for name in applies if applies[name]],
            "rows": surface.rows,
            "scrolls": surface.can_scroll,
            "dots": dots and {"width": dots.width, "height": dots.height},
            # A draft is previewed again when these change.
            "settings": sign.state.wishes.settings._asdict(),
            "row_pages": [
                [page.id, page.where.rows and page.where.rows[0]]
                for page, candidate in sign.state.all_of(Page)
                if page.where != WHOLE and not candidate.is_skipped
            ],
            "standing_since": sign.state.wishes.standing_since,
        }

    def _permitted(self, domain: str, key: str, policy: str) -> str | None:
        """Return the id of one of the sign's entities, if it exists and the user has that right."""
        unique_id = f"{self._sign.entry.entry_id}_{key}"
        entity_id = er.async_get(self._sign.hass).async_get_entity_id(domain, DOMAIN, unique_id)
        if entity_id and self._user.permissions.check_entity(entity_id, policy):
            return entity_id
        return None
