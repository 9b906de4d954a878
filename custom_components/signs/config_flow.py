"""Adding a sign, and changing how it is connected."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, override

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
    ConfigSubentryFlow,
)
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow

from .bus import async_neighbours, is_same_sign, port_of
from .const import DOMAIN, PAGE_SUBENTRY
from .forms import FORMS
from .forms.field import FormError, answers, schema
from .forms.form import Form
from .forms.style import decimal_mark_in
from .link import Port, PortError
from .options_flow import SignOptionsFlow
from .page_flow import PageFlow
from .probe import async_probe

type _Input = dict[str, Any] | None


class SignConfigFlow(ConfigFlow, domain=DOMAIN):
    """Asks, checks the bus, probes, and saves; each device type's step bears its name."""

    VERSION = 1
    MINOR_VERSION = 1

    def __init__(self) -> None:
        self._data: dict[str, Any] = {}
        self._changes_bus = False

    def __getattr__(self, name: str) -> Callable[[_Input], Awaitable[ConfigFlowResult]]:
        if (sign_type := name.removeprefix("async_step_")) in FORMS:
            return partial(self._async_step_settings, sign_type)
        raise AttributeError(name)

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> SignOptionsFlow:
        return SignOptionsFlow()

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        return {PAGE_SUBENTRY: PageFlow}

    @override
    async def async_step_user(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask which type of sign it is."""
        return self.async_show_menu(step_id="user", menu_options=list(FORMS))

    async def async_step_reconfigure(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask the same questions again."""
        self._data = dict(self._get_reconfigure_entry().data)
        return self._show_settings()

    async def async_step_edit(self, user_input: _Input = None) -> ConfigFlowResult:
        """Go back to the settings."""
        return self._show_settings()

    async def async_step_change_bus(self, user_input: _Input = None) -> ConfigFlowResult:
        """Ask before changing the line settings of the other signs on the bus."""
        if user_input is not None:
            self._changes_bus = True
            return await self._async_guarded(self._async_probe)
        others = ", ".join(entry.title for entry in await self._async_neighbours())
        return self.async_show_form(
            step_id="change_bus", description_placeholders={"others": others}, last_step=False
        )

    async def async_step_silent(self, user_input: _Input = None) -> ConfigFlowResult:
        """Say that the port opened but nothing answered."""
        return self.async_show_menu(
            step_id="silent",
            menu_options=["edit", "add_anyway"],
            description_placeholders={"port": self._port.label},
        )

    async def async_step_add_anyway(self, user_input: _Input = None) -> ConfigFlowResult:
        """Save a sign that did not answer."""
        return await self._async_guarded(self._async_save)

    async def async_step_other_address(self, user_input: _Input = None) -> ConfigFlowResult:
        """Say that the sign answered at another address than the one given."""
        if user_input is not None:
            return await self._async_guarded(self._async_save)
        return self.async_show_form(
            step_id="other_address",
            description_placeholders={"address": str(self._data["address"])},
        )

    @property
    def _form(self) -> Form:
        return FORMS[self._data["type"]]

    @property
    def _port(self) -> Port:
        return self._form.client.port(self._data)

    @property
    def _entry(self) -> ConfigEntry | None:
        return self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None

    async def _async_step_settings(self, sign_type: str, user_input: _Input) -> ConfigFlowResult:
        self._data["type"], self._changes_bus = sign_type, False
        if user_input is None:
            return self._show_settings()
        self._data |= answers(self._form.fields, user_input, self._data)
        return await self._async_guarded(self._async_check)

    def _show_settings(self, error: FormError | None = None) -> ConfigFlowResult:
        return self.async_show_form(
            step_id=self._data["type"],
            data_schema=schema(self._form.fields, self._data),
            errors={error.field: error.key} if error else None,
            description_placeholders=error.details if error else None,
        )

    async def _async_guarded(
        self, step: Callable[[], Awaitable[ConfigFlowResult]]
    ) -> ConfigFlowResult:
        """Return to the settings, with all that was typed, if a step finds fault with them."""
        try:
            return await step()
        except FormError as error:
            return self._show_settings(error)

    async def _async_check(self) -> ConfigFlowResult:
        self._data = self._form.checked(self._data)
        neighbours = await self._async_neighbours()
        self._refuse_duplicate(neighbours)
        if (entry := self._entry) and self._port.line and self._clashing(neighbours):
            neighbours_before = await async_neighbours(self.hass, port_of(entry), entry)
            if neighbours == neighbours_before and all(port_of(each).line for each in neighbours):
                return await self.async_step_change_bus()
        self._refuse_clash(neighbours)
        return await self._async_probe()

    async def _async_probe(self) -> ConfigFlowResult:
        form, entry, neighbours = self._form, self._entry, await self._async_neighbours()
        config = {**form.defaults, **self._data, **(entry.options if entry else {})}
        trials = [
            trial
            for trial in form.trials(config)
            if not any(is_same_sign(other, {**config, **trial}) for other in neighbours)
        ]
        try:
            found = await async_probe(self.hass, form.client, config, trials)
        except PortError as error:
            raise FormError("port_failed", port=self._port.label, reason=str(error)) from None
        self._data |= form.unprobed if found is None else found
        if found is None:
            return await self.async_step_silent()
        if self._data.get("address") != config.get("address"):
            return await self.async_step_other_address()
        return await self._async_save()

    async def _async_save(self) -> ConfigFlowResult:
        # Again, since another sign may have been added while the user was reading.
        neighbours = await self._async_neighbours()
        self._refuse_duplicate(neighbours)
        if self._changes_bus and (line := self._port.line):
            for other in neighbours:
                self.hass.config_entries.async_update_entry(other, data=other.data | line._asdict())
        self._refuse_clash(neighbours)
        if (entry := self._entry) is None:
            return self.async_create_entry(
                title=self._form.title(self._data),
                data=self._data,
                options={"decimal_mark": decimal_mark_in(self.hass.config.language)},
            )
        title = self._form.retitled(entry, self._data)
        return self.async_update_and_abort(entry, title=title, data=self._data)

    async def _async_neighbours(self) -> list[ConfigEntry]:
        return await async_neighbours(self.hass, self._port, self._entry)

    def _clashing(self, neighbours: list[ConfigEntry]) -> list[ConfigEntry]:
        return [other for other in neighbours if port_of(other).line != self._port.line]

    def _refuse_duplicate(self, neighbours: list[ConfigEntry]) -> None:
        for other in neighbours:
            if is_same_sign(other, self._data):
                raise AbortFlow("already_configured", {"other": other.title})

    def _refuse_clash(self, neighbours: list[ConfigEntry]) -> None:
        if clashing := self._clashing(neighbours):
            raise FormError("line_clash", other=clashing[0].title)
