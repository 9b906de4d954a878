"""Adding a sign, and changing how it is connected."""

import math
from contextlib import AsyncExitStack
from functools import partial, partialmethod
from typing import Any, override

from homeassistant.config_entries import ConfigEntry, ConfigFlowResult, ConfigSubentryFlow, FlowType
from homeassistant.core import callback

from ._engine.link import PortError
from ._engine.protocols.client import Config
from ._hass.device_types import FORMS
from ._hass.device_types.field import answers
from ._hass.device_types.neighbours import is_same_sign
from ._hass.flows.cautions import names_of
from ._hass.flows.check_steps import CheckSteps
from ._hass.flows.draft import Draft
from ._hass.flows.last_search import async_recall
from ._hass.flows.options import SignOptionsFlow
from ._hass.flows.page import PageFlow
from ._hass.flows.port_field import chosen_port
from ._hass.flows.port_reasons import async_load_reasons
from ._hass.flows.search_steps import SearchSteps
from ._hass.flows.steps import ALL_ON_PORT, ALONE, CHECK, Input
from ._hass.flows.unfinished import unfinished_flows
from ._hass.flows.wire import async_channel, async_probe
from .const import DOMAIN, PAGE_SUBENTRY


class SignConfigFlow(CheckSteps, SearchSteps, domain=DOMAIN):
    """Asks, checks the bus, probes, and saves; the picture check and the search are mixed in."""

    VERSION = 1
    MINOR_VERSION = 1

    # What the probe learnt of a sign at another address, which may be a neighbour.
    _other_sign: Config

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
        await async_load_reasons(self.hass)
        unfinished = ["unfinished_resume", "unfinished_end"] if unfinished_flows(self.hass) else []
        finds = ["search_resume"] if async_recall(self.hass) and not unfinished else []
        return self.async_show_menu(
            step_id="user", menu_options=[*unfinished, *finds, *FORMS, "search"]
        )

    async def async_step_unfinished_resume(self, user_input: Input = None) -> ConfigFlowResult:
        """Hand over to the latest check or search that is still open."""
        if not (flows := unfinished_flows(self.hass)):
            return await self.async_step_user()
        next_flow = FlowType.CONFIG_FLOW, flows[-1]["flow_id"]
        return self.async_abort(reason="resumed", next_flow=next_flow)

    async def async_step_unfinished_end(self, user_input: Input = None) -> ConfigFlowResult:
        """End the checks and searches that are still open."""
        for flow in unfinished_flows(self.hass):
            self.hass.config_entries.flow.async_abort(flow["flow_id"])
        return await self.async_step_user()

    async def async_step_reconfigure(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask the same questions again; a repair starts this with `all_on_port`."""
        entry = self._get_reconfigure_entry()
        for flow in unfinished_flows(self.hass):
            if flow["context"].get("entry_id") == entry.entry_id:
                self.hass.config_entries.flow.async_abort(flow["flow_id"])
        self._draft = draft = Draft(self.hass, entry.data["type"], entry)
        draft.all_on_port = bool(user_input and user_input.get(ALL_ON_PORT.name))
        self._names_on_port = names_of(self.hass, await draft.async_on_old_port())
        return self._show_settings()

    async def async_step_several(self, user_input: Input = None) -> ConfigFlowResult:
        """Show the addresses that are about to be added."""
        addresses = self._draft.addresses
        details = {"count": str(len(addresses)), "addresses": ", ".join(addresses)}
        return self.async_show_menu(
            step_id="several",
            menu_options=["several_add", "edit"],
            description_placeholders=details,
        )

    async def async_step_several_add(self, user_input: Input = None) -> ConfigFlowResult:
        """Go on with those addresses."""
        return await self._async_guarded(self._async_probe)

    async def async_step_change_bus(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask before changing the line settings of the other signs on the bus."""
        if user_input is not None:
            self._draft.all_on_port = True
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

    async def async_step_other_sign(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask whether a sign that answered at another address is the one that was meant."""
        return self.async_show_menu(
            step_id="other_sign",
            menu_options=["other_sign_mine", "edit"],
            description_placeholders={"address": str(self._other_sign["address"])},
        )

    async def async_step_other_sign_mine(self, user_input: Input = None) -> ConfigFlowResult:
        """Go on with that sign."""
        self._draft.settings |= self._other_sign
        return await self._async_guarded(self._async_finish)

    async def _async_step_settings(self, sign_type: str, user_input: Input) -> ConfigFlowResult:
        if not hasattr(self, "_draft"):
            self._draft = Draft(self.hass, sign_type)
        if user_input is None:
            return self._show_settings()
        return await self._async_guarded(partial(self._async_check_bus, user_input))

    async def _async_check_bus(self, user_input: dict[str, Any]) -> ConfigFlowResult:
        draft, self._wants_check = self._draft, user_input.get(CHECK.name, False)
        draft.alone = user_input.get(ALONE.name)
        draft.all_on_port = user_input.get(ALL_ON_PORT.name, False)
        device = chosen_port(user_input, draft.settings.get("device", ""))
        draft.take_first_options(user_input)
        draft.take(answers(draft.form.fields, user_input | {"device": device}, draft.settings))
        neighbours = await draft.async_neighbours()
        draft.skip_existing(neighbours)
        if not (may_change_bus := await self._async_may_change_bus(neighbours)):
            draft.refuse_clash(neighbours, await draft.async_moving())
        await self._cautions.async_raise_next(draft, neighbours)
        if may_change_bus:
            return await self.async_step_change_bus()
        if draft.others and (draft.alone is not None or draft.list_looks_decimal):
            return await self.async_step_several()
        return await self._async_probe()

    async def _async_may_change_bus(self, neighbours: list[ConfigEntry]) -> bool:
        """Return whether only this sign of a bus was given other line settings."""
        draft = self._draft
        if draft.all_on_port or not draft.clashing(neighbours):
            return False
        return neighbours == await draft.async_on_old_port()

    async def _async_probe(self) -> ConfigFlowResult:
        draft, address = self._draft, self._draft.config.get("address")
        async with AsyncExitStack() as port:
            channel = await port.enter_async_context(async_channel(self.hass, draft.port))
            found = await self._async_find_trial()
            self._abort_if_closed()
            is_elsewhere = found is not None and found.get("address", address) != address
            was_answered = found is not None and channel.link.proven_at > -math.inf
            if was_answered and self._wants_check and not is_elsewhere:
                # A gateway may be busy after a close, so the first picture uses this connection.
                self._probed_port = port.pop_all()
        if found is None:
            draft.settings |= draft.form.unanswered(draft.settings)
            return await self.async_step_silent()
        if is_elsewhere and draft.alone is False:
            self._other_sign = found
            return await self.async_step_other_sign()
        draft.settings |= found
        return await (self.async_step_other_address() if is_elsewhere else self._async_finish())

    async def _async_find_trial(self) -> Config | None:
        """Return the changes with which the sign answers, trying no other sign's address."""
        draft = self._draft
        config, neighbours = draft.config, await draft.async_neighbours()
        trials = [
            trial
            for trial in draft.form.trials(config)
            if not any(is_same_sign(other, {**config, **trial}) for other in neighbours)
            and trial.get("address") not in [sign["address"] for sign in draft.others]
        ]
        try:
            return await async_probe(self.hass, draft.form.client, config, trials)
        except PortError as error:
            raise self._port_failed(error) from None


# Each device type's form is a step that bears its name.
for _sign_type in FORMS:
    _step = partialmethod(SignConfigFlow._async_step_settings, _sign_type)
    setattr(SignConfigFlow, f"async_step_{_sign_type}", _step)
