"""What a line's unanswered frames say about the line itself."""

import math

# The times of two answers on a line that followed each other.
type Gap = tuple[float, float]


class Silences:
    """A silent sign may be dead or the whole line deaf, and only later answers tell which."""

    def __init__(self) -> None:
        # Those found silent since the last answer from anybody, and when.
        self._found_at: dict[object, float] = {}
        # The gap in which each silent sign last failed.
        self._gaps: dict[object, Gap] = {}

    @property
    def unanswered_since(self) -> float:
        """Return since when the line has been asked in vain, or infinity."""
        return min(self._found_at.values(), default=math.inf)

    def note_silent(self, asker: object, now: float) -> None:
        self._found_at.setdefault(asker, now)

    def note_answer(self, asker: object, since: float, until: float) -> Gap | None:
        """Return the gap in which the line may have been deaf, if this sign was silent in one."""
        self._gaps |= dict.fromkeys(self._found_at, (since, until))
        self._found_at.clear()
        return self._gaps.pop(asker, None)

    def forget(self, asker: object) -> None:
        """Drop a sign that has left the line."""
        self._found_at.pop(asker, None)
        self._gaps.pop(asker, None)
