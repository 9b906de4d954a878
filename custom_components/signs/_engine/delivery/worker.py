"""The worker of one sign, which makes the sign match the latest plan.

Whenever something changes, the worker asks whether the sign needs a write, a command or a probe.
If so it queues for the wire, and in its turn sends the plan that is the latest by then. If not, it
sets a timer for the next retry or rewrite. So it has a task only while there is something to do.
"""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable, Hashable
from contextlib import suppress

from ..link import ExchangeError, Loss, NoAnswerError, PortError, Rank, RefusedError, StoppedError
from ..model.errors import InputError
from ..model.screen import Screen
from ..model.wishes import Key
from ..protocols.client import Client
from ..schedule.planner import Plan
from .broadcasts import Broadcasts
from .callers import Caller, Callers, Command
from .health import QUARANTINE, RECONNECT_DELAY, Health, Retry
from .rewrites import Rewrites
from .states import Activity, Cover, Event, Gateway, Pattern, ScreenState, State, States

_LOGGER = logging.getLogger(__name__)

# How long a delivery under way may take to finish on unloading; an upload always finishes.
STOP_GRACE = 3.0
# How long a stop may take in all, when it leaves a last screen.
LAST_SCREEN_SECONDS = 10.0
TEST_PATTERN_SECONDS = 60.0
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
        self.health = Health(name, client.channel, client.delivery_seconds(client.max_rows))
        self.states = States()
        self.delivered: Plan | None = None
        self.broadcasts = Broadcasts(client, self)
        self._name = name
        self._client = client
        self._channel = client.channel
        self._rewrites = Rewrites(client, self.states, self.broadcasts, refresh_seconds)
        self._on_change = on_change
        self._may_start = may_start
        self._loop = asyncio.get_running_loop()
        self._callers = Callers()
        # None leaves the sign as it is.
        self.target: Plan | None = None
        self._sent: Screen | None = None
        self._started_at = self._written_at = self._wiped_at = -math.inf
        self._task: asyncio.Task[None] | None = None
        self._timer: asyncio.TimerHandle | None = None

    @property
    def name(self) -> str:
        return self._name()

    @property
    def shown(self) -> Plan | None:
        """Return what is on the sign, broadcasts included, or None if that is unknown."""
        if self.states.pattern is Pattern.ON:
            return None
        if self.states.cover is Cover.NONE:
            return self.delivered
        return self.broadcasts.cover if self.states.cover is Cover.REPLACED else None

    @property
    def is_resending(self) -> bool:
        """Return whether the last screen is waiting to be sent again."""
        return self.states.screen is ScreenState.RESEND_DUE and self._needs_write()

    def assume(self, left_showing: Plan | None) -> None:
        """Take it that the sign kept this picture while we were away."""
        if left_showing:
            self._client.assume(left_showing.screen)
            self.delivered, self._sent = left_showing, left_showing.screen
            self.states.fire(Event.KEPT)
        elif self._client.capabilities.retains:
            self.states.fire(Event.LEFT_IN_DOUBT)

    def start(self, plan: Plan | None) -> None:
        """Check that the sign is there, and bring it up to date."""
        self._channel.join(self, self._rank)
        if self.broadcasts.join() and self.delivered:
            self.delivered = self._sent = None
            self.states.fire(Event.WIPE)
        self._started_at, self.target = self._loop.time(), plan
        self.states.fire(Event.START)
        self._wake()

    async def stop(self, last: Plan | None = None) -> None:
        """Finish what is under way, leave a last screen if one is given, and turn callers away."""
        deadline = self._loop.time() + LAST_SCREEN_SECONDS
        was_talking = self.states.activity is Activity.TALKING
        self.states.fire(Event.STOP)
        self._set_timer(math.inf)
        if last:
            self.broadcasts.pass_last_screen_on(last)
        if self.broadcasts.cover:
            # The broadcast address may be next to stop, and have a last screen for this sign.
            await asyncio.sleep(0)
        if self._task and not self._task.done():
            if was_talking:
                await asyncio.wait([self._task], timeout=STOP_GRACE)
            self._task.cancel()
            await asyncio.wait([self._task])
        await self._leave_last_screen(last, deadline)
        if self._channel.port.is_remote:
            # A picture in doubt is not stored as shown, so the next start resends it.
            self._doubt(Event.HANG_UP, self._channel.link.proven_at)
        self._channel.leave()
        self._callers.answer(self._callers.everyone, StoppedError())
        # After a reload, a late answer would be taken for that to the first new request.
        await asyncio.sleep(min(self.health.hold_until - self._loop.time(), QUARANTINE))

    def aim(self, plan: Plan | None) -> None:
        """Set what the sign should show."""
        if plan and (self.target is None or plan.screen != self.target.screen):
            self.broadcasts.asked_at = self._loop.time()
            self.health.screen_changed()
        self.target = plan
        if self.states.activity is Activity.HALTED:
            self.states.fire(Event.AIM)
        self._wake()

    def deliver(self, plan: Plan | None, slot: Hashable, key: Key | None) -> Awaitable[None]:
        """Set what the sign should show, and return a way to wait until it does."""
        waiter = self._callers.add_waiter(slot, key)
        self.broadcasts.asked_at = self._loop.time()
        self.aim(plan)
        self._fail_if_not_due_soon(waiter)
        return waiter.future

    def command[T](self, run: Callable[[], Awaitable[T]], *, repeatable: bool) -> Awaitable[T]:
        """Run a one-off exchange in the sign's turn."""
        command = self._callers.add_command(run, repeatable)
        self.aim(self.target)
        self._fail_if_not_due_soon(command)
        return command.future

    def overwritten(self) -> None:
        """Note that somebody else has written to the sign, so what it shows is unknown."""
        self.broadcasts.forget_cover()
        self._forget(overwritten=True)
        self._wake()

    def write_whole(self) -> None:
        """Have the next write to a lit sign send every row, whatever it is known to have."""
        if self.delivered and not self._client.capabilities.retains:
            for step in self._client.rewrite_steps(self.delivered.screen, thorough=True):
                step()

    def rewrite_soon(self) -> None:
        """Have a lit sign rewritten after a call that changes nothing on it."""
        if not self._client.capabilities.retains:
            self._rewrites.follow_up(self._loop.time(), after_call=True)
            self._wake()

    def rewrite_now(self) -> None:
        """Send again what the sign should already have."""
        self._rewrites.once_at(self._loop.time())
        self._loop.call_soon(self._wake)

    async def press(self, button: str) -> None:
        """Run one of the client's buttons, as a command."""
        if button in self._client.pattern_buttons:
            # Noted first, since the frame may arrive even if the exchange fails.
            self.broadcasts.before_write()
            self.note_test_pattern()
            self.broadcasts.after_test_pattern()
        await self._client.press(button)

    def note_test_pattern(self) -> None:
        """Leave a test pattern up for a while, and then put back what it covered."""
        self._client.forget(overwritten=True)
        self.states.fire(Event.TEST)
        self._rewrites.written_whole(self._loop.time())
        self._rewrites.once_at(self._loop.time() + TEST_PATTERN_SECONDS)
        self._on_change()
        self._wake()

    def link_lost(self, loss: Loss) -> None:
        """Reconnect, and send again what may not have arrived or may have gone dark."""
        self._doubt(Event.TURNED_AWAY if loss.turned_away else Event.HANG_UP, loss.doubt_since)
        # A gateway that resets whenever it is idle causes one resend for each message.
        is_repeat = loss.habitual and self._wiped_at >= self.broadcasts.asked_at
        if loss.abrupt and not is_repeat and not self._client.capabilities.retains:
            self._wiped_at = self._loop.time()
            self._doubt(Event.WIPE)
            if self.broadcasts.cover:
                # The broadcast address sends it again, if that still runs.
                self.broadcasts.cover = None
                self._loop.call_soon(self._on_change)
        if not (loss.by_us or loss.turned_away):
            self.states.fire(Event.OUTAGE)
        resends = self.states.screen is ScreenState.RESEND_DUE
        self.health.link_lost(self._loop.time(), resends=resends)
        self._wake()

    def link_opened(self) -> None:
        """Catch up at once, if the port was all that was missing."""
        if self._channel.link.suits(self._channel.port):
            self.health.link_opened()
            self._wake()

    def link_was_deaf(self, since: float, until: float) -> None:
        """Send again what was written while nothing on the line answered."""
        if since < self._written_at < until:
            self._doubt(Event.DEAF_LINE)
            self._wake()

    def probe_if_responsive(self) -> bool:
        """Probe the sign if it is thought to answer, and return whether it is."""
        if can := self._client.capabilities.confirms and self.health.is_proven:
            self.health.question()
            self._wake()
        return can

    def hear_broadcast(self, event: Event, *, has_text: bool) -> None:
        """Take note of a broadcast, and put this sign's own message back if that is newer."""
        self.states.fire(event)
        now = self._loop.time()
        if event is Event.BROADCAST_TEXT:
            self._rewrites.written_whole(now)
            if self.health.connected is False:
                self.broadcasts.forget_cover()
        self._rewrites.keep_refreshing(now)
        self._on_change()
        if has_text and self.target and not self.target.screen.is_blank:
            self._doubt(Event.WIPE)
        self._wake()

    def _doubt(self, event: Event, proven_at: float = -math.inf) -> None:
        """Note a reason to resend, unless an answer since the last write has confirmed it."""
        if self._written_at <= proven_at:
            self.states.fire(Event.PROOF)
        # Under a newer broadcast, the screen that matters is the broadcast's.
        if not self.broadcasts.is_under_newer:
            was_due = self.states.screen is ScreenState.RESEND_DUE
            self.states.fire(event)
            if self.states.screen is ScreenState.RESEND_DUE and not was_due:
                self._client.forget()

    def _forget(self, *, overwritten: bool = False) -> None:
        self._client.forget(overwritten=overwritten)
        self.states.fire(Event.FORGET)

    def _rank(self) -> Rank:
        if self.health.is_silent:
            return Rank.RETRY
        return Rank.CALL if self._callers.everyone else Rank.ROUTINE

    def _fail_if_not_due_soon(self, caller: Caller) -> None:
        if self.states.activity in (Activity.NEW, Activity.STOPPED) or not self._may_start():
            self._callers.answer([caller], StoppedError())
        elif self.health.refuses_calls(self._loop.time()):
            self._callers.answer([caller], self.health.problem)

    def _needs_write(self) -> bool:
        if self.target is None:
            return False
        screen = self.target.screen
        is_due = self.states.screen in (ScreenState.UNKNOWN, ScreenState.RESEND_DUE)
        is_asked = bool(self._callers.waiters) or screen != self._sent
        return (is_due or is_asked) and not self._client.shows(screen)

    def _wake(self) -> None:
        if self._take_up_work():
            self._task = asyncio.Task(self._work(), loop=self._loop, eager_start=True)

    def _take_up_work(self) -> bool:
        """Return whether to queue for the wire now; if not, set the timer for when."""
        if self.states.activity is not Activity.IDLE or not self._may_start():
            return False
        now = self._loop.time() + _TIMER_SLACK
        if self._rewrites.due_at <= now:
            self._rewrites.begin(now, self.target, self.delivered)
        if not (needs_write := self._needs_write()):
            self._settle_without_wire()
            if self.states.activity is not Activity.IDLE:
                # A listener has asked for something meanwhile.
                return False
        due_at = self._rewrites.due_at
        is_reachable = self.health.is_proven and self._channel.link.is_open
        if self._callers.everyone:
            due_at = self.health.called()
        elif needs_write or self._rewrites.steps or not is_reachable:
            # A resend had better wait for a broadcast's, which would cover it.
            waits = self.is_resending and self.broadcasts.is_resend_coming
            due_at = max(self.health.retry_at, now + RECONNECT_DELAY if waits else now)
        if due_at > now:
            self._set_timer(due_at)
            return False
        # A timer that is still set finds the worker busy, or is set anew after the turn.
        self.states.fire(Event.DUE)
        return True

    def _set_timer(self, when: float) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_at(when, self._wake) if when < math.inf else None

    def _settle_without_wire(self) -> None:
        self._callers.answer(self._callers.waiters)
        plan = self.target
        if plan and plan != self.delivered and self.states.screen is not ScreenState.REFUSED:
            self._note_shown(plan)
            self._on_change()

    def _note_shown(self, plan: Plan) -> None:
        self.delivered, self._sent = plan, plan.screen
        self._rewrites.keep_refreshing(self._loop.time())

    async def _work(self) -> None:
        while True:
            try:
                await self._attempt()
                self._on_change()
            finally:
                self.states.fire(Event.TURN_OVER)
            if not self._take_up_work():
                return

    async def _attempt(self) -> None:
        callers: list[Caller] | None = None
        asked_at, gateway = self._loop.time(), self.states.gateway
        try:
            async with self._channel:
                if not self._may_start():
                    return
                # Only now, after the wait for the wire, is the latest plan picked up.
                callers = self._callers.everyone
                self.states.fire(Event.TURN)
                await self._use_turn(asked_at)
        except ExchangeError as error:
            self._fail(error, callers, gateway)
        except Exception as error:
            _LOGGER.exception("Unexpected error while talking to %s", self.name)
            self.states.fire(Event.CRASH)
            self._callers.answer(self._callers.everyone, error)
        else:
            self.states.fire(Event.ANSWER)
            self.health.succeeded()

    async def _use_turn(self, asked_at: float) -> None:
        writes = self._needs_write()
        is_probe = not (writes or self._callers.commands or self._rewrites.steps)
        try:
            if writes:
                await self._write()
                if self._rewrites.steps:
                    # The callers have returned, so Showing must not wait for the end of the turn.
                    self._on_change()
            if self._callers.commands:
                await self._run(self._callers.commands[0])
            elif not (await self._rewrite() or writes or self.health.is_proven):
                await self._client.probe()
        except NoAnswerError:
            # A stalled gateway looks like a silent sign.
            link = self._channel.link
            may_blame = self.states.gateway is not Gateway.SUSPECTED and not is_probe
            if may_blame or link.unanswered_too_long:
                self.states.fire(Event.SILENCE)
                await link.suspect_gateway(asked_at)
            raise

    async def _write(self) -> None:
        plan, waiters, asked_at = self.target, self._callers.waiters, self.broadcasts.asked_at
        assert plan is not None
        link, started_at = self._channel.link, self._loop.time()
        erases = self._client.erases_text(plan.screen)
        self.broadcasts.before_write()
        try:
            await self._client.show(plan.screen)
        except RefusedError as error:
            if self.states.screen is not ScreenState.REFUSED:
                _LOGGER.warning("%s refused its text; check its rows and columns", self.name)
            self._sent = plan.screen
            self.states.fire(Event.REFUSAL)
            self._callers.answer(waiters, error)
            return
        except ExchangeError:
            self.states.fire(Event.FORGET)
            self.broadcasts.after_failure(erased=erases)
            raise
        finally:
            self.broadcasts.forget_cover()
        if self._client.relied_on_memory:
            self._rewrites.follow_up(self._loop.time(), after_call=bool(waiters))
        else:
            self._rewrites.written_whole(started_at)
        self._written_at = link.sent_at
        # A connection from before our start may be the very one that lost the first screen.
        is_fresh = self._sent is None and link.connection.opened_at >= self._started_at
        repeats = not waiters and (is_fresh or plan.screen == self._sent)
        self.states.fire(Event.RESEND if repeats else Event.WRITE)
        if link.proven_at >= link.sent_at:
            self.states.fire(Event.PROOF)
        elif not link.is_open:
            # The connection ended between the last frame and now.
            self._doubt(Event.HANG_UP)
        self._note_shown(plan)
        self._callers.answer(waiters)
        self.broadcasts.after_write(plan, asked_at, erased=erases)

    async def _rewrite(self) -> bool:
        """Take the next step of a rewrite, and return whether there still was one."""
        try:
            return await self._rewrites.take_step(self.target, self.delivered)
        except RefusedError:
            # An ordinary write reports it.
            self.overwritten()
            return True

    async def _leave_last_screen(self, own: Plan | None, deadline: float) -> None:
        """Replace our screen or the broadcast over it; pass over a dead sign or a newer screen."""
        broadcasts, is_covered = self.broadcasts, self.states.cover is not Cover.NONE
        plan = broadcasts.last_cover if is_covered else own
        if plan is None or broadcasts.would_cover_newer or self.health.failures:
            return
        with suppress(ExchangeError, TimeoutError):
            async with asyncio.timeout_at(deadline), self._channel:
                broadcasts.before_write()
                await self._client.show(broadcasts.with_settings(plan.screen))
                if is_covered:
                    broadcasts.cover = plan
                else:
                    self.delivered = plan
                    broadcasts.after_write(plan, self._loop.time(), erased=True)
                self._on_change()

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

    def _retry_after(self, error: ExchangeError, gateway_before: State) -> Retry:
        is_called = bool(self._callers.everyone)
        if isinstance(error, PortError):
            # The call may have shared an earlier attempt's failure, with the port back meanwhile.
            return Retry.SOON if is_called else Retry.LATER
        if self.states.gateway is not Gateway.SUSPECTED:
            return Retry.WHEN_CALLED
        has_hung_up = gateway_before is not Gateway.SUSPECTED and not self._channel.link.is_open
        is_worth_it = is_called or gateway_before is Gateway.TRUSTED
        return Retry.AT_ONCE if has_hung_up and is_worth_it else Retry.LATER

    def _fail(
        self, error: ExchangeError, callers: list[Caller] | None, gateway_before: State
    ) -> None:
        now = self._loop.time()
        if not self._client.capabilities.retains:
            if self.broadcasts.cover and self.broadcasts.is_under_newer:
                # When the sign is back, it is the broadcast that it must be sent.
                self._client.forget()
                self._rewrites.once_at(now)
            else:
                self._forget()
        if self._channel.link.dialler.will_wait_out(error):
            return
        if isinstance(error, PortError):
            self.states.fire(Event.OUTAGE)
        retry = self._retry_after(error, gateway_before)
        if not self.health.failed(error, now, retry):
            return
        if isinstance(error, NoAnswerError):
            self._channel.link.note_silent(self._channel)
        if callers is not None and any(new not in callers for new in self._callers.everyone):
            # A call that came during this attempt is owed one of its own, even if it fails now.
            self.health.called()
        if callers is None or self.health.refuses_calls(now):
            callers = self._callers.everyone
        shown = self.target.key if self.target else None
        covered = [waiter for waiter in self._callers.waiters if waiter.key not in (None, shown)]
        self._callers.answer(covered)
        self._callers.answer(callers, error)
