"""Starts a call on its signs, without keeping the event loop for all of their layouts at once."""

import asyncio
import time
from collections.abc import Coroutine, Iterable

from homeassistant.util.async_ import create_eager_task

_LONGEST_RUN_SECONDS = 0.01
_REST_SECONDS = 0.005


class Starter:
    """Starts calls in the order that they came, so that the later one wins on every sign."""

    def __init__(self) -> None:
        self._lock = asyncio.Lock()

    async def start[T](self, runs: Iterable[Coroutine[None, None, T]]) -> list[asyncio.Task[T]]:
        """Run each up to its first wait, and return their tasks."""
        tasks = []
        try:
            async with self._lock:
                since = time.thread_time()
                for run in runs:
                    tasks.append(create_eager_task(run))
                    if time.thread_time() - since > _LONGEST_RUN_SECONDS:
                        await asyncio.sleep(_REST_SECONDS)
                        since = time.thread_time()
        except asyncio.CancelledError:
            for task in tasks:
                task.cancel()
            raise
        return tasks
