"""Through serialx and aioesphomeapi, to our own stand-in for an ESPHome serial proxy."""

import asyncio
import base64
import logging
import struct
from contextlib import closing

import pytest
from aioesphomeapi import api_pb2 as api
from aioesphomeapi.core import MESSAGE_TYPE_TO_PROTO
from cryptography.exceptions import InvalidTag
from noise.connection import NoiseConnection

from emulator import Bus, TcpPort
from tests.support.checks import fails
from tests.support.flows import go_on
from tests.support.rig import until

NUMBERS = {message: number for number, message in MESSAGE_TYPE_TO_PROTO.items()}
KEY = base64.b64encode(b"\xfb\xef\xff" + bytes(range(29))).decode()
WRONG_KEY = base64.b64encode(b"\xfb\xef\xff" + bytes(29)).decode()


def varint(number):
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + varint(number >> 7)


async def read_varint(reader):
    (byte,) = await reader.readexactly(1)
    return byte if byte < 0x80 else byte & 0x7F | await read_varint(reader) << 7


class PlainFrames:
    def __init__(self, reader, writer):
        self.reader, self.writer = reader, writer

    async def greet(self):
        pass

    async def read(self):
        await self.reader.readexactly(1)
        length, number = await read_varint(self.reader), await read_varint(self.reader)
        return number, await self.reader.readexactly(length)

    def write(self, number, body):
        self.writer.write(b"\0" + varint(len(body)) + varint(number) + body)


class NoiseFrames(PlainFrames):
    async def greet(self):
        self.noise = NoiseConnection.from_name(b"Noise_NNpsk0_25519_ChaChaPoly_SHA256")
        self.noise.set_as_responder()
        self.noise.set_psks(base64.b64decode(KEY))
        self.noise.set_prologue(b"NoiseAPIInit\0\0")
        self.noise.start_handshake()
        await self._read_frame()
        handshake = await self._read_frame()
        self._write_frame(b"\x01proxy\0")
        try:
            self.noise.read_message(handshake[1:])
        except InvalidTag:
            self._write_frame(b"\x01Handshake MAC failure")
            raise ConnectionError from None
        self._write_frame(b"\0" + self.noise.write_message())

    async def read(self):
        message = self.noise.decrypt(await self._read_frame())
        return int.from_bytes(message[:2]), message[4:]

    def write(self, number, body):
        self._write_frame(self.noise.encrypt(struct.pack(">HH", number, len(body)) + body))

    async def _read_frame(self):
        header = await self.reader.readexactly(3)
        return await self.reader.readexactly(int.from_bytes(header[1:]))

    def _write_frame(self, frame):
        self.writer.write(struct.pack(">BH", 1, len(frame)) + frame)


class Proxy:
    """Speaks the native API, with one port named `signs`."""

    bus = None
    baudrate = None
    framing = PlainFrames
    is_frozen = False

    def __init__(self):
        self.writers = set()

    async def serve(self, reader, writer):
        def send(message):
            frames.write(NUMBERS[type(message)], message.SerializeToString())

        frames = self.framing(reader, writer)
        self.writers.add(writer)
        try:
            await frames.greet()
            while True:
                number, body = await frames.read()
                request = MESSAGE_TYPE_TO_PROTO[number].FromString(body)
                if not self.is_frozen and (response := self.answer(request, send)):
                    send(response)
        except ConnectionError, asyncio.IncompleteReadError:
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

    async def add(kind, name="signs", key=None):
        url = f"esphome://127.0.0.1:{server.sockets[0].getsockname()[1]}/?port_name={name}"
        if key:
            url, proxy.framing = f"{url}&key={key}", NoiseFrames
        sign = await rig.add(kind, url=url, load=False)
        proxy.bus = sign.bus
        await sign.load()
        return sign, proxy

    yield add
    server.close()
    for writer in proxy.writers:
        writer.transport.abort()


@pytest.mark.real_time
@pytest.mark.parametrize("key", [None, KEY, KEY.replace("+", "%2B")])
async def test_delivery_resumes_after_the_proxy_restarts(proxied, key):
    assert KEY.startswith("++//")
    sign, proxy = await proxied("combi", key=key)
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


@pytest.mark.real_time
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


async def test_a_proxy_that_is_down_is_named_in_plain_words(rig):
    port = await TcpPort(Bus()).start()
    port.go_down()
    with closing(port):
        sign = await rig.add("nd48", url=f"esphome://127.0.0.1:{port.number}/?port_name=signs")
        with fails("port_failed_kept", "port_name=signs: Connection refused."):
            await sign.show("A")
        await sign.unload()


async def test_a_wrong_key_is_an_error_that_does_not_show_it(proxied, caplog):
    sign, _ = await proxied("combi", key=WRONG_KEY)
    with fails("port_failed_kept", "encryption key", "key=REDACTED"):
        await sign.show("A")
    await asyncio.sleep(600)
    assert WRONG_KEY[4:20] not in caplog.text
    assert (
        len([each for each in caplog.records if each.levelno >= logging.WARNING and is_link(each)])
        == 1
    )


async def test_reconfiguring_probes_the_new_key_and_the_sign_goes_on(proxied, hass):
    sign, _ = await proxied("combi", key=KEY)
    await sign.show("Before")
    form = await sign.entry.start_reconfigure_flow(hass)
    device = sign.entry.data["device"].replace(KEY, WRONG_KEY)
    result = await go_on(hass, form, device=device)
    assert list(result["errors"].values()) == ["port_failed"]
    await sign.show("After")
    assert (sign.text, sign.connection) == ("After", "on")


async def test_a_proxy_that_vanishes_is_noticed_in_two_minutes_and_logged_once(proxied, caplog):
    sign, proxy = await proxied("nd48", key=KEY)
    await sign.show("A")
    proxy.is_frozen = True
    await asyncio.sleep(90)
    assert sign.connection == "on"
    await until(lambda: sign.connection == "off", 60)
    await asyncio.sleep(3600)
    logged = [each for each in caplog.records if each.levelno >= logging.WARNING and is_link(each)]
    assert [each.getMessage()[:12] for each in logged] == ["Cannot reach"]
    proxy.is_frozen = False
    await until(lambda: sign.connection == "on")


def is_link(record):
    return record.name.startswith(("custom_components.signs", "aioesphomeapi", "serialx"))
