"""Adding a sign, and changing how it is connected."""

from functools import partial, partialmethod
from typing import override

from homeassistant.config_entries import ConfigEntry, ConfigFlowResult, ConfigSubentryFlow
from homeassistant.core import callback

from ._engine.link import PortError
from ._hass.device_types import FORMS
from ._hass.device_types.field import answers
from ._hass.device_types.neighbours import async_neighbours, is_same_sign, port_of
from ._hass.flows.check_steps import CheckSteps
from ._hass.flows.draft import Draft
from ._hass.flows.last_search import async_recall
from ._hass.flows.options import SignOptionsFlow
from ._hass.flows.page import PageFlow
from ._hass.flows.search_steps import SearchSteps
from ._hass.flows.steps import CHECK, Input
from ._hass.flows.wire import async_probe
from .const import DOMAIN, PAGE_SUBENTRY


class SignConfigFlow(CheckSteps, SearchSteps, domain=DOMAIN):
    """Asks, checks the bus, probes, and saves; the picture check and the search are mixed in."""

    VERSION = 1
    MINOR_VERSION = 1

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
    async def async_step_user(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask which type of sign it is."""
        resume = ["search_resume"] if async_recall(self.hass) else []
        return self.async_show_menu(step_id="user", menu_options=[*resume, *FORMS, "search"])

    async def async_step_reconfigure(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask the same questions again."""
        entry = self._get_reconfigure_entry()
        self._draft = Draft(self.hass, entry.data["type"], entry)
        return self._show_settings()

    async def async_step_change_bus(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask before changing the line settings of the other signs on the bus."""
        if user_input is not None:
            self._draft.changes_bus = True
            return await self._async_guarded(self._async_probe)
        others = ", ".join(entry.title for entry in await self._draft.async_neighbours())
        return self.async_show_form(
            step_id="change_bus", description_placeholders={"others": others}, last_step=False
        )

    async def async_step_silent(self, user_input: Input = None) -> ConfigFlowResult:
        """Say that the port opened but nothing answered."""
        return self.async_show_menu(
            step_id="silent",
            menu_options=[*(["check_start"] if self._wants_check else []), "edit", "add_anyway"],
            description_placeholders={"port": self._draft.port.label},
        )

    async def async_step_other_address(self, user_input: Input = None) -> ConfigFlowResult:
        """Say that the sign answered at another address than the one given."""
        if user_input is not None:
            return await self._async_guarded(self._async_finish)
        return self.async_show_form(
            step_id="other_address",
            description_placeholders={"address": str(self._draft.settings["address"])},
        )

    async def _async_step_settings(self, sign_type: str, user_input: Input) -> ConfigFlowResult:
        if not hasattr(self, "_draft"):
            self._draft = Draft(self.hass, sign_type)
        if user_input is None:
            return self._show_settings()
        self._wants_check = user_input.get(CHECK.name, False)
        return await self._async_guarded(partial(self._async_check_bus, user_input))

    async def _async_check_bus(self, user_input: dict[str, object]) -> ConfigFlowResult:
        draft = self._draft
        draft.take(answers(draft.form.fields, user_input, draft.settings))
        neighbours = await draft.async_neighbours()
        draft.skip_existing(neighbours)
        if not (may_change_bus := await self._async_may_change_bus(neighbours)):
            draft.refuse_clash(neighbours)
        await self._cautions.async_raise_next(draft, neighbours)
        return await (self.async_step_change_bus() if may_change_bus else self._async_probe())

    async def _async_may_change_bus(self, neighbours: list[ConfigEntry]) -> bool:
        """Return whether a sign that stays on its bus was given other line settings."""
        draft = self._draft
        if not (draft.entry and draft.port.line and draft.clashing(neighbours)):
            return False
        before = await async_neighbours(self.hass, port_of(draft.entry), draft.entry)
        return neighbours == before and all(port_of(entry).line for entry in neighbours)

    async def _async_probe(self) -> ConfigFlowResult:
        draft = self._draft
        config, neighbours = draft.config, await draft.async_neighbours()
        trials = [
            trial
            for trial in draft.form.trials(config)
            if not any(is_same_sign(other, {**config, **trial}) for other in neighbours)
        ]
        try:
            found = await async_probe(self.hass, draft.form.client, config, trials)
        except PortError as error:
            raise self._port_failed(error) from None
        draft.settings |= draft.form.unanswered(draft.settings) if found is None else found
        if found is None:
            return await self.async_step_silent()
        if draft.settings.get("address") != config.get("address"):
            return await self.async_step_other_address()
        return await self._async_finish()


# Each device type's form is a step that bears its name.
for _sign_type in FORMS:
    _step = partialmethod(SignConfigFlow._async_step_settings, _sign_type)
    setattr(SignConfigFlow, f"async_step_{_sign_type}", _step)
