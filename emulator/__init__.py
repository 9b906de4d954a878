"""The five signs, written from their manuals; imports nothing from the integration."""

from ._rfc2217 import Rfc2217Port
from .bus import Bus, Fault, LineSettings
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
    "LineSettings",
    "Mnum",
    "Nd48",
    "PtyPort",
    "Rfc2217Port",
    "TcpPort",
]
