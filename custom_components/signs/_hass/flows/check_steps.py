"""The steps of the picture check."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import AsyncExitStack
from functools import partial, partialmethod
from typing import override

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.core import callback

from ..._engine.link import PortError
from ..._engine.preview import draw_preview
from ..._engine.protocols.check import RIGHT
from ...const import DOMAIN
from ..device_types import FORMS
from .picture_check import Outcome, PictureCheck
from .picture_view import async_publish, async_withdraw
from .report import report
from .steps import Input, SharedSteps

_NEXT_STEPS = {
    Outcome.SENT: "check",
    Outcome.NOTHING_LEFT: "check_failed",
    Outcome.ASK_IF_ALONE: "check_alone",
}


class CheckSteps(SharedSteps):
    """Send, ask, and send again with other settings, until the owner says that it is right."""

    _check: PictureCheck | None = None
    # Its result is the step that follows.
    _job: asyncio.Task[str]
    _job_action: str
    _has_other_address = False
    _png: bytes
    # The port that the probe has left open for the first picture.
    _probed_port: AsyncExitStack | None = None

    @override
    async def async_step_check_start(self, user_input: Input = None) -> ConfigFlowResult:
        earlier, check = self._check, PictureCheck(self._draft)
        self._check = check

        async def start() -> Outcome:
            if earlier:
                await earlier.async_end()
            try:
                return await check.async_send()
            finally:
                await self._async_release_port()

        return await self._async_start_sending(start)

    async def async_step_check_again(self, user_input: Input = None) -> ConfigFlowResult:
        assert self._check is not None
        return await self._async_start_sending(self._check.async_send)

    async def async_step_check_sending(self, user_input: Input = None) -> ConfigFlowResult:
        """Wait until the picture is on the sign, or has been taken down."""
        if not self._job.done():
            return self.async_show_progress(
                step_id="check_sending", progress_action=self._job_action, progress_task=self._job
            )
        try:
            next_step = self._job.result()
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
        """Say that a call or an urgent alert hides the picture, and take no answer about it."""
        return self.async_show_menu(
            step_id="check_covered", menu_options=["check_again", "check_failed"]
        )

    async def async_step_check_alone(self, user_input: Input = None) -> ConfigFlowResult:
        """Ask whether the sign is alone on its line, before a try that may reach others."""
        return self.async_show_menu(
            step_id="check_alone", menu_options=["check_alone_no", "check_alone_yes"]
        )

    async def _async_step_alone(self, is_alone: bool, user_input: Input) -> ConfigFlowResult:
        assert self._check is not None
        self._check.take_alone(is_alone)
        return await self._async_start_sending(self._check.async_send_next)

    async_step_check_alone_yes = partialmethod(_async_step_alone, True)
    async_step_check_alone_no = partialmethod(_async_step_alone, False)

    async def async_step_check_accepted(self, user_input: Input = None) -> ConfigFlowResult:
        """Save, once the owner knows of another address than the one given."""
        assert self._check is not None
        assert self._check.trial is not None
        if not self._has_other_address:
            return await self._async_guarded(self._async_save)
        return self.async_show_form(
            step_id="check_broadcast" if self._check.trial.is_broadcast else "check_address",
            description_placeholders={"address": str(self._draft.settings["address"])},
        )

    async def async_step_check_address(self, user_input: Input = None) -> ConfigFlowResult:
        """Save with the other address."""
        if user_input is None:
            return await self.async_step_check_accepted()
        return await self._async_guarded(self._async_save)

    async_step_check_broadcast = async_step_check_address

    async def async_step_check_failed(self, user_input: Input = None) -> ConfigFlowResult:
        """Give advice, and a report of what was tried."""
        assert self._check is not None
        await self._async_end_check()
        has_answered = self._check.trial and self._check.trial.sent.answered
        return self.async_show_menu(
            step_id="check_failed_answered" if has_answered else "check_failed",
            menu_options=["check_start", "edit", "add_anyway"],
            description_placeholders={"report": report(self._draft, self._check)},
        )

    async_step_check_failed_answered = async_step_check_failed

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
        check = self._check
        if answer == RIGHT and not check.second_picture:
            return await self._async_run("taking_down", partial(self._async_accept, check))
        if check.is_covered:
            return await self.async_step_check_covered()
        check.take_answer(answer)
        if answer == RIGHT:
            return await self._async_start_sending(partial(check.async_send, check.second_picture))
        return await self._async_start_sending(check.async_send_next)

    async def _async_accept(self, check: PictureCheck) -> str:
        self._has_other_address = check.config.get("address") != self._draft.config.get("address")
        await check.async_accept()
        return "check_accepted"

    async def _async_start_sending(
        self, send: Callable[[], Awaitable[Outcome]]
    ) -> ConfigFlowResult:
        async def send_and_draw() -> str:
            assert self._check is not None
            if (outcome := await send()) is Outcome.SENT:
                trial = self._check.trial
                assert trial is not None
                draw = partial(draw_preview, trial.screen, trial.look)
                self._png = await self.hass.async_add_executor_job(draw)
            return _NEXT_STEPS[outcome]

        return await self._async_run("sending", send_and_draw)

    async def _async_run(self, action: str, job: Callable[[], Awaitable[str]]) -> ConfigFlowResult:
        """Show progress at once, so that a second click finds no menu to answer."""
        self._job, self._job_action = self._start_job(job), action
        return await self.async_step_check_sending()

    async def _async_end_check(self) -> None:
        if self._check:
            async_withdraw(self.hass, self.flow_id)
            await self._check.async_end()
        await self._async_release_port()

    async def _async_release_port(self) -> None:
        if self._probed_port:
            await self._probed_port.aclose()


# A menu's options are steps, so each answer is one: `seen_right`, `seen_nothing` and so on.
for _answer in {RIGHT}.union(*(form.check.symptoms for form in FORMS.values())):
    _step = partialmethod(CheckSteps._async_step_seen, _answer)
    setattr(CheckSteps, f"async_step_seen_{_answer}", _step)
