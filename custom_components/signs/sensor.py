"""What a sign shows, as text."""

import time
from typing import Any, override

from homeassistant.components.sensor import SensorEntity
from homeassistant.const import MAX_LENGTH_STATE_STATE
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from ._engine.layout.content import text_of_content
from ._engine.model.wishes import Key, Page, Wish
from ._engine.schedule.lineup import Candidate
from ._hass.sign.sign import Sign, SignConfigEntry
from .entity import SignStateEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the `showing` sensor."""
    async_add_entities([Showing(entry.runtime_data, "showing")])


class Showing(SignStateEntity, SensorEntity):
    """What is on the sign, with the live alerts and pages as attributes."""

    _unrecorded_attributes = frozenset({"alerts", "pages"})

    def __init__(self, sign: Sign, key: str) -> None:
        super().__init__(sign, key)
        self._described: dict[Key, tuple[Candidate, dict[str, Any]]] = {}

    @property
    @override
    def native_value(self) -> str | None:
        if (shown := self.sign.state.shown) is None:
            return None
        is_picture = shown.screen.picture and not shown.screen.is_blank
        return shown.text[:MAX_LENGTH_STATE_STATE] or ("picture" if is_picture else "")

    @property
    @override
    def extra_state_attributes(self) -> dict[str, Any]:
        state, known, self._described = self.sign.state, self._described, {}
        listed: dict[str, list[dict[str, Any]]] = {"alerts": [], "pages": []}
        for wish, candidate in zip(state.listed, state.candidates, strict=True):
            last = known.get(candidate.key)
            # Only what has changed is described again; an end moves with the wall clock.
            if last is None or last[0] is not candidate or wish.until is not None:
                last = candidate, self._describe(wish, candidate)
            self._described[candidate.key] = last
            listed["pages" if isinstance(wish, Page) else "alerts"].append(last[1])
        return listed

    def _describe(self, wish: Wish, candidate: Candidate) -> dict[str, Any]:
        until = None
        if wish.until is not None:
            timestamp = round(time.time() + wish.until - self.hass.loop.time())
            until = dt_util.utc_from_timestamp(timestamp).isoformat()
        text = "" if candidate.is_skipped else text_of_content(candidate.content)
        described = {"id": wish.id, "message": text[:MAX_LENGTH_STATE_STATE], "until": until}
        if isinstance(wish, Page):
            return described | {"source": wish.what.get("source")}
        return described | {"priority": wish.priority}

    @override
    def _depends_on(self) -> object:
        state, clock_offset = self.sign.state, round(time.time() - self.hass.loop.time())
        return self.native_value, state.listed, state.candidates, clock_offset
