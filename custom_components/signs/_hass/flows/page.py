"""Adding and editing a live page in the UI."""

from collections.abc import Mapping
from typing import Any, override

import voluptuous as vol
from homeassistant.config_entries import (
    SOURCE_USER,
    ConfigEntryState,
    ConfigSubentryFlow,
    SubentryFlowResult,
)
from homeassistant.core import callback
from homeassistant.helpers.translation import async_get_translations

from ..._engine.model.errors import MAX_PAGES, InputError
from ..._engine.model.wishes import Fields, Page
from ..._engine.preview import draw_preview
from ...const import DOMAIN
from ..device_types import form_of
from ..pages.feed import Draft, SignInfo
from ..pages.fields import SUBJECTS, async_check, details_of, has_one_subject, wish_from
from ..pages.lists import is_table
from ..pages.pictures import async_with_fitted_picture, picture_of_source
from ..pages.where import check_overlap
from ..sign.sign import Sign
from ..wrong_values import ExplainsWrongValues, with_labels
from . import page_form
from .page_details import async_carried_over
from .picture_view import async_publish, async_withdraw

_TITLE_LENGTH = 60
_SUBJECTS = [field.name for field in SUBJECTS]
_DETAILS = [field.name for field in details_of({})]


class PageFlow(ExplainsWrongValues, ConfigSubentryFlow):
    """Asks what a page shows, then for the details that apply to that, and may show a picture."""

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
        if user_input is None:
            return self._show_details()
        before, form = self._data, form_of(self._get_entry())
        subject = page_form.page_answers(before, _SUBJECTS)
        if picture_of_source(self._draft):
            # The source's picture was offered in place of its state.
            subject = page_form.page_answers(user_input, ["camera"]) or {"source": before["source"]}
        self._data = (
            subject
            | page_form.page_answers(user_input, _DETAILS)
            | page_form.style_answers(form, user_input, before)
        )
        is_new_list = self._data.get("attribute") != before.get(
            "attribute"
        ) and not self._data.keys() & {"items", "draw"}
        valid = page_form.without_wrong_answers(self._draft)
        if is_new_list and is_table(valid):
            # Only now is it known that the questions about lists apply.
            self._data["items"] = page_form.suggestions(valid)["items"]
            return self._show_details()
        if user_input.get(page_form.PICTURE.name):
            return await self.async_step_picture()
        return await self.async_step_save()

    async def async_step_picture(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Show the page's first screen, and offer to save it or to go back."""
        try:
            page = wish_from(Page, self._page_id, await self._async_stored_data())
        except InputError as error:
            return self._show_details(error)
        if (sign := self._sign) is None:
            return self._show_details()
        candidate = await sign.presenter.live.async_candidate_of(page)
        lay_out = sign.playlist.preview_wish(candidate)
        look = sign.client.capabilities.look
        png = await self.hass.async_add_executor_job(
            lambda: draw_preview(lay_out().plan(0).screen, look)
        )
        return self.async_show_menu(
            step_id="picture_skipped" if candidate.is_skipped else "picture",
            menu_options=["save", "details"],
            description_placeholders={"picture": async_publish(self.hass, self.flow_id, png)},
        )

    async def async_step_picture_skipped(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Show the same for a page that would be skipped at present."""
        return await self.async_step_picture()

    async def async_step_save(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        try:
            return await self._async_save()
        except InputError as error:
            return self._show_details(error)

    @callback
    @override
    def async_remove(self) -> None:
        async_withdraw(self.hass, self.flow_id)

    @property
    def _sign(self) -> Sign | None:
        entry = self._get_entry()
        return entry.runtime_data if entry.state is ConfigEntryState.LOADED else None

    @property
    def _page_id(self) -> str:
        return "" if self.source == SOURCE_USER else self._get_reconfigure_subentry().subentry_id

    @property
    def _draft(self) -> Draft:
        sign = self._sign.info if self._sign else SignInfo(self.hass, self._get_entry())
        return Draft(sign, self._data)

    async def _async_ask_subject(
        self, user_input: dict[str, Any] | None, before: Mapping[str, Any]
    ) -> SubentryFlowResult:
        form, self._data, error = form_of(self._get_entry()), dict(before), None
        if user_input is not None:
            subject = page_form.page_answers(user_input, _SUBJECTS)
            given = await async_carried_over(self._draft.sign, before, subject) | user_input
            details = page_form.page_answers(given, _DETAILS) | page_form.style_answers(
                form, given, given
            )
            self._data = subject | details
            try:
                if not user_input.get(page_form.GO_ON.name):
                    return await self._async_save()
                await self._async_check(subject)
            except InputError as fault:
                error = fault
            else:
                if self.source == SOURCE_USER:
                    self._data = page_form.suggestions(self._draft) | self._data
                return self._show_details()
        questions = page_form.subject_questions(form, self._draft)
        return self._show(self.source or SOURCE_USER, questions, error)

    def _show_details(self, error: InputError | None = None) -> SubentryFlowResult:
        return self._show(
            "details", page_form.detail_questions(form_of(self._get_entry()), self._draft), error
        )

    def _show(self, step: str, fields: vol.Schema, error: InputError | None) -> SubentryFlowResult:
        name = self._sign.name if self._sign else self._get_entry().title
        details = with_labels(self.hass, "details", error.details) if error else {}
        return self.async_show_form(
            step_id=step,
            data_schema=fields,
            errors={"base": error.key} if error else None,
            description_placeholders={"name": name, **details} if error else None,
            last_step=step == "details",
        )

    async def _async_check(self, data: Mapping[str, Any]) -> Page:
        if not has_one_subject(data):
            raise InputError("source_or_template")
        page = wish_from(Page, self._page_id, page_form.checked(self.hass, data))
        await async_check(self._draft.sign, page)
        return page

    async def _async_stored_data(self) -> Fields:
        """Return the page as it is kept, or raise `InputError`."""
        page, title = await self._async_check(self._data), await self._async_title(self._data)
        entry = self._get_entry()
        others = [wish_from(Page, key, other.data) for key, other in entry.subentries.items()]
        pushed = self._sign.state.wishes.pages if self._sign else ()
        check_overlap(self._draft.sign, page, title, [*others, *pushed])
        return await async_with_fitted_picture(
            self._draft.sign, page, page_form.checked(self.hass, self._data)
        )

    def _abort_if_full(self) -> SubentryFlowResult | None:
        pushed = len(self._sign.state.wishes.pages) if self._sign else 0
        if len(self._get_entry().subentries) + pushed < MAX_PAGES:
            return None
        return self.async_abort(
            reason="too_many_pages", description_placeholders={"limit": str(MAX_PAGES)}
        )

    async def _async_save(self) -> SubentryFlowResult:
        data = await self._async_stored_data()
        title = await self._async_title(data)
        if self.source == SOURCE_USER:
            return self._abort_if_full() or self.async_create_entry(title=title, data=data)
        page = self._get_reconfigure_subentry()
        if page.title != await self._async_title(page.data):
            title = page.title
        return self.async_update_and_abort(self._get_entry(), page, title=title, data=data)

    async def _async_title(self, data: Mapping[str, Any]) -> str:
        if text := data.get("caption") or data.get("template"):
            return " ".join(str(text).split())[:_TITLE_LENGTH]
        if source := data.get("source") or data.get("camera"):
            name = state.name if (state := self.hass.states.get(source)) else str(source)
            return f"{name} ({data['attribute']})" if "attribute" in data else name
        language = self.hass.config.language
        if "clock" not in data:
            words = await async_get_translations(self.hass, language, "services", [DOMAIN])
            return words[f"component.{DOMAIN}.services.show_image.fields.image.name"]
        words = await async_get_translations(self.hass, language, "selector", [DOMAIN])
        return words[f"component.{DOMAIN}.selector.clock.options.{data['clock']}"]
