"""Adding and editing a live page in the UI."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from homeassistant.config_entries import SOURCE_USER, ConfigSubentryFlow, SubentryFlowResult
from homeassistant.helpers import selector

from .content.errors import MAX_PAGES, InputError
from .content.wishes import DEFAULT_DWELL
from .followers import check_template
from .forms import form_of
from .forms.field import Field, Number, answers, schema

_TITLE_LENGTH = 60


class _Template(selector.TemplateSelector):
    """Leaves the syntax to the flow, whose error is translated."""

    def __call__(self, data: Any) -> str:
        return str(data)


_FIELDS = (
    Field("source", selector.EntitySelector(), optional=True),
    Field("template", _Template(), optional=True),
    Field("dwell", Number(0.5, 24 * 3600, 0.1, "s"), DEFAULT_DWELL),
)


class PageFlow(ConfigSubentryFlow):
    """A page follows an entity or a template."""

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> SubentryFlowResult:
        """Add a page."""
        entry = self._get_entry()
        sign = getattr(entry, "runtime_data", None)
        if len(entry.subentries) + (len(sign.wishes.pages) if sign else 0) >= MAX_PAGES:
            return self.async_abort(
                reason="too_many_pages", description_placeholders={"limit": str(MAX_PAGES)}
            )
        return self._ask(user_input, {})

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> SubentryFlowResult:
        """Edit a page."""
        return self._ask(user_input, self._get_reconfigure_subentry().data)

    def _ask(
        self, user_input: dict[str, Any] | None, data: Mapping[str, Any]
    ) -> SubentryFlowResult:
        form = form_of(self._get_entry())
        style = (replace(field, section="style") for field in (*form.style, *form.page_style))
        fields, error = (*_FIELDS, *style), None
        if user_input is not None:
            given = answers(fields, user_input, data)
            data = {name: value for name, value in given.items() if str(value).strip()}
            try:
                return self._save(data)
            except InputError as raised:
                error = raised
        return self.async_show_form(
            step_id=self.source,
            data_schema=schema(fields, data),
            errors={"base": error.key} if error else None,
            description_placeholders=error.details if error else None,
        )

    def _save(self, data: Mapping[str, Any]) -> SubentryFlowResult:
        if ("source" in data) == ("template" in data):
            raise InputError("source_or_template")
        if "template" in data:
            check_template(self.hass, data["template"])
        if self.source == SOURCE_USER:
            return self.async_create_entry(title=self._title(data), data=data)
        page = self._get_reconfigure_subentry()
        title = self._title(data) if page.title == self._title(page.data) else page.title
        return self.async_update_and_abort(self._get_entry(), page, title=title, data=data)

    def _title(self, data: Mapping[str, Any]) -> str:
        if source := data.get("source"):
            return state.name if (state := self.hass.states.get(source)) else str(source)
        return " ".join(data["template"].split())[:_TITLE_LENGTH]
