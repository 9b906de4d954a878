"""The error for input that a sign cannot take, and the limits behind it."""

MAX_CHARACTERS = 4096
MAX_PARTS = 256
MAX_ALERTS = 64
MAX_PAGES = 64
MAX_WAITING_COMMANDS = 64
MAX_ID_LENGTH = 100
MAX_SECONDS = 366 * 24 * 3600
MAX_DECIMALS = 8
MAX_IMAGE_MEGABYTES = 10
MAX_IMAGE_MEGAPIXELS = 50


class InputError(ValueError):
    """The caller's fault; `key` names the translated text and `details` fill it in."""

    def __init__(self, key: str, **details: object) -> None:
        super().__init__(key)
        self.key = key
        self.details = {name: str(value) for name, value in details.items()}


def check_length(length: int) -> None:
    """Refuse text past the limit."""
    if length > MAX_CHARACTERS:
        raise InputError("message_too_long", limit=MAX_CHARACTERS, length=length)
