"""Tells a frame that a sign ignores from a sign that is away."""

from collections.abc import Awaitable, Callable, Hashable
from contextlib import suppress

from ..link import NoAnswerError

type _Exchange = Callable[[], Awaitable[object]]

_TRIES_WHILE_ALIVE = 2
# A frame that was answered before is doubted only after this many silences in a row.
_TRUSTED_SILENCES = 2


class Guesses:
    """The frames of one sign that rest on our reading of its manual."""

    def __init__(self) -> None:
        self.answered: set[Hashable] = set()
        self._silences = 0
        self._doubted: Hashable = None

    async def is_answered(self, kind: Hashable, send: _Exchange, prove_alive: _Exchange) -> bool:
        """Send a frame, and return False if the sign is there but ignores frames of its kind."""
        if self._silences < (_TRUSTED_SILENCES if kind in self.answered else 1):
            # Silence is passed on at first, so that a dead sign costs one time-out a turn.
            try:
                await send()
            except NoAnswerError:
                self._silences, self._doubted = self._silences + 1, kind
                raise
            return self._note_answer(kind)
        for _ in range(_TRIES_WHILE_ALIVE):
            await prove_alive()
            with suppress(NoAnswerError):
                await send()
                return self._note_answer(kind)
        await prove_alive()
        return False

    def _note_answer(self, kind: Hashable) -> bool:
        # Only a frame that was in doubt clears the doubt: an earlier one may be answered each turn.
        if kind == self._doubted:
            self._silences = 0
        self.answered.add(kind)
        return True
