"""What the set-up flows need to know about a device type."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, NamedTuple

from homeassistant.core import HomeAssistant
from homeassistant.helpers import selector

from ..._engine.link import PARITIES, Line
from ..._engine.protocols.check import Check
from ..._engine.protocols.client import Client, Config
from ..._engine.protocols.search import Search
from . import style as styles
from .field import Dropdown, Field, FormError

BAUD_RATES = (300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 38400, 57600, 115200)
DEVICE = Field("device", selector.SerialPortSelector())


class Framing(NamedTuple):
    """How a sign's frames begin and end, which tells whether a neighbour may take them."""

    # None stands for any bytes.
    start: bytes | None = None
    end: bytes | None = None
    # The pairs of bytes that may follow the start.
    openings: set[bytes] | None = None


class Form:
    """A device type's questions, and its client."""

    client: ClassVar[type[Client]]
    fields: ClassVar[Sequence[Field]]
    # The defaults for messages, which are options; a page may also have `page_style`.
    style: ClassVar[Sequence[Field]] = (styles.ALIGN, styles.DECIMALS, styles.OVERFLOW)
    page_style: ClassVar[Sequence[Field]] = (styles.BLINK,)
    pace: ClassVar[Sequence[Field]] = (styles.PAGE_SECONDS, styles.SCROLL_SECONDS)
    # Our readings of the manual, which are options so that an owner can switch them.
    readings: ClassVar[Sequence[Field]] = ()
    # The refresh interval that the set-up suggests; None for a type that is better without.
    suggested_refresh: ClassVar[int | None] = 60
    # What only the probe can tell, as it is taken for a sign that stays silent. It is stored in the
    # entry's data; an option of the same name overrules it.
    unprobed: ClassVar[Mapping[str, Any]] = {}
    # The defaults that count in the fingerprint of a stored picture. Never add one: that would
    # change every stored fingerprint.
    fingerprinted_defaults: ClassVar[frozenset[str]] = frozenset(
        {"address", "baudrate", "parity", "stopbits"}
        | {"page_seconds", "scroll_seconds", "refresh_seconds"}
    )
    check: ClassVar[Check]
    # None for a type that cannot be found by asking on a port.
    search: ClassVar[Search | None] = None
    # The fields that a search cannot find out, and so asks for.
    size_fields: ClassVar[Sequence[str]] = ()
    # Whether a new sign's address may be a list or a range of hex bytes.
    takes_address_list: ClassVar[bool] = False

    @property
    def options(self) -> list[Field]:
        readings = (replace(field, section="readings") for field in self.readings)
        return [
            *self.style,
            styles.DECIMAL_MARK,
            styles.HOURS,
            *self.pace,
            styles.REFRESH_SECONDS,
            styles.NOTIFY_AS,
            styles.NOTIFY_SECONDS,
            *readings,
        ]

    @property
    def defaults(self) -> dict[str, Any]:
        """Return every setting that has a default."""
        fields = (*self.fields, *self.options, styles.SCROLL_SECONDS)
        defaults = {field.name: field.default for field in fields if field.default is not None}
        return defaults | dict(self.unprobed)

    def checked(self, data: dict[str, Any]) -> dict[str, Any]:
        """Return the answers in their stored spelling, or raise `FormError`."""
        data = data | {"device": data["device"].strip()}
        if not self.client.port(data).is_well_formed():
            raise FormError("invalid_device", "device")
        return data

    def doubts(self, config: Config) -> Iterator[FormError]:
        """Yield what the manual has no value for, which the owner may still insist on."""
        yield from ()

    def framing(self, config: Config) -> Framing:
        """Return what this sign's frames look like to its neighbours."""
        return Framing()

    def may_accept(self, config: Config, framing: Framing) -> bool:
        """Return whether this sign may take a neighbour's frames for its own."""
        return False

    def pause_seconds(self, config: Config) -> float:
        """Return the silence that this sign needs around every frame on its line."""
        return 0

    async def async_prepare(self, hass: HomeAssistant, config: Config) -> None:
        """Read from disk what a client with these settings needs; call it before making one."""

    def trials(self, data: Config) -> Iterator[Mapping[str, Any]]:
        """Yield the changes to the settings that the probe tries, until one is answered."""
        yield {}

    def unanswered(self, data: Config) -> dict[str, Any]:
        """Return what to store after silence; what a probe once learnt stays."""
        return {key: value for key, value in self.unprobed.items() if key not in data}

    def title(self, data: Config) -> str:
        """Return a new sign's name."""
        return f"{self.client.model} {data['address']}"


def line_fields(factory: Line, *, fixed: bool = False) -> tuple[Field, ...]:
    """Return the serial settings; a baud rate that the manual fixes is tucked away too."""
    databits = () if fixed else (Field("databits", Dropdown((7, 8)), factory.databits, "line"),)
    return (
        Field("baudrate", Dropdown(BAUD_RATES), factory.baudrate, "line" if fixed else None),
        Field("parity", Dropdown(tuple(PARITIES), "parity"), factory.parity, "line"),
        Field("stopbits", Dropdown((1, 2)), factory.stopbits, "line"),
        *databits,
    )
