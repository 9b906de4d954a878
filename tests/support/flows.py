"""Fills in forms as a user does: by field name, wherever the field sits."""

import asyncio

from homeassistant.data_entry_flow import section


def placed(result, answers):
    """Return flat answers with each in its section."""
    left, nested = dict(answers), {}
    for name, field in result["data_schema"].schema.items():
        keys = field.schema.schema if isinstance(field, section) else ()
        if inner := {str(key): left.pop(key) for key in keys if key in left}:
            nested[str(name)] = inner
    return left | nested


def _fields(schema):
    for key, field in schema.schema.items():
        yield from _fields(field.schema) if isinstance(field, section) else (key,)


def field_names(result):
    return {str(key) for key in _fields(result["data_schema"])}


def starting_values(result):
    """Return what a form shows before the user types."""
    return {
        str(key): key.description["suggested_value"] if key.description else key.default()
        for key in _fields(result["data_schema"])
        if key.description or callable(key.default)
    }


async def submit(hass, manager, result, *, settle=True, **answers):
    user_input = placed(result, answers) if result["type"] == "form" and answers else answers
    result = await manager.async_configure(result["flow_id"], user_input)
    if settle:
        await hass.async_block_till_done()
    return result


async def go_on(hass, result, **answers):
    """Answer a step of the set-up flow, and return the next that needs the user."""
    flows = hass.config_entries.flow
    result = await submit(hass, flows, result, **answers)
    while result["type"] == "progress":
        await asyncio.sleep(0.05)
        result = await flows.async_configure(result["flow_id"])
    return result


async def start(hass, choice, **how):
    """Begin to add a sign, and choose from the first menu."""
    menu = await hass.config_entries.flow.async_init("signs", context={"source": "user"})
    return await go_on(hass, menu, next_step_id=choice, **how)


async def answer_check(hass, result, look, most=40):
    """Answer the check as `look(answers, settings)` says; return its end and the answers."""
    given = []
    notices = ("silent", "other_address", "check_address", "check_broadcast")
    while result.get("step_id") in ("check", *notices):
        if result["step_id"] == "check":
            assert len(given) < most
            check = hass.config_entries.flow._progress[result["flow_id"]]._check
            # A frame that gets no answer has only been written so far.
            await asyncio.sleep(0.01)
            given.append(look(check.answers, check.config))
            answers = {"next_step_id": f"seen_{given[-1]}"}
        else:
            answers = {"next_step_id": "check_start"} if result["step_id"] == "silent" else {}
        result = await go_on(hass, result, **answers)
    return result, given


async def open_form(sign, subentry_id=None):
    context = (
        {"source": "reconfigure", "subentry_id": subentry_id} if subentry_id else {"source": "user"}
    )
    return await sign.hass.config_entries.subentries.async_init(
        (sign.entry.entry_id, "page"), context=context
    )


async def fill(sign, form, **answers):
    result = await submit(sign.hass, sign.hass.config_entries.subentries, form, **answers)
    await asyncio.sleep(0.1)
    return result
