"""What one user's card is told about a sign."""

from typing import Any

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.helpers import entity_registry as er

from ..._engine.model.bitmap import Bitmap
from ..._engine.model.capabilities import Blinking
from ..._engine.model.message import Message
from ..._engine.model.region import WHOLE
from ..._engine.model.screen import Screen
from ..._engine.model.wishes import Page
from ..._engine.schedule.cover import Outlook
from ...const import DOMAIN
from ..sign.sign import Sign
from .listing import list_wishes

# The form for a page has no address of its own, so this is the list that opens it.
_SETTINGS_PATH = f"/config/integrations/integration/{DOMAIN}#config_entry="
_ANY_PICTURE = Bitmap.from_rows(["#"])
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
        self._may_read = bool(self._permitted("sensor", "showing", POLICY_READ))
        self.may_write = bool(self._permitted("notify", "message", POLICY_CONTROL))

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
        controls = (self._permitted(*control, POLICY_CONTROL) for control in _CONTROLS)
        return {
            "name": sign.name,
            "away": is_away and bool(self._permitted("binary_sensor", "connection", POLICY_READ)),
            "quiet": is_quiet and bool(self._permitted("switch", "quiet", POLICY_READ)),
            "untouched": shown is None,
            "text": shown.text if shown and self._may_read else "",
            "wishes": [],
            "controls": [name for name in controls if name and sign.hass.states.get(name)],
            "waits": None,
            "form": self._form() if self.may_write else None,
            **(self._explanations() if self._may_read else {}),
        }

    def foresee(self, message: Message, line: int | None, priority: str) -> dict[str, str | None]:
        """Return what a draft would wait for, as the standing message and as an alert."""
        if not self._may_read:
            return {"show": None, "alert": None}
        playlist, outlook = self._sign.playlist, self._outlook()
        content = message if line is None else playlist.with_line(message, line)
        return {"show": outlook.for_standing(content, line), "alert": outlook.for_alert(priority)}

    def _explanations(self) -> dict[str, Any]:
        sign, outlook = self._sign, self._outlook()
        wishes = sign.state.wishes
        return {
            "wishes": list_wishes(sign, outlook, self._user),
            # For a picture, which needs the whole sign.
            "waits": outlook.for_standing(_ANY_PICTURE),
            "blink_is_partial": wishes.settings.blink and bool(sign.state.listed),
            "clear_is_harmless": not wishes.timed,
            "settings_path": _SETTINGS_PATH + sign.entry.entry_id if self._user.is_admin else None,
        }

    def _outlook(self) -> Outlook:
        return Outlook(self._sign.playlist, self._sign.hass.loop.time())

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
                [page.id, page.where]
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
