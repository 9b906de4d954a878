"""The steps that every way of adding a sign shares: its settings, waiting, and saving."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any, override

import voluptuous as vol
from homeassistant.config_entries import SOURCE_IMPORT, ConfigFlow, ConfigFlowResult
from homeassistant.const import EVENT_HOMEASSISTANT_STOP
from homeassistant.core import CALLBACK_TYPE, Event, callback
from homeassistant.data_entry_flow import AbortFlow, FlowResultType
from homeassistant.helpers.selector import BooleanSelector

from ..._engine.link import PortError
from ..._engine.model.locale import decimal_mark_for
from ...const import DOMAIN
from ..device_types.field import Field, FormError
from ..device_types.form import DEVICE
from ..device_types.titles import title_for
from ..pages.language import uses_twelve_hours
from ..wrong_values import ExplainsWrongValues
from .cautions import Cautions
from .draft import Draft
from .port_field import schema_with_port
from .port_reasons import translated_reason

type Input = dict[str, Any] | None
type Step = Callable[[], Coroutine[Any, Any, ConfigFlowResult]]

# Optional, so that it is on in the form and off for a program that leaves it out.
CHECK = Field("check", BooleanSelector(), True, optional=True)
# Optional too: a program that leaves it out is asked none of the questions that 0.2 lacked.
ALONE = Field("alone", BooleanSelector(), False, optional=True)
ALL_ON_PORT = Field("all_on_port", BooleanSelector(), False, optional=True)
# The dialog waits for ever if it hears that a job has ended before it has drawn the spinner.
_LEAST_JOB_SECONDS = 0.5


class SharedSteps(ExplainsWrongValues, ConfigFlow):
    """Works on a draft, which becomes entries only in the last step."""

    _draft: Draft
    # What went wrong in a job, for the form that follows it.
    _error: FormError | None = None

    def __init__(self) -> None:
        self._cautions = Cautions()
        self._wants_check = True
        # The names of the other signs on the port of an entry that is reconfigured.
        self._names_on_port = ""
        self._stop_listening: CALLBACK_TYPE | None = None
        self._running_step: asyncio.Task[ConfigFlowResult] | None = None
        self._is_over = asyncio.Event()

    async def async_step_edit(self, user_input: Input = None) -> ConfigFlowResult:
        """Go back to the settings."""
        return self._show_settings()

    async def async_step_add_anyway(self, user_input: Input = None) -> ConfigFlowResult:
        """Save a sign that did not answer, or did not show the test picture."""
        return await self._async_guarded(self._async_save)

    async def async_step_check_start(self, user_input: Input = None) -> ConfigFlowResult:
        """Begin the picture check; `CheckSteps` provides this."""
        raise NotImplementedError

    async def async_step_import(self, stored: dict[str, Any]) -> ConfigFlowResult:
        """Add one of the further signs of a list or a search."""
        data = stored["data"]
        self._async_abort_entries_match({key: data[key] for key in ("type", "device", "address")})
        return self.async_create_entry(
            title=title_for(self.hass, data), data=data, options=stored["options"]
        )

    @override
    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        # A flow makes one entry, so each further sign gets a flow of its own.
        for other in () if self.source == SOURCE_IMPORT else self._draft.others:
            data, options = self._draft.stored(other)
            stored = {"data": data, "options": await self._async_first_options() | options}
            await self.hass.config_entries.flow.async_init(
                DOMAIN, context={"source": SOURCE_IMPORT}, data=stored
            )
        return result

    @callback
    @override
    def async_remove(self) -> None:
        self._is_over.set()
        if self._stop_listening:
            self._stop_listening()

    async def _async_first_options(self) -> dict[str, Any]:
        language, country = self.hass.config.language, self.hass.config.country
        options = {"decimal_mark": decimal_mark_for(language)}
        if await self.hass.async_add_executor_job(uses_twelve_hours, language, country):
            options["hours"] = "12"
        return options

    def _show_settings(self, error: FormError | None = None) -> ConfigFlowResult:
        draft = self._draft
        fields, details = [*draft.form.fields, *draft.first_options, CHECK], {}
        if DEVICE in fields:
            fields.append(ALONE)
        if self._names_on_port:
            fields.insert(fields.index(DEVICE) + 1, ALL_ON_PORT)
            details = {"others": self._names_on_port}
        switches = {
            CHECK.name: self._wants_check,
            ALONE.name: bool(draft.alone),
            ALL_ON_PORT.name: draft.all_on_port,
        }
        form = schema_with_port(fields, {**draft.as_typed, **switches})
        return self._show_form(draft.settings["type"], form, error, **details)

    def _show_form(
        self, step_id: str, fields: vol.Schema, error: FormError | None, **details: str
    ) -> ConfigFlowResult:
        return self.async_show_form(
            step_id=step_id,
            data_schema=fields,
            errors={error.field: error.key} if error else None,
            description_placeholders=details | (error.details if error else {}) or None,
        )

    def _port_failed(self, error: PortError) -> FormError:
        reason = translated_reason(self.hass, str(error))
        return FormError("port_failed", port=self._draft.port.label, reason=reason)

    def _start_job[T](self, work: Callable[[], Awaitable[T]]) -> asyncio.Task[T]:
        """Return a progress task, which ends with the flow or with Home Assistant."""

        @callback
        def abort(event: Event) -> None:
            self.hass.config_entries.flow.async_abort(self.flow_id)

        async def job() -> T:
            result = asyncio.ensure_future(work())
            await asyncio.gather(result, asyncio.sleep(_LEAST_JOB_SECONDS), return_exceptions=True)
            return result.result()

        self._abort_if_closed()
        if self._stop_listening is None:
            self._stop_listening = self.hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, abort)
        return self.hass.async_create_task(job(), f"{DOMAIN} set-up", eager_start=False)

    def _abort_if_closed(self) -> None:
        if self._is_over.is_set():
            raise AbortFlow("closed")

    async def _async_once(self, step: Step) -> ConfigFlowResult:
        """Run a step that waits; a second click meanwhile shares its result."""
        if running := self._running_step:
            result = await asyncio.shield(running)
            if result["type"] is not FlowResultType.CREATE_ENTRY:
                return result.copy()
            # Any sooner, this would end the flow while the first click's entry is being added.
            await self._is_over.wait()
            return self.async_abort(reason="saved")
        self._running_step = self.hass.async_create_task(step(), f"{DOMAIN} set-up step")
        is_last = False
        try:
            result = await self._running_step
            is_last = result["type"] is FlowResultType.CREATE_ENTRY
        finally:
            if not is_last:
                self._running_step = None
        return result

    async def _async_guarded(self, step: Step) -> ConfigFlowResult:
        """Return to the settings, with all that was typed, if a step finds fault with them."""

        async def guarded() -> ConfigFlowResult:
            try:
                return await step()
            except FormError as error:
                return self._show_settings(error)

        return await self._async_once(guarded)

    async def _async_finish(self) -> ConfigFlowResult:
        """Save, after the picture check if it was asked for."""
        return await (self.async_step_check_start() if self._wants_check else self._async_save())

    async def _async_save(self) -> ConfigFlowResult:
        draft = self._draft
        # Again, since another sign may have been added while the user was reading.
        neighbours, moving = await draft.async_neighbours(), await draft.async_moving()
        self._abort_if_closed()
        if draft.entry and not self.hass.config_entries.async_get_entry(draft.entry.entry_id):
            return self.async_abort(reason="sign_removed")
        draft.skip_existing(neighbours)
        draft.refuse_clash(neighbours, moving)
        data, options = draft.stored({})
        if entry := draft.entry:
            # Nothing waits or fails from here on, so all the signs change or none.
            for other in moving:
                moved = draft.moved(other)
                title = title_for(self.hass, moved, other)
                self.hass.config_entries.async_update_entry(other, title=title, data=moved)
            title = title_for(self.hass, data, entry)
            return self.async_update_and_abort(entry, title=title, data=data, options=options)
        summary = {"count": str(1 + len(draft.others)), "skipped": ", ".join(draft.skipped)}
        description = "skipped" if draft.skipped else "several" if draft.others else None
        return self.async_create_entry(
            title=title_for(self.hass, data),
            data=data,
            options=await self._async_first_options() | options,
            description=description,
            description_placeholders=summary if description else None,
        )
