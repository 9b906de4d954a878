"""Assertions that many tests make."""

import asyncio
import logging
from contextlib import contextmanager

import pytest
from homeassistant.exceptions import HomeAssistantError


@contextmanager
def fails(key, *words):
    """Expect one of our errors, translated, filled in, and holding these words."""
    with pytest.raises(HomeAssistantError) as caught:
        yield
    assert (caught.value.translation_domain, caught.value.translation_key) == ("signs", key)
    message = str(caught.value)
    assert message != key
    assert "{name}" not in message
    assert [word for word in words if word not in message] == []


def our_log(caplog, least=logging.INFO):
    return [
        record.getMessage()
        for record in caplog.records
        if record.name.startswith("custom_components.signs") and record.levelno >= least
    ]


def our_tasks():
    files = (task.get_coro().cr_code.co_filename for task in asyncio.all_tasks())
    return [file for file in files if "custom_components" in file or "serialx" in file]
