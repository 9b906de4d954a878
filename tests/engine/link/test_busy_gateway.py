"""The set-up waits for a gateway that its own last step has made busy."""

import asyncio

from emulator import Combi
from tests.support.flows import go_on, start


async def test_a_gateway_that_refuses_connections_after_the_probe(rig, hass):
    port = await rig.port(panel := Combi())
    # The probe's answer is the last that it passes on.
    port.bus.on_traffic = lambda: hass.loop.call_later(0.1, port.go_down)
    flow = asyncio.create_task(
        go_on(hass, await start(hass, "combi"), device=port.device, check=True)
    )
    await asyncio.sleep(3)
    port.bus.on_traffic = lambda: None
    await port.start()
    assert ((await flow)["step_id"], bool(panel.text)) == ("check", True)
