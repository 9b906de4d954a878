"""The real `hass` process, with signs added through their config flows."""

import asyncio
import os
import signal
import sys
from contextlib import closing
from pathlib import Path

import psutil

from demo.instance import ROOT, Instance
from emulator import Bus, Combi, TcpPort
from tests.support.dots import read_dots
from tests.support.installs import complaints
from tests.support.rig import until


def texts(showroom):
    lit = [showroom.device(kind).text for kind in ("nd48", "mnum", "combi", "itext")]
    return [*lit, read_dots(showroom.device("fokgyem").lines, 16)]


def ports_held(instance):
    """Return the sign ports that the process has open."""
    process = psutil.Process(instance.process.pid)
    links = (os.path.realpath(fd) for fd in Path(f"/proc/{process.pid}/fd").iterdir())
    outgoing = [each for each in process.net_connections("tcp") if each.laddr.port != instance.port]
    return [link for link in links if link.startswith("/dev/pts/")] + outgoing


async def test_a_yaml_automation_reaches_all_five_signs(showroom):
    api = showroom.api
    await until(lambda: showroom.device("nd48").text == "21.5C")
    await api.call("input_boolean.turn_on", "input_boolean.door")
    await until(lambda: texts(showroom) == ["OPEN"] * 5)
    await api.call("input_number.set_value", "input_number.outdoor", value=-3.2)
    await api.call("notify.send_message", "notify.itext_1_message", message="Ωmega ✓ 北京")
    await api.call("text.set_value", "text.combi_simplex_1_message", value="Tür 5€")
    await api.call("input_boolean.turn_off", "input_boolean.door")
    await until(
        lambda: texts(showroom)[:4] == ["-3.2C", "1250\n98.6", "Tur 5EUR", "OMEGA V BEIJING"]
    )
    await api.call("signs.show_image", "notify.fok_gyem_4_message", image="image.itext_1_preview")

    assert len(ports_held(showroom.instance)) == 5
    for entry in await api.get("/api/config/config_entries/entry?domain=signs"):
        await api.get(f"/api/diagnostics/config_entry/{entry['entry_id']}")
        await api.delete(f"/api/config/config_entries/entry/{entry['entry_id']}")
    assert ports_held(showroom.instance) == []
    assert list((showroom.instance.folder / ".storage").glob("signs.*")) == []


async def test_wishes_survive_a_kill_and_a_corrupt_file_stops_nothing(tmp_path):
    instance, panel, sign = Instance(tmp_path), Combi(), "notify.combi_simplex_1_message"
    instance.use_checkout()
    with closing(await TcpPort(Bus(panel, timed=False)).start()) as port:
        async with instance.running() as api:
            entry_id = await api.add_sign("combi", device=port.device)
            await api.call("signs.show", sign, message="KEPT")
            await api.call("signs.alert", sign, message="HELD", id="held")
            store, entries = (
                tmp_path / ".storage" / name
                for name in (f"signs.{entry_id}", "core.config_entries")
            )
            await until(
                lambda: (
                    store.exists()
                    and "HELD" in store.read_text()
                    and entry_id in entries.read_text()
                )
            )
            await until(
                lambda: instance.tokens["refresh_token"] in (tmp_path / ".storage/auth").read_text()
            )
            instance.process.kill()
        panel.power_cycle()
        async with instance.running() as api:
            await until(lambda: panel.text == "HELD")
            await api.call("signs.dismiss", sign)
            assert panel.text == "KEPT"
        assert complaints(instance.log) == []
        store.write_text(store.read_text()[:100])
        async with instance.running() as api:
            await api.call("signs.show", sign, message="ALIVE")
            assert panel.text == "ALIVE"


async def test_the_demo_prints_its_address_and_screens_and_stops_cleanly():
    command = sys.executable, "-m", "demo", "--port", "0"
    demo = await asyncio.create_subprocess_exec(*command, cwd=ROOT, stdout=asyncio.subprocess.PIPE)
    try:
        printed = (await demo.stdout.readuntil(b"Ctrl-C")).decode()
        (hass,) = psutil.Process(demo.pid).children()
        folder = hass.cwd()
        listening = [
            each.laddr.ip for each in hass.net_connections("tcp") if each.status == "LISTEN"
        ]
    finally:
        demo.send_signal(signal.SIGINT)
        await demo.communicate()
    assert "|The washing machine |" in printed
    assert "http://127.0.0.1:" in printed
    assert "password demo" in printed
    assert listening == ["127.0.0.1"]
    assert (demo.returncode, hass.is_running(), Path(folder).exists()) == (0, False, False)
