"""Released names of live pages that moved, were renamed, or are no longer used."""

from homeassistant.util import dt as dt_util

from .._engine.model.message import Message
from .._hass.pages.entity import EntityFollower
from .._hass.pages.follower import Follower
from .._hass.pages.template import TemplateFollower, check_template
from .keep import keep

keep(
    "followers",
    EntityFollower=EntityFollower,
    Follower=Follower,
    TemplateFollower=TemplateFollower,
    check_template=check_template,
)


def _message(follower: Follower) -> Message:
    if isinstance(follower.reading, Message):
        return follower.reading
    return follower.reading.at(dt_util.utcnow().timestamp(), 0).message


keep(Follower, message=property(_message))
