"""The worker of one sign; it has a task and a timer only while there is something to do."""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable, Hashable

from ..content.director import Plan
from ..content.errors import InputError
from ..content.screen import Screen
from ..content.wishes import Key
from ..link import ExchangeError, Loss, RefusedError, StoppedError
from ..protocols.client import Client
from .callers import Caller, Callers, Command
from .health import QUARANTINE, Health

_LOGGER = logging.getLogger(__name__)

# How long a delivery under way may take to finish on unloading; an upload always finishes.
STOP_GRACE = 3.0
_TIMER_SLACK = 0.001


class Worker:
    """Delivers only the latest plan, so floods, outages and restarts are all one case."""

    def __init__(
        self,
        name: Callable[[], str],
        client: Client,
        refresh_seconds: float,
        on_change: Callable[[], None],
        may_start: Callable[[], bool] = lambda: True,
    ) -> None:
        self.health = Health(name, client.channel)
        self.delivered: Plan | None = None
        self._name = name
        self._client = client
        self._refresh_seconds = refresh_seconds
        self._on_change = on_change
        self._may_start = may_start
        self._loop = asyncio.get_running_loop()
        self._callers = Callers()
        # None leaves the sign as it is.
        self._target: Plan | None = None
        self._sent: Screen | None = None
        self._refused = False
        # The sign may no longer show what it was sent.
        self._stale = False
        self._needs_check = True
        self._was_called = False
        self._written_at = -math.inf
        self._refresh_at = math.inf
        self._running = self._busy = self._in_turn = False
        self._task: asyncio.Task[None] | None = None
        self._timer: asyncio.TimerHandle | None = None

    @property
    def name(self) -> str:
        """Return the sign's name."""
        return self._name()

    def assume(self, left_showing: Plan | None) -> None:
        """Take it that the sign kept this picture while we were away."""
        if left_showing:
            self._client.assume(left_showing.screen)
            self.delivered = left_showing

    def start(self, plan: Plan | None) -> None:
        """Check that the sign is there, and bring it up to date."""
        self._client.channel.link.watchers.append(self)
        self._running, self._stale = True, plan is not None
        self.aim(plan)

    async def stop(self) -> None:
        """Finish the frame or upload under way, and turn the remaining callers away."""
        self._running = False
        self._set_timer(math.inf)
        if self._task and not self._task.done():
            if self._in_turn:
                await asyncio.wait([self._task], timeout=STOP_GRACE)
            self._task.cancel()
            await asyncio.wait([self._task])
        if self in (watchers := self._client.channel.link.watchers):
            watchers.remove(self)
        self._callers.answer(self._callers.everyone, StoppedError())
        # After a reload, a late answer would be taken for that to the first new request.
        await asyncio.sleep(min(self.health.hold_until - self._loop.time(), QUARANTINE))

    def aim(self, plan: Plan | None) -> None:
        """Set what the sign should show."""
        if plan and plan.screen != self._sent:
            self.health.screen_changed()
        self._target = plan
        self._wake()

    def deliver(self, plan: Plan | None, slot: Hashable, key: Key | None) -> Awaitable[None]:
        """Set what the sign should show, and return a way to wait until it does."""
        waiter = self._callers.add_waiter(slot, key)
        self._was_called = True
        self.aim(plan)
        self._refuse_if_hopeless(waiter)
        return waiter.future

    def command[T](self, run: Callable[[], Awaitable[T]], *, repeatable: bool) -> Awaitable[T]:
        """Run a one-off exchange in the sign's turn."""
        command = self._callers.add_command(run, repeatable)
        self._was_called = True
        self._wake()
        self._refuse_if_hopeless(command)
        return command.future

    def overwritten(self) -> None:
        """Note that somebody else has written to the sign, so what it shows is unknown."""
        self._client.forget(overwritten=True)
        self._stale = True
        self._wake()

    def link_lost(self, loss: Loss) -> None:
        """Reconnect, and send again what may not have arrived or may have gone dark."""
        capabilities = self._client.capabilities
        in_doubt = not capabilities.confirms and self._written_at >= loss.doubt_since
        resends = in_doubt or (loss.abrupt and not capabilities.retains)
        if resends:
            self._distrust()
        self._needs_check = True
        self.health.link_lost(self._loop.time(), resends=resends)
        self._wake()

    def link_opened(self) -> None:
        """Catch up at once, if the port was all that was missing."""
        self.health.link_opened()
        self._wake()

    def broadcast_repeated(self, model: str) -> None:
        """Put this sign's own message back over an old broadcast."""
        if model == self._client.model and self._target and not self._target.screen.is_blank:
            self._distrust()
            self._wake()

    def _refuse_if_hopeless(self, caller: Caller) -> None:
        if not (self._running and self._may_start()):
            self._callers.answer([caller], StoppedError())
        elif self.health.refuses_calls(self._loop.time()):
            self._callers.answer([caller], self.health.problem)

    def _distrust(self) -> None:
        self._client.forget()
        self._stale = True

    def _needs_write(self) -> bool:
        if self._target is None:
            return False
        screen = self._target.screen
        may_need = self._stale or screen != self._sent or self._callers.waiters
        return bool(may_need) and not self._client.shows(screen)

    def _wake(self) -> None:
        if self._running and not self._busy and self._may_start() and self._is_due():
            self._busy = True
            self._task = asyncio.Task(self._work(), loop=self._loop, eager_start=True)

    def _is_due(self) -> bool:
        """Return whether to use the wire now; if not, set the timer for when."""
        now = self._loop.time() + _TIMER_SLACK
        if self._target and self._refresh_at <= now:
            self._refresh_at = math.inf
            self._distrust()
        if not (needs_write := self._needs_write()):
            self._settle_without_wire()
        due_at = self._refresh_at if self._target else math.inf
        if needs_write or self._callers.commands or self._needs_check:
            due_at = self.health.hold_until if self._was_called else self.health.retry_at
        else:
            self._was_called = False
        self._set_timer(due_at if due_at > now else math.inf)
        return due_at <= now

    def _set_timer(self, when: float) -> None:
        if self._timer and self._timer.when() == when:
            return
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_at(when, self._on_timer) if when < math.inf else None

    def _on_timer(self) -> None:
        self._timer = None
        self._wake()

    def _settle_without_wire(self) -> None:
        self._callers.answer(self._callers.waiters)
        plan = self._target
        if plan and plan != self.delivered and not self._refused:
            self._note_shown(plan)
            self._on_change()

    def _note_shown(self, plan: Plan) -> None:
        self.delivered, self._sent = plan, plan.screen
        if self._refresh_at == math.inf:
            self._refresh_at = self._loop.time() + self._refresh_seconds

    async def _work(self) -> None:
        try:
            while True:
                await self._attempt()
                self._on_change()
                if not (self._running and self._may_start() and self._is_due()):
                    return
        finally:
            self._busy = False

    async def _attempt(self) -> None:
        callers: list[Caller] | None = None
        try:
            async with self._client.channel:
                if not self._may_start():
                    return
                # Only now, after the wait for the wire, is the latest plan picked up.
                callers = self._callers.everyone
                self._in_turn, self._needs_check, self._was_called = True, False, False
                await self._use_turn()
        except ExchangeError as error:
            self._fail(error, callers)
        except Exception as error:
            # A fault of ours must neither strand the callers nor repeat in a loop.
            _LOGGER.exception("Unexpected error while talking to %s", self.name)
            self._target, self._needs_check = None, False
            self._callers.answer(self._callers.everyone, error)
        else:
            self.health.succeeded()
        finally:
            self._in_turn = False

    async def _use_turn(self) -> None:
        if writes := self._needs_write():
            await self._write()
        if self._callers.commands:
            await self._run(self._callers.commands[0])
        elif not writes and not self.health.is_proven:
            await self._client.probe()

    async def _write(self) -> None:
        plan, waiters = self._target, self._callers.waiters
        assert plan is not None
        link = self._client.channel.link
        repeats, self._stale = self._stale and not waiters, False
        try:
            await self._client.show(plan.screen)
        except RefusedError as error:
            if not self._refused:
                _LOGGER.warning("%s refused its text; check its rows and columns", self.name)
            self._sent, self._refused = plan.screen, True
            self._callers.answer(waiters, error)
            return
        except ExchangeError:
            self._stale = True
            raise
        self._refused, self._written_at = False, link.wire_free_at
        self._note_shown(plan)
        self._callers.answer(waiters)
        if repeats and self._client.is_broadcast:
            for watcher in link.watchers:
                if watcher is not self:
                    watcher.broadcast_repeated(self._client.model)

    async def _run(self, command: Command) -> None:
        try:
            result = None if command.future.cancelled() else await command.run()
        except (InputError, RefusedError) as error:
            self._callers.answer([command], error)
        except ExchangeError as error:
            if not command.repeatable:
                self._callers.answer([command], error)
            raise
        else:
            self._callers.answer([command], result=result)

    def _fail(self, error: ExchangeError, callers: list[Caller] | None) -> None:
        self._needs_check = True
        if not self._client.capabilities.retains:
            self._distrust()
        if not self.health.failed(error, self._loop.time()):
            return
        if callers is None or self.health.refuses_calls(self._loop.time()):
            callers, self._was_called = self._callers.everyone, False
        shown = self._target.key if self._target else None
        covered = [each for each in self._callers.waiters if each.key not in (None, shown)]
        self._callers.answer(covered)
        self._callers.answer(callers, error)
