"""Runs the demo until Ctrl-C: `scripts/demo [--port N]`."""

import argparse
import asyncio
import signal
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from emulator.printer import print_changes

from .instance import PASSWORD, USERNAME
from .showroom import DASHBOARD, emulated_buses, open_showroom, prepare


async def run(folder: Path, port: int) -> None:
    """Start everything, say how to get in, and wait."""
    task = asyncio.current_task()
    assert task is not None
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        # Only the first signal cancels; a second must not cut the clean-up short.
        asyncio.get_running_loop().add_signal_handler(
            number, lambda: task.cancelling() or task.cancel()
        )
    buses, instance = emulated_buses(), prepare(folder, port)
    for name, bus in buses.items():
        print_changes(bus, {bus.devices[0]: name})
    print("Starting Home Assistant...", flush=True)
    async with open_showroom(instance, buses) as showroom:
        await showroom.show_live_boards()
        await showroom.show_pictures()
        print(
            f"\nOpen {instance.url}{DASHBOARD} and log in as {USERNAME} with password {PASSWORD}."
        )
        print("Ctrl-C stops it; nothing is kept.", flush=True)
        await instance.wait_until_stopped()
        raise SystemExit(f"Home Assistant stopped:\n{instance.log}")


def main() -> None:
    """Read the command line, and run in a folder that is removed afterwards."""
    parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
    parser.add_argument("--port", type=int, default=8123, help="a free one is taken if it is busy")
    port = parser.parse_args().port
    with TemporaryDirectory(prefix="signs-demo-") as folder, suppress(asyncio.CancelledError):
        asyncio.run(run(Path(folder), port))
    print("\nStopped.")


if __name__ == "__main__":
    main()
