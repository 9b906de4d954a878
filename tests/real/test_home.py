"""The real `hass` process with areas, labels, groups, scenes, Assist and the recorder."""

import sqlite3
from contextlib import closing
from io import BytesIO

import aiohttp
import pytest
import yaml
from PIL import Image

from demo.instance import Instance
from emulator import Bus, Combi, FokGyem, Nd48, TcpPort
from tests.support.guide import configuration
from tests.support.installs import complaints
from tests.support.rig import text_on, until

WORDS = {
    "en": {"on": "turn on the {}", "id": "message"},
    "hu": {"on": "kapcsold be a {}", "id": "uzenet"},
}


class Home:
    """Does what its owner does in the UI."""

    def __init__(self, instance, api):
        self.instance, self.api = instance, api
        self.token = instance.tokens["access_token"]

    async def ask(self, command, **data):
        async with (
            aiohttp.ClientSession(self.instance.url) as session,
            session.ws_connect("/api/websocket") as connection,
        ):
            await connection.receive_json()
            for message in (
                {"type": "auth", "access_token": self.token},
                {"id": 1, "type": command, **data},
            ):
                await connection.send_json(message)
                reply = await connection.receive_json()
        if not reply["success"]:
            raise RuntimeError(reply["error"])
        return reply["result"]

    async def call(self, action, **data):
        domain, service = action.split(".")
        await self.ask("call_service", domain=domain, service=service, service_data=data)

    async def flow(self, kind, handler, *steps):
        path = f"/api/config/config_entries/{kind}"
        result = await self.api.post(path, {"handler": handler})
        for step in steps:
            result = await self.api.post(f"{path}/{result['flow_id']}", step)
        assert result["type"] == "create_entry"

    async def add(self, kind, **answers):
        """Add a sign in the hall, and return its entities' ids by domain and key."""
        entry_id = await self.api.add_sign(kind, **answers)
        own = await self.ask("config/entity_registry/list")
        own = [each for each in own if each["config_entry_id"] == entry_id]
        ids = {"entry": entry_id, "device": own[0]["device_id"]}
        place = {"area_id": "hall", "labels": ["loud"]}
        await self.ask("config/device_registry/update", device_id=ids["device"], **place)
        for each in own:
            domain = each["entity_id"].partition(".")[0]
            ids[f"{domain}.{each['translation_key']}"] = each["entity_id"]
        return ids

    async def state(self, entity_id):
        return await self.api.get(f"/api/states/{entity_id}")

    async def say(self, text):
        return (await self.ask("conversation/process", text=text))["response"]["response_type"]

    async def upload(self, picture):
        form = aiohttp.FormData()
        form.add_field("file", picture, filename="dots.png", content_type="image/png")
        headers = {"Authorization": f"Bearer {self.token}"}
        async with aiohttp.ClientSession(self.instance.url, headers=headers) as session:
            answer = await (await session.post("/api/image/upload", data=form)).json()
        return f"media-source://image_upload/{answer['id']}"


async def assist_leaves_the_signs_alone(home, words, panel, device):
    lamp = {"entity_id": "switch.lamp", "area_id": "hall"}
    await home.ask("config/entity_registry/update", **lamp)
    # The built-in sentences leave a whole area to assistants with a language model.
    whole_area = {"name": "HassTurnOn", "data": {"area": "Hall"}, "assistant": "conversation"}
    await home.api.post("/api/intent/handle", whole_area)
    assert (await home.state("switch.lamp"))["state"] == "on"
    await home.call("homeassistant.turn_on", area_id="hall")
    assert await home.say(words["on"].format("Lamp")) == "action_done"
    for key in ("quiet", "blink", "hold"):
        assert (await home.state(panel[f"switch.{key}"]))["state"] == "off"
    assert device.text == "Welcome"

    quiet = panel["switch.quiet"]
    exposed = {"assistants": ["conversation"], "entity_ids": [quiet], "should_expose": True}
    await home.ask("homeassistant/expose_entity", **exposed)
    name = (await home.state(quiet))["attributes"]["friendly_name"]
    assert await home.say(words["on"].format(name)) == "action_done"
    await until(lambda: device.text == "", 20)
    await home.call("switch.turn_off", entity_id=quiet)


@pytest.mark.parametrize("language", WORDS)
async def test_a_home(tmp_path, language):
    words, combi, nd48, dots = WORDS[language], Combi(), Nd48(config_byte=True), FokGyem()
    lamp = {"name": "Lamp", "unique_id": "lamp", "turn_on": [], "turn_off": []}
    config = {
        "homeassistant": {"language": language},
        "conversation": {},
        "config": {},
        "scene": [],
        "template": [{"switch": [lamp]}],
        **configuration("recorder"),
    }
    instance = Instance(tmp_path, yaml.safe_dump(config))
    instance.use_checkout()
    ports = [await TcpPort(Bus(each, timed=False)).start() for each in (combi, nd48, dots)]
    with closing(ports[0]), closing(ports[1]), closing(ports[2]):
        async with instance.running() as api:
            home = Home(instance, api)
            await home.ask("config/area_registry/create", name="Hall")
            await home.ask("config/label_registry/create", name="Loud")
            panel = await home.add("combi", device=ports[0].device)
            display = await home.add("nd48", device=ports[1].device, config_byte=True)
            bus_sign = await home.add("fokgyem", device=ports[2].device)
            assert panel["notify.message"].endswith(words["id"])
            await home.call("signs.show", entity_id=panel["text.message"], message="Welcome")
            await assist_leaves_the_signs_alone(home, words, panel, combi)

            members = [panel["notify.message"], bus_sign["notify.message"]]
            group = {"name": "Family", "entities": members}
            await home.flow("flow", "group", {"next_step_id": "notify"}, group)
            await home.call("signs.alert", entity_id="notify.family", id="gas", message="Gas")
            assert (combi.text, text_on(dots), nd48.text) == ("Gas", "Gas", "")
            await home.call("signs.dismiss", label_id="loud")
            event = (await home.state(panel["event.alert"]))["attributes"]
            assert (event["event_type"], event["id"]) == ("dismissed", "gas")

            await home.flow(
                "options/flow", panel["entry"], {"notify_as": "alert", "notify_seconds": 2}
            )
            # An action waits for the reload that new options bring.
            await home.call("signs.dismiss", device_id=panel["device"])
            await home.call("notify.send_message", entity_id="notify.family", message="Bell")
            await until(lambda: combi.text == "Bell", 20)
            await until(lambda: combi.text == "Welcome", 20)

            kept = [panel["text.message"], panel["switch.quiet"]]
            await home.call("scene.create", scene_id="before", snapshot_entities=kept)
            await home.call("signs.show", area_id="hall", message="12")
            await home.call("scene.turn_on", entity_id="scene.before")
            assert (combi.text, nd48.text) == ("Welcome", "12")

            Image.new("1", (96, 7), 1).save(picture := BytesIO(), "PNG")
            image = {"media_content_id": await home.upload(picture.getvalue())}
            await home.call("signs.show_image", area_id="hall", image=image)
            await home.call("signs.set_brightness", area_id="hall", brightness=50)
            assert dots.lines == ["#" * 96] * 7
            assert float((await home.state(display["number.brightness"]))["state"]) == 50
            with pytest.raises(RuntimeError, match="no_pictures"):
                await home.call("signs.show_image", device_id=panel["device"], image=image)
            with pytest.raises(RuntimeError, match="no_sign_targeted"):
                await home.call("signs.show", entity_id="switch.lamp", message="Lost")

    with closing(sqlite3.connect(tmp_path / "home-assistant_v2.db")) as database:
        recorded = {row[0] for row in database.execute("SELECT entity_id FROM states_meta")}
    assert panel["event.alert"] in recorded
    assert {panel["sensor.showing"], panel["image.preview"]} & recorded == set()
    assert [each for each in complaints(instance.log) if "websocket_api" not in each] == []
