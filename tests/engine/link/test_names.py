"""One wire under several names, and ports that will not do what they are asked."""

import asyncio
import os

import pytest

from custom_components.signs._engine.link import Line, Port
from custom_components.signs._engine.link.pool import same_ports
from emulator import Bus, Combi, FokGyem, Rfc2217Port
from tests.support.checks import fails
from tests.support.rig import until


@pytest.fixture
async def two_names(rig, tmp_path):
    """A sign on an adapter's lasting name, and its neighbour on the numbered one."""
    first = await rig.add("combi", pty=True, load=False)
    (numbered := tmp_path / "ttyUSB0").symlink_to(first.port.link)
    second = await rig.add("combi", beside=first, address=2, url=str(numbered), load=False)
    return first, second, numbered


@pytest.mark.real_time
async def test_two_names_of_an_adapter_that_was_absent_share_it(two_names):
    first, second, numbered = two_names
    first.port.close()
    numbered.unlink()
    await first.load()
    await until(lambda: first.connection == second.connection == "off")
    await first.port.start()
    numbered.symlink_to(first.port.link)
    await asyncio.gather(first.show("A"), second.show("B"))
    assert (first.text, second.text) == ("A", "B")


@pytest.mark.real_time
async def test_bytes_follow_a_name_that_is_renumbered(rig, two_names):
    first, second, numbered = two_names
    await first.load()
    await asyncio.gather(first.show("A"), second.show("B"))
    stranger = Combi(address=1)
    other = await rig.port(stranger, second.device, pty=True)
    first.bus.devices.remove(second.device)
    first.port.close()
    numbered.unlink()
    numbered.symlink_to(other.link)
    await first.port.start()
    for turn in "12":
        await second.show(f"D{turn}")
        await first.show(f"C{turn}")
    assert (first.text, second.text, stranger.text) == ("C2", "D2", "")


async def test_a_host_and_its_address_share_one_connection(rig):
    first = await rig.add("combi")
    first.port.serves_one = True
    url = f"tcp://localhost:{first.port.number}"
    second = await rig.add("combi", beside=first, address=2, url=url)
    await asyncio.gather(first.show("A"), second.show("B"))
    assert (first.text, second.text, first.port.accepted) == ("A", "B", 1)


async def test_same_ports_looks_up_hosts():
    urls = ("socket://127.0.0.1:1", "rfc2217://LOCALHOST:1", "socket://127.0.0.1:2")
    ports = [Port(url, Line(9600)) for url in urls]
    assert await same_ports(Port("socket://localhost:1", None), ports) == set(ports[:2])


async def test_an_rfc2217_server_without_space_parity_is_an_error(rig):
    device = FokGyem(address=1)
    rig.ports.append(gateway := await Rfc2217Port(Bus(device)).start())
    gateway.parities.remove("space")
    sign = await rig.add("fokgyem", url=gateway.device)
    with fails("port_failed_kept", "space parity"):
        await sign.show("A")
    assert gateway.bus.bytes_received == 0
    gateway.parities.add("space")
    await until(lambda: device.flips)


@pytest.mark.real_time
async def test_a_driver_that_drops_the_parity_is_an_error(rig, monkeypatch):
    # A pseudo-terminal drops it too; here it passes for a USB adapter.
    monkeypatch.setattr(os, "major", lambda device: 188)
    sign = await rig.add("fokgyem", pty=True)
    with fails("port_failed_kept", "space parity"):
        await sign.show("A")
    plain = await rig.add("combi", pty=True)
    await plain.show("B")
    assert (sign.bus.bytes_received, plain.text) == (0, "B")


@pytest.mark.real_time
async def test_a_pseudo_terminal_opens_with_parity_again_and_again(rig):
    sign = await rig.add("fokgyem", pty=True)
    await sign.reload()
    await sign.show("A")
    assert sign.text == "A"
