"""A value over a span of time that moves on, in the same small memory however often it changes."""

from collections import deque

from .charts import Slot, merged

# As many as make round times of an hour and of a day.
_MOST_SLOTS = 480


class History:
    """The slots of the last `seconds`. A value holds until the next, and None is a gap."""

    def __init__(self, seconds: float) -> None:
        count = min(max(int(seconds), 1), _MOST_SLOTS)
        self.slot_seconds = seconds / count
        self.slots: deque[Slot] = deque([None] * count, maxlen=count)
        # The number of the last slot, counted from 1970.
        self.last = 0
        self._value: float | None = None

    def add(self, time: float, value: float | None) -> None:
        """Note a change; one that comes late goes into the last slot."""
        self.move_to(time)
        self._value = value
        if value is not None:
            self.slots[-1] = merged((self.slots[-1], (value, value)))

    def move_to(self, time: float) -> None:
        """Let the span end at that time."""
        if (steps := int(time // self.slot_seconds) - self.last) > 0:
            held = None if self._value is None else (self._value, self._value)
            self.slots.extend([held] * min(steps, len(self.slots)))
            self.last += steps
