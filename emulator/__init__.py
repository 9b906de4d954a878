"""The five signs, written from their manuals; imports nothing from the integration."""

from .bus import Bus, Fault
from .combi import Combi
from .device import Device
from .fokgyem import FokGyem
from .itext import Itext
from .mnum import Mnum
from .nd48 import Nd48
from .ports import PtyPort, TcpPort

__all__ = [
    "Bus",
    "Combi",
    "Device",
    "Fault",
    "FokGyem",
    "Itext",
    "Mnum",
    "Nd48",
    "PtyPort",
    "TcpPort",
]
