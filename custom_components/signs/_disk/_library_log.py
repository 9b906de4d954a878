"""Keeps Home Assistant from logging a traceback at each attempt on a failing disk."""

import logging

_LIBRARY = [logging.getLogger(f"homeassistant.util.{name}") for name in ("file", "json")]
_OUR_PATHS: set[str] = set()


def _is_news(record: logging.LogRecord) -> bool:
    is_disk_error = record.exc_info and isinstance(record.exc_info[1], OSError)
    is_ours = is_disk_error and any(str(each) in _OUR_PATHS for each in record.args or ())
    return not is_ours or logging.getLogger(record.name).isEnabledFor(logging.DEBUG)


def report_ourselves(path: str) -> None:
    """Drop the library's disk errors about a file, since we report each spell of them once."""
    _OUR_PATHS.add(path)
    for logger in _LIBRARY:
        logger.addFilter(_is_news)
