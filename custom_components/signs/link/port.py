"""Where a sign is connected, and at what speed."""

import os
import re
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from serialx import Parity, redact_uri

PARITIES = {parity.name.lower(): parity for parity in Parity}
TCP_SCHEMES = ("socket", "tcp", "rfc2217")
_ESPHOME_PORT = 6053
_URL = re.compile(r"[\w-]+://[^\s'\"]+")
_CREDENTIALS = re.compile(r"(?<=://)[^/?]*@")


class Line(NamedTuple):
    """The serial settings that all signs on a bus must share."""

    baudrate: int
    parity: str = "none"
    stopbits: int = 1

    @property
    def byte_seconds(self) -> float:
        """Return how long one byte occupies the wire, start bit included."""
        return (1 + 8 + (self.parity != "none") + self.stopbits) / self.baudrate


@dataclass(frozen=True, slots=True)
class Port:
    """A path or URL, with no line when the sign itself speaks TCP."""

    device: str
    line: Line | None

    @property
    def is_remote(self) -> bool:
        """Return whether a network lies between us and the sign."""
        return "://" in self.device

    @property
    def label(self) -> str:
        """Return the device as it may appear in logs and errors."""
        return redact(self.device)

    def is_well_formed(self) -> bool:
        """Return whether this is an absolute path or a URL that a sign can be behind."""
        if not self.device.isprintable():
            return False
        if not self.is_remote:
            return self.device.startswith("/")
        try:
            url = urlsplit(self.device)
            port = url.port
        except ValueError:
            return False
        if url.scheme in TCP_SCHEMES:
            return bool(url.hostname and port)
        return url.scheme in ("esphome", "esphome-hass") and bool(url.hostname)

    def wire_seconds(self, byte_count: int) -> float:
        """Return how long that many bytes occupy the wire."""
        return byte_count * self.line.byte_seconds if self.line else 0.0

    def identity(self) -> str:
        """Return a name that all spellings of this port share; reads the disk."""
        if not self.is_remote:
            return os.path.realpath(self.device)
        url = urlsplit(self.device)
        if url.scheme in TCP_SCHEMES:
            return f"tcp://{url.hostname}:{url.port}"
        selectors = sorted(pair for pair in parse_qsl(url.query) if pair[0].startswith("port_"))
        return f"{url.scheme}://{url.hostname}:{url.port or _ESPHOME_PORT}{url.path}{selectors}"


def redact(text: str) -> str:
    """Return the text with the keys and passwords of any URL in it hidden."""
    return _URL.sub(lambda url: _CREDENTIALS.sub("", redact_uri(url[0])), text)
