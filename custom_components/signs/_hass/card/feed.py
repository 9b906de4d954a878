"""The subscription that keeps a card in step with its sign."""

import asyncio
from functools import lru_cache
from typing import Any

import voluptuous as vol
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er
from homeassistant.util.hass_dict import HassKey

from ..._engine.model.screen import Screen
from ..._engine.preview import draw_data_url
from ...const import DOMAIN
from ..sign.sign import SignConfigEntry
from .view import CardState

CARD_VERSION: HassKey[str] = HassKey(f"{DOMAIN}_card_version")
# However fast a sign changes, a card costs no more than one picture in this long.
MIN_SECONDS = 0.2
# Of one sign, on one connection.
MAX_CARDS = 32

# Pictures are drawn one at a time, so that the cards of a sign share one, and threads do not crowd
# out the event loop.
_DRAWING: HassKey[asyncio.Lock] = HassKey(f"{DOMAIN}_card_drawing")
_draw_once = lru_cache(8)(draw_data_url)


@websocket_api.websocket_command(
    {vol.Required("type"): f"{DOMAIN}/subscribe", vol.Required("entity_id"): cv.entity_id}
)
@callback
def subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    """Send what this user may know of a sign, now and after each change."""
    entity_id = msg["entity_id"]
    if not connection.user.permissions.check_entity(entity_id, POLICY_READ):
        # Not raised, since each card that asks would put an error in the log.
        connection.send_error(msg["id"], websocket_api.ERR_UNAUTHORIZED, "Unauthorized")
        return
    entity = er.async_get(hass).async_get(entity_id)
    if not entity or (entity.platform, entity.domain) != (DOMAIN, "notify"):
        connection.send_error(msg["id"], websocket_api.ERR_NOT_FOUND, f"{entity_id} is no sign")
        return
    entry = hass.config_entries.async_get_known_entry(entity.config_entry_id or "")
    feeds = (feed for feed in connection.subscriptions.values() if isinstance(feed, _Feed))
    if sum(feed.entry is entry for feed in feeds) >= MAX_CARDS:
        connection.send_error(
            msg["id"],
            websocket_api.ERR_NOT_ALLOWED,
            f"One connection may have {MAX_CARDS} cards of a sign",
            translation_domain=DOMAIN,
            translation_key="too_many_cards",
            translation_placeholders={"limit": str(MAX_CARDS)},
        )
        return
    connection.send_result(msg["id"])
    connection.subscriptions[msg["id"]] = _Feed(hass, entry, connection, msg["id"])


class _Feed:
    """Outlasts reloads of the sign, and skips the changes that come while it draws."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: SignConfigEntry,
        connection: websocket_api.ActiveConnection,
        subscription: int,
    ) -> None:
        self._hass = hass
        self.entry = entry
        self._connection = connection
        self._subscription = subscription
        self._changed = asyncio.Event()
        self._unsubscribe_sign: CALLBACK_TYPE | None = None
        self._unsubscribe_entry = entry.async_on_state_change(self._follow_entry)
        self._follow_entry()
        self._task = hass.async_create_background_task(self._run(), f"{DOMAIN} card")

    @callback
    def __call__(self) -> None:
        """End the subscription."""
        self._task.cancel()
        self._unsubscribe_entry()
        self._stop_following_sign()

    @callback
    def _follow_entry(self) -> None:
        self._stop_following_sign()
        if self.entry.state is ConfigEntryState.LOADED:
            self._unsubscribe_sign = self.entry.runtime_data.presenter.add_listener(
                self._changed.set
            )
        self._changed.set()

    def _stop_following_sign(self) -> None:
        if self._unsubscribe_sign:
            self._unsubscribe_sign()
            self._unsubscribe_sign = None

    async def _run(self) -> None:
        sent: dict[str, Any] = {}
        drawn: Screen | None = None
        while await self._changed.wait():
            self._changed.clear()
            state: dict[str, Any] = {"version": self._hass.data[CARD_VERSION], "sign": None}
            screen, may_write = None, False
            if self.entry.state is ConfigEntryState.LOADED:
                card = CardState(self.entry.runtime_data, self._connection.user)
                state["sign"], screen, may_write = card.describe(), card.screen, card.may_write
            if screen != drawn or not sent:
                state["image"] = screen and await self._draw(screen)
                # What a drawing starts from.
                picture = screen.picture if screen and may_write else None
                state["dots"] = picture and picture.to_rows()
                drawn = screen
            if changes := {key: new for key, new in state.items() if sent.get(key, ...) != new}:
                sent |= changes
                # The ends of wishes are on this clock, since a tablet's own may be wrong.
                now = self._hass.loop.time()
                self._connection.send_event(self._subscription, changes | {"now": now})
                await asyncio.sleep(MIN_SECONDS)

    async def _draw(self, screen: Screen) -> str:
        look = self.entry.runtime_data.client.capabilities.look
        async with self._hass.data.setdefault(_DRAWING, asyncio.Lock()):
            return await self._hass.async_add_executor_job(_draw_once, screen, look)
