"""Checks that a local adapter took the line's settings, which drivers may drop in silence."""

import os
import sys
import termios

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
