"""Asks a range of addresses on one line, and works out who answered.

Waiting for each address's slowest answer would take many minutes. So the sweep waits only briefly,
but listens all the time, and sends nothing while bytes are still coming in. A slow answer may
still meet a later probe, which spoils both. The addresses that were asked around such garbage, or
before an answer that names no sender, are asked again at the end with the full wait.
"""

import asyncio
import math
from collections.abc import Callable, Sequence

from ..link import Channel
from .search import Search

# Longer than any reply.
_KEPT_BYTES = 1024
# An adapter passes a long answer on in pieces, with gaps shorter than this.
_END_OF_ANSWER_SECONDS = 0.05
# Many adapters emit one of these as they turn from sending to listening.
_IDLE_BYTES = b"\x00\xff"
_SHORTEST_ANSWER = 2

# Takes the share of the sweep that is done.
type OnProgress = Callable[[float], None]
# Takes the addresses that may have answered so far, and the count of answers.
type OnAnswer = Callable[[Sequence[int], int], None]


class Sweep:
    """One turn on the wire for each address, so that working signs go on working."""

    def __init__(self, channel: Channel, search: Search, pause: float, on_answer: OnAnswer) -> None:
        self._channel = channel
        self._search = search
        self._pause = pause
        self._on_answer = on_answer
        self._now = asyncio.get_running_loop().time
        self._gaps_in_late_seconds = math.ceil(search.late_seconds / search.gap_seconds)
        # The address of each probe so far.
        self._asked: list[int] = []
        self._received = self._since_probe = b""
        self._last_byte_at = -math.inf
        self._heard: set[int] = set()
        self._near_garbage: set[int] = set()
        self._bytes_to_recover = 0
        # For each answer that names no sender, who may have given it, the likeliest first.
        self._suspects: list[list[int]] = []

    async def run(self, addresses: Sequence[int], on_progress: OnProgress) -> set[int]:
        """Return the addresses that answered."""
        with self._channel.overhearing(self._hear):
            for number, address in enumerate(addresses, 1):
                await self._ask(address)
                on_progress(number / (len(addresses) + 1))
            for _ in range(self._gaps_in_late_seconds):
                async with self._channel:
                    await self._listen()
        while self._bytes_to_recover > 0:
            # Until the signs have recovered, or they would miss the second asking too.
            self._bytes_to_recover -= sum(map(len, self._search.probes(addresses[-1])))
            await self._answers_alone(addresses[-1])
        await self._ask_again()
        return self._heard

    @property
    def _recently_asked(self) -> list[int]:
        """Return the addresses whose answer may still come, the latest first."""
        return self._asked[::-1][: self._gaps_in_late_seconds + 1]

    async def _ask(self, address: int) -> None:
        async with self._channel:
            for frame in self._search.probes(address):
                await self._wait_for_silence()
                await self._channel.send(frame, pause=self._pause)
                self._asked.append(address)
                if self._bytes_to_recover > 0:
                    self._bytes_to_recover -= len(frame)
                    self._near_garbage.add(address)
                await self._listen(echo=frame)

    async def _listen(self, echo: bytes = b"") -> None:
        self._since_probe = b""
        await self._channel.listen(self._search.gap_seconds)
        await self._wait_for_silence()
        unexplained = self._search.without_answers(self._since_probe.replace(echo, b""))
        if len(unexplained.strip(_IDLE_BYTES)) >= _SHORTEST_ANSWER:
            self._near_garbage.update(self._recently_asked)
            self._bytes_to_recover = self._search.bytes_to_recover

    async def _wait_for_silence(self) -> None:
        silence = max(self._pause, _END_OF_ANSWER_SECONDS)
        # A line that is never silent must not be held for ever.
        latest = self._now() + self._search.late_seconds
        while (left := min(self._last_byte_at + silence, latest) - self._now()) > 0.001:
            await self._channel.listen(left)

    def _note_bytes(self, data: bytes) -> None:
        self._last_byte_at = self._now()
        self._since_probe = (self._since_probe + data)[-_KEPT_BYTES:]

    def _hear(self, data: bytes) -> None:
        self._note_bytes(data)
        self._received = (self._received + data)[-_KEPT_BYTES:]
        if not (self._asked and (heard := self._search.heard(self._received, self._asked[-1]))):
            return
        if self._search.names_sender:
            # A neighbour's answers are heard too.
            if new := heard.intersection(self._asked) - self._heard:
                self._heard |= new
                self._on_answer(sorted(self._heard), len(self._heard))
        else:
            # It may answer any recent probe, or a neighbour's poll.
            self._suspects.append(self._recently_asked)
            self._received = b""
            self._on_answer(sorted(set().union(*self._suspects)), len(self._suspects))

    async def _ask_again(self) -> None:
        asked = set(self._heard)
        for suspects in (*self._suspects, *([address] for address in sorted(self._near_garbage))):
            for address in (address for address in suspects if address not in asked):
                asked.add(address)
                if await self._answers_alone(address):
                    self._heard.add(address)
                    if self._search.names_sender:
                        self._on_answer(sorted(self._heard), len(self._heard))
                    break

    async def _answers_alone(self, address: int) -> bool:
        """Ask, and keep the wire until any answer must be this address's."""
        search, channel, has_answered = self._search, self._channel, False
        async with channel:
            with channel.overhearing(self._note_bytes):
                for frame in search.probes(address):
                    self._since_probe = b""
                    await channel.send(frame, pause=self._pause)
                    for _ in range(self._gaps_in_late_seconds + 1):
                        await channel.listen(search.gap_seconds)
                        if address in search.heard(self._since_probe, address):
                            has_answered = True
                            break
                    await self._wait_for_silence()
        return has_answered
