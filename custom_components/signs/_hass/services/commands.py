"""One-off commands that only some signs have: banks, the address and functions."""

from functools import partial
from typing import Any

import voluptuous as vol
from homeassistant.core import ServiceCall, ServiceResponse, SupportsResponse
from homeassistant.helpers.typing import VolDictType

from ..._engine.model.errors import MAX_CHARACTERS, InputError
from ..._engine.protocols.client import HasBanks, HasFunctions, HasSettableAddress
from .. import fields
from ..checks import Takes
from ..device_types.neighbours import async_neighbours, is_same_sign
from ..device_types.titles import title_for
from ..sign.sign import Sign
from .action import Action, Feature


def _banks(sign: Sign) -> HasBanks:
    if not isinstance(sign.client, HasBanks):
        raise InputError("no_banks")
    return sign.client


async def _save_bank(sign: Sign, call: ServiceCall) -> None:
    client, data = _banks(sign), call.data
    if (line := data["line"]) > sign.client.max_rows:
        raise InputError("no_such_line", line=line, rows=sign.client.max_rows)
    text = client.bank_text(fields.message_from(data), line - 1)
    effects = data.get("blink_seconds"), data.get("show_seconds")
    save = partial(client.save_bank, data["bank"], line - 1, text, *effects)
    await sign.requests.async_command(save, repeatable=True)


async def _read_bank(sign: Sign, call: ServiceCall) -> ServiceResponse:
    read = partial(_banks(sign).read_bank, call.data["bank"])
    text, row = await sign.requests.async_command(read, repeatable=True)
    return {"message": text, "line": row + 1}


async def _clear_bank(sign: Sign, call: ServiceCall) -> None:
    await sign.requests.async_command(
        partial(_banks(sign).clear_bank, call.data["bank"]), repeatable=True
    )


async def _reset_banks(sign: Sign, call: ServiceCall) -> None:
    await sign.requests.async_command(_banks(sign).reset_banks, repeatable=True)


async def _set_address(sign: Sign, call: ServiceCall) -> None:
    if not isinstance(client := sign.client, HasSettableAddress):
        raise InputError("no_settable_address")
    entry, address = sign.entry, call.data["address"]
    moved = {**sign.config, "address": address}
    neighbours = await async_neighbours(sign.hass, sign.client.channel.port, entry)

    async def move() -> None:
        # Checked and recorded inside the turn, or one call could give two signs one address.
        for other in neighbours:
            if is_same_sign(other, moved):
                raise InputError("address_in_use", address=address, other=other.title)
        await client.set_address(address)
        sign.hass.config_entries.async_update_entry(
            entry,
            title=title_for(sign.hass, moved, entry),
            data=entry.data | {"address": address},
        )

    await sign.requests.async_command(move, repeatable=True)


async def _send_function(sign: Sign, call: ServiceCall) -> ServiceResponse:
    if not isinstance(client := sign.client, HasFunctions):
        raise InputError("no_functions")
    data: bytes = call.data["data"]
    client.check_function(data)
    send = partial(client.send_function, call.data["function"], data)
    reply = await sign.requests.async_command(send, repeatable=False)
    if reply is None:
        return {"reply": None, "bytes": None}
    return {"reply": reply.decode("latin-1"), "bytes": list(reply)}


@Takes("takes_bytes")
def _function_data(value: Any) -> bytes:
    """Return text as its Latin-1 codes, and a list as byte values."""
    if isinstance(value, list):
        return bytes(map(fields.whole_number(0, 255), value))
    try:
        return fields.text(value).encode("latin-1")
    except UnicodeEncodeError:
        raise vol.Invalid("expected Latin-1 text, or a list of byte values") from None


_BANK: VolDictType = {vol.Required("bank"): fields.whole_number(0, 14)}

_bank_action = partial(Action, needs=Feature.BANKS)
ACTIONS = (
    _bank_action(
        "save_bank",
        _save_bank,
        {
            **_BANK,
            vol.Required("message"): fields.message,
            vol.Optional("line", default=1): fields.whole_number(1, MAX_CHARACTERS),
            vol.Optional("blink_seconds"): fields.whole_number(0, 255),
            vol.Optional("show_seconds"): fields.whole_number(0, 255),
        },
    ),
    _bank_action("read_bank", _read_bank, _BANK, response=SupportsResponse.ONLY),
    _bank_action("clear_bank", _clear_bank, _BANK),
    _bank_action("reset_banks", _reset_banks, {}, admin_only=True),
    Action(
        "set_address",
        _set_address,
        {vol.Required("address"): fields.whole_number(0, 255)},
        admin_only=True,
        needs=Feature.ADDRESS,
    ),
    Action(
        "send_function",
        _send_function,
        {
            vol.Required("function"): vol.In(("outputs", "keys")),
            vol.Optional("data", default=""): _function_data,
        },
        response=SupportsResponse.OPTIONAL,
        needs=Feature.FUNCTIONS,
    ),
)
