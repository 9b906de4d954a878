"""The steps of the search."""

import asyncio
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.helpers import selector

from ..._engine.link import Line, PortError
from ..._engine.protocols.search import Search
from ..device_types import FORMS
from ..device_types.field import Field, FormError, answers, schema
from ..device_types.form import DEVICE
from ..errors import as_markdown_text, some_of
from .draft import Draft
from .finder import Finder
from .last_search import LastSearch, async_forget, async_recall, async_remember
from .port_field import chosen_port, schema_with_port
from .steps import CHECK, Input, SharedSteps

_TYPES = selector.SelectSelectorConfig(
    options=list(FORMS), mode=selector.SelectSelectorMode.LIST, translation_key="type"
)
_TYPE = Field("type", selector.SelectSelector(_TYPES))


class SearchSteps(SharedSteps):
    """Ask for a port, say what will be sent, search, and add the signs that the owner picks."""

    _finder: Finder
    _pass: asyncio.Task[None] | None = None
    _pass_details: dict[str, str]
    _answers = 0

    async def async_step_search(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask for the port and the type."""
        # A poll of the progress hands its own empty input on to the step that follows.
        if user_input:
            return await self._async_once(partial(self._async_prepare_search, user_input))
        values = self._draft.settings if hasattr(self, "_draft") else {}
        # Only a type that answers needs the port.
        fields = _TYPE, replace(DEVICE, optional=not values.get("device"))
        return self._show_form("search", schema_with_port(fields, values), self._error)

    async def async_step_search_resume(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask again only the addresses that answered the last search, and offer those."""
        if (last := async_recall(self.hass)) is None:
            return await self.async_step_search()
        self._draft, self._cautions = Draft(self.hass, last.settings["type"]), last.cautions
        self._draft.settings |= last.settings
        search = self._draft.form.search
        assert search is not None
        try:
            await self._async_plan(
                replace(search, addresses=last.addresses, lines=[self._draft.line])
            )
        except FormError as error:
            self._error = error
            return await self.async_step_search()
        return await self.async_step_search_running()

    # These two only say that a type never answers, or is on a network, and lead to its form.
    async_step_search_mute = async_step_search_network = SharedSteps.async_step_edit

    async def async_step_search_confirm(self, user_input: Input = None) -> ConfigFlowResult:
        """Say what will be sent, and for how long."""
        if user_input is not None:
            return await self.async_step_search_running()
        finder, search = self._finder, self._finder.search
        first = search.addresses[0]
        return self._show_notice(
            "search_confirm" if len(finder.lines) == 1 else "search_confirm_lines",
            port=self._draft.port.label,
            count=str(len(finder.addresses)),
            address=str(first),
            probe=" / ".join(frame.hex(" ").upper() for frame in search.probes(first)),
            line=_spelled(finder.lines[0]),
            seconds=str(math.ceil(finder.seconds(finder.passes[0]))),
            lines=str(len(finder.lines) - 1),
            minutes=str(math.ceil(sum(map(finder.seconds, finder.passes)) / 60)),
        )

    async_step_search_confirm_lines = async_step_search_confirm

    async def async_step_search_running(self, user_input: Input = None) -> ConfigFlowResult:
        """Show each pass as it runs."""
        finder = self._finder
        if self._pass and self._pass.done():
            ended, self._pass = self._pass, None
            try:
                ended.result()
            except PortError as error:
                self._error = self._port_failed(error)
                return self.async_show_progress_done(next_step_id="search")
            if finder.found:
                # An answer that names no sender left several addresses under suspicion.
                self._answered(list(finder.found), len(finder.found))
            if not finder.passes:
                next_step = "search_found" if finder.found else "search_nothing"
                return self.async_show_progress_done(next_step_id=next_step)
        if self._pass is None:
            self._pass_details = {
                "number": str(finder.passes_made + 1),
                "total": str(finder.passes_made + len(finder.passes)),
                "count": str(len(finder.passes[0].addresses)),
                "line": _spelled(finder.passes[0].line),
            }
            job = partial(finder.async_make_pass, self.async_update_progress, self._answered)
            self._pass = self._start_job(job)
        return self.async_show_progress(
            step_id="search_running",
            progress_action="searching" if len(finder.lines) == 1 else "searching_lines",
            description_placeholders=self._pass_details | {"answers": str(self._answers)},
            progress_task=self._pass,
        )

    async def async_step_search_nothing(self, user_input: Input = None) -> ConfigFlowResult:
        """Say that no new sign answered, and what to try."""
        self._draft.settings |= self._finder.lines[0]._asdict()
        async_forget(self.hass, self._draft.settings)
        return self.async_show_menu(
            step_id="search_nothing",
            menu_options=["edit", "search"],
            description_placeholders={"port": self._draft.port.label, "known": self._known},
        )

    async def async_step_search_found(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask which of the signs to add, and their size."""
        return await self._async_once(partial(self._async_choose, user_input))

    async def _async_choose(self, user_input: Input) -> ConfigFlowResult:
        draft, found, error = self._draft, self._finder.found, None
        sizes = [field for field in draft.form.fields if field.name in draft.form.size_fields]
        sizes = [replace(field, section=None) for field in sizes]
        chosen = [str(address) for address in found]
        if user_input:
            chosen, self._wants_check = user_input["signs"], user_input.get(CHECK.name, False)
            draft.take_first_options(user_input)
            try:
                return await self._async_add_found(chosen, answers(sizes, user_input, {}))
            except FormError as fault:
                error = fault
        options = [
            selector.SelectOptionDict(value=str(address), label=draft.form.title(sign))
            for address, sign in found.items()
        ]
        config = selector.SelectSelectorConfig(
            options=options, multiple=True, mode=selector.SelectSelectorMode.LIST
        )
        signs = Field("signs", selector.SelectSelector(config), chosen)
        fields = (signs, *sizes, *draft.first_options, CHECK)
        return self._show_form(
            "search_found",
            schema(fields, {**draft.settings, CHECK.name: self._wants_check}),
            error,
            known=self._known,
            line=_spelled(draft.line),
        )

    def _answered(self, addresses: Sequence[int], answers: int) -> None:
        """Show that a sign has answered, and keep that in case the search is stopped."""
        settings, now = self._draft.settings, self.hass.loop.time()
        async_remember(self.hass, LastSearch(dict(settings), addresses, self._cautions, now))
        if answers > self._answers:
            self._answers = answers
            self.async_notify_flow_changed()

    @property
    def _known(self) -> str:
        titles = [as_markdown_text(entry.title) for entry in self._finder.known]
        return some_of(titles) or "\N{EN DASH}"

    def _show_notice(self, step_id: str, **details: str) -> ConfigFlowResult:
        details["model"] = self._draft.form.client.model
        return self.async_show_form(
            step_id=step_id, description_placeholders=details, last_step=False
        )

    async def _async_prepare_search(self, user_input: dict[str, Any]) -> ConfigFlowResult:
        before = self._draft.settings.get("device", "") if hasattr(self, "_draft") else ""
        self._draft = draft = Draft(self.hass, user_input["type"])
        self._error = None
        if DEVICE not in draft.form.fields:
            return self._show_notice("search_network")
        if device := chosen_port(user_input, before):
            draft.settings["device"] = device
        if (search := draft.form.search) is None:
            return self._show_notice("search_mute")
        try:
            await self._async_plan(search)
        except FormError as error:
            self._error = error
            return await self.async_step_search()
        return await self.async_step_search_confirm()

    async def _async_plan(self, search: Search) -> None:
        draft, self._answers = self._draft, 0
        defaults = {field.name: field.default for field in draft.form.fields} | {"device": ""}
        draft.settings = draft.form.checked(defaults | draft.settings)
        neighbours = await draft.async_neighbours()
        self._finder = Finder(draft, search, neighbours)
        draft.settings |= self._finder.lines[0]._asdict()
        draft.refuse_clash(neighbours)
        await self._cautions.async_raise_next(draft, neighbours)

    async def _async_add_found(self, chosen: list[str], size: dict[str, int]) -> ConfigFlowResult:
        draft = self._draft
        draft.settings |= size
        if not chosen:
            raise FormError("none_chosen", "signs")
        first, *draft.others = (
            sign for address, sign in self._finder.found.items() if str(address) in chosen
        )
        draft.ticked = draft.others
        draft.settings = draft.form.checked(draft.settings | dict(first))
        await self._cautions.async_raise_next(draft, await draft.async_neighbours())
        return await self._async_finish()


def _spelled(line: Line) -> str:
    return (
        f"{line.baudrate}\N{NO-BREAK SPACE}{line.databits}{line.parity[0].upper()}{line.stopbits}"
    )
