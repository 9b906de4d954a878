"""Where a sign is connected, and at what speed."""

import os
import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from serialx import Parity

PARITIES = {parity.name.lower(): parity for parity in Parity}
TCP_SCHEMES = ("socket", "tcp", "rfc2217")
_ESPHOME_PORT = 6053
_CREDENTIALS = re.compile(r"(?<=://)[^?]*@")
# A secret may hold anything, and its name may be mistyped, so only a harmless name ends it.
_SECRET = re.compile(r"(?is)((?:key|psk|pass\w*)\s*=).*?(?=&(?:port_\w+|mode)=|$)")
# An ESPHome key is 32 bytes in base64, whatever name it was pasted under.
_BARE_KEY = re.compile(r"(?i)(?:[a-z0-9+/]|%2b|%2f){43}(?:=|%3d)")
_ESPHOME_KEY = re.compile(r"(?<=[?&])(?:key|noise_psk)=[^&]*")


class Line(NamedTuple):
    """The serial settings that all signs on a bus must share."""

    baudrate: int
    parity: str = "none"
    stopbits: int = 1
    databits: int = 8

    @property
    def byte_seconds(self) -> float:
        """Return how long one byte occupies the wire, start bit included."""
        return (1 + self.databits + (self.parity != "none") + self.stopbits) / self.baudrate


@dataclass(frozen=True, slots=True)
class Port:
    """A path or URL, with no line when the sign itself speaks TCP."""

    device: str
    line: Line | None

    @property
    def connection_key(self) -> Hashable:
        """Return all that two names of one wire must share to use one connection."""
        pairs = self.url.partition("?")[2].split("&") if self.is_remote else []
        options = sorted(pair for pair in pairs if not pair.startswith("port_"))
        return (self.line, self.scheme.replace("tcp", "socket"), *filter(None, options))

    @property
    def scheme(self) -> str:
        """Return the URL's scheme, or nothing for a path."""
        return self.device.partition("://")[0].lower() if self.is_remote else ""

    @property
    def host(self) -> str | None:
        """Return the host that we connect to ourselves."""
        is_direct = self.scheme in (*TCP_SCHEMES, "esphome")
        return urlsplit(self.device).hostname if is_direct else None

    @property
    def sets_line(self) -> bool:
        """Return whether the line's settings are ours to choose, and not a gateway's."""
        return self.line is not None and self.scheme not in ("socket", "tcp")

    @property
    def is_remote(self) -> bool:
        """Return whether a network lies between us and the sign."""
        return "://" in self.device

    @property
    def label(self) -> str:
        """Return the device as it may appear in logs and errors."""
        return redact(self.device)

    @property
    def url(self) -> str:
        """Return the device as serialx needs it, which would read a key's `+` as a space."""
        return _ESPHOME_KEY.sub(lambda key: key[0].strip().replace("+", "%2B"), self.device)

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
    text = _SECRET.sub(r"\1REDACTED", _BARE_KEY.sub("REDACTED", text))
    return _CREDENTIALS.sub("", text)
