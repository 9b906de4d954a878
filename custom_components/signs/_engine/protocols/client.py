"""What every protocol's client provides, and what some provide besides."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Protocol, runtime_checkable

from ..layout.surface import Surface
from ..link import Channel, Line, Port
from ..model.capabilities import Capabilities
from ..model.message import Content, Message
from ..model.screen import Row, Screen, text_of

# A config entry's data and options together.
type Config = Mapping[str, Any]

_TIMES = ("page_seconds", "scroll_seconds", "refresh_seconds", "notify_seconds")


class Client(ABC):
    """Talks to one sign; its coroutines run during that sign's turn on the link."""

    model: ClassVar[str]
    manufacturer: ClassVar[str | None] = None
    # Its own settings that have no bearing on what it makes of a broadcast.
    exchange_settings: ClassVar[tuple[str, ...]] = ()

    capabilities: Capabilities
    is_broadcast = False

    def __init__(self, config: Config, channel: Channel) -> None:
        self.channel = channel
        # Each setting and option that the sign would not take; it is not sent again unasked.
        self.refused: set[tuple[str, str]] = set()
        ignored = {"address", "device", *_TIMES, *self.exchange_settings}
        self._drawing = {key: config[key] for key in config.keys() - ignored}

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

    def follows(self, broadcast: Client) -> bool:
        """Return whether this sign shows a broadcast just as its sender laid it out."""
        return self._drawing == broadcast._drawing and not (self.refused or self.may_be_mid_upload)

    async def press(self, button: str) -> None:
        """Run one of `capabilities.buttons`."""
        raise NotImplementedError(button)

    def forget(self, *, overwritten: bool = False) -> None:  # noqa: B027
        """Stop trusting what the sign displays: it may have lost power, or been overwritten."""


def rows_to_write(known: Mapping[int, Row], rows: Sequence[Row]) -> list[int]:
    """Return the rows that changed; for a screen that is asked for again, those with text."""
    changed = [number for number, row in enumerate(rows) if known.get(number) != row]
    return changed or [number for number, row in enumerate(rows) if text_of(row).strip()] or [0]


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
