"""What a port's name may reveal, and what the line is set to."""

import pytest

from custom_components.signs._engine.link import Line, Port
from emulator import Bus, LineSettings, Rfc2217Port
from tests.support.checks import fails

KEY = "q83v+3Jk/Zm9vYmFyYmF6cXV4MTIzNDU2Nzg5MGFi+Q="


@pytest.mark.parametrize(
    "rest",
    [
        f"proxy/?port_name=RS485 Port&key={KEY}",
        f'proxy/?port_name=Bob\'s "bus"&noise_psk={KEY}',
        f"proxy/?port_name=Bus #2&key={KEY}",
        f"proxy/?key={KEY[:-5]}&port_name=a",
        f"proxy/?port_name=a?Key = {KEY[:-5]}",
        f"proxy/?port_name=a;encryption={KEY}",
        f"proxy/?{KEY.replace('+', '%2B').replace('=', '%3D')}",
        f"proxy/{KEY}",
        "proxy/?password=my &Zm9v phrase&port_name=a",
        "me:Zm9v/x y@proxy/?port_name=a",
    ],
)
def test_a_label_holds_no_secret_however_the_url_is_typed(rest):
    label = Port(f"esphome://{rest}", None).label
    assert (label.startswith("esphome://proxy/"), "Zm9v" in label) == (True, False)


def test_seven_data_bits_take_less_time():
    assert Line(9600, "even", 1, 7).byte_seconds == Line(9600).byte_seconds == 10 / 9600


async def test_an_ack_that_ends_like_the_probe_is_no_echo(rig):
    sign = await rig.add("mnum", reply="ack_terminator")
    assert sign.connection == "on"


async def test_a_sign_hears_only_its_own_line_settings(rig):
    rig.ports.append(port := await Rfc2217Port(Bus()).start())
    sign = await rig.add("combi", url=port.device, parity="even", load=False)
    port.bus.devices.append(sign.device)
    port.bus.listens_at[sign.device] = LineSettings(9600, "odd")
    await sign.load()
    with fails("no_answer_kept"):
        await sign.show("A")
    port.bus.listens_at[sign.device] = LineSettings(9600, "even")
    await sign.comes_to_show("A")
