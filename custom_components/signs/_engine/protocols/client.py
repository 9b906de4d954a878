"""What every protocol's client provides, and what some provide besides."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Hashable, Mapping, Sequence
from typing import Any, ClassVar, Protocol, runtime_checkable

from ..layout.surface import Surface
from ..link import Channel, Line, Port
from ..model.capabilities import Capabilities
from ..model.message import Content, Message
from ..model.screen import Row, Screen, text_of

# A config entry's data and options together.
type Config = Mapping[str, Any]
# Makes a client forget one part of the screen, so that it is written again.
type Step = Callable[[], object]

_ANY_SCREEN = Screen()


class Client(ABC):
    """Talks to one sign; its coroutines run during that sign's turn on the link."""

    model: ClassVar[str]
    manufacturer: ClassVar[str | None] = None
    # Those of `capabilities.buttons` that put a pattern of the sign's own in place of our screen.
    pattern_buttons: ClassVar[tuple[str, ...]] = ()

    capabilities: Capabilities
    is_broadcast = False
    # Whether the last `show` left out something that a power cut would have taken.
    relied_on_memory = False

    def __init__(self, config: Config, channel: Channel) -> None:
        self.channel = channel
        # Each setting and option that the sign would not take; it is not sent again unasked.
        self.refused: set[tuple[str, str]] = set()

    @staticmethod
    def port(config: Config) -> Port:
        """Return where a sign with these settings is connected."""
        databits = config.get("databits", 8)
        line = Line(config["baudrate"], config["parity"], config["stopbits"], databits)
        return Port(config["device"], line)

    @abstractmethod
    def surface(self, sign_format: str | None) -> Surface:
        """Return the sign's face in one of its formats."""

    @property
    def max_rows(self) -> int:
        formats = self.capabilities.choices.get("format", (None,))
        return max(self.surface(name).rows for name in formats)

    @abstractmethod
    def delivery_seconds(self, rows: int) -> float:
        """Estimate how long changing that many rows occupies the link."""

    def identity(self) -> Content:
        """Return what tells this sign from its neighbours."""
        return Message.plain(self.model)

    def identity_row(self) -> Row | None:
        """Return cells to show in place of `identity`, where layout would take it for a number."""
        return None

    def choose(self, setting: str, option: str | None) -> None:
        """Note that the owner picks an option, or none, so that a refused one is tried afresh."""
        self.refused.discard((setting, option))

    async def probe(self) -> None:  # noqa: B027
        """Check that the sign answers, where it can, without changing what it shows."""

    @abstractmethod
    async def show(self, screen: Screen) -> None:
        """Make the sign display a screen, sending only what it is not known to have."""

    def shows(self, screen: Screen) -> bool:
        """Return whether the sign is known to display that screen already."""
        # Lit signs are worth telling again on request: they may have lost power unnoticed.
        return False

    def assume(self, screen: Screen) -> None:  # noqa: B027
        """Take it that the sign kept this screen while we were away."""

    @property
    def may_be_mid_upload(self) -> bool:
        """Return whether the sign may still wait for the rest of an upload."""
        return False

    def assume_cut_upload(self) -> None:  # noqa: B027
        """Take it that an upload may have been cut short before we started."""

    def erases_text(self, screen: Screen) -> bool:
        """Return whether showing a screen now would replace the text that is there."""
        return screen.dark or not screen.keeps_text

    def drawing(self, screen: Screen) -> Hashable:
        """Return the settings that decide what the sign makes of this screen's frames."""
        return None

    def follows(self, broadcast: Client, screen: Screen = _ANY_SCREEN) -> bool:
        """Return whether this sign shows a broadcast just as its sender laid it out."""
        if self.refused or self.may_be_mid_upload:
            return False
        is_same_line = self.channel.port.line == broadcast.channel.port.line
        return is_same_line and self.drawing(screen) == broadcast.drawing(screen)

    def rewrite_steps(self, screen: Screen, *, thorough: bool) -> list[Step]:
        """Return how to send a screen again; only a thorough rewrite may flicker or be slow."""
        return [self.forget]

    async def press(self, button: str) -> None:
        """Run one of `capabilities.buttons`."""
        raise NotImplementedError(button)

    def forget(self, *, overwritten: bool = False) -> None:  # noqa: B027
        """Stop trusting what the sign displays: it may have lost power, or been overwritten."""


def rows_to_write(known: Mapping[int, Row], rows: Sequence[Row]) -> list[int]:
    """Return the rows that changed; for a screen that is asked for again, those with text."""
    changed = [number for number, row in enumerate(rows) if known.get(number) != row]
    return changed or [number for number, row in enumerate(rows) if text_of(row).strip()] or [0]


def leaves_out(rows: Sequence[Row], written: Container[int], *, confirmed: bool) -> bool:
    """Return whether a write relies on memory; blank rows count where a frame may be lost."""
    skipped = [row for number, row in enumerate(rows) if number not in written]
    return any(text_of(row).strip() for row in skipped) if confirmed else bool(skipped)


@runtime_checkable
class HasBanks(Protocol):
    """A sign that stores messages; rows count from 0."""

    def bank_text(self, message: Message, row: int) -> str: ...

    async def save_bank(
        self, bank: int, row: int, text: str, blink_seconds: int | None, show_seconds: int | None
    ) -> None: ...

    async def read_bank(self, bank: int) -> tuple[str, int]: ...

    async def clear_bank(self, bank: int) -> None: ...

    async def reset_banks(self) -> None: ...


@runtime_checkable
class HasSettableAddress(Protocol):
    """A sign whose address is changed over the wire."""

    async def set_address(self, address: int) -> None: ...


@runtime_checkable
class HasFunctions(Protocol):
    """A sign with functions whose payload the user supplies."""

    def check_function(self, data: bytes) -> None: ...

    async def send_function(self, function: str, data: bytes) -> bytes | None: ...
