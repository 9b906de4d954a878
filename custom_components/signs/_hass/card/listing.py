"""The card's list of alerts and pages: where each goes, and why it is not seen."""

from typing import Any

from homeassistant.auth.models import User
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.const import MAX_LENGTH_STATE_STATE

from ..._engine.layout.content import Drawable, text_of_content
from ..._engine.model.locale import Locale
from ..._engine.model.message import Message
from ..._engine.model.values import Date, Time
from ..._engine.model.wishes import Alert, Page, Wish
from ..._engine.schedule.cover import Outlook
from ..._engine.schedule.lineup import Candidate
from ..sign.sign import Sign


def list_wishes(sign: Sign, outlook: Outlook, user: User) -> list[dict[str, Any]]:
    """Return the alerts and then the pages; `Wish` in `www/types.d.ts` is their shape."""
    state = sign.state
    regions = sign.playlist.planner.layouts.regions(state.wishes.settings.format)

    def describe(wish: Wish, candidate: Candidate) -> dict[str, Any]:
        is_page, region = isinstance(wish, Page), regions.placed(wish.where)
        configured = sign.entry.subentries.get(wish.id) if is_page else None
        return {
            "kind": wish.layer,
            "id": wish.id,
            "title": configured.title if configured else wish.id if is_page else None,
            "text": _words(sign, wish, candidate),
            "in_view": state.shown is not None and wish.key in state.shown.in_view,
            "dismissible": configured is None,
            "rows": region.rows,
            "columns": region.columns,
            "priority": wish.priority,
            "until": wish.until,
            "why": _why_skipped(sign, wish, candidate, user)
            if candidate.is_skipped
            else _why_unseen(candidate, outlook),
        }

    return [describe(*pair) for pair in (*state.all_of(Alert), *state.all_of(Page))]


def _why_skipped(sign: Sign, wish: Wish, candidate: Candidate, user: User) -> dict[str, Any]:
    if sign.presenter.live.loading(wish.key):
        return {"reason": "loading"}
    if candidate.content.is_empty:
        return {"reason": "empty"}
    switch = None if "when" in wish.when else wish.when.get("while_on")
    if switch and user.permissions.check_entity(switch, POLICY_READ):
        return {"reason": "off", "entity": switch}
    return {"reason": "condition"}


def _why_unseen(candidate: Candidate, outlook: Outlook) -> dict[str, Any] | None:
    """Return what, other than waiting for its turn, hides some or all of a wish."""
    if outlook.is_silenced(candidate.rank):
        return {"reason": "quiet"}
    cover = outlook.cover(candidate)
    if cover and cover.rows is None:
        return {"reason": "covered", "by": cover.keys}
    if outlook.is_held_back(candidate):
        return {"reason": "hold"}
    return {"reason": "partly", "by": cover.keys, "rows": cover.rows} if cover else None


def _words(sign: Sign, wish: Wish, candidate: Candidate) -> str:
    # The value of a page that is skipped is not kept up to date.
    if candidate.is_skipped and wish.what:
        return ""
    words = wish.message.route, wish.message.caption, _text_of(sign, candidate.content)
    lines = " ".join(filter(None, words)).splitlines()
    return " / ".join(filter(str.strip, lines))[:MAX_LENGTH_STATE_STATE]


def _text_of(sign: Sign, content: Drawable) -> str:
    """Return content in words, with dates and times as the sign writes them."""
    if isinstance(content, Message) and content.missing:
        return "---"
    if isinstance(content, Message) and isinstance(content.value, Date | Time):
        return content.value.texts(sign.style.locale or Locale())[0]
    return text_of_content(content)
