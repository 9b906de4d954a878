"""Adding and editing a live page in the UI."""

from collections.abc import Mapping
from typing import Any

import voluptuous as vol
from homeassistant.config_entries import SOURCE_USER, ConfigSubentryFlow, SubentryFlowResult
from homeassistant.helpers.translation import async_get_translations

from ..._engine.model.errors import MAX_PAGES, InputError
from ...const import DOMAIN
from ..device_types import form_of
from ..device_types.field import answers, schema
from ..pages.fields import async_check, page_from
from ..pages.patterns import MINUTE
from ..pages.readings import EntityView
from ..sign.sign import Sign
from .page_form import SUBJECTS, FirstStep, details_for, every_detail

_TITLE_LENGTH = 60


class PageFlow(ConfigSubentryFlow):
    """Asks what a page shows, and then for the details that apply to that."""

    def __init__(self) -> None:
        self._data: dict[str, Any] = {}

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Add a page."""
        return self._abort_if_full() or await self._async_ask_subject(user_input, {})

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Edit a page."""
        return await self._async_ask_subject(user_input, self._get_reconfigure_subentry().data)

    async def async_step_details(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        data, error = self._data, None
        fields = list(details_for(self.hass, form_of(self._get_entry()), self._rows, data))
        if user_input is not None:
            subject = answers(SUBJECTS, data, {})
            data = _filled_in(subject | answers(fields, user_input, data))
            if not (error := await self._async_fault(data)):
                return await self._async_save(data)
        elif self.source == SOURCE_USER and self._sign and self._sign.client.capabilities.retains:
            data = {"interval": MINUTE} | data
        return self._form("details", schema(fields, data), error)

    @property
    def _sign(self) -> Sign | None:
        return getattr(self._get_entry(), "runtime_data", None)

    @property
    def _rows(self) -> int | None:
        return self._sign.client.max_rows if self._sign else None

    async def _async_ask_subject(
        self, user_input: dict[str, Any] | None, before: Mapping[str, Any]
    ) -> SubentryFlowResult:
        form, data, error = form_of(self._get_entry()), dict(before), None
        if user_input is not None:
            subject = _filled_in(answers(SUBJECTS, user_input, {}))
            kept = _still_apt(before, subject)
            given = kept | user_input
            details = answers(every_detail(form), given, given)
            self._data = data = _filled_in(subject | details)
            goes_on = user_input.get("details")
            if not (error := await self._async_fault(subject if goes_on else data)):
                return await (self.async_step_details() if goes_on else self._async_save(data))
        return self._form(self.source or SOURCE_USER, FirstStep(form, data), error)

    async def _async_fault(self, data: Mapping[str, Any]) -> InputError | None:
        if sum(field.name in data for field in SUBJECTS) != 1:
            return InputError("source_or_template")
        try:
            entry_id = self._get_entry().entry_id
            await async_check(self.hass, entry_id, page_from("", data), self._rows)
        except InputError as error:
            return error
        return None

    def _form(self, step: str, fields: vol.Schema, error: InputError | None) -> SubentryFlowResult:
        name = self._sign.name if self._sign else self._get_entry().title
        return self.async_show_form(
            step_id=step,
            data_schema=fields,
            errors={"base": error.key} if error else None,
            description_placeholders={"name": name, **error.details} if error else None,
            last_step=step == "details",
        )

    def _abort_if_full(self) -> SubentryFlowResult | None:
        pushed = len(self._sign.state.wishes.pages) if self._sign else 0
        if len(self._get_entry().subentries) + pushed < MAX_PAGES:
            return None
        return self.async_abort(
            reason="too_many_pages", description_placeholders={"limit": str(MAX_PAGES)}
        )

    async def _async_save(self, data: Mapping[str, Any]) -> SubentryFlowResult:
        title = await self._async_title(data)
        if self.source == SOURCE_USER:
            return self._abort_if_full() or self.async_create_entry(title=title, data=data)
        page = self._get_reconfigure_subentry()
        if page.title != await self._async_title(page.data):
            title = page.title
        return self.async_update_and_abort(self._get_entry(), page, title=title, data=data)

    async def _async_title(self, data: Mapping[str, Any]) -> str:
        if text := data.get("caption") or data.get("template"):
            return " ".join(text.split())[:_TITLE_LENGTH]
        if source := data.get("source"):
            name = state.name if (state := self.hass.states.get(source)) else str(source)
            return f"{name} ({data['attribute']})" if "attribute" in data else name
        language = self.hass.config.language
        words = await async_get_translations(self.hass, language, "selector", [DOMAIN])
        return words[f"component.{DOMAIN}.selector.clock.options.{data['clock']}"]


def _filled_in(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return the answers without the empty ones."""
    return {
        name: value
        for name, value in data.items()
        if str(value).strip() and (value or name not in ("symbol", "table"))
    }


def _still_apt(before: Mapping[str, Any], subject: Mapping[str, Any]) -> dict[str, Any]:
    """Return a page's details without those that belonged to what it showed before."""
    stale = [*EntityView._fields] if before.get("source") != subject.get("source") else []
    if "template" not in subject:
        stale.append("table")
    return {name: value for name, value in before.items() if name not in stale}
