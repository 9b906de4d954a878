"""The set-up waits for a gateway that its own last step has made busy."""

import asyncio

from emulator import Combi
from tests.support.flows import go_on, start


async def test_a_gateway_that_refuses_connections_after_a_picture(rig, hass):
    port = await rig.port(panel := Combi())
    check = await go_on(hass, await start(hass, "combi"), device=port.device, check=True)
    port.go_down()
    panel.power_cycle()
    flow = asyncio.create_task(go_on(hass, check, next_step_id="check_again"))
    await asyncio.sleep(3)
    await port.start()
    assert ((await flow)["step_id"], bool(panel.text)) == ("check", True)
