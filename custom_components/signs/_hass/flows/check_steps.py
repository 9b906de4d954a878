"""The steps of the picture check."""

import asyncio
from collections.abc import Callable, Coroutine
from functools import partial, partialmethod
from typing import Any, override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.core import callback

from ..._engine.link import PortError
from ..._engine.preview import draw_preview
from ..._engine.protocols.check import RIGHT
from ...const import DOMAIN
from ..device_types import FORMS
from .picture_check import PictureCheck
from .picture_view import async_publish, async_withdraw
from .report import report
from .steps import Input, SharedSteps


class CheckSteps(SharedSteps):
    """Send, ask, and send again with other settings, until the owner says that it is right."""

    _check: PictureCheck | None = None
    _sending: asyncio.Task[bool]
    _png: bytes

    @override
    async def async_step_check_start(self, user_input: Input = None) -> ConfigFlowResult:
        await self._async_end_check()
        self._check = PictureCheck(self._draft)
        return await self.async_step_check_again()

    async def async_step_check_again(self, user_input: Input = None) -> ConfigFlowResult:
        assert self._check is not None
        return await self._async_start_sending(self._check.async_send)

    async def async_step_check_sending(self, user_input: Input = None) -> ConfigFlowResult:
        """Wait until the picture is on the sign."""
        if not self._sending.done():
            return self.async_show_progress(
                step_id="check_sending", progress_action="sending", progress_task=self._sending
            )
        try:
            next_step = "check" if self._sending.result() else "check_failed"
        except PortError as error:
            self._error, next_step = self._port_failed(error), "check_port_failed"
        return self.async_show_progress_done(next_step_id=next_step)

    async def async_step_check(self, user_input: Input = None) -> ConfigFlowResult:
        """Show what the sign should look like, and ask what it does."""
        assert self._check is not None
        if self._check.is_covered:
            return await self.async_step_check_covered()
        entry = self._draft.entry
        return self.async_show_menu(
            step_id="check",
            menu_options=[
                *(f"seen_{answer}" for answer in self._check.answers),
                "check_again",
                "check_failed",
            ],
            description_placeholders={
                "name": entry.title if entry else self._draft.form.title(self._check.config),
                "number": str(len(self._check.history) + 1),
                "picture": async_publish(self.hass, self.flow_id, self._png),
            },
        )

    async def async_step_check_covered(self, user_input: Input = None) -> ConfigFlowResult:
        """Say that an urgent alert hides the picture, and take no answer about it."""
        return self.async_show_menu(
            step_id="check_covered", menu_options=["check_again", "check_failed"]
        )

    async def async_step_check_address(self, user_input: Input = None) -> ConfigFlowResult:
        """Say that the picture came right at another address than the one given."""
        if user_input is not None:
            return await self._async_guarded(self._async_save)
        return self.async_show_form(
            step_id="check_address",
            description_placeholders={"address": str(self._draft.settings["address"])},
        )

    async def async_step_check_failed(self, user_input: Input = None) -> ConfigFlowResult:
        """Give wiring advice, and a report of what was tried."""
        assert self._check is not None
        await self._async_end_check()
        return self.async_show_menu(
            step_id="check_failed",
            menu_options=["check_start", "edit", "add_anyway"],
            description_placeholders={"report": report(self._draft, self._check)},
        )

    async def async_step_check_port_failed(self, user_input: Input = None) -> ConfigFlowResult:
        """Go back to the settings, and say why."""
        await self._async_end_check()
        return self._show_settings(self._error)

    @callback
    @override
    def async_remove(self) -> None:
        super().async_remove()
        self.hass.async_create_task(self._async_end_check(), f"{DOMAIN} end of a picture check")

    async def _async_step_seen(self, answer: str, user_input: Input) -> ConfigFlowResult:
        assert self._check is not None
        if answer != RIGHT:
            if self._check.is_covered:
                return await self.async_step_check_covered()
            return await self._async_start_sending(partial(self._check.async_follow, answer))
        address = self._draft.settings.get("address")
        await self._check.async_accept()
        if self._draft.settings.get("address") != address:
            return await self.async_step_check_address()
        return await self._async_guarded(self._async_save)

    async def _async_start_sending(
        self, send: Callable[[], Coroutine[Any, Any, bool]]
    ) -> ConfigFlowResult:
        async def send_and_draw() -> bool:
            assert self._check is not None
            if was_sent := await send():
                trial = self._check.trial
                assert trial is not None
                draw = partial(draw_preview, trial.screen, trial.look)
                self._png = await self.hass.async_add_executor_job(draw)
            return was_sent

        self._sending = self._start_job(send_and_draw)
        return await self.async_step_check_sending()

    async def _async_end_check(self) -> None:
        if self._check:
            async_withdraw(self.hass, self.flow_id)
            await self._check.async_end()


# A menu's options are steps, so each answer is one: `seen_right`, `seen_nothing` and so on.
for _answer in {RIGHT}.union(*(form.check.symptoms for form in FORMS.values())):
    _step = partialmethod(CheckSteps._async_step_seen, _answer)
    setattr(CheckSteps, f"async_step_seen_{_answer}", _step)
