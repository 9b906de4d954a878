"""The standing message as text to edit, whole and row by row."""

import re
from typing import override

from homeassistant.components.text import TextEntity
from homeassistant.const import MAX_LENGTH_STATE_STATE
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._engine.model.bitmap import Bitmap
from ._hass import fields
from ._hass.errors import explained
from ._hass.sign.sign import Sign, SignConfigEntry
from .entity import SignStateEntity, async_keep_only

PARALLEL_UPDATES = 0
ENABLED_LINES = 4
_BARE_LINE_BREAK = re.compile(r"(?<=\S)(?=[\r\n])")


async def async_setup_entry(
    hass: HomeAssistant, entry: SignConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the text entities."""
    sign = entry.runtime_data
    rows = sign.client.max_rows
    lines = [LineText(sign, line) for line in range(1, rows + 1)] if rows > 1 else []
    async_add_entities(async_keep_only(sign, [MessageText(sign, "message"), *lines]))


class MessageText(SignStateEntity, TextEntity):
    """The standing message; a state holds only its start."""

    @property
    @override
    def native_value(self) -> str:
        standing = self.sign.state.wishes.standing
        if isinstance(standing, Bitmap):
            return ""
        # The frontend's box drops line breaks, and would show `12` over `34` as `1234`.
        return _BARE_LINE_BREAK.sub(" ", standing.text)[:MAX_LENGTH_STATE_STATE]

    @override
    async def async_set_value(self, value: str) -> None:
        with explained(self.sign):
            await self.sign.requests.async_show(fields.plain_message(value))


class LineText(SignStateEntity, TextEntity):
    """One row of the standing message."""

    def __init__(self, sign: Sign, line: int) -> None:
        super().__init__(sign, "line")
        self._line = line
        self._attr_unique_id = f"{self._attr_unique_id}_{line}"
        self._attr_translation_placeholders = {"line": str(line)}
        self._attr_entity_registry_enabled_default = line <= ENABLED_LINES

    @property
    @override
    def native_value(self) -> str:
        rows = self.sign.playlist.rows
        return rows[self._line - 1].text[:MAX_LENGTH_STATE_STATE] if self._line <= len(rows) else ""

    @override
    async def async_set_value(self, value: str) -> None:
        with explained(self.sign):
            await self.sign.requests.async_show_line(fields.plain_message(value), self._line)
