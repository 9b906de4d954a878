"""A home's areas, groups and events."""

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import floor_registry as fr
from homeassistant.helpers import label_registry as lr
from pytest_homeassistant.common import MockConfigEntry


def put_in_hall(hass, *signs):
    fr.async_get(hass).async_create("Ground")
    lr.async_get(hass).async_create("Loud")
    ar.async_get(hass).async_create("Hall", floor_id="ground")
    for sign in signs:
        dr.async_get(hass).async_update_device(device_of(sign), area_id="hall", labels={"loud"})


async def group_of(hass, name, *members):
    options = {"group_type": members[0].partition(".")[0], "name": name, "entities": list(members)}
    entry = MockConfigEntry(domain="group", title=name, options=options | {"all": False})
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await hass.async_block_till_done()
    return f"{options['group_type']}.{name}"


def listen(sign):
    """Return a list that grows by each alert event, as a trigger on its state would see it."""
    heard = []

    @callback
    def note(event):
        old, new = event.data["old_state"], event.data["new_state"]
        is_ours = event.data["entity_id"] == sign.entity_id("event", "alert")
        if is_ours and old.state != new.state and "unavailable" not in (old.state, new.state):
            heard.append(
                tuple(map(new.attributes.get, ("event_type", "id", "message", "priority")))
            )

    sign.hass.bus.async_listen(EVENT_STATE_CHANGED, note)
    return heard


def device_of(sign):
    return entities_of(sign)[0].device_id


def entities_of(sign):
    return er.async_entries_for_config_entry(er.async_get(sign.hass), sign.entry.entry_id)
