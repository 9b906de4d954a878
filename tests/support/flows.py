"""Fills in forms as a user does: by field name, wherever the field sits."""

from homeassistant.data_entry_flow import section


def placed(result, answers):
    """Return flat answers with each in its section."""
    left, nested = dict(answers), {}
    for name, field in result["data_schema"].schema.items():
        keys = field.schema.schema if isinstance(field, section) else ()
        if inner := {str(key): left.pop(key) for key in keys if key in left}:
            nested[str(name)] = inner
    return left | nested


def starting_values(result):
    """Return what a form shows before the user types."""

    def walk(schema):
        for key, field in schema.schema.items():
            if isinstance(field, section):
                yield from walk(field.schema)
            elif key.description:
                yield str(key), key.description["suggested_value"]
            elif callable(key.default):
                yield str(key), key.default()

    return dict(walk(result["data_schema"]))


async def submit(hass, manager, result, **answers):
    user_input = placed(result, answers) if result["type"] == "form" and answers else answers
    result = await manager.async_configure(result["flow_id"], user_input)
    await hass.async_block_till_done()
    return result
