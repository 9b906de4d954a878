"""MNUM TCP-ASCII scripts: text and tokens, closed by a terminator."""

TERMINATORS = {
    "cr": b"\x0d",
    "lf": b"\x0a",
    "cr_lf": b"\x0d\x0a",
    "lf_cr": b"\x0a\x0d",
    "dle": b"\x10",
    "etb": b"\x17",
    "dle_etb": b"\x10\x17",
    "etb_dle": b"\x17\x10",
}
REPLIES = ("ack", "ack_terminator", "none")
# DTPM and Modbus, the board's other protocols.
RESERVED_PORTS = (53, 502)
MAX_LINES = 8

ACK = b"\x06"
BLINK = b"\x03\xa0"


def line(number: int) -> bytes:
    """Return the token that moves to a line, from 1."""
    return b"\x03\xc7%d" % number


def color(code: int) -> bytes:
    """Return the token that colours the text after it, from 1."""
    return b"\x03\xa1%d" % code


def brightness(percent: int) -> bytes:
    """Return the brightness token; it has no end mark, so a line token must follow."""
    return b"\x03\xd0%d" % percent


def frame(script: bytes, terminator: str) -> bytes:
    """Return a script as a frame."""
    return script + TERMINATORS[terminator]


def find_ack(received: bytes, reply: str, terminator: str) -> bool | None:
    """Return True once the whole acknowledgement is among the bytes."""
    expected = ACK + TERMINATORS[terminator] if reply == "ack_terminator" else ACK
    return expected in received or None
