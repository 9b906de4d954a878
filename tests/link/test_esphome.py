"""Through serialx and aioesphomeapi, to our own stand-in for an ESPHome serial proxy."""

import asyncio

import pytest
from aioesphomeapi import api_pb2 as api
from aioesphomeapi.core import MESSAGE_TYPE_TO_PROTO

from ..support.checks import fails
from ..support.rig import until

NUMBERS = {message: number for number, message in MESSAGE_TYPE_TO_PROTO.items()}
pytestmark = pytest.mark.real_time


def varint(number):
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + varint(number >> 7)


async def read_varint(reader):
    (byte,) = await reader.readexactly(1)
    return byte if byte < 0x80 else byte & 0x7F | await read_varint(reader) << 7


class Proxy:
    """Speaks the unencrypted native API, with one port named `signs`."""

    bus = None
    baudrate = None

    def __init__(self):
        self.writers = set()

    async def serve(self, reader, writer):
        def send(message):
            body = message.SerializeToString()
            writer.write(b"\0" + varint(len(body)) + varint(NUMBERS[type(message)]) + body)

        self.writers.add(writer)
        try:
            while await reader.read(1):
                length, number = await read_varint(reader), await read_varint(reader)
                request = MESSAGE_TYPE_TO_PROTO[number].FromString(await reader.readexactly(length))
                if response := self.answer(request, send):
                    send(response)
        except ConnectionError:
            pass
        finally:
            self.writers.discard(writer)
            writer.close()

    def answer(self, request, send):
        match request:
            case api.HelloRequest():
                return api.HelloResponse(api_version_major=1, api_version_minor=16, name="proxy")
            case api.DeviceInfoRequest():
                return api.DeviceInfoResponse(serial_proxies=[api.SerialProxyInfo(name="signs")])
            case api.PingRequest():
                return api.PingResponse()
            case api.DisconnectRequest():
                return api.DisconnectResponse()
            case api.SerialProxyRequest():
                return api.SerialProxyRequestResponse(type=request.type)
            case api.SerialProxyConfigureRequest():
                self.baudrate = request.baudrate
                return api.SerialProxyRequestResponse(type=api.SERIAL_PROXY_REQUEST_TYPE_CONFIGURE)
            case api.SerialProxyWriteRequest():
                self.bus.receive(
                    request.data, lambda data: send(api.SerialProxyDataReceived(data=data))
                )
        return None


@pytest.fixture
async def proxied(rig):
    proxy = Proxy()
    server = await asyncio.start_server(proxy.serve, "127.0.0.1", 0)

    async def add(kind, name="signs"):
        url = f"esphome://127.0.0.1:{server.sockets[0].getsockname()[1]}/?port_name={name}"
        sign = await rig.add(kind, url=url, load=False)
        proxy.bus = sign.bus
        await sign.load()
        return sign, proxy

    yield add
    server.close()


async def test_delivery_resumes_after_the_proxy_restarts(proxied):
    sign, proxy = await proxied("combi")
    await sign.show("Before")
    assert (sign.text, proxy.baudrate) == ("Before", 9600)
    for writer in proxy.writers:
        writer.transport.abort()
    sign.device.power_cycle()
    await sign.comes_to_show("Before", 20)
    await sign.show("After")
    assert (sign.text, sign.connection) == ("After", "on")
    await sign.unload()
    await until(lambda: not proxy.writers, 20)


@pytest.mark.parametrize(
    ("kind", "name", "reason"),
    [("combi", "other", "does not exist"), ("fokgyem", "signs", "parity")],
)
async def test_a_port_that_cannot_serve_says_why_and_is_let_go(proxied, kind, name, reason):
    sign, proxy = await proxied(kind, name)
    with fails("port_failed_kept", reason):
        await sign.show("A")
    await sign.unload()
    await until(lambda: not proxy.writers, 20)
