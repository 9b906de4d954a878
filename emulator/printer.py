"""Prints emulated screens as they change."""

from collections.abc import Mapping

from .bus import Bus
from .device import Device


def print_changes(bus: Bus, names: Mapping[Device, str]) -> None:
    """Print each sign on a bus whenever it changes, and each broken rule."""
    printed = {device: device.render() for device in bus.devices}
    reported: set[str] = set()

    def on_traffic() -> None:
        for device in bus.devices:
            if (face := device.render()) != printed[device]:
                printed[device] = face
                print(f"\n{names[device]}\n{face}", flush=True)
        for error in set(bus.errors) - reported:
            reported.add(error)
            print(f"Broken rule: {error}", flush=True)

    bus.on_traffic = on_traffic
