"""Makes up for drivers that drop a setting in silence, or that warn at every attempt."""

import logging
import os
import sys
import termios
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import PortError
from .port import Line

# Linux's flag for mark and space parity.
_CMSPAR = 0o10000000000
_PARITY_FLAGS = {
    "odd": termios.PARENB | termios.PARODD,
    "even": termios.PARENB,
    "mark": termios.PARENB | termios.PARODD | _CMSPAR,
    "space": termios.PARENB | _CMSPAR,
}
_PSEUDO_TERMINAL_MAJORS = range(136, 144)


def is_pseudo_terminal(file: str | int) -> bool:
    """Return whether a path or descriptor is a pseudo-terminal, which has no framing."""
    return os.major(os.stat(file).st_rdev) in _PSEUDO_TERMINAL_MAJORS  # noqa: PTH116


def check_line(descriptor: int, line: Line) -> None:
    """Raise unless the driver frames bytes as asked."""
    if sys.platform != "linux" or is_pseudo_terminal(descriptor):
        return
    flags = termios.tcgetattr(descriptor)[2]
    if line.parity != "none" and flags & _PARITY_FLAGS["mark"] != _PARITY_FLAGS[line.parity]:
        raise PortError(f"the adapter cannot do {line.parity} parity")
    if flags & termios.CSIZE != getattr(termios, f"CS{line.databits}"):
        raise PortError(f"the adapter cannot do {line.databits} data bits")


# The ESPHome library's callbacks inherit this from the task that opened their connection.
_OUR_HOST: ContextVar[str | None] = ContextVar("signs_proxy", default=None)
_LIBRARY = logging.getLogger("aioesphomeapi.connection")


def _is_news(record: logging.LogRecord) -> bool:
    host = _OUR_HOST.get()
    is_ours = host and record.levelno == logging.WARNING and host in record.getMessage()
    return not is_ours or _LIBRARY.isEnabledFor(logging.DEBUG)


@contextmanager
def reported_by_us(host: str | None) -> Iterator[None]:
    """Drop the ESPHome library's warnings about this connection, since we log its outage once."""
    _LIBRARY.addFilter(_is_news)
    token = _OUR_HOST.set(host)
    try:
        yield
    finally:
        _OUR_HOST.reset(token)
