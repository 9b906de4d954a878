"""The standing message as text to edit, whole and row by row."""

from typing import override

from homeassistant.components.text import TextEntity
from homeassistant.const import MAX_LENGTH_STATE_STATE
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from ._engine.model.message import Message
from ._engine.text.editing import as_state, edited
from ._hass import fields
from ._hass.errors import explained
from ._hass.sign.sign import Sign, SignConfigEntry
from .entity import SignStateEntity, async_keep_only

PARALLEL_UPDATES = 0
ENABLED_LINES = 4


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
        return as_state(self.sign.state.wishes.standing, MAX_LENGTH_STATE_STATE)

    @override
    async def async_set_value(self, value: str) -> None:
        with explained(self.sign):
            standing = self.sign.state.wishes.standing
            content = edited(standing, fields.text(value), MAX_LENGTH_STATE_STATE)
            await self.sign.requests.async_show(content)


class LineText(SignStateEntity, TextEntity):
    """One row of the standing message."""

    def __init__(self, sign: Sign, line: int) -> None:
        super().__init__(sign, "line")
        self._line = line
        self._attr_unique_id = f"{self._attr_unique_id}_{line}"
        self._attr_translation_placeholders = {"line": str(line)}
        self._attr_entity_registry_enabled_default = line <= ENABLED_LINES

    @property
    def _row(self) -> Message:
        rows = self.sign.playlist.rows
        return rows[self._line - 1] if self._line <= len(rows) else Message()

    @property
    @override
    def native_value(self) -> str:
        return as_state(self._row, MAX_LENGTH_STATE_STATE)

    @override
    async def async_set_value(self, value: str) -> None:
        with explained(self.sign):
            row = edited(self._row, fields.text(value), MAX_LENGTH_STATE_STATE)
            assert isinstance(row, Message)
            await self.sign.requests.async_show_line(row, self._line)
