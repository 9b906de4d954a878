"""Through a real gateway that we did not write: ser2net, in front of a pseudo-terminal."""

import asyncio
import shutil
import socket
import termios
from contextlib import suppress

import psutil
import pytest
from homeassistant.exceptions import HomeAssistantError

from tests.support.rig import SERIAL, SETTINGS, RiggedSign, until

SER2NET = shutil.which("ser2net") or shutil.which("ser2net", path="/usr/sbin")
pytestmark = [
    pytest.mark.real_time,
    pytest.mark.skipif(not SER2NET, reason="ser2net is not installed"),
]


class Gateway:
    def __init__(self, scheme, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.number = probe.getsockname()[1]
        self.url = f"{scheme}://127.0.0.1:{self.number}"
        self._accepter = "telnet(rfc2217),tcp" if scheme == "rfc2217" else "tcp"
        self._config = folder / "ser2net.yaml"
        self._process = None

    async def start(self, terminal):
        self._config.write_text(
            "connection: &sign\n"
            f"  accepter: {self._accepter},127.0.0.1,{self.number}\n"
            f"  connector: serialdev(nouucplock),{terminal.device},2400n81,local\n"
        )
        self._process = await asyncio.create_subprocess_exec(
            SER2NET, "-n", "-u", "-c", self._config
        )
        listening = psutil.Process(self._process.pid).net_connections
        await until(lambda: any(each.laddr.port == self.number for each in listening()))

    async def kill(self):
        with suppress(ProcessLookupError):
            self._process.kill()
        await self._process.wait()


async def keep_calling(sign: RiggedSign):
    for value in range(10_000):
        with suppress(HomeAssistantError):
            await sign.show(value)
        await asyncio.sleep(0.02)


@pytest.mark.parametrize("scheme", ["socket", "rfc2217"])
@pytest.mark.parametrize("kind", SERIAL)
async def test_killed_and_restarted_mid_traffic(rig, tmp_path, scheme, kind):
    gateway = Gateway(scheme, tmp_path)
    # A pseudo-terminal has no parity bit to set.
    sign = await rig.add(kind, pty=True, url=gateway.url, parity="none", load=False)
    await gateway.start(sign.port)
    try:
        await sign.load()
        await sign.show("ONE")
        await sign.comes_to_show("ONE")
        asked = getattr(termios, f"B{SETTINGS[kind]['baudrate']}")
        assert sign.port.speed == (asked if scheme == "rfc2217" else termios.B2400)

        traffic = asyncio.create_task(keep_calling(sign))
        await asyncio.sleep(0.4)
        await gateway.kill()
        await until(lambda: sign.connection == "off")
        traffic.cancel()
        with pytest.raises(HomeAssistantError):
            await sign.show("TWO")
        sign.bus.break_line()
        await gateway.start(sign.port)
        await sign.comes_to_show("TWO")
        await until(lambda: sign.connection == "on")
        await sign.unload()
    finally:
        await gateway.kill()
