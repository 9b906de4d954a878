"""Whether a sign can be reached, and when to try it again."""

import logging
import math
from collections.abc import Callable
from enum import Enum, auto

from ..link import Channel, ExchangeError, NoAnswerError, PortError
from ..link.dialler import FREE_ATTEMPTS, MAX_BACKOFF, backoff

_LOGGER = logging.getLogger(__name__)

MAX_SILENT_BACKOFF = 60.0
# After a time-out the sign is left alone this long, so a late answer meets no new request.
QUARANTINE = 1.0
RECONNECT_DELAY = 0.25
# However often it is called, a dead sign on a shared bus is held back after each time-out. That
# time-out, the hold and a write together stay under the 10 s in which a call must heal a sign.
MAX_HOLD = 9.5
_LEAST_HOLD = 3.0
# A loss this long after the last starts the count afresh.
_CALM_SECONDS = 120.0
_SOON_SECONDS = 2.0


class Retry(Enum):
    """How soon an attempt that failed is worth another."""

    # On a new connection, and before the failure counts.
    AT_ONCE = auto()
    SOON = auto()
    # Only probes have failed, so a call must get its chance to renew the connection.
    WHEN_CALLED = auto()
    LATER = auto()


class Health:
    """Retries one failure without a word, then reports the problem and backs off."""

    def __init__(self, name: Callable[[], str], channel: Channel, write_seconds: float = 0) -> None:
        self.problem: ExchangeError | None = None
        self.failures = 0
        # Whether it has cost the line a time-out since it last answered.
        self.is_silent = False
        # The earliest next attempt: of our own accord, and for a user's call.
        self.retry_at = 0.0
        self.hold_until = 0.0
        self._name = name
        self._channel = channel
        self._write_seconds = write_seconds
        self._has_succeeded = False
        self._is_in_question = False
        self._awaits_link = False
        self._silence_logged = False
        self._losses = 0
        self._lost_at = -math.inf

    @property
    def connected(self) -> bool | None:
        """Return whether the sign can be reached, or None before the first attempt."""
        return False if self.problem else self._has_succeeded or None

    @property
    def is_proven(self) -> bool:
        return self._has_succeeded and not (self.failures or self._is_in_question)

    def refuses_calls(self, now: float) -> bool:
        """Return whether the next attempt is too far off for a caller to wait for."""
        return self.hold_until > now + QUARANTINE

    def succeeded(self) -> None:
        if self._silence_logged:
            _LOGGER.info("%s answers again", self._name())
        if self.failures:
            self.retry_at = self.hold_until = 0.0
        self.problem, self.failures = None, 0
        self._has_succeeded, self._is_in_question = True, False
        self.is_silent = self._awaits_link = self._silence_logged = False

    def failed(self, error: ExchangeError, now: float, retry: Retry = Retry.LATER) -> bool:
        """Note a failure, and return whether it counts or gets a second attempt first."""
        link = self._channel.link
        self.failures += 1
        self._awaits_link = isinstance(error, PortError) and link.dialler.retry_at > now
        is_silent = isinstance(error, NoAnswerError)
        self.is_silent |= is_silent
        self.hold_until = now + (QUARANTINE if is_silent else RECONNECT_DELAY)
        is_first = self.failures == 1 and not self.problem and not self._awaits_link
        if is_first or retry is Retry.AT_ONCE:
            self.retry_at = self.hold_until
            return False
        wait = backoff(self.failures, MAX_SILENT_BACKOFF if is_silent else MAX_BACKOFF)
        self.retry_at = link.dialler.retry_at if self._awaits_link else now + wait
        if retry is Retry.SOON:
            self.retry_at = min(self.retry_at, now + _SOON_SECONDS)
        is_dead = is_silent and self.failures >= FREE_ATTEMPTS and retry is Retry.LATER
        if self._awaits_link:
            self.hold_until = now
        elif is_dead and len(link.watchers) > 1:
            recent = self._channel.recent
            spare = MAX_HOLD - (recent[-1].seconds if recent else 0) - self._write_seconds
            self.hold_until = now + min(wait, max(spare, _LEAST_HOLD))
        self.problem = type(error)(*error.args)
        self._log(error)
        return True

    def link_lost(self, now: float, *, resends: bool) -> None:
        """Put off reconnecting, longer while connections keep ending under the same screen."""
        self._losses = self._losses + 1 if now - self._lost_at < _CALM_SECONDS else 1
        self._lost_at = now
        free = FREE_ATTEMPTS if resends else 1
        delay = RECONNECT_DELAY * backoff(max(1, self._losses - free), 4 * MAX_BACKOFF)
        self.retry_at = max(self.retry_at, now + delay)

    def called(self) -> float:
        """Bring the next attempt forward for a user's call, and return its time."""
        self.retry_at = min(self.retry_at, self.hold_until)
        return self.retry_at

    def question(self) -> None:
        """Stop counting on the last success, so that the sign is probed."""
        self._is_in_question = True

    def link_opened(self) -> None:
        """Stop waiting for a port that another sign has just opened."""
        if self._awaits_link:
            self._awaits_link = False
            self.retry_at = 0.0

    def screen_changed(self) -> None:
        """Let a new screen through, whatever became of the last one."""
        if not self.failures:
            self._losses, self.retry_at = 0, 0.0

    def _log(self, error: ExchangeError) -> None:
        port = self._channel.port
        if isinstance(error, PortError):
            self._channel.link.log_outage(port, error)
        elif not self._silence_logged:
            self._silence_logged = True
            _LOGGER.warning("%s does not answer on %s", self._name(), port.label)
