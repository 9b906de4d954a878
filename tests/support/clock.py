"""Virtual time over real sockets: it jumps to the next timer whenever nothing else can happen."""

import time
from datetime import UTC, datetime

from homeassistant.helpers import event
from homeassistant.util import dt as dt_util
from jwt import api_jwt

# Each pass of the loop takes this long, so that code which polls the clock gets somewhere.
TICK = 1e-5
# Before a jump this long, give the kernel a real moment to deliver what is under way.
LONG_JUMP = 0.4


class Clock:
    def __init__(self, loop, monkeypatch):
        self.now = loop.time()
        self.wall_offset = time.time() - self.now
        # The most passes that the loop has made without a rest.
        self.longest_spin = self._spin = 0
        self._jobs = 0
        self._select = loop._selector.select
        self._run_in_executor = loop.run_in_executor
        monkeypatch.setattr(loop, "time", lambda: self.now)
        monkeypatch.setattr(loop, "run_in_executor", self._count_job)
        monkeypatch.setattr(loop._selector, "select", self._select_or_jump)
        monkeypatch.setattr(time, "time", self.wall)
        monkeypatch.setattr(event, "time_tracker_timestamp", self.wall)
        monkeypatch.setattr(event, "time_tracker_utcnow", self.utcnow)
        monkeypatch.setattr(dt_util, "utcnow", self.utcnow)
        monkeypatch.setattr(dt_util, "now", lambda zone=None: dt_util.as_local(self.utcnow()))
        monkeypatch.setattr(api_jwt, "datetime", self._datetime())

    def wall(self):
        return self.now + self.wall_offset

    def utcnow(self):
        return datetime.fromtimestamp(self.wall(), UTC)

    def block(self, seconds):
        """Let time pass as it does while somebody holds the event loop."""
        self.now += seconds

    def _datetime(self):
        """Links and tokens are signed by this clock; by the real one they are not yet valid."""

        class Virtual(datetime):
            @staticmethod
            def now(tz):
                return self.utcnow().astimezone(tz)

        return Virtual

    def _count_job(self, *args):
        self._jobs += 1
        job = self._run_in_executor(*args)
        job.add_done_callback(self._job_done)
        return job

    def _job_done(self, job):
        self._jobs -= 1

    def _select_or_jump(self, timeout):
        self.now += TICK
        self._spin = self._spin + 1 if timeout == 0 else 0
        self.longest_spin = max(self.longest_spin, self._spin)
        if (events := self._select(0)) or timeout == 0:
            return events
        if self._jobs or timeout is None:
            return self._select(None)
        if timeout > LONG_JUMP and (events := self._select(0.001)):
            return events
        self.now += timeout
        return []
