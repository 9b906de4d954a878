"""Reads a list of hex addresses and ranges, such as `01-08, 1F`."""

import re

from .field import FormError

_MAX_TYPED = 2000
_BYTE = r"(?:0X)?([0-9A-F]{1,2})H?"
_ITEM = re.compile(rf"{_BYTE}(?:-{_BYTE})?")
_DASH = re.compile(r"\s*(?:[-\N{EN DASH}]|\.\.)\s*")
_SEPARATOR = re.compile(r"[,;\s]+")
_SEVERAL = re.compile(r"\w(?:[-\N{EN DASH},;\s]|\.\.)")


def is_address_list(typed: str) -> bool:
    """Return whether the text is meant as more than one address."""
    return bool(_SEVERAL.search(typed))


def listed_addresses(typed: str) -> list[str]:
    """Return each address once, in the order given but `00` last, or raise `FormError`."""
    error = FormError("invalid_address_list", "address")
    if len(typed) > _MAX_TYPED:
        raise error
    numbers: dict[int, None] = {}
    for item in filter(None, _SEPARATOR.split(_DASH.sub("-", typed.upper()))):
        if not (match := _ITEM.fullmatch(item)):
            raise error
        first, last = int(match[1], 16), int(match[2] or match[1], 16)
        if last < first:
            raise error
        numbers |= dict.fromkeys(range(first, last + 1))
    # The picture check runs on the first, and would prove no address on the broadcast one.
    return [f"{number:02X}" for number in sorted(numbers, key=lambda number: number == 0)]
