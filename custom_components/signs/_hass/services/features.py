"""The abilities that only some signs have, and the actions that need them."""

from enum import IntFlag

from ..._engine.model.capabilities import Blinking
from ..._engine.protocols.client import HasBanks, HasFunctions, HasSettableAddress
from ..sign.sign import Sign


class Feature(IntFlag):
    """Set on the notify entity, far above notify's own bits, for the editor to filter by."""

    # services.yaml can name only Home Assistant's flags, so it borrows those of equal value.
    BRIGHTNESS = 1 << 16
    BLINK = 1 << 17
    PICTURES = 1 << 18
    BANKS = 1 << 19
    ADDRESS = 1 << 20
    FUNCTIONS = 1 << 21


NEEDED = {
    "set_brightness": Feature.BRIGHTNESS,
    "set_blink": Feature.BLINK,
    "show_image": Feature.PICTURES,
    "save_bank": Feature.BANKS,
    "read_bank": Feature.BANKS,
    "clear_bank": Feature.BANKS,
    "reset_banks": Feature.BANKS,
    "set_address": Feature.ADDRESS,
    "send_function": Feature.FUNCTIONS,
}


def features_of(sign: Sign) -> Feature:
    """Return what a sign can do under its settings."""
    client = sign.client
    has = {
        Feature.BRIGHTNESS: bool(client.capabilities.brightness_steps),
        Feature.BLINK: client.capabilities.blinking is not Blinking.NOTHING,
        Feature.PICTURES: sign.state.screen.picture is not None,
        Feature.BANKS: isinstance(client, HasBanks),
        Feature.ADDRESS: isinstance(client, HasSettableAddress),
        Feature.FUNCTIONS: isinstance(client, HasFunctions),
    }
    return Feature(sum(feature for feature in has if has[feature]))


def is_able(sign: Sign, action: str) -> bool:
    """Return whether a sign has an action."""
    return action not in NEEDED or NEEDED[action] in features_of(sign)
