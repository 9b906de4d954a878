"""Runs emulated signs of one type: `python -m emulator combi --address 1 --address 2`."""

import argparse
import ast
import asyncio
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from pathlib import Path

from . import Bus, Combi, Device, FokGyem, Itext, Mnum, Nd48, PtyPort, TcpPort
from .printer import print_changes

# Each type, with its factory baud rate and bits per byte.
TYPES: dict[str, tuple[Callable[..., Device], int | None, int]] = {
    "nd48": (Nd48, 9600, 10),
    "mnum": (Mnum, None, 10),
    "combi": (Combi, 9600, 10),
    "itext": (Itext, 9600, 10),
    "fokgyem": (FokGyem, 19200, 12),
}


async def serve(arguments: argparse.Namespace) -> None:
    """Run the signs until cancelled."""
    make, baudrate, bits = TYPES[arguments.type]
    make = partial(make, **dict(arguments.set))
    # An ND48's menu and its form give addresses in hex.
    digits = "02X" if arguments.type == "nd48" else "d"
    names = {
        make(address=address): f"{arguments.type} {address:{digits}}"
        for first in arguments.address
        for address in range(first, first + arguments.count)
    }
    names = names or {make(): arguments.type}
    bus = Bus(*names, baudrate=baudrate, bits=bits)
    print_changes(bus, names)
    port = PtyPort(bus, arguments.pty) if arguments.pty else TcpPort(bus, arguments.port)
    with closing(await port.start()):
        print(f"Listening on {port.device}", flush=True)
        await asyncio.Event().wait()


def _switch(typed: str) -> tuple[str, object]:
    name, value = typed.split("=", 1)
    with suppress(ValueError, SyntaxError):
        return name, ast.literal_eval(value)
    return name, value


def main() -> None:
    """Read the command line, and run until interrupted."""
    parser = argparse.ArgumentParser(prog="python -m emulator", description=__doc__)
    parser.add_argument("type", choices=TYPES)
    parser.add_argument("--address", type=int, action="append", default=[], help="one per sign")
    parser.add_argument("--count", type=int, default=1, help="this many from each address upwards")
    parser.add_argument("--port", type=int, default=0, help="TCP port on loopback")
    parser.add_argument("--pty", type=Path, help="make this a link to a pseudo-terminal instead")
    parser.add_argument(
        "--set",
        type=_switch,
        action="append",
        default=[],
        metavar="FIELD=VALUE",
        help="a field of the sign's class, such as volan=True or ack=short",
    )
    arguments = parser.parse_args()
    try:
        TYPES[arguments.type][0](**dict(arguments.set))
    except TypeError as error:
        parser.error(str(error))
    if arguments.count < 1 or (arguments.count > 1 and not arguments.address):
        parser.error("--count takes 1 or more, and needs the first --address")
    if arguments.type == "mnum" and (arguments.address or arguments.pty):
        parser.error("an MNUM has no address and no serial port")
    with suppress(KeyboardInterrupt):
        asyncio.run(serve(arguments))


if __name__ == "__main__":
    main()
