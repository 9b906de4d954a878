"""The repair for pages and alerts whose entity is gone; it changes only those."""

import re
from dataclasses import replace
from typing import Any

import voluptuous as vol
from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.config_entries import ConfigEntryState
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import selector

from ..._engine.model.errors import InputError
from ..._engine.model.wishes import Wish
from ..errors import as_markdown_text
from ..pages.fields import async_check
from ..pages.watch import is_gone
from ..sign.sign import Sign
from ..wrong_values import ExplainsWrongValues, sentence


class MissingEntityRepair(ExplainsWrongValues, RepairsFlow):
    """Lists what needs the entity, and offers to give it another or to remove it."""

    def __init__(self, entry_id: str, entity_id: str, new_id: str | None) -> None:
        self._entry_id = entry_id
        self._entity_id = entity_id
        # Known after a rename, which only a template does not follow.
        self._new_id = new_id

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> RepairsFlowResult:
        return self.async_show_menu(
            step_id="renamed" if self._new_id else "missing",
            menu_options=["replace", "remove"],
            description_placeholders=self._details(),
        )

    async_step_missing = async_step_renamed = async_step_init

    async def async_step_replace(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        chosen, errors, details = (
            (user_input or {}).get("entity", self._new_id),
            {},
            self._details(),
        )
        if user_input is not None:
            try:
                await self._async_replace(user_input["entity"])
            except InputError as error:
                errors["base"] = "does_not_suit"
                details["reason"] = sentence(self.hass, error.key, details | error.details)
            else:
                return self.async_create_entry(data={})
        question = vol.Required("entity", description={"suggested_value": chosen})
        return self.async_show_form(
            step_id="replace",
            data_schema=vol.Schema({question: selector.EntitySelector()}),
            errors=errors,
            description_placeholders=details,
        )

    async def async_step_remove(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        if user_input is None:
            return self.async_show_form(step_id="remove", description_placeholders=self._details())
        self._change(dict.fromkeys(self._wishes()))
        return self.async_create_entry(data={})

    @property
    def _sign(self) -> Sign:
        entry = self.hass.config_entries.async_get_entry(self._entry_id)
        if entry is None or entry.state is not ConfigEntryState.LOADED:
            raise AbortFlow("nothing_to_fix")
        sign: Sign = entry.runtime_data
        return sign

    def _wishes(self) -> list[Wish]:
        wishes = self._sign.presenter.live.needing(self._entity_id)
        # The entity may have come back while this dialog was open.
        if not wishes or not is_gone(self.hass, self._entity_id):
            raise AbortFlow("nothing_to_fix")
        return wishes

    def _details(self) -> dict[str, str]:
        configured = self._sign.entry.subentries
        names = (
            configured[wish.id].title if wish.id in configured else wish.id
            for wish in self._wishes()
        )
        return {
            "name": as_markdown_text(self._sign.name),
            "entity_id": self._entity_id,
            "new_id": self._new_id or "",
            "pages": "\n".join(f"- {as_markdown_text(name)}" for name in names),
        }

    async def _async_replace(self, new_id: str) -> None:
        if is_gone(self.hass, new_id):
            raise InputError("no_such_entity", entity_id=new_id)
        changes = {wish: _with_entity(wish, self._entity_id, new_id) for wish in self._wishes()}
        for wish in changes.values():
            await async_check(self._sign.info, wish)
        self._change({wish: changes.get(wish, wish) for wish in self._wishes()})

    def _change(self, changes: dict[Wish, Wish | None]) -> None:
        """Put each new page or alert in the old one's place; None removes it."""
        sign, entries = self._sign, self.hass.config_entries

        def changed[T: Wish](wishes: tuple[T, ...]) -> tuple[Any, ...]:
            return tuple(filter(None, (changes.get(wish, wish) for wish in wishes)))

        wishes = sign.playlist.wishes
        sign.playlist.wishes = wishes._replace(
            pages=changed(wishes.pages), alerts=changed(wishes.alerts)
        )
        for old in changes.keys() & sign.presenter.live.configured:
            if (new := changes[old]) is None:
                entries.async_remove_subentry(sign.entry, old.id)
            else:
                page = sign.entry.subentries[old.id]
                entries.async_update_subentry(
                    sign.entry, page, data={**page.data, **new.what, **new.when}
                )
        sign.presenter.save_and_update()


def _with_entity(wish: Wish, old: str, new: str) -> Wish:
    """Return a wish with another entity, also where a template names the old one."""
    # Neither `sensor.a_2` nor `binary_sensor.a` is `sensor.a`.
    name = re.compile(rf"\b{re.escape(old)}\b")

    def replaced(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: replaced(inner) for key, inner in value.items()}
        if isinstance(value, list):
            return list(map(replaced, value))
        return name.sub(new, value) if isinstance(value, str) else value

    return replace(wish, what=replaced(dict(wish.what)), when=replaced(dict(wish.when)))
