"""Combi Simplex frames: two address digits, STX, a body, ETX."""

import re

STX = b"\x02"
ETX = b"\x03"
BLINK_MARK = b"\x05"
ACK = b"\x06"
NAK = b"\x15"

BROADCAST = 0
MAX_POSITION = 99
MAX_TEXT = 90

CLEAR = b"\x07"
# Text past the end of any screen is refused, which proves that the unit is there.
PROBE = b"%02d  " % MAX_POSITION
SAVE = b"\x0d"
FORMATS = {"1": b"\x11", "2": b"\x12", "3": b"\x13", "4": b"\x14"}
BACKGROUNDS = {"dark": b"\x0e", "light": b"\x0f"}
FUNCTIONS = {"outputs": b"\x09", "keys": b"\x0b"}


def frame(address: int, body: bytes) -> bytes:
    """Return a frame for one unit."""
    if STX in body or ETX in body:
        raise ValueError("the body holds a frame marker")
    return b"%02d" % address + STX + body + ETX


def text_body(position: int, text: bytes) -> bytes:
    """Return the body that writes text from a position, counted from 1."""
    if not (1 <= position <= MAX_POSITION and 1 <= len(text) <= MAX_TEXT):
        raise ValueError("the position or the text's length is out of range")
    return b"%02d" % position + text


def find_verdict(received: bytes, address: int) -> bytes | None:
    """Return the ACK or NAK from that unit, if it is among the bytes."""
    match = re.search(b"%02d\x02([\x06\x15])\x03" % address, received)
    return match[1] if match else None


def find_senders(received: bytes) -> set[int]:
    """Return every unit whose ACK or NAK is among the bytes."""
    return set(map(int, re.findall(rb"(\d\d)\x02[\x06\x15]\x03", received)))


def find_reply(received: bytes, address: int) -> bytes | None:
    """Return the body of any frame from that unit, if one is among the bytes."""
    match = re.search(b"%02d\x02([^\x02\x03]+)\x03" % address, received)
    return match[1] if match else None
