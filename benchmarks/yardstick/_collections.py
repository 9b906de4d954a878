"""Notes when Python collects the garbage of the whole process."""

import gc
import time
from collections.abc import Callable

from homeassistant.core import ServiceCall, ServiceResponse

_OLDEST_GENERATION = 2


def watch_collections() -> Callable[[ServiceCall], ServiceResponse]:
    """Return an action that starts the watch, and gives each full collection's start and end."""
    times: list[float] = []

    def note(phase: str, info: dict[str, int]) -> None:
        if info["generation"] == _OLDEST_GENERATION:
            times.append(time.monotonic())

    def collections(call: ServiceCall) -> ServiceResponse:
        if note not in gc.callbacks:
            gc.callbacks.append(note)
        return {"starts_and_ends": list(times)}

    return collections
