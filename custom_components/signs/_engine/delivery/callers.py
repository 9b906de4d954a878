"""The calls that are waiting for a sign."""

import asyncio
from collections.abc import Awaitable, Callable, Hashable, Iterable
from copy import copy
from dataclasses import dataclass
from typing import Any

from ..model.errors import MAX_WAITING_COMMANDS, InputError
from ..model.wishes import Key


@dataclass(slots=True, eq=False)
class Waiter:
    """A call that returns once the screen is delivered."""

    future: asyncio.Future[None]
    # A newer call for the same slot overtakes this one.
    slot: Hashable
    # The wish that it made, or None for a setting, which nothing covers.
    key: Key | None


@dataclass(frozen=True, slots=True, eq=False)
class Command:
    """A one-off exchange, which is not kept if it fails."""

    future: asyncio.Future[Any]
    run: Callable[[], Awaitable[Any]]
    # Whether it does no harm to run it twice.
    repeatable: bool


type Caller = Waiter | Command


class Callers:
    """Keeps each caller until it has been answered."""

    def __init__(self) -> None:
        self.commands: list[Command] = []
        self.by_slot: dict[Hashable, Waiter] = {}
        self._loop = asyncio.get_running_loop()

    @property
    def waiters(self) -> list[Waiter]:
        return list(self.by_slot.values())

    @property
    def everyone(self) -> list[Caller]:
        """Return those who wait for the screen or for a command."""
        return [*self.by_slot.values(), *self.commands]

    def add_waiter(self, slot: Hashable, key: Key | None) -> Waiter:
        """Add a waiter; the one that it overtakes returns at once."""
        if overtaken := self.by_slot.get(slot):
            self.answer([overtaken])
        waiter = self.by_slot[slot] = Waiter(self._loop.create_future(), slot, key)
        return waiter

    def add_command(self, run: Callable[[], Awaitable[Any]], repeatable: bool) -> Command:
        if len(self.commands) >= MAX_WAITING_COMMANDS:
            raise InputError("too_many_commands", limit=MAX_WAITING_COMMANDS)
        self.commands.append(command := Command(self._loop.create_future(), run, repeatable))
        return command

    def answer(
        self, callers: Iterable[Caller], error: Exception | None = None, *, result: Any = None
    ) -> None:
        """Let callers return, or raise an error."""
        for caller in callers:
            if isinstance(caller, Waiter) and self.by_slot.get(caller.slot) is caller:
                del self.by_slot[caller.slot]
            elif isinstance(caller, Command) and caller in self.commands:
                self.commands.remove(caller)
            if caller.future.done():
                continue
            if error:
                # One object raised again and again would grow its traceback for ever.
                caller.future.set_exception(copy(error))
            else:
                caller.future.set_result(result)
