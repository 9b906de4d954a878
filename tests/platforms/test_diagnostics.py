import json
import logging

import pytest
from pytest_homeassistant.components.diagnostics import get_diagnostics_for_config_entry

from emulator import Fault
from tests.support.checks import our_log


@pytest.mark.parametrize("kind", ["mnum", "combi"])
async def test_counters_without_text_or_addresses(rig, hass, hass_client, kind):
    sign = await rig.add(kind)
    sign.bus.faults.append(Fault.LOST)
    await sign.show("HUSH")
    await sign.call("alert", message="HUSH", id="HUSH")
    await sign.call("set_page", id="HUSH", template="HUSH")
    report = await get_diagnostics_for_config_entry(hass, hass_client, sign.entry)
    assert report["counters"]["no_answer"] == 1
    assert report["counters"]["bytes_sent"] == sign.bus.bytes_received
    assert [each["outcome"] for each in report["recent_exchanges"][:3]] == [
        "answered",
        "no_answer",
        "answered",
    ]
    assert (report["connected"], report["wishes"]["pages"]) == (True, 1)
    for secret in ("HUSH", b"HUSH".hex(" "), b"HUSH".hex(), "127.0.0.1"):
        assert secret not in json.dumps(report)


async def test_debug_logging_shows_frames_in_hex(rig, caplog):
    sign = await rig.add("mnum")
    caplog.set_level(logging.DEBUG, "custom_components.signs")
    await sign.show(12345)
    assert our_log(caplog, logging.DEBUG) == [
        f"{sign.port.device} sent 03 c7 31 31 32 33 34 35 0d",
        f"{sign.port.device} received 06",
    ]
