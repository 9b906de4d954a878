"""Keeps the ESPHome library from warning at each attempt on a proxy that is away."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# The library's callbacks inherit this from the task that opened their connection.
_OUR_HOST: ContextVar[str | None] = ContextVar("signs_proxy", default=None)
_LIBRARY = logging.getLogger("aioesphomeapi.connection")


def _is_news(record: logging.LogRecord) -> bool:
    host = _OUR_HOST.get()
    is_ours = host and record.levelno == logging.WARNING and host in record.getMessage()
    return not is_ours or _LIBRARY.isEnabledFor(logging.DEBUG)


@contextmanager
def reported_by_us(host: str | None) -> Iterator[None]:
    """Drop the library's warnings about a connection opened here, since we log its outage once."""
    _LIBRARY.addFilter(_is_news)
    token = _OUR_HOST.set(host)
    try:
        yield
    finally:
        _OUR_HOST.reset(token)
